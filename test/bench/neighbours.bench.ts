// `wpt-limits neighbours` on a million generated buildings, in each form of file. Target: under 30 s and 2 GB.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateStreetPlan } from "../../lib/limits/neighbours/street-plan";
import { CLI, scratchFolder } from "../helpers";
import { measure } from "./measure";

const plan = { siteAreaM2: 150, roadWidthM: 5, rows: 1000, lotsPerRow: 1000, irregularity: 0.7, seed: 1 };
const { xM, yM } = generateStreetPlan(plan);
// Files are not in the order of the street. The stride shares no factor with a million, so it visits every building.
const positions = Array.from(xM, (_, i) => (i * 618_033) % xM.length).map((i) => [xM[i], yM[i]]);
const degrees = (x, y) => `${(139 + x / 91_288).toFixed(7)},${(35 + y / 110_941).toFixed(7)}`;
const collection = (geometry) =>
  `{"type":"FeatureCollection","features":[\n${positions.map(([x, y]) => `{"type":"Feature","properties":{},"geometry":${geometry(x, y)}}`).join(",\n")}]}`;
const corners = (x, y) => [degrees(x, y), degrees(x + 7, y), degrees(x + 7, y + 7), degrees(x, y + 7), degrees(x, y)];

const forms = {
  "CSV in metres": () =>
    `id,x_m,y_m\n${positions.map(([x, y], i) => `${i},${x.toFixed(2)},${y.toFixed(2)}`).join("\n")}`,
  "CSV in degrees": () => `id,lon,lat\n${positions.map(([x, y], i) => `${i},${degrees(x, y)}`).join("\n")}`,
  "WKT polygons": () =>
    `id,wkt\n${positions.map(([x, y], i) => `${i},"POLYGON ((${corners(x, y).join(";").replaceAll(",", " ").replaceAll(";", ",")}))"`).join("\n")}`,
  "GeoJSON points": () => collection((x, y) => `{"type":"Point","coordinates":[${degrees(x, y)}]}`),
  "GeoJSON polygons": () => collection((x, y) => `{"type":"Polygon","coordinates":[[[${corners(x, y).join("],[")}]]]}`),
};

const file = join(scratchFolder(), "buildings");
for (const [form, text] of Object.entries(forms)) {
  writeFileSync(file, text());
  const { seconds, peakMB, stdout } = measure(process.execPath, [CLI, "neighbours", file, "--json"]);
  const { buildings, meanDistanceM } = JSON.parse(stdout);
  const verdict = seconds < 30 && peakMB < 2000 ? "met" : "MISSED";
  console.log(
    `${form.padEnd(16)} ${buildings} buildings, mean ${meanDistanceM.toFixed(2)} m: ` +
      `${seconds.toFixed(1)} s, ${peakMB.toFixed(0)} MB (target 30 s, 2000 MB: ${verdict})`,
  );
}

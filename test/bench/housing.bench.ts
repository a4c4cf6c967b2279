// The whole `housing` command on generated files. Targets: a million rows in 5 s and 1 GB, and cost in proportion.
import assert from "node:assert/strict";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatTable } from "../../lib/cli/terminal";
import { seededRandom } from "../../lib/base/numerics/random";
import { assertClose, CLI, scratchFolder } from "../helpers";
import { encode, formatNumber } from "../inputs/tables/forms";
import { measure } from "./measure";

const FORMS = {
  "UTF-8, commas": {
    header: "id,town,use_code,year_built,floor_area_m2,site_area_m2,lon,lat\n",
    row: (i, areaM2) => `${i},Town ${i % 97},101,${1950 + (i % 70)},${60 + (i % 90)},${areaM2},139.${i},35.${i}\n`,
    encoding: "utf-8",
  },
  "UTF-16, quoted, 1.234,5": {
    header: "Grundstücke\r\n\r\nNr.;Ort;Site area (m²)\r\n",
    row: (i, areaM2) => `"${i}";"Örtchen ${i % 97}";"${formatNumber(areaM2, { decimal: ",", group: "." })}"\r\n`,
    encoding: "utf-16le marked",
  },
};

function run({ header, row, encoding }, count) {
  const random = seededRandom(count);
  const areasM2 = Array.from({ length: count }, () => Math.round(500 * 100 ** random.uniform()) / 10);
  const path = join(scratchFolder(), "lots.csv");
  writeFileSync(path, encode(header + areasM2.map((areaM2, i) => row(i, areaM2)).join(""), encoding));
  const { seconds, peakMB, stdout } = measure(process.execPath, [CLI, "housing", path, "--json"]);
  const { dwellings, meanSiteAreaM2 } = JSON.parse(stdout);
  assert.equal(dwellings, count);
  assertClose(meanSiteAreaM2, areasM2.reduce((a, b) => a + b) / count, 1e-6);
  return { count, fileMB: statSync(path).size / 1e6, seconds, peakMB };
}

for (const [name, form] of Object.entries(FORMS)) {
  const runs = [100, 1e5, 1e6].map((count) => run(form, count));
  const [start, tenth, million] = runs;
  const growth = (key) => ((million[key] - start[key]) / (tenth[key] - start[key])).toFixed(1);
  const met = million.seconds < 5 && million.peakMB < 1000;
  const cells = runs.map((r) => [
    r.count.toLocaleString("en"),
    r.fileMB.toFixed(1),
    r.seconds.toFixed(2),
    r.peakMB.toFixed(0),
  ]);
  console.log(`\n${name}\n${formatTable([["Rows", "File (MB)", "Time (s)", "Peak (MB)"], ...cells])}`);
  console.log(`A million rows in under 5 s and 1,000 MB: ${met ? "met" : "MISSED"}.`);
  console.log(
    `Ten times the rows, start-up aside: ${growth("seconds")}× the time, ${growth("peakMB")}× the memory (target: about 10×).`,
  );
}

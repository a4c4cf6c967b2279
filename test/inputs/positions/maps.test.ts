// The forms that map services write. The shapefiles were projected by GDAL, and Web Mercator here is its closed form.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { InputError } from "../../../lib/base/checks";
import { parseBuildings } from "../../../lib/inputs/positions/read";
import { measureNeighbours } from "../../../lib/limits/neighbours/measure";
import { assertClose } from "../../helpers";
import { assertRefused } from "../tables/forms";

const FIXTURES = join(__dirname, "../fixtures");
const fixture = (name) => readFileSync(join(FIXTURES, name));
const read = (content, options = {}) => parseBuildings(Buffer.from(content), "file", options);
const apartM = ({ xM, yM }, i = 0, j = 1) => Math.hypot(xM[i] - xM[j], yM[i] - yM[j]);
const skipped = ({ account }) => Object.fromEntries(account.skipped.map(({ reason, count }) => [reason, count]));
const NAMES = readdirSync(FIXTURES).filter((name) => name.startsWith("buildings"));

for (const name of NAMES) {
  test(`${name} has a mean distance of 19.54 m`, async () => {
    const { distances, buildings } = await measureNeighbours(await read(fixture(name)), { marginM: 0 });
    assert.equal(buildings, 64);
    assertClose(distances.meanM, 19.54, 0.005);
  });
}

for (const name of NAMES.filter((each) => /wkt|zip/.test(each))) {
  test(`the roofs of ${name} are in square metres of ground`, async () => {
    // 0.00008° square at 35.7° N is 7.240 by 8.876 m, or 64.27 m².
    assert.equal((await read(fixture(name), { minRoofAreaM2: 64.1 })).xM.length, 64);
    assert.equal((await read(fixture(name), { minRoofAreaM2: 64.4 })).xM.length, 0);
  });
}

const mercator = ([lon, lat]) => [lon / 180, Math.atanh(Math.sin((lat * Math.PI) / 180)) / Math.PI].map((v) => v * Math.PI * 6378137); // prettier-ignore
const square = ([x, y], r = 3e-5) => [[x - r, y - r], [x + r, y - r], [x + r, y + r], [x - r, y + r], [x - r, y - r]]; // prettier-ignore
const ring = (corners, z = "") => `((${corners.map((corner) => corner.join(" ") + z).join(", ")}))`;
const point = (coordinates) => ({ type: "Point", coordinates });
const polygon = (centre) => ({ type: "Polygon", coordinates: [square(centre)] });
const feature = (geometry) => ({ type: "Feature", properties: {}, geometry });
const node = ([lon, lat]) => ({ lon, lat });
const lines = (header, row) => (centres) => [header, ...centres.map(row)].filter(Boolean).join("\r\n");
const overpass = (elements) => (centres) => JSON.stringify({ elements: centres.flatMap(elements) });
const tags = { building: "yes" };
const WEB = { crs: { type: "name", properties: { name: "EPSG:3857" } } };

const FORMS = {
  "WKT points": [lines("id;WKT", (c, i) => `${i};Point (${c.join(" ")})`)],
  "WKT alone and unquoted": [lines("geom", (c) => `POLYGON ${ring(square(c))}`)],
  "WKT with tabs and names": [lines("shape\tname", (c) => `MULTIPOLYGON Z (${ring(square(c), " 4")})\tA house`)],
  "WKT with a bare height": [lines("wkt,name", (c) => `"POLYGON${ring(square(c), " 0")}",`)],
  "EWKT in Web Mercator": [lines("id,g", (c, i) => `${i},SRID=3857;POINT(${mercator(c).join(" ")})`)],
  "columns named for Mercator": [lines("x_3857,y_3857", (c) => mercator(c).join())],
  "columns and --crs": [lines("x,y", (c) => mercator(c).join()), { crs: "EPSG:3857" }],
  "Mercator despite --unit": [
    (all) =>
      JSON.stringify({ type: "FeatureCollection", ...WEB, features: all.map((c) => feature(point(mercator(c)))) }),
    { unit: "m" },
  ],
  "a geometry to a line": [lines("", (c) => JSON.stringify(polygon(c)))],
  "RFC 8142": [lines("", (c) => `\x1e${JSON.stringify(feature(point(c)), null, 1)}`)],
  "collections in features": [
    lines("", (c) =>
      JSON.stringify(feature({ type: "GeometryCollection", geometries: [point(square(c)[0]), polygon(c)] })),
    ),
  ],
  "Overpass geometry": [overpass((c, id) => ({ type: "way", id, tags, geometry: square(c).map(node) }))],
  "Overpass nodes": [overpass((c, id) => ({ type: "node", id, tags, ...node(c) }))],
  "Overpass ways with their nodes": [
    overpass((c, id) => [
      { type: "way", id, nodes: [0, 1, 2, 3, 0].map((n) => 4 * id + n) },
      ...[0, 1, 2, 3].map((n) => ({ type: "node", id: 4 * id + n, ...node(square(c)[n]), tags: { entrance: "yes" } })),
    ]),
  ],
  "Overpass relations": [
    overpass((c, id) => {
      const ways = [square(c).slice(0, 3), square(c).slice(2).reverse(), square(c, 1e-5)];
      const members = ways.map((way, n) => ({ type: "way", role: n < 2 ? "outer" : "inner", geometry: way.map(node) }));
      return [
        { type: "relation", id, tags, members },
        { type: "node", id, tags: { amenity: "bench" }, ...node(square(c)[0]) },
      ];
    }),
  ],
};

for (const [name, [write, options]] of Object.entries(FORMS)) {
  test(`property: ${name} give the distances of plain degrees`, () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: -179, max: 179 }), fc.integer({ min: -75, max: 75 }), async (lon, lat) => {
        const centres = [0, 1, 2].map((i) => [lon + 0.01 + 2e-4 * i, lat + 0.01 + 1e-4 * i * i]);
        const [plain, found] = [await read(lines("lon,lat", String)(centres)), await read(write(centres), options)];
        assert.equal(found.xM.length, 3);
        for (const i of [1, 2]) assertClose(apartM(found, 0, i), apartM(plain, 0, i), 1e-5);
      }),
      { seed: 14, numRuns: 8 },
    ));
}

test("a last outline with many corners is no footnote, and what gives no building is counted", async () => {
  const corners = Array.from({ length: 20 }, (_, i) => [1 + 1e-4 * Math.cos(i / 3.2), 2 + 1e-4 * Math.sin(i / 3.2)]);
  const rows = ["POINT (1 2.001)", "POINT EMPTY", "LINESTRING (1 2, 1 3)", "NA", `POLYGON ${ring(corners)}`];
  const found = await read(`WKT,use\n${rows.map((row) => `"${row}",house`).join("\n")}`);
  assert.deepEqual([found.xM.length, skipped(found)], [2, { "no geometry": 1, "a line": 1, "no position": 1 }]);
});

test("columns that could be Web Mercator get a warning", async () => {
  const { account } = await read("x,y\n15546880,4259419\n15546880,4259437");
  assert.match(account.description.join(), /Warning: .*--crs EPSG:3857/);
});

test("the layer of buildings is found among others, or named", async () => {
  const parts = Object.entries(unzipSync(fixture("buildings-epsg6677.zip")));
  const zip = (...stems) => zipSync(Object.fromEntries(stems.flatMap((stem) => parts.map(([name, bytes]) => [name.replace("buildings", stem), bytes])))); // prettier-ignore
  const { account } = await read(zip("map/roads", "map/osm_buildings_a", "__MACOSX/map/._osm_buildings_a"));
  assert.match(account.description[0], /map\/osm_buildings_a.shp, in JGD_2011/);
  await assertRefused(read(zip("a", "b")), /--layer takes one of "a", "b"/);
  assert.equal((await read(zip("a", "b"), { layer: "b" })).xM.length, 64);
});

test("a file that is cut short, or whose system is not known, is refused with the cause", async () => {
  const parts = unzipSync(fixture("buildings-epsg6677.zip"));
  const { "buildings.prj": projection, "buildings.shp": shapes } = parts;
  for (const [content, message, options] of [
    [zipSync({ ...parts, "buildings.shp": shapes.subarray(0, 2000) }), /cut short/],
    [zipSync({ "buildings.shp": shapes }), /shape 1: .*no position in degrees/],
    [zipSync({ ...parts, "buildings.prj": projection.subarray(0, 30) }), /not known/],
    [shapes, /zip it with its .prj/],
    ["id,wkt\n1,POINT (1.2.3 4)", /line 2: .*not a point or a polygon/],
    ['id,wkt\n1,"POLYGON ((0 0, 1 0, 1 1"', /line 2: .*not a point or a polygon/],
    ["id,wkt\n1,POINT (15546880 4259419)", /--crs EPSG:3857/],
    ["id,wkt\n1,SRID=3857;POINT (1 4)\n2,SRID=4326;POINT (1 4)", /line 3: its SRID/],
    ["x,y\n1,2\n1,3", /look like degrees/, { crs: "3857" }],
    ["x,y\n1,2", /--crs "EPSG:1" is not known/, { crs: "EPSG:1" }],
    [`${JSON.stringify(point([1, 2]))}\n\n{"type":`, /line 3: it is not valid JSON/],
    ['{"elements":[],"remark":"runtime error: Query timed out"}', /did not finish/],
    ['{"elements":[{"type":"way","id":1,"nodes":[1,2,3,1]}]}', /out center/],
    [`${'{"type":"GeometryCollection","geometries":['.repeat(12)}${"]}".repeat(12)}`, /nested more than 8 deep/],
  ]) {
    await assertRefused(read(content, options), message);
  }
  const stated = await read(zipSync({ "a.shp": shapes }), { crs: Buffer.from(projection).toString() });
  assertClose(apartM(stated), apartM(await read(fixture("buildings-plain.csv"))), 1e-3);
});

test("property: a changed byte ends in finite positions or a clear error", () =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(...NAMES), fc.nat(), fc.nat(255), (name, at, byte) => {
      const change = (bytes) => Uint8Array.from(bytes).fill(byte, at % bytes.length, (at % bytes.length) + 1);
      const parts = name.endsWith(".zip") && Object.entries(unzipSync(fixture(name)));
      const bytes = parts
        ? zipSync(Object.fromEntries(parts.map(([part, b]) => [part, change(b)])))
        : change(fixture(name));
      return read(bytes, { minRoofAreaM2: at % 2 }).then(
        ({ xM, yM }) => assert.ok([...xM, ...yM].every(Number.isFinite)),
        (error) => assert.ok(error instanceof InputError, error.stack),
      );
    }),
    { seed: 14, numRuns: 300 },
  ));

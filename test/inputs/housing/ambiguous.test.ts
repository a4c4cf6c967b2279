// "4,250" is four thousand or four and a quarter. Every table is invented, and the expected values are worked by hand.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { parseHousing, readHousing } from "../../../lib/inputs/housing/read";
import { assertClose } from "../../helpers";
import { assertRefused } from "../tables/forms";

const read = (text, options = {}) => parseHousing(Buffer.from(text), "h.csv", options);
const [SQFT, ACRE] = [0.09290304, 4046.8564224];

test("lots of 4 sq ft are ruled out, and the account says so", async () => {
  const { siteAreasM2, account } = await readHousing(join(__dirname, "../fixtures/lots-utf16.txt"));
  [4250, 6100, 12480, 3975].forEach((sqft, i) => assertClose(siteAreasM2[i], sqft * SQFT, 1e-9));
  assert.match(account.notes.join(), /"4,250" .* is read as 4250, since 4.25 would be too small/);
});

for (const [text, firstM2, options] of [
  ["id;Lot area (sq ft)\n1;4.250\n2;12.480", 4250 * SQFT],
  ["id;Plot area (m²)\n1;1.250\n2;850\n3;2.100", 1250],
  ["id;Plot area (m²)\n1;310,250\n2;425,125", 310.25],
  ["id;Lot area (acres)\n1;1,250\n2;2,125", 1.25 * ACRE],
  ["id;Lot area\n1;4,250 sq ft\n2;6,100 sq ft", 4250 * SQFT],
  ["id;Lot area\n1;4,250\n2;6,100", 4250 * SQFT, { unit: "sqft" }],
  ["baths;Lot area (sq ft)\n1,5;4,250\n2,5;6,100", 4250 * SQFT],
  ["id;Lot area (sq ft)\n1;4,250\n2;6,100", 4.25 * SQFT, { decimal: "comma" }],
]) {
  test(`the size settles ${JSON.stringify(text)}`, async () => {
    assertClose((await read(text, options)).siteAreasM2[0], firstM2, 1e-9);
  });
}

test("two plausible readings are refused", () =>
  assertRefused(read("id;Plot area (m²)\n1;95,500\n2;120,250"), /ambiguous/, /--decimal/));

test("dwellings come whole, unless they are thousands or shares", async () => {
  const classes = (name) => `site area (m2);${name}\n0 to 99;4.250\n100 to 199;12.480`;
  assert.equal((await read(classes("dwellings"))).dwellings, 16730);
  await assertRefused(read(classes("dwellings (thousands)")), /ambiguous/);
  await assertRefused(read(classes("share (%)")), /ambiguous/);
});

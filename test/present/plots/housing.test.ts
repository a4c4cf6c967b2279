import assert from "node:assert/strict";
import { test } from "node:test";
import { regionFactorFigure, siteAreaFigure } from "../../../lib/present/plots/paper/housing";
import { parseHousing } from "../../../lib/inputs/housing/read";
import { assertClose } from "../../helpers";

const read = (text) => parseHousing(Buffer.from(text), "h.csv");

test("the bars are shares of the dwellings, with the modal class apart", async () => {
  for (const text of ["site area m2,n\n0-99,1\n100-199,3\n", "site area m2\n50\n100\n120\n199\n"]) {
    const { data } = siteAreaFigure(await read(text));
    assert.deepEqual([data[0].y, data[1].name, data[1].y], [[25], "Modal class", [75]]);
  }
});

test("four times the site area adds 20·x·log₁₀ 2 to a region's factor", async () => {
  const { regions } = await read("region,mean site area m2\nWide,400\nTight,100\n");
  const options = { penetration: 0.01, law: { coefficient: 3 }, reference: { name: "Reference", siteAreaM2: 200 } };
  const [tight, wide] = regionFactorFigure(regions, options).rows.map((row) => row["Location factor (dB)"]);
  assertClose(wide - tight, 60 * Math.log10(2), 1e-12);
});

test("a user's names reach neither plotly nor the caption as markup", async () => {
  const figure = siteAreaFigure(await read("region,mean site area m2\n<b>Bold</b>,100\n%{x},200\n"), {
    subject: "<i>a</i>",
  });
  assert.doesNotMatch(JSON.stringify([figure.data, figure.layout, figure.caption]), /<b>|<i>|%\{x\}/);
  assert.equal(figure.rows[0].Region, "<b>Bold</b>");
});

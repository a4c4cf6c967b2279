// A workbook must give what its CSV gives. Every table is invented, and the expected values are worked by hand.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { InputError } from "../../../lib/base/checks";
import { parseHousing, readHousing } from "../../../lib/inputs/housing/read";
import { parseTable } from "../../../lib/inputs/tables/read";
import { assertRefused, workbook } from "./forms";

const fixture = (name) => join(__dirname, "../fixtures", name);
const read = (bytes, options = {}) => parseHousing(bytes, "h.xlsx", options);
const areas = async (bytes, options = {}) => (await read(bytes, options)).siteAreasM2;
const SHEET = "xl/worksheets/sheet1.xml";
const replacing = (part, from, to) => (parts) => ({ ...parts, [part]: parts[part].replace(from, to) });
const LOTS = [["site area (m2)"], [100], [200], [600]];
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const rows = (...cells) => cells.map((cell) => `<row>${cell}</row>`).join("");

/** The cells that `pattern` finds get the number format `code`, or the built-in one of that number. */
function formatted(table, pattern, code) {
  const custom = typeof code === "string" ? `<numFmts><numFmt numFmtId="164" formatCode='${code}'/></numFmts>` : "";
  const styles = `<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${custom ? 164 : code}"/></cellXfs>`;
  return workbook({ Lots: table }, (parts) => ({
    ...replacing(SHEET, pattern, '$& s="1"')(parts),
    "xl/styles.xml": `<styleSheet>${custom}${styles}</styleSheet>`,
  }));
}

for (const [name, where] of [
  ["merged-cells.xlsx", ["use=house"]],
  ["chart-sheet.xlsx", []],
]) {
  test(`${name} has three dwellings with a mean of 300 m²`, async () => {
    const { dwellings, meanSiteAreaM2 } = await readHousing(fixture(name), { where });
    assert.deepEqual([dwellings, meanSiteAreaM2], [3, 300]);
  });
}

test("a merged label selects all of its rows, be it text or a number, and a merged area counts once", async () => {
  const table = [["year", "use", "site area (m2)"], [2020, "house", 100], ["", "", 200], ["", "shop", 300], [2021, "", ""], ["", "house", 500]]; // prettier-ignore
  const merges = ["A2:A4", "A5:A6", "B2:B3", "B4:B5", "C4:C5"].map((ref) => `<mergeCell ref="${ref}"/>`).join("");
  const bytes = workbook({ Lots: table }, replacing(SHEET, "</sheetData>", `$&<mergeCells>${merges}</mergeCells>`));
  assert.deepEqual(await areas(bytes), [100, 200, 300, 500]);
  assert.deepEqual(await areas(bytes, { where: ["use=house"] }), [100, 200, 500]);
  assert.deepEqual(await areas(bytes, { where: ["use!=house"] }), [300]);
  assert.deepEqual(await areas(bytes, { where: ["year=2020"] }), [100, 200, 300]);
  assert.deepEqual(await areas(bytes, { where: ["year>2020"] }), [500]);
});

test("an error cell is refused wherever it stands, and #N/A is a missing value", async () => {
  const withCell = (error, rest = "") =>
    workbook({
      Lots: rows(text("site area (m2)") + (rest && text("use")), `<c><v>100</v></c>${rest}`, `<c><v>200</v></c>${rest}`, `<c t="e"><v>${error}</v></c>`), // prettier-ignore
    });
  for (const error of ["#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"]) {
    for (const rest of ["", text("house")])
      await assertRefused(read(withCell(error, rest)), /line 4: "#.*not a number/);
  }
  assert.deepEqual(await areas(withCell("#N/A")), [100, 200]);
});

test("a number's format counts where it changes the meaning", async () => {
  const classes = [["site area (m2)", "dwellings"], ["0 to 99", 0.25], ["100 to 199", 0.75]]; // prettier-ignore
  const asCsv = await read(Buffer.from("site area (m2),dwellings\n0 to 99,25%\n100 to 199,75%")).catch(
    (error) => error,
  );
  assert.ok(asCsv instanceof InputError);
  for (const code of [9, 10, "0.0%"]) await assert.rejects(read(formatted(classes, /r="B[23]"/g, code)), asCsv);
  for (const code of [14, "[$-411]ge.m.d"]) await assertRefused(read(formatted(LOTS, /r="A3"/, code)), /1900-07-18/);
  for (const code of [3, "#,##0.0;[Red]-#,##0.0", "0.00E+00", '0" days"', "General"]) {
    assert.deepEqual(await areas(formatted(LOTS, /r="A[2-4]"/g, code)), [100, 200, 600]);
  }
  assert.deepEqual(await areas(formatted([["lot size"], [1], [2.5]], /r="A[23]"/g, '0.0" ha"')), [1e4, 2.5e4]);
});

test("other sheets do not stand in the way", async () => {
  const hide = replacing("xl/workbook.xml", 'name="Codes"', '$& state="hidden"');
  const lookup = workbook({ Codes: [["code"], [1], [2]], Lots: LOTS }, hide);
  assert.deepEqual(await areas(lookup), [100, 200, 600]);
  assert.deepEqual((await parseTable(lookup, "h", { sheet: "Codes" })).texts("code"), ["1", "2"]);
  const summary = workbook({ Summary: rows(text("Sum") + "<c><f>SUM(Lots!A:A)</f><v/></c>"), Lots: LOTS });
  assert.deepEqual(await areas(summary), [100, 200, 600]);
  await assertRefused(read(summary, { sheet: "Summary" }), /without saved results, first in row 1 of sheet "Summary"/);
  await assertRefused(readHousing(fixture("chart-sheet.xlsx"), { sheet: "9" }), /no sheet "9"/);
});

test("prefixed elements, runs of text and phonetic guides are read as Excel shows them", async () => {
  const header = "<c t='inlineStr'><is><r><t>敷地</t></r><r><t>面積(㎡)</t></r><rPh><t>シキチ</t></rPh></is></c>";
  const xml = rows(header, "<c><v>1.5E2</v></c>", "<c><f>1+1</f><v>2</v></c>").replace(/<(\/?)/g, "<$1x:");
  const table = await parseTable(workbook({ Lots: xml }), "h");
  assert.deepEqual([table.columns, [...table.numbers(table.columns[0])]], [["敷地面積(㎡)"], [150, 2]]);
});

test("property: cells give the same areas with addresses and without", () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fc.double({ min: 400, max: 700, noNaN: true }), { minLength: 2 }),
      async (values) => {
        const table = [["use", "site area (m2)"], ...values.map((value) => ["house", value])];
        for (const pattern of [/^/, /(?<=<c) r="\w+"/g, / r="\w+"/g]) {
          assert.deepEqual(await areas(workbook({ Lots: table }, replacing(SHEET, pattern, ""))), values);
        }
      },
    ),
    { seed: 14, numRuns: 20 },
  ));

test("property: damage to any part ends in a table or a clear error", () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.nat(),
      fc.nat(30),
      fc.constantFrom("", "<", '"', "9", "&", "</c>"),
      (n, at, cut, put) => {
        const bytes = workbook({ Lots: LOTS }, (parts) => {
          const [part, xml] = Object.entries(parts)[n % 4];
          return { ...parts, [part]: xml.slice(0, at % xml.length) + put + xml.slice((at % xml.length) + cut) };
        });
        return read(bytes).then(
          ({ siteAreasM2 }) => assert.ok(siteAreasM2.every(Number.isFinite)),
          (error) => assert.ok(error instanceof InputError, error.stack),
        );
      },
    ),
    { seed: 14, numRuns: 200 },
  ));

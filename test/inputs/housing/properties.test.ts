// Seeded property tests of the table reader, through its most demanding user. FUZZ=N multiplies the runs and the seed.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { InputError } from "../../../lib/base/checks";
import { parseHousing } from "../../../lib/inputs/housing/read";
import { delimited, encode, formatNumber, UNICODE_ENCODINGS, workbook } from "../tables/forms";

const FUZZ = Number(process.env.FUZZ ?? 1);
const SETTINGS = { seed: 2019 * FUZZ, numRuns: 300 * FUZZ };

const ENGLISH = {
  codePage: "windows-1252",
  titles: ["Housing survey", "Table 3; lots, by town", "Year: 2018"],
  notes: ["Source: Land Survey, 2018", "* Provisional", "Figures are rounded; they may not add up."],
  names: ["Zürich", "St. Mary's", 'The "Old" Town', "Ely, Cambs", "a;b", "=1+1", "<b>"],
  headers: {
    name: "Name",
    region: "Region",
    site: "Site area (m²)",
    mean: "Mean site area (m²)",
    floor: "Floor area (m²)",
    count: "Dwellings",
  },
  total: "Total",
  label: (low, high) => (low === 0 ? `under ${high}` : high === null ? `${low} and over` : `${low} to ${high - 1}`),
};
const JAPANESE = {
  codePage: "shift_jis",
  titles: ["住宅の調査", "第3表　敷地面積", "平成30年"],
  notes: ["注：架空の数値", "※ 速報値", "資料：土地調査，2018年"],
  names: ["青葉", "表参道", "ソラ町", "本町, 一丁目"],
  headers: {
    name: "名称",
    region: "地域",
    site: "敷地面積（㎡）",
    mean: "1住宅当たり敷地面積（㎡）",
    floor: "延べ面積（㎡）",
    count: "住宅数",
  },
  total: "合計",
  label: (low, high) => (low === 0 ? `${high}㎡未満` : high === null ? `${low}㎡以上` : `${low}～${high - 1}㎡`),
};

const area = fc.integer({ min: 1000, max: 9_999_999 }).map((hundredths) => hundredths / 100);
const dwellings = fc.integer({ min: 1, max: 9_999_999 });
const sum = (values) => Number(values.reduce((a, b) => a + (typeof b === "number" ? b : 0), 0).toFixed(2));

// Each table is { header, rows, total, expected }, where `expected` holds what was written.
function records({ headers, names, total }) {
  const row = (site) => fc.tuple(fc.constantFrom(...names), area, site);
  const site = fc.oneof(
    { arbitrary: area, weight: 4 },
    { arbitrary: fc.constantFrom("-", "***", "...", "X", "NA", ""), weight: 1 },
  );
  return fc.tuple(fc.array(row(site), { maxLength: 9 }), row(area)).map(([some, last]) => {
    const rows = [...some, last];
    const siteAreasM2 = rows.map((cells) => cells[2]).filter((cell) => typeof cell === "number");
    return {
      header: [headers.name, headers.floor, headers.site],
      rows,
      total: [total, "", sum(siteAreasM2)],
      expected: { siteAreasM2 },
    };
  });
}

function means({ headers, total }) {
  return fc.array(fc.tuple(area, dwellings), { minLength: 1, maxLength: 2 }).map((pairs) => {
    const rows = pairs.map((pair, i) => [["North", "South"][i], ...pair]);
    const regions = rows.map(([region, meanSiteAreaM2, dwellings]) => ({ region, meanSiteAreaM2, dwellings }));
    const totals = [total, "", sum(pairs.map(([, count]) => count))];
    return { header: [headers.region, headers.mean, headers.count], rows, total: totals, expected: { regions } };
  });
}

function classes({ headers, label, total }) {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 20 }), dwellings), { minLength: 2, maxLength: 8 });
  return fc.tuple(steps, fc.boolean()).map(([widths, across]) => {
    let edge = 0;
    const classes = widths.map(([width, dwellings], i) => ({
      lowM2: edge,
      highM2: i === widths.length - 1 ? null : (edge += 25 * width),
      dwellings,
    }));
    const [labels, counts] = [classes.map((c) => label(c.lowM2, c.highM2)), classes.map((c) => c.dwellings)];
    const expected = { classes };
    if (!across) {
      const rows = labels.map((text, i) => [text, counts[i]]);
      return { header: [headers.site, headers.count], rows, total: [total, sum(counts)], expected };
    }
    const cells = ["", sum(counts), ...counts];
    return {
      header: [headers.region, `/${headers.site}`, total, ...labels],
      rows: [["North", ...cells]],
      total: [total, ...cells],
      expected,
    };
  });
}

const savedTable = fc.constantFrom(ENGLISH, JAPANESE).chain((language) =>
  fc.record({
    table: fc.oneof(records(language), means(language), classes(language)),
    encoding: fc.constantFrom(...UNICODE_ENCODINGS, language.codePage, "xlsx"),
    delimiter: fc.constantFrom(",", ";", "\t"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    quoteAll: fc.boolean(),
    marks: fc.constantFrom([".", ""], [".", ","], [",", ""], [",", "."], [",", " "]),
    fullWidth: language === JAPANESE ? fc.boolean() : fc.constant(false),
    titles: fc.subarray(language.titles),
    notes: fc.subarray(language.notes),
    blanks: fc.array(fc.nat(), { maxLength: 3 }),
    padded: fc.boolean(),
    hasTotal: fc.boolean(),
    headerStyle: fc.constantFrom("plain", "upper", "spaced"),
  }),
);

function save({ table, encoding, marks: [decimal, group], titles, notes, blanks, ...form }) {
  const restyle = {
    plain: (name) => name,
    upper: (name) => name.toUpperCase(),
    spaced: (name) => ` ${name.replace(" ", "  ")} `,
  };
  const body = [table.header.map(restyle[form.headerStyle]), ...table.rows, ...(form.hasTotal ? [table.total] : [])];
  let rows = [...titles.map((title) => [title]), ...body, ...notes.map((note) => [note])];
  for (const at of blanks) rows.splice(at % rows.length, 0, []);
  if (form.padded) rows = rows.map((row) => table.header.map((_, i) => row[i] ?? ""));
  if (encoding === "xlsx") return workbook({ sheet: rows });
  const text = (cell) =>
    typeof cell === "number" ? formatNumber(cell, { decimal, group, fullWidth: form.fullWidth }) : cell;
  return encode(
    delimited(
      rows.map((row) => row.map(text)),
      form,
    ),
    encoding,
  );
}

test("a table in any supported form reads back as it was written", async () => {
  let asked = 0;
  const readsBack = async (form) => {
    const bytes = save(form);
    const housing = await parseHousing(bytes, "t").catch((error) => {
      // The one question that the reader may ask: whether "1.234" is a thousand and more.
      if (!/"[\d０-９]{1,3}[.,．，][\d０-９]{3}" in column .* is ambiguous/.test(error.message)) throw error;
      asked++;
      return parseHousing(bytes, "t", { decimal: form.marks[0] });
    });
    for (const [key, expected] of Object.entries(form.table.expected)) assert.deepEqual(housing[key], expected);
  };
  await fc.assert(fc.asyncProperty(savedTable, readsBack), SETTINGS);
  assert.ok(asked < SETTINGS.numRuns / 10, `${asked} tables were called ambiguous`);
});

async function givesResultOrClearError(bytes) {
  const housing = await parseHousing(bytes, "mangled.csv").catch((error) => {
    if (!(error instanceof InputError)) throw error;
    assert.match(error.message, /^mangled\.csv[ ,:][^\n]+$/);
  });
  for (const key of housing ? ["dwellings", "meanSiteAreaM2", "medianSiteAreaM2"] : []) {
    assert.ok(housing[key] === null || (housing[key] > 0 && housing[key] < Infinity), `${key} is ${housing[key]}`);
  }
}

test("a mangled file gives a result or a clear error", async () => {
  const pieces = [
    '"',
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    "\0",
    "-",
    "1e999",
    "1/0",
    "0",
    "Total",
    "総数",
    "~",
    "\ufeff",
    "\x1f",
  ];
  const insertion = fc.oneof(
    fc.constantFrom(...pieces).map((text) => [...Buffer.from(text)]),
    fc.array(fc.nat(255), { maxLength: 3 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), insertion), { minLength: 1, maxLength: 6 });
  const mangled = fc.tuple(savedTable, edits).map(([form, changes]) => {
    const bytes = [...save(form)];
    for (const [at, removed, added] of changes) bytes.splice(at % (bytes.length || 1), removed, ...added);
    return Buffer.from(bytes);
  });
  await fc.assert(fc.asyncProperty(mangled, givesResultOrClearError), SETTINGS);
});

test("any arrangement of a housing table's words gives a result or a clear error", async () => {
  const names = [
    "site area m2",
    "mean lot size (ha)",
    "/敷地面積",
    "0-99 m2",
    "100+ m2",
    "dwellings",
    "region",
    "code",
    "year",
    "unit",
    "表章項目",
    "value",
    "",
  ];
  const cells = [
    "1",
    "0",
    "250",
    "1e300",
    "-",
    "X",
    "",
    "Total",
    "全国",
    "東京都",
    "13000",
    "0-99",
    "100+",
    "5-1",
    "0-1/0",
    "ha",
    "平均敷地面積(m2)",
  ];
  const table = fc.integer({ min: 1, max: 4 }).chain((width) => {
    const row = (words) => fc.array(fc.constantFrom(...words), { minLength: width, maxLength: width });
    return fc.tuple(row(names), fc.array(row(cells), { maxLength: 5 }));
  });
  const bytes = table.map(([header, rows]) => Buffer.from(delimited([header, ...rows])));
  await fc.assert(fc.asyncProperty(bytes, givesResultOrClearError), { ...SETTINGS, numRuns: 3 * SETTINGS.numRuns });
});

// Invented numbers in the layouts of e-Stat's downloads. Each place and tenure has its own, so a sum shows its rows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parseHousing } from "../../../lib/inputs/housing/read";
import { assertRefused, delimited, encode, formatNumber } from "../tables/forms";

const PLACES = [
  ["00000", "全国", "Japan", 900],
  ["01000", "北海道", "Hokkaido", 200],
  ["01100", "札幌市", "Sapporo-shi", 70],
  ["01101", "中央区", "Chuo-ku", 11],
  ["14000", "神奈川県", "Kanagawa-ken", 400],
  ["14100", "横浜市", "Yokohama-shi", 130],
  ["14150", "相模原市", "Sagamihara-shi", 50],
  ["14152", "中央区", "Chuo-ku", 17],
  ["14201", "横須賀市", "Yokosuka-shi", 23],
] as const;
const TENURES = [
  ["0", "総数", "Total", 1000],
  ["1", "持ち家", "Owned", 700],
  ["2", "借家", "Rented", 200],
  ["21", "公営の借家", "Public", 50],
] as const;
const CLASSES = ["25㎡未満", "25～99㎡", "100～149㎡", "150㎡以上"];
const SHARES = [0, 2, 5, 3];

const count = (value) => (value === 0 ? "-" : formatNumber(value, { group: "," }));
const everyGroup = (row) =>
  PLACES.flatMap((place) => TENURES.flatMap((tenure) => row(place, tenure, place[3] * tenure[3])));
const acrossCells = (size) => ["", count(11 * size), ...SHARES.map((share) => count(share * size)), count(size)];
const download = (rows, encoding) => encode(delimited(rows, { quoteAll: true, lineEnd: "\r\n" }), encoding);
const LEGEND = [[], ["***", "数字が得られないもの"], ["-", "該当数字がないもの"], ["...", "　"], ["X", "　"], []];

function japanese(heading = "/敷地面積", classes = CLASSES) {
  const names = ["表章項目", "時間軸(年次)", "地域", "所有の関係"].flatMap((name) => [`${name} コード`, name]);
  const rows = everyGroup((place, tenure, size) => [
    ["01", "住宅数【戸】", "2018000000", "2018年", place[0], place[1], tenure[0], tenure[1], ...acrossCells(size)],
  ]);
  return [
    ["統計名：", "架空の調査"],
    ["表題：", "敷地面積(4区分)，延べ面積(4区分)別住宅数"],
    ["実施年月：", "2018年", "10月"],
    ...LEGEND,
    [...Array(9).fill(""), "00", "01", "02", "03", "04", "99"],
    [...names, heading, "総数", ...classes, "不詳"],
    ...rows,
  ];
}

function english() {
  const names = ["Tabulated variable", "Time", "Area", "Tenure"].flatMap((name) => [
    `${name} Code`,
    `${name} Auxiliary Code`,
    name,
  ]);
  const rows = everyGroup((place, tenure, size) => [
    [
      "01",
      "",
      "Dwellings[dwellings]",
      "2023000000",
      "",
      "2023",
      place[0],
      "",
      place[2],
      tenure[0],
      "",
      tenure[2],
      ...acrossCells(size),
    ],
  ]);
  return [
    ["Statistics name :", "An invented survey"],
    ["Implementation date :", "2023", "Oct."],
    [],
    [...Array(12).fill(""), "/Site area Code", "0", "1", "2", "3", "4", "9"],
    [...Array(12).fill(""), "/Site area Auxiliary Code", ...Array(6).fill("-")],
    [...names, "/Site area", "Total", "Under 25m2", "25-99", "100-149", "150m2 and over", "Not reported"],
    ...rows,
  ];
}

function longForm() {
  const header = [
    "tab_code",
    "表章項目",
    "cat01_code",
    "敷地面積",
    "cat02_code",
    "所有の関係",
    "area_code",
    "地域",
    "unit",
    "value",
    "annotation",
  ];
  const rows = everyGroup((place, tenure, size) =>
    ["総数", ...CLASSES, "不詳"].map((label, i) => [
      ...["01", "住宅数", `0${i}`, label, tenure[0], tenure[1], place[0], place[1]],
      ...["戸", [11, ...SHARES, 1][i] * size, ""],
    ]),
  );
  return [header, ...rows];
}

for (const [layout, bytes, place, code, tenure, language] of [
  ["Japanese", download(japanese(), "shift_jis"), "地域", "地域 コード", "所有の関係", 1],
  ["English", download(english(), "utf-8 marked"), "Area", "Area Code", "Tenure", 2],
  ["long", download(longForm(), "utf-8"), "地域", "area_code", "所有の関係", 1],
] as const) {
  const read = (...where) => parseHousing(bytes, "e.csv", { where });
  const size = async (...where) => (await read(...where)).dwellings / 10;
  const [isPlace, isTenure] = [(i) => `${place}=${PLACES[i][language]}`, (i) => `${tenure}=${TENURES[i][language]}`];

  test(`${layout}: without --where, the nation's total alone is counted`, async () => {
    const { classes, account } = await read();
    assert.deepEqual(classes, [
      { lowM2: 0, highM2: 25, dwellings: 0 },
      { lowM2: 25, highM2: 100, dwellings: 1_800_000 },
      { lowM2: 100, highM2: 150, dwellings: 4_500_000 },
      { lowM2: 150, highM2: null, dwellings: 2_700_000 },
    ]);
    assert.ok(account.notes.join().includes(`"${PLACES[0][language]}" is used`));
  });

  test(`${layout}: --where picks rows, and a part is not added to its whole`, async () => {
    assert.equal(await size(isPlace(1)), 200 * 1000);
    assert.equal(await size(isPlace(1), isTenure(1)), 200 * 700);
    assert.equal(await size(`${code}!=00000`), (200 + 400) * 1000);
    assert.equal(await size(isPlace(1), isPlace(2), isPlace(5)), (200 + 130) * 1000);
    assert.equal(await size(`${code}>14000`), (130 + 50 + 23) * 1000);
    assert.equal(await size(isPlace(5), `${code}=14152`, isPlace(7)), 17 * 1000);
    assert.equal(await size(`${code}=14100`, `${code}=14152`), (130 + 17) * 1000);
    assert.equal(await size(isTenure(1), isTenure(2), isTenure(3)), 900 * (700 + 200));
  });

  test(`${layout}: a name that two wards share is refused`, async () => {
    await assertRefused(read(isPlace(3)), /"01101", "14152"/, /--where/);
  });
}

test("classes of income or of floor area are refused", async () => {
  const income = ["300万円未満", "300～500万円未満", "500～700万円未満", "700万円以上"];
  for (const rows of [japanese("/世帯の年間収入階級", income), japanese("/延べ面積")]) {
    await assertRefused(parseHousing(download(rows, "shift_jis"), "e.csv"), /line 11: no site-area column/);
  }
});

test("without codes, prefectures and cities are not added together", async () => {
  const bytes = Buffer.from("地域,/敷地面積,100㎡未満,100㎡以上\n全国,,9,9\n北海道,,3,4\n札幌市,,1,2\n");
  assert.equal((await parseHousing(bytes, "e.csv")).dwellings, 18);
  await assertRefused(parseHousing(bytes, "e.csv", { where: ["地域!=全国"] }), /line 4/, /within others/, /--where/);
});

test("means are read from a column, or from the rows that a column of quantities marks", async () => {
  const wide =
    "調査年,地域 コード,地域,/項目,#H02104_1住宅当たり敷地面積【ｍ2】\n2023年度,00000,全国,,250\n2023年度,13000,東京都,,140\n";
  const long =
    "表章項目,地域 コード,地域,value\n住宅数,00000,全国,999\n1住宅当たり敷地面積【m2】,00000,全国,250\n1住宅当たり敷地面積【m2】,13000,東京都,140\n";
  for (const text of [wide, long]) {
    assert.equal((await parseHousing(Buffer.from(text), "e.csv")).meanSiteAreaM2, 250);
    const { regions } = await parseHousing(Buffer.from(text), "e.csv", { where: ["地域=東京都"] });
    assert.deepEqual(regions, [{ region: "東京都", meanSiteAreaM2: 140, dwellings: null }]);
  }
});

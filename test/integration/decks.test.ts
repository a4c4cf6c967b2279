// Evidence: nec2c, on decks where its own mesh has converged to the tolerances below.
import assert from "node:assert/strict";
import { test } from "node:test";
import { abs, sub } from "../../lib/base/numerics/complex";
import { parseDeck } from "../../lib/inputs/nec";
import { solveDeck } from "../../lib/study/decks";
import { assertClose } from "../helpers";
import { listing, table } from "./nec2c";

const PAIR = "GW 1 41 0 -5 8 0 5 8 .001\nGW 2 41 3 -4.8 8 3 4.8 8 .001\nGE 0\nFR 0 1 0 0 14.5";
const MAST = "GW 1 30 0 0 0 0 0 10 .002\nGE 1\nFR 0 1 0 0 7.5\nGN 1\nEX 0 1 1 0 1";
const PATTERN = "9 4 1000 5 10 10 85";

const DECKS = {
  "a crossed line with shunts": `${PAIR}\nTL 1 21 2 21 -300 0 0 .001 .002 0\nEX 0 1 21 0 1\nRP 0 ${PATTERN}`,
  "a two-port between two sources": `${PAIR}\nNT 1 21 2 21 .004 .01 -.002 .003 .006 -.01\nEX 0 1 21 0 1\nEX 0 2 10 0 0 1\nXQ 3`,
  "a loop by GR, with one section's load": `GW 1 15 -1 -1 0 1 -1 0 .001\nGR 1 4\nGE 0\nFR 0 1 0 0 5\nLD 4 1 3 3 30\nEX 0 3 8 0 1\nRP 0 ${PATTERN}`,
  "a high dipole over soil": `${PAIR}\nGN 2 0 0 0 15 .005\nEX 0 1 21 0 1\nRP 0 ${PATTERN}`,
  "a mast by a straight cliff": `${MAST}\nGD 0 0 0 0 10 .003 6 3\nRP 2 ${PATTERN}`,
  "a mast within a round cliff": `${MAST}\nGD 0 0 0 0 80 5 6 9\nRP 3 ${PATTERN}`,
  "runs that carry cards over": `${PAIR}\nEX 0 1 21 0 1\nLD 4 1 21 21 50\nXQ\nGN 1\nXQ\nLD 4 2 21 21 0 80\nXQ
EX 0 2 21 0 1\nFR 0 2 0 0 14 1\nXQ\nLD -1\nTL 1 21 2 21 450\nXQ\nNX\nCE\n${MAST}\nXQ`,
};

/** The first five columns of a listing's pattern. */
function patternRows(part) {
  const lines = part.split("RADIATION PATTERNS")[1]?.split("\n") ?? [];
  const rows = lines.map((line) => line.trim().split(/\s+/).slice(0, 5).map(Number));
  return rows.filter((row) => row.length === 5 && row.every(Number.isFinite));
}

for (const [name, cards] of Object.entries(DECKS)) {
  test(`${name}: impedances within 4 % of nec2c's, and gains within 0.2 dB`, async () => {
    const text = `CE\n${cards}\nEN\n`;
    const parts = listing(text).split("ANTENNA INPUT PARAMETERS").slice(1);
    const ours = (await solveDeck(parseDeck(text))).flatMap(({ frequencies }) => frequencies);
    assert.equal(ours.length, parts.length);
    ours.forEach(({ feeds, patterns }, i) => {
      const theirs = table(`#\n${parts[i]}`, "#\n").sort((a, b) => a[1] - b[1]);
      assert.equal(theirs.length, feeds.length);
      theirs.forEach((row, n) =>
        assertClose(
          abs(sub(feeds[n].impedanceOhm, row.slice(6, 8))) / Math.hypot(row[6], row[7]),
          0,
          0.04,
          `solve ${i + 1}`,
        ),
      );
      const rows = patternRows(parts[i]);
      const gains = patterns?.[0].gains ?? [];
      assert.deepEqual(
        gains.map(({ thetaDeg, phiDeg }) => [thetaDeg, phiDeg]),
        rows.map((row) => row.slice(0, 2)),
      );
      // Nulls move with the mesh, so the comparison stops 12 dB below the peak.
      const floorDbi = Math.max(...rows.map((row) => row[4])) - 12;
      rows.forEach(
        (row, n) => row[4] > floorDbi && assertClose(gains[n].gainDbi, row[4], 0.2, `gain at ${row.slice(0, 2)}`),
      );
    });
  });
}

test("GC, GX and GR put every segment and tag where nec2c does, to the four decimals that it prints", () => {
  const geometry =
    "CE\nGW 1 5 1 2 3 2 4 5 0\nGC 0 0 1.3 .01 .03\nGW 0 1 3 1 1 3 1 2 .01\nGX 2 111\nGM 0 0 0 0 0 20\nGR 50 3\nGE 0\n";
  const rows = table(listing(`${geometry}EN\n`), "SEGMENTATION DATA");
  const read = (tag) => parseDeck(`${geometry}EX 0 ${tag} 1 0 1\nFR 0 1 0 0 1\nEN`).model;
  assert.equal(read(1).wires.length, rows.length);
  read(1).wires.forEach(({ fromM, toM, radiusM }, i) => {
    const ours = [...fromM.map((at, axis) => (at + toM[axis]) / 2), radiusM];
    [1, 2, 3, 7].forEach((column, n) => assertClose(ours[n], rows[i][column], 1e-4, `segment ${i + 1}`));
  });
  for (const tag of new Set(rows.map((row) => row[11]).filter(Boolean))) {
    assert.equal(
      read(tag).feeds[0].wire,
      rows.findIndex((row) => row[11] === tag),
    );
  }
});

test("for a thin wire, LD 5 gives the DC resistance here, and the lower high-frequency limit in nec2c", async () => {
  const text = "CE\nGA 1 24 1 0 360 2e-5\nGE 0\nLD 5 0 0 0 5.8e7\nEX 0 1 1 0 1\nFR 0 1 0 0 1\nXQ\nEN\n";
  const directOhm = (48 * Math.sin(Math.PI / 24)) / (Math.PI * 2e-5 ** 2 * 5.8e7);
  const skinDepthM = 1 / Math.sqrt(Math.PI * 1e6 * 4e-7 * Math.PI * 5.8e7);
  const [{ frequencies }] = await solveDeck(parseDeck(text));
  assertClose(frequencies[0].feeds[0].impedanceOhm[0] / directOhm, 1, 0.02);
  assertClose(table(listing(text), "ANTENNA INPUT")[0][6] / directOhm, 2e-5 / (2 * skinDepthM), 0.005);
});

test("radials reflect a pattern as in nec2c, to 0.05 dB, given the same currents", async () => {
  const text = `CE\n${MAST.replace("GN 1", "GN 0 60 0 0 13 .005 15 .002")}\nRP 4 ${PATTERN}\nEN\n`;
  const deck = parseDeck(text);
  // NEC-2 gives a mast at the screen's centre the currents that it would have over a perfect ground.
  const [{ frequencies }] = await solveDeck({ ...deck, model: { ...deck.model, ground: { kind: "perfect" } } });
  const rows = patternRows(listing(text));
  assert.equal(rows.length, 36);
  rows.forEach((row, i) => assertClose(frequencies[0].patterns[0].gains[i].gainDbi, row[4], 0.05));
});

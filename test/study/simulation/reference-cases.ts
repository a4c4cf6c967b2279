// Structures whose answers are known, each with the figures to read from it. test/fixtures/README.md gives the sources.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MU0 } from "../../../lib/base/constants";
import { fieldStrength, pathWires, solve, squarePlate } from "../../../lib/field";
import { ROOT } from "../../helpers";

const STATIC_HZ = 1e4;
const PADS = JSON.parse(readFileSync(join(ROOT, "test/fixtures/ferrite-pads.json"), "utf8"));

function turn({ x0, x1, y0, y1, z }) {
  const corners = [0, 1, 2, 3, 0].map((i) => [i === 1 || i === 2 ? x1 : x0, i > 1 ? y1 : y0, z]);
  return pathWires(corners, { radiusM: 5e-4 }).map((wire) => ({ ...wire, segments: 2 }));
}

/** What the ferrite and plates add to each feed's flux, and the field at `pointsM`. */
async function solved(structure, pointsM = []) {
  const at = async (changes) => {
    const model = { ground: { kind: "free-space" }, ...structure, ...changes };
    return (await solve(model, { frequenciesHz: [STATIC_HZ], pointsM })).frequencies[0];
  };
  const [whole, bare] = [await at({}), await at({ ferrites: [], plates: [] })];
  const fluxes = whole.feeds.map(
    ({ voltageV }, i) => (voltageV[1] - bare.feeds[i].voltageV[1]) / (2 * Math.PI * STATIC_HZ),
  );
  return { fluxes, fields: whole.fields.map(({ hAPerM }) => fieldStrength(hAPerM)) };
}

/** From finite volumes, good to 1 %. */
function padCase({ name, coils, ferrites, sheets, addedInductanceH, fields }, mesh) {
  const turns = coils.flatMap((coil, owner) => coil.map((each) => ({ ...each, owner })));
  const structure = {
    wires: turns.flatMap(turn),
    feeds: turns.map(({ amperes, owner }, i) => ({ wire: 4 * i, currentA: [owner === 0 ? amperes : 0, 0] })),
    ferrites: ferrites.map(({ x0, x1, y0, y1, z0, z1, relativePermeability }) => ({
      ...{ cornerM: [x0, y0, z0], sizeM: [x1 - x0, y1 - y0, z1 - z0] },
      ...{ relativePermeability, meshRefinement: mesh },
    })),
    plates: sheets.map(({ x0, x1, y0, y1, z }) => ({
      ...{ cornerM: [x0, y0, z], sideAM: [x1 - x0, 0, 0], sideBM: [0, y1 - y0, 0] },
      cells: [10 * mesh, 10 * mesh],
    })),
  };
  async function figures({ structure }) {
    const found = await solved(
      structure,
      fields.map(({ pointM }) => pointM),
    );
    const added = (coil) => turns.reduce((sum, t, i) => sum + (t.owner === coil ? t.amperes * found.fluxes[i] : 0), 0);
    return [...addedInductanceH.map((_, coil) => added(coil)), ...found.fields];
  }
  const known = [...addedInductanceH, ...fields.map(({ magnitudeAPerM }) => magnitudeAPerM)];
  return { name, structure, figures, known, doubt: 0.01 };
}

/** A body at the centre of a square loop of side 6 m. Its moment m·H adds μ0·m·H² to the loop's flux. */
function bodyCase(name, parts, known, doubt) {
  const structure = {
    wires: turn({ x0: -3, x1: 3, y0: -3, y1: 3, z: 0 }),
    feeds: [{ wire: 0, currentA: [1, 0] }],
    ...parts,
  };
  const fieldAPerM = Math.SQRT2 / (3 * Math.PI);
  const figures = async ({ structure }) => [(await solved(structure)).fluxes[0] / (MU0 * fieldAPerM ** 2)];
  return { name, structure, figures, known: [known], doubt };
}

/** `mesh` is 1 for a charger's default. `doubt` is the share by which `known` itself may be off. */
export function referenceCases(mesh) {
  const cube = {
    cornerM: [-0.05, -0.05, -0.05],
    sizeM: [0.1, 0.1, 0.1],
    relativePermeability: 1e4,
    meshRefinement: mesh,
  };
  return [
    ...PADS.map((pad) => padCase(pad, mesh)),
    // Published polarisabilities. The cube's is for an endless permeability, of which 10,000 falls short by a few parts in μ.
    bodyCase("ferrite cube", { ferrites: [cube] }, 3.6443e-3, 5e-4),
    bodyCase("conducting square", { plates: [squarePlate([0, 0, 0], 0.1, 10 * mesh)] }, -0.455e-3, 0.0011),
  ];
}

import { editScenario } from "../../lib/inputs/scenario/edit";
import { parseScenario } from "../../lib/inputs/scenario/parse";

export const dipole = (moment, heightM = 0.25) => ({
  kind: "magnetic",
  moment: `[${moment}] A·m2`,
  position: `[0, 0, ${heightM}] m`,
});

/** A band that begins at each frequency, and is so narrow that it costs two solves. */
export const bandsAt = (...frequenciesHz) => frequenciesHz.map((hz) => `${hz} to ${hz * 1.001} Hz`);

/** A vertical dipole among the paper's sparse dwellings. Its worst-case limit is 0 dBµA/m, so its limit is the factor. */
export const fieldScenario = (changes = {}) =>
  editScenario(
    parseScenario({
      version: 1,
      ground: "medium dry",
      dipole: dipole([0, 0, 1]),
      propagation: "field",
      locationMethod: "quantile",
      housing: { homes: { model: "macroscopic", siteArea: "279 m2", penetration: "1 %" } },
      services: { Radio: { bands: bandsAt(1e6), housing: "homes", wantedLevel: "0 dBµA/m", protectionRatio: "0 dB" } },
    }),
    changes,
  );

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { editScenario } from "../../lib/inputs/scenario/edit";
import { parseScenario } from "../../lib/inputs/scenario/parse";
import { scratchFolder } from "../helpers";

/** The standard normal quantile of 0.8, from tables. */
export const T_80 = 0.8416212336;

/** One service among the paper's sparse dwellings, whose worst-case limit is −30 dBµA/m. */
export const SMALL = {
  version: 1,
  propagation: 2.8,
  housing: { homes: { model: "macroscopic", siteArea: "279 m2", penetration: "1 %" } },
  services: {
    Radio: { bands: ["500 to 1600 kHz"], housing: "homes", wantedLevel: "10 dBµA/m", protectionRatio: "40 dB" },
  },
};

export const STREET = { "housing.homes": { model: "microscopic", siteArea: "150 m2", roadWidth: "5 m" } };
export const CHANNEL = { service: "Radio", frequencyHz: 1e6 };

export const smallScenario = (changes = {}) => editScenario(parseScenario(SMALL), changes);
export const smallStudy = (changes = {}) => smallScenario(changes).study;
export const normal = (mean, deviation) => ({ distribution: "normal", mean, deviation });

/** A field that falls as r⁻³ out to 10 m and as r⁻ˣ beyond, with x going from 3 at 100 kHz to 2 at 10 MHz. */
export const PROFILE = {
  frequenciesHz: [1e5, 1e7],
  distancesM: [1, 10, 100, 1000],
  fieldDb: [
    [60, 0, -60, -120],
    [60, 0, -40, -80],
  ],
};

/** The path of a new file that holds `content`. An object is written as JSON. */
export function saved(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

import type { Charger, Structure } from "../../field/charger";
import type { Dipole } from "../../field/dipole";
import type { Ground, Vector } from "../../field/space";

/** Where and at which frequencies the field is wanted. */
export interface Sweep {
  /** Ascending. */
  frequenciesHz?: number[];
  /** The receiver's height. */
  heightM?: number;
  /** Where the `field` command reports E and H. */
  pointsM?: Vector[];
}

/** The sections of a scenario that describe the source. A simulation needs the ground and one of the three sources. */
export interface SourceSections {
  ground?: Ground;
  charger?: Charger;
  dipole?: Dipole;
  structure?: Structure;
  sweep?: Sweep;
}

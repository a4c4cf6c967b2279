/** FR. */
import { formatFrequency } from "../../base/units";
import { SOLVER_LIMITS } from "../../field/solver/validate";
import { refuse, type Card, type Notify } from "./cards";
import type { RunCards } from "./runs";

const BAND_HZ = [9e3, 30e6];
/** A step that is written to a few digits may carry a sweep this far, relatively, past the band's edge. */
const STEP_ROUNDING = 1e-4;

function readSweep(card: Card, notify: Notify): number[] {
  const [type, count, , , firstMHz, step] = card.fields;
  if (type !== 0 && type !== 1) refuse(card, `type must be 0 (add the step) or 1 (multiply by it); got ${type}`);
  const limit = SOLVER_LIMITS.frequencies;
  if (count < 0 || count > limit) refuse(card, `asks for ${count} frequencies; it may ask for 1 to ${limit}`);
  return Array.from({ length: count || 1 }, (_, i) => {
    const askedHz = Number((1e6 * (type === 0 ? firstMHz + i * step : firstMHz * step ** i)).toPrecision(12));
    const withinHz = Math.min(Math.max(askedHz, BAND_HZ[0]), BAND_HZ[1]);
    if (!(Math.abs(askedHz / withinHz - 1) <= (i > 0 ? STEP_ROUNDING : 0))) {
      const asked = Number.isFinite(askedHz) ? askedHz / 1e6 : "too many";
      refuse(
        card,
        `asks for ${asked} MHz; frequencies must be from 9 kHz to 30 MHz, and --frequency can choose others`,
      );
    }
    if (withinHz !== askedHz)
      notify(card, `steps to ${askedHz / 1e6} MHz, which is taken as ${formatFrequency(withinHz)}`);
    return withinHz;
  });
}

/** Every FR card of a run adds its frequencies. */
export function readFrequencies({ cards, spent }: RunCards, notify: Notify): number[] {
  const frequenciesHz = new Set(spent && readSweep(spent, notify).slice(-1));
  const limit = SOLVER_LIMITS.frequencies;
  let asked = 0;
  for (const card of cards.filter(({ name }) => name === "FR")) {
    const sweep = readSweep(card, notify);
    for (const frequencyHz of sweep) frequenciesHz.add(frequencyHz);
    // A deck may repeat its sweep for each pattern, but not without end.
    if (frequenciesHz.size > limit || (asked += sweep.length) > 10 * limit) {
      refuse(card, `brings the deck past the limit of ${limit} frequencies`);
    }
  }
  return [...frequenciesHz];
}

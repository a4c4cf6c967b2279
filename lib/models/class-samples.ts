import { sum } from "simple-statistics";
import { InputError, requireNonNegative, requireNumber, requirePositive } from "../base/checks";

const STEPS = 2000;

/**
 * Equally likely site areas that stand for a table of classes. Areas are taken to be spread evenly within a class.
 * An open top class is put at the one area that gives the whole table the mean `meanSiteAreaM2`, which is then needed.
 */
export function siteAreasFromClasses(
  classes: { lowM2: number; highM2: number | null; dwellings: number }[],
  meanSiteAreaM2?: number,
): number[] {
  classes.forEach(({ lowM2, highM2, dwellings }, i) => {
    requireNonNegative(`classes[${i}].lowM2`, lowM2);
    requireNonNegative(`classes[${i}].dwellings`, dwellings);
    if (highM2 !== null) requireNumber(`classes[${i}].highM2`, highM2, `above ${lowM2}`, (value) => value > lowM2);
    else if (i < classes.length - 1) throw new InputError("only the last of the classes may be open");
  });
  const total = sum(classes.map(({ dwellings }) => dwellings));
  requirePositive("the number of dwellings in the classes", total);

  const areasM2: number[] = [];
  let below = 0;
  for (const { lowM2, highM2, dwellings } of classes) {
    below += dwellings;
    const count = Math.round((STEPS * below) / total) - areasM2.length;
    if (count === 0) continue;
    if (highM2 !== null) {
      for (let i = 0; i < count; i++) areasM2.push(lowM2 + ((highM2 - lowM2) * (i + 0.5)) / count);
      continue;
    }
    const leastM2 = (sum(areasM2) + count * lowM2) / STEPS;
    const range = `given, and at least ${Math.ceil(leastM2)}, since the top class is open`;
    requireNumber("meanSiteAreaM2", meanSiteAreaM2!, range, (value) => value >= leastM2);
    areasM2.push(...new Array<number>(count).fill(lowM2 + ((meanSiteAreaM2! - leastM2) * STEPS) / count));
  }
  return areasM2;
}

/** What a user must know of a solution: where its model rests on an assumption, or has left its range. */
import { ferriteName } from "./contacts";
import { isMagnetic } from "./ferrite/material";
import { ferriteFaults } from "./ferrite/results";
import type { FieldModel, Solution } from "./model";

/** Boxes with the same fault share a notice. */
function ferriteNotices({ ferrites = [] }: FieldModel, { frequencies }: Solution): string[] {
  const named = new Map<string, Set<string>>();
  ferrites.forEach((ferrite, i) => {
    for (const fault of isMagnetic(ferrite) ? ferriteFaults(ferrite, i, frequencies) : []) {
      named.set(fault, (named.get(fault) ?? new Set<string>()).add(ferriteName(ferrites, i)));
    }
  });
  return [...named].map(([fault, names]) => `In ${listed([...names])}, ${fault}`);
}

function listed(names: string[]): string {
  const shown = names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function withNotices(model: FieldModel, solution: Solution): Solution {
  const notices = ferriteNotices(model, solution);
  return notices.length > 0 ? { ...solution, notices } : solution;
}

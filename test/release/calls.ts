// The command lines whose JSON the fixtures hold. They run in a copy of the released study, with fixtures/files in it.
export const CALLS = {
  macroscopic: "location --model macroscopic --site-area 279 --penetration 0.01 --frequency 7MHz",
  microscopic: "location --model microscopic --site-area 150 --road-width 5 --coefficient 2.8",
  classes: "housing data/japan-2008-site-area-classes.csv",
  regions: "housing data/japan-2023-prefectures.csv --where prefecture=Tokyo",
  records: "housing data/lucas-county-lots.csv",
  neighbours: "neighbours buildings.csv --margin 0 --site-area 150 --road-width 5",
  deck: "field data/nec2c/loops-perfect-ground.nec --currents",
  charger: "field data/scenario.json --frequency 1MHz",
  limit: "limit data/scenario.json --trials 2000 --inputs",
  spectrum: "limit data/scenario.json --no-monte-carlo --spectrum data/generated-spectrum.csv --distance 3",
  mask: "limit data/scenario.json --no-monte-carlo --mask mask.csv --distance 10",
  init: "init another",
};

export const COMMANDS = ["report", "lab", "init", "location", "housing", "neighbours", "field", "limit", "verify"];

/** The numbers of a call that later code must give again, by path. */
export function pinnedNumbers(name, json) {
  const numbers = {};
  const collect = (value, path) => {
    if (typeof value === "number") numbers[path] = value;
    else if (value && typeof value === "object") for (const key in value) collect(value[key], `${path}.${key}`);
  };
  collect(json, "");
  const wanted =
    {
      deck: /impedanceOhm/,
      charger: /impedanceOhm/,
      limit: /(worstCase|statistical)DbuAPerM$/,
      spectrum: /marginDb$/i,
      mask: /^$/, // The release misjudged masks at the edges of bands.
    }[name] ?? /^\.\w+(\.\w+)?$/;
  return Object.fromEntries(Object.entries(numbers).filter(([path]) => wanted.test(path)));
}

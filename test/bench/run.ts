// Runs every *.bench.ts, or those named as arguments: `npm run bench -- solver`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";

const all = readdirSync(__dirname).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  if (!all.includes(name)) throw new Error(`there is no benchmark "${name}"; choose from ${all.join(", ")}`);
  console.log(`\n## ${name}`);
  const args = [require.resolve("tsx/cli"), join(__dirname, `${name}.bench.ts`)];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}

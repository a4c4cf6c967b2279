// What a failed run must leave: one clear message, no kernel, and the previous report.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI, cli, scratchFolder } from "../../helpers";
import { code, makeStudy, markdown, notebook } from "./study";

const NOTE_PID = 'require("fs").writeFileSync("../pid", String(process.pid));';

function studyWith(...cells) {
  return makeStudy({ "notebooks/a.ipynb": notebook(markdown("# A"), ...cells.map((cell) => code(cell))) });
}

function kernelIsAlive(study) {
  const pid = Number(readFileSync(join(study, "pid"), "utf8"));
  try {
    process.kill(pid, 0);
    // A killed orphan stays in the process table where nothing reaps it, as in some containers.
    return !(existsSync("/proc") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")));
  } catch {
    return false;
  }
}

async function until(condition) {
  for (let tries = 0; tries < 1200 && !condition(); tries++) await sleep(50);
  assert.ok(condition());
}

test("a failing cell is named, and leaves no kernel and the previous report whole", () => {
  const study = studyWith("for (let i = 0; i < 2000; i++) console.log(i)");
  assert.equal(cli(["report"], { cwd: study }).status, 0);
  const page = readFileSync(join(study, "report/index.html"), "utf8");
  assert.ok(page.includes([...Array(2000).keys()].join("\n")), "a burst of output arrives whole");

  writeFileSync(join(study, "notebooks/a.ipynb"), notebook(code(NOTE_PID), code('throw new Error("no such coil")')));
  const { status, stderr } = cli(["report"], { cwd: study });
  assert.equal(status, 1);
  assert.match(stderr, /^error: a\.ipynb, cell 2 .*: Error: no such coil\n$/);
  assert.equal(kernelIsAlive(study), false);
  assert.equal(readFileSync(join(study, "report/index.html"), "utf8"), page);
  assert.deepEqual(readdirSync(study).sort(), ["notebooks", "pid", "report"]);
});

for (const [what, cell, message] of [
  ["a type error", 'const x: number = "one"', /not assignable to type 'number'/],
  ["a kernel that exits", "process.exit(3)", /the kernel stopped: exit code 3/],
  [
    "a rejection that nothing awaits",
    'void Promise.reject(new Error("lost")); await new Promise((r) => setTimeout(r, 20))',
    /lost/,
  ],
]) {
  test(`${what} fails the run`, () => {
    const { status, stderr } = cli(["report"], { cwd: studyWith(cell) });
    assert.equal(status, 1);
    assert.match(stderr, /a\.ipynb, cell 2/);
    assert.match(stderr, message);
  });
}

test("a hanging cell times out, and its kernel is stopped", () => {
  const study = studyWith(`${NOTE_PID} while (true) {}`);
  const { status, stderr } = cli(["report", "--timeout", "6"], { cwd: study });
  assert.equal(status, 1);
  assert.match(stderr, /a\.ipynb, cell 2 .*timed out after 6 s/);
  assert.equal(kernelIsAlive(study), false);
  assert.equal(existsSync(join(study, "report")), false);
});

for (const [signal, status] of [
  ["SIGINT", 130],
  ["SIGKILL", null],
]) {
  test(`${signal} leaves no kernel, even one in an endless loop`, async () => {
    const study = studyWith(`${NOTE_PID} while (true) {}`);
    const env = { ...process.env, TMPDIR: scratchFolder() };
    const run = spawn(process.execPath, [CLI, "report"], { cwd: study, env, stdio: "ignore" });
    await until(() => existsSync(join(study, "pid")) && kernelIsAlive(study));
    run.kill(signal);
    assert.equal((await once(run, "exit"))[0], status);
    await until(() => !kernelIsAlive(study));
  });
}

test("bad input is refused before anything runs", () => {
  const study = makeStudy({ "notebooks/a.ipynb": "{", "thesis/chapter.tex": "mine", "app/manifest.json": "{}" });
  for (const [args, message, env] of [
    [["report"], /a\.ipynb is not a Jupyter notebook/],
    [["report", "--out", "thesis"], /thesis is not a report/],
    [["report", "--out", "app"], /was not written by wpt-limits/],
    [["report", "--out", "thesis/chapter.tex"], /a file is in the way/],
    [["report", "--out", "."], /working folder/],
    [["report", "--scenario", "absent.json"], /absent\.json: no such file/],
    [["report", "--timeout", "0"], /--timeout must be above 0/],
    [["report", "--pdf"], /WPT_LIMITS_BROWSER is "absent"/, { WPT_LIMITS_BROWSER: "absent" }],
    [["verify", "thesis"], /thesis is not a report/],
    [["lab"], /Jupyter was not found[^]*pipx install jupyterlab/, { PATH: "" }],
  ]) {
    const { status, stderr } = cli(args, { cwd: study, env: { ...process.env, ...env } });
    assert.match(stderr, message);
    assert.equal(status, 2, stderr);
  }
  assert.equal(readFileSync(join(study, "thesis/chapter.tex"), "utf8"), "mine");
  assert.match(cli(["report"], { cwd: scratchFolder() }).stderr, /no notebooks in/);
});

// The notebooks under the real Jupyter: executed by nbconvert, and live in Chromium.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { compareOutputs, DEFAULT_TOLERANCE } from "../../lib/present/report/compare";
import { findNotebooks, readNotebook } from "../../lib/present/kernel/notebook";
import { cli, ROOT, scratchFolder } from "../helpers";
import { makeStudy } from "../present/report/study";
import { newPage } from "./helpers";
import { jupyterEnvironment, startLab } from "./jupyter";

for (const path of findNotebooks(join(ROOT, "notebooks"))) {
  const name = basename(path);
  test(`nbconvert gives the committed outputs of ${name}`, () => {
    const [env, out] = [jupyterEnvironment(), scratchFolder()];
    assert.equal(cli(["lab", "--install", env.JUPYTER_DATA_DIR]).status, 0);
    const args = ["nbconvert", "--execute", "--to=notebook", `--output-dir=${out}`, path];
    const { status, error, stderr } = spawnSync("jupyter", args, { env, encoding: "utf8", timeout: 600_000 });
    assert.equal(status, 0, error ?? stderr);
    const differences = compareOutputs(name, readNotebook(path), readNotebook(join(out, name)), DEFAULT_TOLERANCE);
    assert.deepEqual(differences.slice(0, 5), []);
  });
}

test("in live Jupyter a figure is a picture while untrusted, and a plot once it has run, with no network", async (t) => {
  const name = "03-average-distance.ipynb";
  const text = readFileSync(join(ROOT, "notebooks", name), "utf8");
  const figures = text.match(/"image\/svg\+xml":/g).length;
  const study = makeStudy({ [`notebooks/${name}`]: text.replaceAll("../dist", "wpt-limits") });
  const { origin, search } = await startLab(t, study);
  const page = await newPage(t);
  const outside = [];
  await page.route(
    (url) => url.origin !== origin,
    (route) => (outside.push(route.request().url()), route.abort()),
  );
  await page.goto(`${origin}/notebooks/notebooks/${name}${search}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply?.implementation === 'tslab'");
  const drawn = await page.$$eval(".output img", (images) => images.filter((image) => image.naturalWidth > 0).length);
  assert.equal(drawn, figures);

  await page.evaluate("Jupyter.notebook.execute_all_cells()");
  await page.waitForFunction(`document.querySelectorAll(".output .js-plotly-plot .modebar").length === ${figures}`);
  assert.deepEqual(await page.locator(".output_stderr").allTextContents(), []);
  const plot = page.locator(".output .js-plotly-plot").last();
  const range = () => plot.evaluate((element) => String(element._fullLayout.xaxis.range));
  const before = await range();
  await plot.hover();
  await plot.locator('[data-title="Zoom in"]').click();
  assert.notEqual(await range(), before);
  assert.deepEqual(outside, []);
});

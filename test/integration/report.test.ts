// The project's own report in Chromium, as someone sees it who was mailed the one file.
import assert from "node:assert/strict";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { scratchFolder } from "../helpers";
import { openOffline, sharedReport } from "./helpers";

const mailed = join(scratchFolder(), "mailed.html");
let figures;
before(() => {
  copyFileSync(join(sharedReport(), "index.html"), mailed);
  // The key figure appears twice.
  figures = readdirSync(join(sharedReport(), "figures")).filter((name) => name.endsWith(".svg")).length + 1;
});

const picturesShown = (page) =>
  page.$$eval(".plot > img", (images) => images.filter((i) => i.naturalWidth > 0 && i.clientWidth > 0 && i.alt).length);

function overlappingLegendEntries() {
  const entries = [...document.querySelectorAll(".plot .legendtext")].map((e) => [e, e.getBoundingClientRect()]);
  return entries
    .filter(([, a]) => entries.some(([, b]) => b.top === a.top && b.left > a.left && b.left - 36 < a.right))
    .map(([entry]) => entry.textContent);
}

test("with no network, every figure becomes a plot, the maths is typeset and every link has its target", async (t) => {
  const { page, problems } = await openOffline(t, mailed);
  for (const plot of await page.locator(".plot").all()) {
    await plot.scrollIntoViewIfNeeded();
    await plot.locator(".js-plotly-plot .modebar").waitFor({ state: "attached" });
  }
  assert.equal(await page.locator(".plot.live").count(), figures);
  assert.equal(await picturesShown(page), 0);
  assert.deepEqual(await page.evaluate(overlappingLegendEntries), []);

  const plot = page.locator(".key .js-plotly-plot");
  const range = () => plot.evaluate((element) => String(element._fullLayout.xaxis.range));
  const whole = await range();
  await plot.hover();
  await plot.locator('[data-title="Zoom in"]').click();
  assert.notEqual(await range(), whole);

  const fonts = await page.evaluate(() =>
    [...document.fonts].filter((f) => f.status === "loaded").map((f) => f.family),
  );
  assert.ok(fonts.includes("KaTeX_Math"));
  const lost = await page.$$eval('a[href^="#"]', (links) =>
    links.map((link) => decodeURIComponent(link.hash.slice(1))).filter((id) => !document.getElementById(id)),
  );
  assert.deepEqual(lost, []);
  assert.deepEqual(problems, []);
});

test("every control redraws its figure, and Reset brings the starting values back", async (t) => {
  const { page, problems } = await openOffline(t, mailed);
  const plots = await page.locator(".plot:has(script + script)").all();
  assert.ok(plots.length >= 4);
  for (const plot of plots) {
    await plot.scrollIntoViewIfNeeded();
    await plot.locator(".wpt-controls").waitFor();
    const drawn = () =>
      plot.locator(".js-plotly-plot").evaluate((e) => JSON.stringify([e.data, e.layout.shapes, e.layout.annotations]));
    for (const control of await plot.locator(".wpt-controls :is(input, select)").all()) {
      const seen = new Set();
      for (const key of ["Home", "End"]) {
        await control.press(key);
        seen.add(await drawn());
      }
      assert.equal(seen.size, 2, await control.getAttribute("aria-label"));
    }
    const reset = plot.getByRole("button", { name: "Reset", exact: true });
    if (await reset.isEnabled()) await reset.click();
    const values = await plot.locator(".wpt-controls input").evaluateAll((all) => all.map((e) => e.ariaValueText));
    for (const value of values) assert.ok((await plot.locator(".wpt-setting").textContent()).includes(value), value);
  }
  assert.deepEqual(problems, []);
});

test("with scripts off, every figure is a picture with alt text", async (t) => {
  const { page, problems } = await openOffline(t, mailed, { javaScriptEnabled: false });
  assert.equal(await picturesShown(page), figures);
  assert.deepEqual(problems, []);
});

test("the keyboard reaches the first chapter, unfolds code and downloads a figure's data", async (t) => {
  const { page } = await openOffline(t, mailed);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  assert.match(page.url(), /#chapter-1$/);

  const fold = page.locator("details.code:not(.inputs)").first();
  assert.equal(await fold.locator("pre").isVisible(), false);
  await fold.locator("summary").press("Enter");
  assert.equal(await fold.locator("pre").isVisible(), true);

  const link = page.locator('figure:not(.table) a[download$=".csv"]').first();
  const [download] = await Promise.all([page.waitForEvent("download"), link.press("Enter")]);
  const beside = join(sharedReport(), "figures", download.suggestedFilename());
  assert.deepEqual(readFileSync(await download.path()), readFileSync(beside));
});

test("on a phone nothing is wider than the screen, with the code unfolded and a figure enlarged", async (t) => {
  const { page, problems } = await openOffline(t, mailed, { viewport: { width: 360, height: 740 }, hasTouch: true });
  await page.click("#all-code");
  await page.locator(".key > button").tap();
  await page.locator(".key .js-plotly-plot").waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(problems, []);
});

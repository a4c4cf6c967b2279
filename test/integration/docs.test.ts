// Runs the manual's examples as a reader would: in order, page by page, in a new study.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import MarkdownIt from "markdown-it";
import { ROOT, cli, scratchFolder } from "../helpers";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith(".md"),
);
const tokensOf = (page) => new MarkdownIt().parse(readFileSync(join(ROOT, page), "utf8"), {});

// A study installs nothing, so Node's own types come from the checkout.
const TYPE_CHECK = [
  ...["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"],
  ...["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"],
];

function run(command, args, cwd, example) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1e9 });
  assert.equal(status, 0, `${example}\n${stdout.slice(-2000)}\n${stderr}`);
}

for (const page of pages) {
  test(`the links of ${page} lead somewhere`, () => {
    const inline = tokensOf(page).flatMap((token) => token.children ?? []);
    const targets = inline.map((token) => token.attrGet("href") ?? token.attrGet("src"));
    for (const target of targets.filter((target) => target && !/^(https?:|#)/.test(target))) {
      assert.ok(existsSync(join(ROOT, dirname(page), target.split("#")[0])), target);
    }
  });

  const blocks = tokensOf(page).filter(({ type, info }) => type === "fence" && /^(sh|ts)$|title=/.test(info));
  if (page === "README.md" || blocks.length === 0) continue;
  test(`the examples of ${page} run`, () => {
    const study = join(scratchFolder(), "study");
    assert.equal(cli(["init", study]).status, 0);
    for (const { info, content } of blocks) {
      const file = /title=(\S+)/.exec(info)?.[1];
      if (file) writeFileSync(join(study, file), content);
      // --no keeps npx from looking for the package anywhere but in the study.
      else if (info === "sh")
        run("bash", ["-euo", "pipefail", "-c", content.replaceAll("npx ", "npx --no -- ")], study, content);
      else {
        writeFileSync(join(study, "example.mts"), content);
        run(process.execPath, [require.resolve("typescript/bin/tsc"), ...TYPE_CHECK, "example.mts"], study, content);
        run(process.execPath, [require.resolve("tsx/cli"), "example.mts"], study, content);
      }
    }
  });
}

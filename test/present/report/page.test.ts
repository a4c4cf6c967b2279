// The page, made from runs written out here and read back with jsdom.
import assert from "node:assert/strict";
import { test } from "node:test";
import { plainMarkdown } from "../../../lib/present/plots/figure";
import { figure, page, publish } from "./page";

test("links become numbered cross-references, forwards and across notebooks", () => {
  const { document, texts, warnings } = page(
    {
      "a.ipynb": [
        "# A\n\nSee [the plot](b.ipynb#fig-decay), [the sum](#eq-sum), [next](b.ipynb#Its-end) and [Doe](references.md#doe).",
      ],
      "b.ipynb": [
        '# B\n\n$$ 1 $$\n\n<a id="eq-sum"></a>\n\n$$ a_1\n+ b_1 \\tag{2} $$\n\n## Its end',
        figure("first"),
        figure("decay", { paper: "Fig. 5" }),
      ],
    },
    '- <a id="unused"></a>Unused.\n- <a id="doe"></a>Doe, _Title_.',
  );
  assert.deepEqual(warnings, []);
  assert.deepEqual(texts("#chapter-1 p"), ["See Figure 2.2, eq. (2.2), next and Doe [1]."]);
  assert.deepEqual(texts("#eq-sum .number"), ["(2.2)paper’s (2)"]);
  assert.match(texts("#fig-decay figcaption")[0], /^Figure 2\.2 \(the paper’s Fig\. 5\)\. Caption\./);
  assert.deepEqual(texts("#references li"), ["Doe, Title."]);
  for (const link of document.querySelectorAll('a[href^="#"]'))
    assert.ok(document.getElementById(link.hash.slice(1)), link.hash);
});

test("formulas side by side are set apart, unless the gap lies inside a group", () => {
  const { texts, warnings } = page({ "a.ipynb": ["$$ a \\qquad b $$\n\n$$ \\frac{c \\qquad d}{2} $$"] });
  assert.deepEqual(texts(".equation annotation"), ["a", "b", "\\frac{c \\qquad d}{2}"]);
  assert.deepEqual(warnings, []);
});

test("a copied notebook keeps its own references, and a missing one costs only a warning", () => {
  const lesson = ["[Here](#fig-a), [gone](gone.ipynb#fig-b), $\\nosuch$", figure("a")];
  const { texts, warnings } = page({ "a.ipynb": lesson, "b.ipynb": lesson });
  assert.deepEqual(texts("#chapter-2 p"), ["Figure 2.1, gone, \\nosuch"]);
  assert.equal(texts("#fig-a-2").length, 1);
  assert.equal(warnings.length, 4);
  assert.deepEqual(texts(".findings, #explorer, #references"), []);
});

test("the opening page groups the headlines and shows the key figure", () => {
  const headlines = [
    { kind: "new", text: "N.", see: "fig-b" },
    { kind: "reproduced", text: "R." },
  ];
  const { texts } = page({
    "a.ipynb": [figure("a"), figure("b"), publish("headline", headlines), publish("keyFigure", "b")],
  });
  assert.deepEqual(texts(".findings > *"), ["Reproduced", "R.", "New", "N; see Figure 1.2."]);
  assert.deepEqual(texts(".key figcaption"), ["Figure 1.2. Caption."]);
});

test("users' text stays text in prose, captions, tables, plots and printed output", () => {
  const text = "</script><u>a</u> *b* [c](d) $e$ `f` &amp; _g_ h_i \\j | #k";
  const { document, texts } = page({
    "a.ipynb": [
      { kind: "display", data: { "text/markdown": plainMarkdown(text) } },
      figure("a", { caption: plainMarkdown(text), alt: `">${text}`, data: [{ name: text }] }),
      { kind: "table", table: { id: "t", caption: "<u>raw</u>", columns: [text], rows: [[text]] } },
      { kind: "stream", name: "stdout", text },
    ],
  });
  assert.deepEqual(texts("u"), []);
  assert.deepEqual(texts("#chapter-1 > p, th, td, pre.output"), [text, text, text, text]);
  assert.ok(texts("#fig-a figcaption")[0].includes(text));
  assert.equal(JSON.parse(document.querySelector("#fig-a script").textContent).data[0].name, text);
});

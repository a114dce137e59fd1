import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { examples, programs } from "../build/examples";
import { address, run, textOf, visit, waitFor, write } from "./browser";

const link = (work: unknown) => `${address()}#v1:${gzipSync(JSON.stringify(work)).toString("base64url")}`;

test("it loads in under 1.5 MB", () => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  assert.ok(sizes.reduce((a, b) => a + b) < 1_500_000, String(sizes));
});

visit("every example prints what the command prints", async (page) => {
  for (const [label, path] of programs()) {
    await page.selectOption("#examples", { label });
    // The page passes no arguments, so the ray tracer draws its preview and writes no file.
    const printed = readFileSync(path.replace(/\.\w+$/, ".out"), "utf8").replace(/^scene\.ppm: .*\n/m, "");
    assert.equal(await run(page), printed, label);
    await waitFor(page, "#verdict", "No problems");
  }
});

visit("every trace and tree among the exercises is shown", async (page) => {
  for (const { title } of examples().filter((it) => it.group === "Exercises" && it.work.view !== "verify")) {
    await page.selectOption("#examples", { label: title });
    const frame = page.frameLocator("iframe");
    await frame.locator("code").first().waitFor();
    assert.equal(await frame.locator(".message").count(), 0, title);
  }
});

visit("it works from a folder, with no server", async (page) => {
  await page.goto(pathToFileURL(resolve("dist/index.html")).href);
  assert.equal(await run(page, "6 * 7"), "42\n");
});

visit("a program reads its input, and fails with its position", async (page) => {
  await page.click("#input-box summary");
  await page.fill("#input", "20\n");
  assert.equal(await run(page, "print_int (read_int ()); 1 / 0"), "20main.stilt:1:26: error: uncaught exception Division_by_zero");
  assert.match(await run(page, "[|1|].(4294967296)"), /index out of bounds/);
  assert.equal(await run(page, '(cos 0.0, float_of_string "0x1.8p1", max_int)'), "(1.0, 3.0, 9223372036854775807)\n");
  await page.selectOption("#language", "ml");
  assert.equal(await run(page, "print_int (max_int + 1)"), "-4611686018427387904");
  await page.selectOption("#overflow", "stop");
  assert.match(await run(page), /overflow/);
});

visit("a backslash types λ, but not in a string", async (page) => {
  await write(page, " ");
  await page.keyboard.type(String.raw`("a\n", '\n', \x. x)`);
  assert.equal((await textOf(page, ".cm-content")).trim(), String.raw`("a\n", '\n', λx. x)`);
  assert.equal(await textOf(page, ".cm-content .keyword"), "λ");
});

visit("errors are underlined and fixed, and names have types", async (page) => {
  await write(page, 'let count = 1 in ("😀", λx. cuont)');
  assert.equal(await textOf(page, ".cm-lintRange-error"), "cuont");
  await page.hover(".cm-lintRange-error");
  await page.click(".cm-diagnosticAction");
  await waitFor(page, "#verdict", "No problems");
  await page.hover(".cm-content .number");
  await waitFor(page, ".cm-tooltip .type", "int");
  await write(page, "List");
  await page.keyboard.type(".rev_a");
  await waitFor(page, ".cm-tooltip-autocomplete", "rev_append'a list -> 'a list -> 'a list");
});

visit("steps go forward and back under each strategy", async (page) => {
  await write(page, "(λx. λy. x + (2 + 3)) (1 + 1)");
  await page.click("#step");
  const frame = page.frameLocator("iframe");
  const seconds = {
    value: "(λx. λy. x + (2 + 3)) 2",
    name: "λy. 1 + 1 + (2 + 3)",
    applicative: "(λx. λy. x + 5) (1 + 1)",
    normal: "λy. 1 + 1 + (2 + 3)",
  };
  for (const [strategy, second] of Object.entries(seconds)) {
    await page.selectOption("#strategy", strategy);
    await frame.locator(".current").waitFor();
    await frame.getByText("Forward").click();
    assert.equal(await frame.locator(".current code").textContent(), second, strategy);
    await frame.getByText("Back").click();
    await frame.locator("li:first-child.current").waitFor();
  }
});

visit("a tree folds, and its LaTeX can be copied", async (page) => {
  await write(page, "(λx. x < 0) 3");
  await page.click("#derive");
  const frame = page.frameLocator("iframe");
  await frame.getByText("T-Var").waitFor();
  await frame.getByText("T-App").click();
  await frame.getByText("T-Var").waitFor({ state: "hidden" });
  await page.click("#latex");
  await waitFor(page, "#notice", "LaTeX copied");
  assert.match(await page.evaluate(() => navigator.clipboard.readText()), /\\infer/);
});

visit("a trace is checked, under the strategy that is chosen", async (page) => {
  await page.selectOption("#examples", { label: "A trace to mend" });
  await waitFor(page, "#result", "another strategy, by name");
  await waitFor(page, "#status", "has a fault");
  await waitFor(page, "#verdict", "Verify says whether");
  await page.selectOption("#strategy", "name");
  await waitFor(page, "#result", "correct: 4 steps");
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

visit("a name under a tree stands clear of its definition", async (page) => {
  await write(page, "let k = 2 in let scale x = k * x in scale 5");
  await page.click("#derive");
  await page.selectOption("#rules", "env");
  const pieces = page.frameLocator("iframe").locator("li span");
  await pieces.last().waitFor();
  const [name, definition] = await pieces.evaluateAll((spans) =>
    spans.map((span) => {
      const text = document.createRange();
      text.selectNodeContents(span);
      const { left, right } = text.getClientRects()[0] ?? new DOMRect();
      return { left, right };
    }),
  );
  assert.ok(name && definition && name.left >= 0 && name.right < definition.left);
});

visit("a link holds the program and its settings, and loses no other", async (page) => {
  await write(page, "λx. x x");
  await page.selectOption("#typing", "untyped");
  await page.click("#share");
  await waitFor(page, "#notice", "Link copied");
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  await page.selectOption("#typing", "simple");
  await write(page, "my own work");
  await page.reload();
  assert.equal(await textOf(page, ".cm-content"), "my own work");
  await page.goto(copied);
  await waitFor(page, ".cm-content", "λx. x x");
  assert.equal(await page.inputValue("#typing"), "untyped");
  await page.selectOption("#examples", { label: "my own work" });
  assert.equal(await textOf(page, ".cm-content"), "my own work");
});

visit("with the storage full, a program is replaced only by consent", async (page) => {
  await write(page, "my own work");
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new Error("full");
    };
  });
  page.once("dialog", (dialog) => void dialog.dismiss());
  await page.selectOption("#examples", { index: 1 });
  assert.equal(await textOf(page, ".cm-content"), "my own work");
  page.once("dialog", (dialog) => void dialog.accept());
  await page.selectOption("#examples", { index: 1 });
  assert.notEqual(await textOf(page, ".cm-content"), "my own work");
});

visit("a link and a storage of version 1 open", async (page) => {
  const work = { files: [{ name: "main.ml", text: "print_string (read_line ())" }], language: "ml", input: "kept", view: "run" };
  await page.evaluate((json) => localStorage.setItem("stilt.v1.current", json), JSON.stringify(work));
  await page.reload();
  assert.equal(await run(page), "kept");
  await page.goto(link({ ...work, input: "linked" }));
  await page.waitForURL(address());
  assert.equal(await run(page), "linked");
});

visit("each language of version 1 opens with its text and settings", async (page) => {
  const files = [{ name: "main.ml", text: "let f = λx. x;; f 1" }, { name: "other.ml", text: "let y = 2" }];
  for (const [language, typing, overflow] of [["ml", "untyped", "stop"], ["ocaml", "polymorphic", "wrap"]]) {
    await page.goto(link({ files, language, typing: "untyped", overflow: "stop", input: language }));
    await page.waitForURL(address());
    const shown = await Promise.all(["#language", "#typing", "#overflow", "#input"].map((it) => page.inputValue(it)));
    assert.deepEqual(shown, ["ml", typing, overflow, language]);
    assert.equal(await textOf(page, ".cm-content"), files[0]?.text);
    const stored = await page.evaluate(() => localStorage.getItem("stilt.v1.current"));
    assert.deepEqual((JSON.parse(stored ?? "") as { files: unknown }).files, files);
  }
});

visit("a damaged link is reported, and changes nothing", async (page) => {
  await write(page, "1 + 1");
  for (const damaged of [link({ files: [] }).slice(0, -9), link({ input: " ".repeat(50e6) }), `${address()}#v1:%`]) {
    await page.goto(damaged);
    await page.reload();
    await waitFor(page, "#notice", "damaged");
  }
  assert.equal(await run(page), "2\n");
  await page.goto(link({ files: [7, null], language: {}, view: "__proto__" }));
  await page.waitForURL(address());
  assert.equal(await run(page, "3"), "3\n");
});

visit("what a program or a link holds stays text", async (page) => {
  const markup = "</pre></code></head><b id=planted>x</b>";
  await page.goto(link({ files: [{ text: `print_string "${markup}"; failwith "${markup}"` }, { name: markup }], input: markup }));
  await page.waitForURL(address());
  assert.ok((await run(page)).startsWith(markup));
  assert.equal(await page.locator("#planted").count(), 0);
  for (const view of ["#step", "#derive"]) {
    await page.click(view);
    const frame = page.frameLocator("iframe");
    await frame.getByText(markup).first().waitFor();
    assert.equal(await frame.locator("#planted").count(), 0);
  }
});

visit("an endless loop keeps its output, and can be stopped", async (page) => {
  await write(page, 'print_string "begun"; while true do () done');
  await page.click("#run");
  await waitFor(page, "#status", "endless loop");
  await page.click("#stop");
  await waitFor(page, "#status", "Stopped");
  assert.equal(await textOf(page, "#result"), "begun");
  assert.equal(await run(page, "1 + 1"), "2\n");
});

visit("whatever has no end gives a message", async (page) => {
  assert.match(await run(page, "let f n = 1 + f n in f 0"), /stack overflow in `f`.*the limit here is 128M/);
  assert.match(await run(page, "let f l = f (1 :: l) in f []"), /out of memory/);
  for (const printing of ['print_string "x"', '(try print_endline "x"; prerr_string "y" with _ -> ())']) {
    await run(page, `while true do ${printing} done`);
    await waitFor(page, "#status", "250 KB of output");
  }
  for (const depth of [4900, 100_000]) {
    await run(page, `${"(".repeat(depth)}1${")".repeat(depth)}`);
    await waitFor(page, "[aria-label=Result]", /nest|Finished/);
    await waitFor(page, "#verdict", /nest|No problems/);
  }
  await write(page, "(λx. x x x) (λx. x x x)");
  await page.selectOption("#typing", "untyped");
  await page.click("#step");
  await page.frameLocator("iframe").locator(".message").waitFor({ state: "attached" });
  await page.click("#derive");
  await waitFor(page, "#status", /no tree|too deeply/);
  assert.equal(await run(page, "1 + 1"), "2\n");
});

visit("it works by keyboard", async (page) => {
  const tabTo = async (selector: string) => {
    for (let presses = 0; (await page.locator(`${selector}:focus`).count()) === 0; presses += 1) {
      assert.ok(presses < 20, `${selector} cannot be reached`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("1 + 2");
  await waitFor(page, "#type", /^int$/);
  await page.keyboard.press("Control+Enter");
  await waitFor(page, "#result", /^3/);
  await tabTo("#step");
  await page.keyboard.press("Enter");
  const frame = page.frameLocator("iframe");
  await frame.locator(".current").waitFor();
  await tabTo("#result");
  await page.keyboard.press("Tab");
  await frame.locator("button:focus").waitFor();
  await page.keyboard.press("ArrowRight");
  await frame.locator(".current", { hasText: "Add" }).waitFor();
});

visit(
  "it fits a phone, in the dark",
  async (page) => {
    for (const view of ["#run", "#step", "#derive", "#verify"]) {
      await page.click(view);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    }
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(28, 30, 34)");
  },
  { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
);

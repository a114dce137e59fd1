// Editing, running, stepping and verifying.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { examples, programs } from "../build/examples";
import { HINTS } from "../src/hints";
import { copied, follow, link, onDisk, program, run, tabTo, textOf, visit, waitFor, write } from "./browser";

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

visit("it works from a folder, with no server", async (page) => {
  await page.goto(onDisk);
  assert.equal(await run(page, "6 * 7"), "42\n");
  await page.reload();
  assert.equal(await program(page), "6 * 7");
  await page.click("#step");
  await page.frameLocator("iframe").locator(".current").waitFor();
  await page.click("#practise");
  await waitFor(page, ".parts", "6 * 7");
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

visit("a trace is checked, under the strategy that is chosen", async (page) => {
  await page.selectOption("#examples", { label: "A trace to mend" });
  await waitFor(page, "#result", "another strategy, by name");
  await waitFor(page, "#status", "has a fault");
  await waitFor(page, "#verdict", "Verify says whether");
  await page.selectOption("#strategy", "name");
  await waitFor(page, "#result", "correct: 4 steps");
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

visit("what a program or a link holds stays text", async (page) => {
  const markup = "</pre></code></head><b id=planted>x</b>";
  await follow(page, link({ files: [{ text: `print_string "${markup}"; failwith "${markup}"` }, { name: markup }], input: markup }));
  assert.ok((await run(page)).startsWith(markup));
  assert.equal(await page.locator("#planted").count(), 0);
  for (const view of ["#step", "#derive"]) {
    await page.click(view);
    const frame = page.frameLocator("iframe");
    await frame.getByText(markup).first().waitFor();
    assert.equal(await frame.locator("#planted").count(), 0);
  }
  for (const kind of ["steps", "typing"]) {
    await page.click("#practise");
    await page.selectOption("#practice", kind);
    await waitFor(page, kind === "steps" ? "#trace" : "#figure code", markup);
    assert.equal(await page.locator("#planted").count(), 0);
  }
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

visit("Run does something useful with each exercise", async (page) => {
  for (const { title } of examples().filter((it) => it.group === "Exercises")) {
    await page.selectOption("#examples", { label: title });
    await page.click("#run");
    await page.locator("#status:text-matches('Finished|has a fault'), iframe").waitFor();
  }
  await page.selectOption("#examples", { label: "A judgement to check" });
  await page.click("#run");
  await page.frameLocator("iframe").getByText("E-Let").waitFor();
});

visit("a backslash types λ, but not in a string or a comment", async (page) => {
  const texts = [
    String.raw`print_string "say \"hi\"\n"; §x. x`,
    String.raw`("a\\", '\n', '\\', '\'', '"', §x'. x' §y. y)`,
    '"one\n\\ttwo" (* three\n\\ "*)" \\ (* \\ *) \\ *) §x',
    String.raw`{|\|} {id|\ |} \|id} §x`,
  ];
  for (const text of texts) {
    await page.click("#new");
    await page.keyboard.type(text.replaceAll("§", "\\"));
    assert.equal(await program(page), text.replaceAll("§", "λ"));
  }
  assert.equal(await textOf(page, ".cm-content .keyword"), "λ");
  await page.click("#new");
  await page.keyboard.type(String.raw`1 \/ 1`);
  assert.equal(await program(page), "1 ⇓ 1");
});

visit("a phrase of the wrong type shows the type that it has", async (page) => {
  await write(page, "(λx. x + 1) true");
  await waitFor(page, "#type", /^bool$/);
  await page.hover(".cm-lintRange-error");
  await waitFor(page, ".cm-tooltip .type", /^bool$/);
});

visit("without types, a free variable is no error", async (page) => {
  await write(page, "(λx. x) y");
  await waitFor(page, "#verdict", "Line 1");
  await page.selectOption("#typing", "untyped");
  await waitFor(page, "#verdict", "No problems");
  await run(page);
  await page.click("#offers button:text('Step')");
  await page.frameLocator("iframe").getByText("0 of 1").waitFor();
});

visit("all that is printed before an endless loop is shown, and followed", async (page) => {
  await write(page, 'for i = 1 to 3000 do print_int i; print_newline () done; print_string "last"; while true do () done');
  await page.click("#run");
  await waitFor(page, "#status", "endless loop");
  await waitFor(page, "#result", /last$/);
  await page.click("#stop");
  await waitFor(page, "#status", "Stopped");
  assert.equal(await textOf(page, "#result"), Array.from({ length: 3000 }, (_, i) => `${i + 1}\n`).join("") + "last");
  await page.locator("#result").evaluate((pane) => new Promise((drawn) => requestAnimationFrame(() => drawn(pane.scrollTop))));
  const below = await page.locator("#result").evaluate((pane) => pane.scrollHeight - pane.scrollTop - pane.clientHeight);
  assert.ok(below < 40, String(below));
  assert.equal(await run(page, "1 + 1"), "2\n");
});

visit("a result that is out of date says so, and cannot be copied", async (page) => {
  await write(page, "1 + 2");
  await page.click("#derive");
  await page.locator("#latex:enabled").waitFor();
  await write(page, "true");
  assert.ok((await page.isVisible("#stale")) && (await page.isDisabled("#latex")) && (await page.isDisabled("#text")));
  await page.click("#update");
  assert.match(await copied(page, "#latex"), /T-Bool/);
  assert.ok(await page.isHidden("#stale"));
  await run(page);
  await page.selectOption("#overflow", "wrap");
  assert.ok(await page.isVisible("#stale"));
  await page.selectOption("#overflow", "stop");
  assert.ok(await page.isHidden("#stale"));
});

test("each message that names a flag has words for the page", () => {
  const paths = readdirSync("../compiler", { recursive: true, encoding: "utf8" });
  const sources = paths.filter((path) => /^(syntax|load|types|desugar|interp|semantics|driver)\/src\/.*(?<!tests)\.rs$/.test(path) && !path.includes("/tests/"));
  const lines = sources.flatMap((path) => readFileSync(`../compiler/${path}`, "utf8").split("#[cfg(test)]\nmod tests {")[0]?.split("\n") ?? []);
  const named = lines.filter((line) => /--(?!width)[a-z]{3}|`stilt [a-z]/.test(line) && !line.trimStart().startsWith("//"));
  assert.deepEqual(named.filter((line) => !HINTS.some(([phrase]) => line.includes(phrase))), []);
  assert.ok(named.length > 10);
});

visit("a hint names the page's controls, and has a button", async (page) => {
  assert.doesNotMatch(await run(page, "max_int + 1"), /--/);
  await page.click("#offers button:text('Set Overflow to Wrap')");
  await waitFor(page, "#result", "-9223372036854775808");
  assert.doesNotMatch(await run(page, "λx. x x"), /--/);
  await page.click("#offers button:text('Set Types to Untyped')");
  await waitFor(page, "#status", "Finished");
  await write(page, "(λx. x x) (λx. x x)");
  await page.click("#step");
  const message = await page.frameLocator("iframe").locator(".message").textContent();
  assert.ok(message?.includes("never ends") && !message.includes("--"), String(message));
});

visit("the end of the input opens its box", async (page) => {
  await run(page, "read_line ()");
  await page.keyboard.type("typed");
  await page.keyboard.press("Control+Enter");
  await waitFor(page, "#result", '"typed"');
});

visit("files are added and removed", async (page) => {
  await write(page, "Shapes.area 3");
  await page.click("#add-file");
  await page.fill("#file-name", "main.ml");
  await page.keyboard.press("Enter");
  assert.ok(await page.isVisible("#file-dialog"));
  await page.fill("#file-name", "shapes");
  await page.keyboard.press("Enter");
  await waitFor(page, "#tabs [aria-pressed=true]", "shapes.stilt");
  assert.equal(await run(page, "let area x = x * x"), "9\n");
  await page.click("#remove-file");
  assert.match(await run(page), /Shapes/);
  await page.keyboard.press("Control+z");
  assert.equal(await run(page), "9\n");
});

visit("an example opens at its top", async (page) => {
  await page.selectOption("#examples", { label: "Ray tracer" });
  await page.click(".cm-content");
  await page.keyboard.press("Control+End");
  await page.waitForFunction(() => (document.querySelector(".cm-scroller")?.scrollTop ?? 0) > 500);
  await page.selectOption("#examples", { label: "Type inference" });
  await waitFor(page, "#verdict", "No problems");
  assert.equal(await page.locator(".cm-scroller").evaluate((scroller) => scroller.scrollTop), 0);
});

visit("it works by keyboard", async (page) => {
  await tabTo(page, ".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("1 + 2");
  await waitFor(page, "#type", /^int$/);
  await page.keyboard.press("Control+Enter");
  await waitFor(page, "#result", /^3/);
  await tabTo(page, "#step");
  await page.keyboard.press("Enter");
  const frame = page.frameLocator("iframe");
  await frame.locator(".current").waitFor();
  await page.keyboard.press("ArrowRight");
  await frame.locator(".current", { hasText: "Add" }).waitFor();
  await page.keyboard.press("Home");
  await frame.locator("li:first-child.current").waitFor();
});

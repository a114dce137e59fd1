// Exercises, a move at a time.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { copied, follow, link, program, tabTo, textOf, visit, waitFor, write } from "./browser";

async function enter(page: Page, text: string) {
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

/** The answer is pasted into the editor. */
async function verifies(page: Page, answer: string, verdict: string) {
  await write(page, answer);
  await page.click("#verify");
  await waitFor(page, "#result", verdict);
}

visit("a whole trace is practised by keyboard alone", async (page) => {
  await tabTo(page, ".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.type(String.raw`(\x. x * x) (1 + 2)`);
  await tabTo(page, "#practise");
  await page.keyboard.press("Enter");
  await waitFor(page, ".parts :focus", "(λx. x * x) (1 + 2)");
  await page.keyboard.press("Enter");
  await waitFor(page, "#feedback", "another strategy, by name");
  await tabTo(page, ".parts button:text-is('1 + 2')");
  assert.equal(await textOf(page, "#trace mark"), "1 + 2");
  await page.keyboard.press("Enter");
  await waitFor(page, "#trace", "(λx. x * x) 3");
  await tabTo(page, "#move input");
  await enter(page, "9");
  await waitFor(page, "#feedback", "2 steps as one");
  assert.doesNotMatch(await textOf(page, "#feedback"), /3 \* 3/);
  await tabTo(page, "#hint");
  for (const hint of ["Beta", "The redex is", "3 * 3"]) {
    await page.keyboard.press("Enter");
    await waitFor(page, "#hints li:last-child", hint);
  }
  await tabTo(page, "#move input", "Shift+Tab");
  await page.keyboard.press("Control+a");
  await enter(page, "3*3");
  await waitFor(page, ".parts :focus", "3 * 3");
  await page.keyboard.press("Enter");
  await waitFor(page, "#feedback", "Finished: the last term is a value");
  await verifies(page, await copied(page, () => page.keyboard.press("Enter")), "correct: 3 steps");
});

visit("a whole tree is practised by keyboard alone, from a link", async (page) => {
  const choose = async (goal: string, rule: string) => {
    await page.locator("#move:has(select)", { hasText: `Prove ${goal}` }).waitFor();
    await tabTo(page, "#move select", (await page.locator("#move button:focus").count()) > 0 ? "Shift+Tab" : "Tab");
    await page.keyboard.press("Home");
    while ((await page.inputValue("#move select")) !== rule) await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
  };
  const fill = async (first: string, second?: string) => {
    await page.locator("#move input:focus").waitFor();
    if (second !== undefined) {
      await page.keyboard.type(first);
      await page.keyboard.press("Tab");
    }
    await enter(page, second ?? first);
  };
  await follow(page, link({ files: [{ text: "⊢ (λx. x) 2 : int" }], view: "practice" }));
  await choose("⊢ (λx. x) 2 : int", "T-Abs");
  await waitFor(page, "#feedback", "not by the rule T-Abs");
  await choose("⊢ (λx. x) 2 : int", "T-App");
  await fill(String.raw`\x. x : int -> int`, "2 : int");
  await choose("⊢ λx. x : int -> int", "T-Abs");
  await fill("x : int");
  await waitFor(page, "#feedback", "the context of premise 1 is not extended with x");
  await page.keyboard.press("Home");
  await fill("x : int ");
  await choose("x : int ⊢ x : int", "T-Var");
  await choose("⊢ 2 : int", "T-Int");
  await waitFor(page, "#feedback", "Finished");
  await verifies(page, await copied(page, () => page.keyboard.press("Enter")), "correct: 4 judgements");
});

visit("progress survives a reload and an edit that is undone, and a link leaves it out", async (page) => {
  await page.selectOption("#examples", { label: "Steps to practise" });
  await page.click(".parts button:text-is('1 + 2')");
  await waitFor(page, "#trace li:nth-child(2)", "Add");
  await page.reload();
  await waitFor(page, "#trace li:nth-child(2)", "Add");
  await page.click(".cm-content");
  await page.keyboard.type("1");
  assert.ok(await page.isVisible("#stale"));
  await page.keyboard.press("Control+z");
  await page.click(".parts button:text-is('(λx. x * x) 3')");
  await waitFor(page, "#trace li:nth-child(3)", "Beta");
  await page.click("#undo");
  await page.locator("#trace li:nth-child(3)").waitFor({ state: "detached" });
  await follow(page, await copied(page, "#share"));
  await page.locator("#trace li:nth-child(2)").waitFor({ state: "detached" });
  await waitFor(page, ".parts", "1 + 2");
});

visit("an exercise of each kind is made from its seed", async (page) => {
  await write(page, "1 +");
  await page.click("#practise");
  await waitFor(page, "#move", "press New exercise");
  const make = async (seed: string) => {
    await write(page, "1 +");
    await page.click("#seed", { position: { x: 5, y: 10 } });
    await page.keyboard.press("Control+a");
    await page.keyboard.press("Delete");
    await enter(page, seed);
    await waitFor(page, ".cm-content", `from the seed ${seed}`);
    await page.locator("#move :is(button, select):focus").waitFor();
    return program(page);
  };
  for (const [kind, sign] of [["typing", " : "], ["constraints", " | "], ["big-step", "⇓"], ["env", "→"], ["small-step", "⇝"]] as const) {
    await page.selectOption("#practice", kind);
    assert.ok((await make("7")).includes(sign), kind);
  }
  await page.selectOption("#practice", "steps");
  await page.selectOption("#size", "large");
  const any = await make("");
  assert.equal(await make(/seed (\d+)/.exec(any)?.[1] ?? ""), any);
  assert.notEqual(await make("1").then((it) => it.split("\n")[1]), await make("2").then((it) => it.split("\n")[1]));
});

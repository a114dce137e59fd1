// Links, the browser's storage, and several tabs.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { address, copied, follow, link, onDisk, openTab, program, run, visit, waitFor, write } from "./browser";

/** What the page of that release has really written. */
const released = JSON.parse(readFileSync("test/saved-by-0.1.0.json", "utf8")) as { links: string[]; storage: Record<string, string> };

const OWN = "optgroup[label='Your programs'] option";

async function titles(page: Page) {
  return (await page.locator(OWN).allTextContents()).map((title) => title.replace(/ · .*/, ""));
}

async function openOwn(page: Page, title: string) {
  await page.selectOption("#examples", await page.locator(OWN, { hasText: title }).first().getAttribute("value"));
}

/** Firefox passes what one tab has stored to the others a little later. */
async function seen(page: Page, expected: string[]) {
  for (const title of expected) await page.locator(OWN, { hasText: title }).first().waitFor({ state: "attached" });
  assert.deepEqual(await titles(page), expected);
}

const settings = (page: Page, names: string[]) => Promise.all(names.map((name) => page.inputValue(`#${name}`)));

for (const [place, start] of [["a server", address], ["a disk", () => onDisk]] as const) {
  visit(`running a link in one tab loses nothing that another has typed, from ${place}`, async (page) => {
    await page.goto(start());
    const second = await openTab(page, link({ files: [{ text: "1 + 1" }] }).replace(address(), start()));
    await page.bringToFront();
    await write(page, "my own work");
    await page.close();
    assert.equal(await run(second), "2\n");
    await second.selectOption("#overflow", "wrap");
    const third = await openTab(second, start());
    assert.equal(await program(third), "my own work");
    await seen(third, ["my own work", "1 + 1"]);
  });
}

visit("two tabs that edit one program each keep their own", async (page) => {
  await write(page, "first");
  const second = await openTab(page);
  assert.equal(await program(second), "first");
  await write(second, "second");
  await seen(page, ["second", "first"]);
  // It starts with a copy of the tab's own storage, as a duplicate does.
  const [twin] = await Promise.all([page.context().waitForEvent("page"), page.evaluate(() => void open(location.href))]);
  await write(twin, "twin");
  await page.bringToFront();
  await page.reload();
  await write(page, "first again");
  await seen(page, ["first again", "twin", "second"]);
  await second.reload();
  assert.equal(await program(second), "second");
});

visit("no earlier program is dropped, and edits of one example are told apart", async (page) => {
  await page.click("#new");
  await write(page, "my own work");
  for (let edit = 1; edit <= 22; edit += 1) {
    await page.selectOption("#examples", { label: "Factorial" });
    await page.locator(".cm-content").focus();
    await page.keyboard.insertText(`(* edit ${edit} *) `);
  }
  await page.reload();
  const all = await titles(page);
  assert.deepEqual([all.length, new Set(all).size, all.at(-1)], [23, 23, "my own work"]);
  assert.match((await page.locator(OWN).first().textContent()) ?? "", /^Factorial: \(\* edit 22 \*\).* · .*\d:\d\d:\d\d/);
});

visit("a replacement is undone and redone, and Reset keeps the edit", async (page) => {
  await write(page, "my own work");
  await page.selectOption("#typing", "simple");
  await page.selectOption("#examples", { label: "Call by name" });
  const example = await program(page);
  await page.keyboard.press("Control+z");
  assert.deepEqual([await program(page), ...(await settings(page, ["typing", "strategy"]))], ["my own work", "simple", "value"]);
  await page.keyboard.press("Control+Shift+Z");
  assert.equal(await program(page), example);
  await write(page, "edited");
  await page.click("#reset");
  assert.equal(await program(page), example);
  await page.click("#new");
  assert.equal(await program(page), "");
  await seen(page, ["edited", "my own work"]);
  await openOwn(page, "edited");
  page.once("dialog", (dialog) => void dialog.accept());
  await page.click("#delete");
  await page.reload();
  await seen(page, ["my own work"]);
});

visit("a link holds the program and its settings, and Reset goes back to it", async (page) => {
  await write(page, "λx. x x");
  await page.selectOption("#typing", "untyped");
  const shared = await copied(page, "#share");
  await page.selectOption("#typing", "simple");
  await write(page, "my own work");
  for (const url of [shared, shared.replace("#v1:", "#v1%3A"), `${shared}).`]) {
    await page.click("#new");
    await follow(page, url);
    assert.deepEqual([await program(page), await page.inputValue("#typing")], ["λx. x x", "untyped"]);
  }
  await write(page, "an attempt");
  await page.reload();
  await page.click("#reset");
  assert.equal(await program(page), "λx. x x");
  await seen(page, ["an attempt", "λx. x x", "my own work"]);
});

visit("with the storage full, a program is replaced only by consent", async (page) => {
  await write(page, "saved in time");
  await page.click("#new");
  await page.evaluate(() => {
    for (let size = 1 << 23, key = 0; size >= 1; ) {
      try {
        localStorage.setItem(String(key++), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await write(page, "my own work");
  await waitFor(page, "#notice", "not keeping");
  page.once("dialog", (dialog) => void dialog.dismiss());
  await page.selectOption("#examples", { index: 1 });
  assert.equal(await program(page), "my own work");
  page.once("dialog", (dialog) => void dialog.accept());
  await page.selectOption("#examples", { index: 1 });
  assert.notEqual(await program(page), "my own work");
  await seen(page, ["saved in time"]);
});

visit("the links and the storage of release 0.1.0 open whole", async (page) => {
  const checks = [
    async () => {
      assert.deepEqual(await settings(page, ["language", "overflow", "input"]), ["ml", "wrap", "kept\n"]);
      assert.equal(await run(page), "é kept");
    },
    async () => {
      assert.deepEqual(await settings(page, ["typing", "strategy"]), ["untyped", "normal"]);
      await page.frameLocator("iframe").locator(".current", { hasText: "(λx. λy. x) y" }).waitFor();
    },
    () => page.frameLocator("iframe").getByText("C-Tuple").waitFor(),
  ];
  await page.evaluate((storage) => Object.entries(storage).forEach(([key, value]) => localStorage.setItem(key, value)), released.storage);
  await page.reload();
  assert.equal(await run(page), "42\n");
  const earlier = ['print_string ("é " ^ read_line ())', "(λx. λy. x) y", "λx. (x, x)"];
  await write(page, "6 * 8");
  await seen(page, ["6 * 8", "6 * 7", ...earlier.toReversed()]);
  for (const [index, check] of checks.entries()) {
    await openOwn(page, earlier[index] ?? "");
    await check();
  }
  page.once("dialog", (dialog) => void dialog.accept());
  await page.click("#delete");
  await seen(page, ["6 * 8", "6 * 7", ...earlier.toReversed().slice(1)]);
  for (const [index, check] of checks.entries()) {
    await follow(page, address() + released.links[index]);
    await check();
  }
});

visit("a tab that was open in that release keeps its own program", async (page) => {
  await page.evaluate(() => sessionStorage.setItem("stilt.v1.current", JSON.stringify({ files: [{ text: "only here" }] })));
  await page.reload();
  assert.equal(await program(page), "only here");
  await seen(await openTab(page), ["only here"]);
});

visit("a link opens with all its files, and with settings that are unknown", async (page) => {
  await follow(page, link({ files: [{ text: "print_int Other.y" }, { name: "other.ml", text: "let y = 2" }], language: "ml" }));
  assert.equal(await run(page), "2");
  await follow(page, link({ files: [7, null], language: {}, view: "__proto__", answer: [{ depth: -1 }, 3] }));
  assert.equal(await run(page, "3"), "3\n");
});

visit("a damaged link is reported until a good one opens, and changes nothing", async (page) => {
  await write(page, "1 + 1");
  const cut = ["#v1:%", "#v1:", "#v1", "#v"].map((hash) => address() + hash);
  for (const damaged of [link({ files: [] }).slice(0, -9), link({ input: " ".repeat(50e6) }), ...cut, `${address()}#v2:abc`]) {
    await page.evaluate((url) => history.replaceState(null, "", url), damaged);
    await page.reload();
    await waitFor(page, "#notice", damaged.includes("#v2") ? "later version" : "damaged");
  }
  assert.equal(await run(page), "2\n");
  await follow(page, link({ files: [{ text: "3" }] }));
  assert.equal(await page.textContent("#notice"), "");
});

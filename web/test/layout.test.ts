// Trees, and the page on small screens.

import assert from "node:assert/strict";
import type { Page } from "playwright-core";
import { examples } from "../build/examples";
import { copied, run, visit, waitFor, write } from "./browser";

const FACTORIAL = "(rec f x. if x = 0 then 1 else x * f (x - 1)) 3";
const PHONE = { width: 390, height: 844 };

/** The judgements that take several lines, or that reach past what their tree can be scrolled to. */
async function misplaced(page: Page) {
  const frame = page.frameLocator("iframe");
  await frame.locator("section").first().waitFor();
  return frame.locator("html").evaluate((root) => {
    const faults = root.scrollWidth > root.clientWidth ? ["the frame is too wide"] : [];
    for (const section of root.querySelectorAll("section")) {
      section.style.contentVisibility = "visible";
      const pieces = [...section.querySelectorAll(".line > code > span, .line > i")].filter((piece) => piece.checkVisibility());
      for (const end of [-1e7, 1e7]) {
        section.scrollTo(end, end);
        const view = section.getBoundingClientRect();
        for (const piece of pieces) {
          const box = piece.getBoundingClientRect();
          const isOutside = end < 0 ? box.left < view.left - 1 || box.top < view.top - 1 : box.right > view.right + 1 || box.bottom > view.bottom + 1;
          if (isOutside || (piece.localName === "span" && box.height > 2.5 * parseFloat(getComputedStyle(piece).fontSize))) faults.push(piece.textContent);
        }
      }
    }
    return faults;
  });
}

/** Gives whether there is a tree. */
async function derive(page: Page, rules: string) {
  await page.click("#derive");
  await page.selectOption("#rules", rules);
  await page.locator("#stop:disabled").waitFor();
  return (await page.locator("iframe").count()) > 0;
}

visit("no part of any example's tree is out of reach", async (page) => {
  let trees = 0;
  for (const { title, group } of examples()) {
    await page.selectOption("#examples", { label: title });
    for (const rules of group === "Exercises" ? ["auto", "big-step"] : ["auto"]) {
      if (!(await derive(page, rules))) continue;
      assert.deepEqual(await misplaced(page), [], `${title}, ${rules}`);
      trees += 1;
    }
  }
  assert.ok(trees >= 20, String(trees));
});

for (const viewport of [PHONE, { width: 1366, height: 768 }]) {
  visit(
    `each judgement has one line, at ${viewport.width} pixels`,
    async (page) => {
      await write(page, FACTORIAL);
      for (const rules of ["big-step", "env", "constraints", "typing"]) {
        await derive(page, rules);
        const frame = page.frameLocator("iframe");
        assert.deepEqual(await misplaced(page), [], rules);
        await frame.locator(".fit").check();
        assert.ok(await frame.locator("section").evaluateAll((all) => all.every((it) => it.scrollWidth <= it.clientWidth)), rules);
        await frame.locator(".indent").check();
        assert.deepEqual(await misplaced(page), [], `${rules}, indented`);
      }
      await page.frameLocator("iframe").locator("li", { hasText: "Γ₁ = f : int -> int, x : int" }).waitFor();
    },
    { viewport },
  );
}

visit("every trace and tree among the exercises is shown", async (page) => {
  for (const { title } of examples().filter((it) => it.group === "Exercises" && ["step", "derive"].includes(it.work.view ?? ""))) {
    await page.selectOption("#examples", { label: title });
    const frame = page.frameLocator("iframe");
    await frame.locator("code").first().waitFor();
    assert.equal(await frame.locator(".message").count(), 0, title);
  }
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

visit("a tree folds, and is copied as LaTeX or as text that verifies", async (page) => {
  await write(page, "(λx. x < 0) 3");
  await page.click("#derive");
  const frame = page.frameLocator("iframe");
  await frame.getByText("T-Var").waitFor();
  await frame.getByText("T-App").click();
  await frame.getByText("T-Var").waitFor({ state: "hidden" });
  assert.match(await copied(page, "#latex"), /\\infer/);
  await write(page, await copied(page, "#text"));
  await page.click("#verify");
  await waitFor(page, "#result", "correct: 6 judgements");
});

for (const viewport of [{ width: 360, height: 740 }, { width: 844, height: 340 }]) {
  visit(
    `it fits a phone of ${viewport.width} pixels, in the dark`,
    async (page) => {
      const overflow = (selector: string) =>
        page.locator(selector).evaluate((it) => Math.max(it.scrollWidth - it.clientWidth, it.localName === "html" ? 0 : it.scrollHeight - it.clientHeight));
      await run(page, "List.init 200 (λi. 1234567 * i)");
      assert.ok(await page.locator("#result").evaluate((pane) => pane.clientHeight >= 200));
      const broken = await page.locator(".output > div").evaluate(({ firstChild: text }) =>
        [...(text?.textContent ?? "").matchAll(/\d+/g)].filter(({ index, 0: number }) => {
          const range = new Range();
          range.setStart(text ?? document, index);
          range.setEnd(text ?? document, index + number.length);
          return range.getBoundingClientRect().height > 30;
        }),
      );
      assert.deepEqual(broken, []);
      await write(page, "List.fold_left2");
      await waitFor(page, "#type", "'c list -> 'a");
      assert.equal(await overflow("#type"), 0);
      await write(page, FACTORIAL);
      for (const view of ["#run", "#step", "#derive", "#verify", "#practise"]) {
        await page.click(view);
        await page.locator("#stop:disabled").waitFor({ state: "attached" });
        assert.deepEqual([await overflow("html"), await overflow("[aria-label=Result]")], [0, 0], view);
      }
      assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(28, 30, 34)");
    },
    { viewport, colorScheme: "dark" },
  );
}

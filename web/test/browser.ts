// Serves the built page, and drives it in the Chromium and the Firefox that are on the PATH.
// `BROWSERS=firefox` picks one.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, resolve } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { type Browser, type BrowserContextOptions, type Page, chromium, firefox } from "playwright-core";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const server = createServer(async (request, response) => {
  const name = basename(request.url ?? "");
  const body = await readFile(`dist/${name}`).catch(() => undefined);
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
});

const find = (command: string) => execFileSync("sh", ["-c", command], { encoding: "utf8" }).trim();

const LAUNCHERS = {
  chromium: () =>
    chromium.launch({
      executablePath: process.env.CHROMIUM ?? find("command -v chromium"),
      args: ["--disable-background-networking", "--disable-component-update"],
    }),
  // This channel drives an unpatched Firefox, by WebDriver BiDi. Later versions of Playwright send commands that ESR lacks.
  firefox: () =>
    firefox.launch({
      channel: "moz-firefox",
      executablePath: process.env.FIREFOX ?? find("command -v firefox-esr || command -v firefox"),
      firefoxUserPrefs: { "dom.events.testing.asyncClipboard": true, "layout.css.prefers-color-scheme.content-override": 0 },
    }),
};
const names = (Object.keys(LAUNCHERS) as (keyof typeof LAUNCHERS)[]).filter((name) => (process.env.BROWSERS ?? name).includes(name));
const browsers = new Map<string, Promise<Browser>>();

before(() => new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening)));

after(async () => {
  for (const browser of browsers.values()) await (await browser).close();
  server.close();
});

export function address() {
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/some/course/index.html`;
}

export const onDisk = pathToFileURL(resolve("dist/index.html")).href;

export const link = (work: unknown) => `${address()}#v1:${gzipSync(JSON.stringify(work)).toString("base64url")}`;

/** A test in each browser, on a fresh profile. It also fails if the page throws, or asks another host for anything. */
export function visit(title: string, body: (page: Page) => Promise<void>, options: BrowserContextOptions = {}) {
  for (const name of names) {
    test(`${title} (${name})`, async () => {
      const browser = browsers.get(name) ?? LAUNCHERS[name]();
      browsers.set(name, browser);
      const permissions = name === "chromium" ? ["clipboard-read", "clipboard-write"] : [];
      const context = await (await browser).newContext({ permissions, ...options });
      const faults: string[] = [];
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on("request", (request) => {
        if (!/^(http:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url())) faults.push(request.url());
      });
      context.setDefaultTimeout(Number(process.env.PATIENCE ?? 60) * 1000);
      const page = await context.newPage();
      await page.goto(address());
      await body(page).finally(() => context.close());
      assert.deepEqual(faults, []);
    });
  }
}

/** Another tab of the same profile. */
export async function openTab(page: Page, url = address()) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  await tab.waitForFunction(() => location.hash === "");
  return tab;
}

/** The page makes its address plain once it has opened a link. */
export async function follow(page: Page, url: string) {
  await page.evaluate((url) => location.assign(url), url);
  await page.waitForFunction(() => location.hash === "");
}

export async function write(page: Page, text: string) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(text);
}

export async function waitFor(page: Page, selector: string, hasText: string | RegExp) {
  await page.locator(selector, { hasText }).first().waitFor();
}

export async function textOf(page: Page, selector: string) {
  return (await page.locator(selector).first().textContent()) ?? "";
}

export async function program(page: Page) {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

/** Presses a button that copies, and gives what it has copied. */
export async function copied(page: Page, press: string | (() => Promise<void>)) {
  await page.evaluate(() => document.getElementById("notice")?.replaceChildren());
  await (typeof press === "string" ? page.click(press) : press());
  await waitFor(page, "#notice", "copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function tabTo(page: Page, selector: string, key = "Tab") {
  for (let presses = 0; (await page.locator(selector).and(page.locator(":focus")).count()) === 0; presses += 1) {
    assert.ok(presses < 30, `${selector} cannot be reached`);
    await page.keyboard.press(key);
  }
}

/** Gives what the pane shows once the run has ended. */
export async function run(page: Page, text?: string) {
  if (text !== undefined) await write(page, text);
  await page.click("#run");
  await page.locator("#stop:disabled").waitFor();
  return textOf(page, "#result");
}

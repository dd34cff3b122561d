// What the playground's tests share. The arguments come from scripts/check/playground.sh.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, settled } from "./browser.js";

/** @import { BrowserContextOptions, Locator, Page } from "playwright-core" */
/** @import { Phrasing } from "../../server/playground/static/shared/api.js" */

export const [address, guardedAddress, token] = process.argv.slice(2);
export const markup = `<img/src=x/onerror=alert_1> <b>bold</b> &amp; "quoted"`;
export const longText = "When it rains, we stay in and read all day by the fire. ".repeat(30);
export const laptop = {
  viewport: { width: 1366, height: 650 },
  reducedMotion: /** @type {const} */ ("reduce"),
};
export const phone = { ...laptop, viewport: { width: 390, height: 664 } };
const browser = await launch();
after(() => browser.close());

/**
 * A test on a fresh page, which also fails on a script error, a breach of the
 * content security policy or a request to another server.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} use
 * @param {BrowserContextOptions & {url?: string}} options
 */
export function pageTest(name, use, { url = address, ...options } = {}) {
  test(name, async (t) => {
    const page = await browser.newPage(options);
    t.after(() => page.close());
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "console",
      (message) => /Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      "request",
      (request) => new URL(request.url()).host !== new URL(url).host && faults.push(request.url()),
    );
    await page.goto(url);
    await settled(page);
    await use(page);
    assert.deepEqual(faults, []);
  });
}

/** @param {string} route @param {object} [request] */
export async function call(route, request) {
  const response = await fetch(
    `${address}/v1/${route}`,
    request && { method: "POST", body: JSON.stringify(request) },
  );
  assert.equal(response.status, 200);
  return response.json();
}

/** @param {Page} page @param {string} name */
export function card(page, name) {
  return page.getByRole("article", { name, exact: true });
}

/** @param {Page} page @param {string} text */
export async function enter(page, text) {
  await page.locator("#text").fill(text);
  await settled(page);
}

/** By its tag, which works whether or not the server has a model. @param {Page} page @param {string} tag */
export async function chooseLanguage(page, tag) {
  await page.locator("#language").selectOption("other");
  await page.getByLabel("Language tag").fill(tag);
  await settled(page);
}

/** It is all in the window, and nothing covers its middle. @param {Locator} locator */
export async function assertOnScreen(locator) {
  const seen = await locator.evaluate((node) => {
    const { top, bottom, left, right } = node.getClientRects()[0];
    const uppermost = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return top >= -1 && bottom <= innerHeight + 1 && node.contains(uppermost);
  });
  assert.ok(seen, `${locator} is not on screen`);
}

/** The server's answer for the page's text. @param {Page} page */
export async function expected(page, config = {}) {
  const text = await page.locator("#text").inputValue();
  const { results, rendered } = await call("phrase", { text, config: { format: "FORMAT_SSML", ...config } });
  /** @type {Phrasing[]} */
  const phrasings = results.map((/** @type {{phrasing: Phrasing}} */ result) => result.phrasing);
  return { phrasings, words: phrasings.flatMap(({ words }) => words), rendered };
}

/** @param {Page} page */
export async function assertDrawsDefault(page, config = {}) {
  await settled(page);
  const { phrasings, words } = await expected(page, config);
  const drawn = await card(page, "default")
    .locator(".major")
    .evaluateAll((majors) =>
      majors.map((major) =>
        [...major.querySelectorAll(".minor")].map((minor) =>
          [...minor.children].map((word) => word.firstChild?.textContent),
        ),
      ),
    );
  const nested = phrasings.flatMap(({ words, major_phrases }) =>
    major_phrases.map(({ minor_phrases }) =>
      minor_phrases.map(({ start_word, end_word }) =>
        words.slice(start_word, end_word).map(({ text, tagged_text }) => text || tagged_text),
      ),
    ),
  );
  assert.deepEqual(drawn, nested);
  assert.deepEqual(
    await card(page, "default").locator(".chance").allTextContents(),
    words.flatMap(({ p_break = 0, break_after }) =>
      p_break < 0.05 || break_after === "BREAK_SENTENCE" ? [] : String(Math.round(p_break * 100)),
    ),
  );
}

// A server that hangs or is gone.
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import { address, assertDrawsDefault, assertOnScreen, card, enter, pageTest } from "./harness.js";

/** @import { Page } from "playwright-core" */

/** @param {Page} page */
async function retry(page) {
  await page.getByRole("button", { name: "Try again" }).click();
  await settled(page);
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  assert.equal(await page.locator("[inert]").count(), 0);
}

pageTest("marks an old answer while the server hangs, and does not copy it", async (page) => {
  await page.clock.install();
  await page.route("**/v1/phrase", () => {});
  const asked = page.waitForRequest("**/v1/phrase");
  await page.locator("#text").fill("Is anyone there?");
  const buttons = card(page, "default").getByRole("button", { name: /^(Copy|Hear)/ });
  assert.deepEqual(await buttons.evaluateAll((all) => all.map((button) => button.matches(":disabled"))), [
    true,
    true,
    true,
    true,
  ]);
  await asked;
  await page.clock.fastForward(3000);
  await assertOnScreen(page.getByText(/has not answered yet.*out of date/));
  await page.locator("#phrasings[inert]").waitFor();
  await page.clock.fastForward(30_000);
  await page.getByText(/no answer in 30 seconds.*out of date/).waitFor();
  assert.equal(await page.locator(".phrasing fieldset:enabled").count(), 0);

  await page.unrouteAll();
  await retry(page);
  await assertDrawsDefault(page);
  assert.equal(await page.locator(".phrasing fieldset:disabled").count(), 0);
});

pageTest("never lets a slow answer replace a newer one", async (page) => {
  const held = new Promise((resolve) => page.route("**/v1/phrase", resolve, { times: 1 }));
  await page.locator("#text").fill("The first text.");
  const route = /** @type {import("playwright-core").Route} */ (await held);
  await enter(page, "The second text.");
  await route.continue();
  await assertDrawsDefault(page);
});

pageTest(
  "marks the verdict when the server is gone",
  async (page) => {
    await page.context().setOffline(true);
    await page.getByRole("button", { name: "Say it as B" }).click();
    await page.getByText(/cannot be reached.*out of date/).waitFor();
    await page.locator("#verdict[inert]").waitFor();
    await page.context().setOffline(false);
    await retry(page);
  },
  { url: `${address}/#score` },
);

pageTest("keeps the text when it opens on a failing server, and tries again", async (page) => {
  await enter(page, "Here we are again.");
  await page.route("**/v1/models", (route) => route.fulfill({ status: 503, body: "" }), { times: 1 });
  await page.reload();
  await page.getByText("The server answered 503.").waitFor();
  assert.equal(await page.locator("#text").inputValue(), "Here we are again.");
  await retry(page);
  await assertDrawsDefault(page);
});

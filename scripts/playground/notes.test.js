// What the page says about a text.
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import { card, chooseLanguage, enter, laptop, pageTest } from "./harness.js";

/** @import { Page } from "playwright-core" */

const french = "Si le dernier bateau part avant nous, nous devrons passer la nuit dans le village.";

/** @param {Page} page */
async function notes(page) {
  await settled(page);
  return page.locator("#notes").innerText();
}

pageTest("keeps a long paste whole, and says how much of it is used", async (page) => {
  await page.getByRole("checkbox", { name: "default" }).uncheck();
  const text = "Rain 😀 everywhere. ".repeat(300);
  await page.locator("#text").fill("");
  await page.keyboard.insertText(text);
  await settled(page);
  assert.equal(await page.locator("#text").inputValue(), text);
  assert.match(
    await page.locator("#cut").innerText(),
    /first 4,996 of your 5,700 characters, up to “….*everywhere.”/,
  );
  assert.equal(await card(page, "punctuation").locator(".sentence").count(), 263);
  await enter(page, "Short.");
  assert.equal(await page.locator("#cut").innerText(), "");
});

pageTest(
  "says when there is nothing to speak, in both views",
  async (page) => {
    assert.equal(await notes(page), "");
    for (const view of ["Where to break", "Live text"]) {
      await page.getByRole("link", { name: view }).click();
      for (const text of ["😀", "... ---", "[laughs]", "<think>Hm.</think>"]) {
        await enter(page, text);
        assert.match(await notes(page), /nothing to speak/, text);
      }
      await enter(page, "42");
      assert.equal(await notes(page), "");
    }
  },
  laptop,
);

pageTest("says when a language has no model, or its tag is malformed", async (page) => {
  await enter(page, "Jos sataa, pysymme kotona.");
  await chooseLanguage(page, "fi");
  assert.match(await notes(page), /no model for Finnish/);
  assert.equal(await card(page, "default").locator(".major").count(), 2);
  await chooseLanguage(page, "<b>");
  assert.match(await page.getByRole("alert").innerText(), /language/);
});

pageTest("offers the language that the text is plainly in", async (page) => {
  await enter(page, french);
  assert.match(await notes(page), /looks like French, but was read as English/);
  await page.getByRole("button", { name: "Read it as French" }).click();
  assert.doesNotMatch(await notes(page), /looks like/);
  assert.equal(await card(page, "default").locator(".sentence").getAttribute("lang"), "fr");
  assert.equal(await page.locator("#text").inputValue(), french);
});

pageTest(
  "lists what is not spoken, and speaks all of a literal text",
  async (page) => {
    await enter(page, "𠮷田 left. <think>Say <b>why</b>?</think> We stayed. 😀");
    await page.getByText(/^Not spoken: .*reasoning.*emoji/).click();
    for (const view of ["Live text", "Where to break"]) {
      await page.getByRole("link", { name: view }).click();
      await page.getByRole("region", { name: view }).waitFor();
      await settled(page);
      assert.deepEqual(await page.locator("#skipped code").allTextContents(), [
        "<think>Say <b>why</b>?</think>",
        "😀",
      ]);
    }
    await page.getByLabel("The text is").selectOption("literal");
    await settled(page);
    assert.ok(await page.locator("#skipped").isHidden());
    assert.match(await card(page, "default").locator(".sentences").innerText(), /<think>Say/);
  },
  laptop,
);

pageTest("says which language it detected", async (page) => {
  await page.locator("#text").fill("Wenn es morgen regnet, bleiben wir den ganzen Tag zu Hause.");
  await page.locator("#language").selectOption({ label: "Detect it" });
  assert.equal(await notes(page), "Read as German.");
  assert.equal(await card(page, "default").locator(".sentence").getAttribute("lang"), "de");
});

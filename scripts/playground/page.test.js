// Uses the playground as a person would. Run scripts/check/playground.sh.
// This file imports the other tests, so that one browser serves all.
// The page is compared with the server's answers, never with one model's choices.
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import {
  assertDrawsDefault,
  assertOnScreen,
  call,
  card,
  chooseLanguage,
  enter,
  expected,
  guardedAddress,
  laptop,
  longText,
  markup,
  pageTest,
  phone,
  token,
} from "./harness.js";
import "./copy.test.js";
import "./hearing.test.js";
import "./live.test.js";
import "./notes.test.js";
import "./score.test.js";
import "./trouble.test.js";

/** @import { Model } from "../../server/playground/static/shared/api.js" */

pageTest("draws the nested phrases and probabilities at each rate", async (page) => {
  await assertDrawsDefault(page);
  assert.notEqual(await page.locator(".gauge").count(), 0);
  await page.getByRole("slider", { name: "Speaking rate" }).press("Home");
  await assertDrawsDefault(page, { rate: 0.5 });
});

for (const language of ["en", "de"]) {
  pageTest(`sets every model for ${language} side by side`, async (page) => {
    await page.getByRole("combobox", { name: "Language", exact: true }).selectOption(language);
    await page.getByRole("slider").press("End");
    for (const box of await page.getByRole("checkbox").all()) await box.check();
    await settled(page);
    /** @type {Model[]} */
    const models = (await call("models")).models;
    const offered = models.filter((model) => model.task === "TASK_PHRASING" && model.language === language);
    const shown = await page.locator(".phrasing h2").allTextContents();
    assert.deepEqual(shown.sort(), offered.map(({ name }) => name).sort());
    assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
    await page.getByText("What each model is").click();
    for (const { name, description } of offered) {
      await card(page, name).getByText(description).waitFor();
      await page.locator("#glossary").getByText(description).waitFor();
    }
  });
}

pageTest("keeps a user's text as text", async (page) => {
  await page.locator("#text").fill(markup);
  await assertDrawsDefault(page);
  await page.getByRole("link", { name: "Which parse" }).click();
  await page.getByLabel("Parse A in").fill(`(<i> ${markup})`);
  await page.getByLabel("Parse B in").fill(`(S ${markup})`);
  await settled(page);
  assert.deepEqual(await card(page, "Parse A").locator(".leaf").allTextContents(), markup.split(" "));
  assert.equal(await page.locator("main :is(img, b, i)").count(), 0);
});

pageTest("works by keyboard", async (page) => {
  const { words } = await expected(page);
  await card(page, "default").getByRole("button", { name: "Hear without" }).focus();
  for (const key of ["Tab", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  const readout = await card(page, "default").getByRole("status").innerText();
  assert.ok(readout.startsWith(`After “${words[1].text}”`), readout);
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").innerText(), "Copy SSML");
  await page.getByRole("link", { name: "Which parse" }).press("Enter");
  await page.getByLabel("Break after man").press("ArrowDown");
  assert.equal(await page.getByLabel("Break after man").inputValue(), "5");
});

pageTest(
  "fits a phone",
  async (page) => {
    for (const name of ["Where to break", "Live text", "Which parse"]) {
      await page.getByRole("link", { name }).click();
      await page.getByRole("region", { name }).waitFor();
      for (const text of await page.locator(".prose:visible").all()) {
        await text.fill(`A word of ${"w".repeat(200)} letters, and some more words.`);
      }
      await settled(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, name);
    }
  },
  { viewport: { width: 320, height: 640 }, reducedMotion: "reduce" },
);

pageTest("takes tags, accents, and a language that it does not know", async (page) => {
  await page.route("**/v1/*", async (route) => {
    const json = await (await route.fetch()).json();
    json.models?.push({ ...json.models[0], language: "*" });
    for (const { phrasing } of json.results ?? []) {
      phrasing.fallback = true;
      for (const word of phrasing.words) Object.assign(word, { ssml: "<b/>", p_accent: 0.5 });
      Object.assign(phrasing.words.at(-1), { text: "", tagged_text: "[laughs]" });
    }
    await route.fulfill({ json });
  });
  await page.reload();
  await settled(page);
  assert.equal(await card(page, "default").getByRole("button", { name: "After “[laughs]”" }).count(), 2);
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
});

pageTest("works on a server that wants a token", assertDrawsDefault, {
  url: guardedAddress,
  httpCredentials: { username: "", password: token },
});

pageTest(
  "says what it is for, and what the phrases are",
  async (page) => {
    for (const words of [
      /where a synthetic voice should pause/,
      /Major phrase: ends/,
      /Minor phrase: ends/,
    ]) {
      await assertOnScreen(page.getByText(words));
    }
  },
  phone,
);

for (const [name, screen] of Object.entries({ laptop, phone })) {
  pageTest(
    `keeps a word’s details on the screen of a ${name}`,
    async (page) => {
      await enter(page, longText);
      const readout = card(page, "default").getByRole("status");
      for (const index of [0, 120]) {
        await card(page, "default").locator(".word").nth(index).focus();
        assert.match(await readout.innerText(), /^After “/);
        await assertOnScreen(readout);
        await assertOnScreen(page.locator(":focus"));
      }
      await card(page, "default").getByText("The SSML").click();
      await enter(page, "It stays open.");
      await card(page, "default").locator("pre:visible", { hasText: "stays open" }).waitFor();
    },
    screen,
  );
}

pageTest(
  "keeps the text and its settings across views and a reload",
  async (page) => {
    const text = "Wenn es regnet, bleiben wir zu Hause.";
    await enter(page, text);
    await page.locator("#language").selectOption("de");
    await page.getByLabel("SSML for").selectOption("polly");
    await page.getByRole("checkbox", { name: "punctuation" }).uncheck();
    await page.getByRole("link", { name: "Live text" }).click();
    await card(page, "Sentence splitter").locator(".spoken", { hasText: text }).waitFor();
    await page.reload();
    await page.getByRole("link", { name: "Where to break" }).click();
    await assertDrawsDefault(page, { language: "de" });
    assert.equal(await page.locator("#text").inputValue(), text);
    assert.equal(await page.getByLabel("SSML for").inputValue(), "polly");
    assert.deepEqual(await page.locator(".phrasing h2").allTextContents(), ["default"]);
  },
  laptop,
);

pageTest("has an example in each of the server’s languages", async (page) => {
  /** @type {Model[]} */
  const models = (await call("models")).models;
  const seen = new Set();
  const languages = new Set(models.map((model) => model.language));
  for (const language of languages) {
    await page.locator("#language").selectOption(language);
    seen.add(await page.locator("#text").inputValue());
  }
  assert.equal(seen.size, languages.size);
});

pageTest("draws Arabic from right to left, and Chinese with no spaces", async (page) => {
  await chooseLanguage(page, "ar");
  await enter(page, "Caesura يقرأ النص، ثم يتوقف.");
  const words = card(page, "default").locator(".word");
  const lefts = await words.evaluateAll((all) => all.map((word) => word.getBoundingClientRect().left));
  assert.ok(lefts[0] > lefts[1], "the first word is on the right");
  await words.first().press("ArrowLeft");
  assert.match(await page.locator(":focus").innerText(), /يقرأ/);

  await chooseLanguage(page, "zh");
  await enter(page, "如果下雨，我们就待在家里。");
  await assertDrawsDefault(page, { language: "zh" });
  const gaps = await card(page, "default")
    .locator(".word:not(:last-child)")
    .evaluateAll((all) => all.map((word) => getComputedStyle(word).paddingRight));
  assert.deepEqual(new Set(gaps), new Set(["0px"]));
});

pageTest("uses the user’s pauses, and refuses one that is out of range", async (page) => {
  await page.getByText("Your own pauses").click();
  await page.getByLabel("Major phrase", { exact: true }).fill("0");
  await page.getByLabel("Sentence", { exact: true }).fill("900");
  await page.getByLabel("Paragraph", { exact: true }).fill("1500");
  await enter(page, "When it rains, we stay in. We read.\n\nThen we cook.");
  const drawn = await card(page, "punctuation").locator(".pause").allTextContents();
  assert.deepEqual(drawn.slice(0, 3), ["0 ms", "900 ms", "1500 ms"]);
  await page.getByLabel("Scene break").fill("-5");
  await settled(page);
  assert.match(await card(page, "default").getByRole("alert").innerText(), /scene_ms/);
});

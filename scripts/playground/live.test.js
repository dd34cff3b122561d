// The live view's tests.
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import {
  address,
  assertOnScreen,
  card,
  chooseLanguage,
  enter,
  guardedAddress,
  laptop,
  longText,
  markup,
  pageTest,
  phone,
  token,
} from "./harness.js";

/** @import { Page } from "playwright-core" */

const url = `${address}/#live`;

/** @param {Page} page @param {string} name */
async function lane(page, name) {
  const [sent, waiting] = await Promise.all(
    [".spoken", ".waiting:visible"].map((part) => card(page, name).locator(part).allTextContents()),
  );
  return { sent, waiting: waiting.join("") };
}

pageTest(
  "the live view sends a phrase while the splitter still waits",
  async (page) => {
    await page.getByRole("combobox", { name: "Model" }).selectOption("punctuation");
    await enter(page, "When 𝐌ia comes, we stay in and read all day. Zoë cooks.");
    await page.getByRole("slider").fill("8");
    assert.deepEqual(await lane(page, "Caesura"), {
      sent: ["When 𝐌ia comes,"],
      waiting: "we stay in and read",
    });
    assert.deepEqual(await lane(page, "Sentence splitter"), {
      sent: [],
      waiting: "When 𝐌ia comes, we stay in and read",
    });

    await page.getByRole("button", { name: "Play" }).click();
    await page.getByText("12 of 12 words, ended").waitFor();
    assert.deepEqual(await lane(page, "Sentence splitter"), {
      sent: ["When 𝐌ia comes, we stay in and read all day.", "Zoë cooks."],
      waiting: "",
    });
    await card(page, "Sentence splitter").getByText("First sentence after 11 words").waitFor();
  },
  { url },
);

pageTest(
  "the live view loses no word in either language",
  async (page) => {
    for (const language of ["de", "en"]) {
      await page.locator("#language").selectOption(language);
      await settled(page);
      const text = await page.locator("#text").inputValue();
      for (const name of ["Caesura", "Sentence splitter"]) {
        assert.equal((await lane(page, name)).sent.join(" "), text);
      }
    }
  },
  {
    url: `${guardedAddress}/#live`,
    httpCredentials: { username: "", password: token },
    reducedMotion: "reduce",
  },
);

pageTest(
  "the live view keeps text as text, and says when the server is gone",
  async (page) => {
    await page.context().setOffline(true);
    await enter(page, "Is anyone there?");
    assert.match(await page.getByRole("alert").innerText(), /cannot be reached/);
    await page.context().setOffline(false);
    await enter(page, markup);
    await page.getByRole("slider").fill("1");
    assert.equal((await lane(page, "Sentence splitter")).waiting, markup.split(" ")[0]);
    assert.equal(await page.locator("main :is(img, b, i)").count(), 0);
  },
  { url },
);

pageTest(
  "the live view follows typing, and plays nothing back",
  async (page) => {
    await page.getByRole("combobox", { name: "Model" }).selectOption("punctuation");
    await enter(page, "");
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    /** The keys come faster than the page asks the server. @param {string} keys */
    const type = async (keys) => {
      for (const key of keys) {
        await page.locator("#text").pressSequentially(key);
        await page.clock.runFor(60);
      }
      await page.clock.runFor(200);
      await settled(page);
    };
    await page.locator("#text").fill("When it rains, we stay in and ");
    for (const keys of ["read", " all"]) {
      await type(keys);
      const { sent, waiting } = await lane(page, "Caesura");
      assert.deepEqual(sent, ["When it rains,"]);
      assert.ok(waiting.endsWith(keys), waiting);
    }
    await page.clock.runFor(2000);
    assert.deepEqual((await lane(page, "Caesura")).sent, ["When it rains,", "we stay in and read all"]);
  },
  { url },
);

for (const [name, screen] of Object.entries({ laptop, phone })) {
  pageTest(
    `the live view keeps the newest text on the screen of a ${name}`,
    async (page) => {
      await enter(page, longText);
      await page.getByRole("slider").fill("200");
      for (const stream of ["Caesura", "Sentence splitter"]) {
        await assertOnScreen(card(page, stream).locator(".waiting"));
      }
      await assertOnScreen(page.locator("#text"));
    },
    { url, ...screen },
  );
}

pageTest(
  "the live view counts Chinese in characters",
  async (page) => {
    await chooseLanguage(page, "zh");
    await enter(page, "如果下雨，我们就待在家里。");
    await page.getByRole("slider").fill("2");
    await page.getByText("2 of 11 characters").waitFor();
    assert.deepEqual(await lane(page, "Sentence splitter"), { sent: [], waiting: "如果" });
  },
  { url },
);

// "Which parse".
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import { address, call, card, pageTest } from "./harness.js";

/** @import { Page } from "playwright-core" */
/** @import { Ranking } from "../../server/playground/static/shared/api.js" */

const url = `${address}/#score`;

/** @param {Page} page @param {number[]} break_indices */
async function assertShowsWinner(page, break_indices) {
  await settled(page);
  const parses = await Promise.all(
    ["A", "B"].map((side) => page.getByLabel(`Parse ${side} in`).inputValue()),
  );
  /** @type {Ranking} */
  const { best, tied, candidates } = await call("score", {
    break_indices,
    candidates: parses.map((source) => (source.startsWith("(") ? { parse: source } : { text: source })),
  });
  const verdict = await page.locator("#verdict strong").innerText();
  assert.equal(verdict, tied.length > 1 ? "A tie." : `Parse ${"AB"[best]} wins.`);
  assert.deepEqual(
    await page.locator("#reasons td:nth-child(4)").allTextContents(),
    candidates[1].junctures.map(({ share }) => share.toFixed(2)),
  );
}

pageTest(
  "shows which parse wins and why",
  async (page) => {
    assert.equal(await page.getByRole("img", { name: "The tree of" }).count(), 2);
    await assertShowsWinner(page, [1, 1, 1, 4, 1, 1, 6]);
    await page.getByRole("button", { name: "Say it as B" }).click();
    await page.getByLabel("Break after I").selectOption("2");
    await assertShowsWinner(page, [2, 3, 1, 1, 1, 1, 6]);

    // Traces and punctuation take no break, and a clitic joins its word.
    const parse = "(S (NP (-NONE- *)) (VP (VB Do) (RB n't) (VP (VB go) (NP home))) (. !))";
    await page.getByLabel("Parse A in").fill(parse);
    await page.getByLabel("Parse B in").fill(parse);
    await assertShowsWinner(page, [2, 3, 6]);

    await page.getByLabel("Parse B in").fill("(S (NP We");
    await settled(page);
    assert.match(await page.getByRole("alert").innerText(), /never closed/);
    assert.equal(await page.locator("#verdict").innerText(), "");
  },
  { url },
);

pageTest(
  "says what each reading means, while it is the example’s",
  async (page) => {
    await card(page, "Parse A").getByText("Means: I used the telescope").waitFor();
    await card(page, "Parse B").getByText("Means: The man had the telescope").waitFor();
    await page.getByLabel("Parse B in").fill("(S (NP I) (VP saw the man with the telescope))");
    await settled(page);
    assert.equal(await card(page, "Parse B").getByText("Means").count(), 0);
    await page.getByRole("button", { name: "Back to the example" }).click();
    await card(page, "Parse B").getByText("Means: The man had the telescope").waitFor();
  },
  { url },
);

pageTest(
  "does not rank two different sentences, and keeps them across a reload",
  async (page) => {
    await page.getByLabel("Break after saw").selectOption("5");
    await page.getByLabel("Parse B in").fill("(S (NP i) (VP saw (NP the dog) (PP with (NP the telescope))))");
    await settled(page);
    await page.reload();
    await settled(page);
    assert.match(await page.getByRole("alert").innerText(), /word 4 is “man” in A and “dog” in B/);
    assert.equal(await page.locator("#verdict").innerText(), "");
    assert.equal(await page.getByText(/Wins|likely/).count(), 0);
    assert.equal(await page.getByLabel("Break after saw").inputValue(), "5");
  },
  { url },
);

pageTest(
  "ranks texts, and says when their commas outweigh the breaks",
  async (page) => {
    await page.getByLabel("Example").selectOption("Who is for dinner?");
    await assertShowsWinner(page, [1, 4, 6]);
    await page.getByText(/the commas alone make A \d+% likely/).waitFor();

    await page.route("**/v1/score", async (route) => {
      /** @type {Ranking} */
      const json = await (await route.fetch()).json();
      json.candidates[0].prior_log_probability = -Math.log(99);
      json.candidates[1].prior_log_probability = 0;
      await route.fulfill({ json: { ...json, best: 1 } });
    });
    await page.getByRole("button", { name: "Say it as A" }).click();
    await page.getByText("make A 1% likely and B 99%").waitFor();
    assert.match(
      await page.locator("#verdict").innerText(),
      /^Parse B wins.*do not favour it, but its commas/,
    );
  },
  { url },
);

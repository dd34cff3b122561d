// Copying the SSML and the request.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { settled } from "./browser.js";
import { card, enter, expected, guardedAddress, pageTest, token } from "./harness.js";

/** @import { Page } from "playwright-core" */

const permissions = ["clipboard-read", "clipboard-write"];

/** @param {Page} page @param {string} name */
async function copy(page, name) {
  await settled(page);
  await card(page, "default")
    .getByRole("button", { name: `Copy ${name}` })
    .click();
  await page.getByText(`Copied the ${name}.`).waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

pageTest(
  "copies the SSML for each vendor",
  async (page) => {
    const documents = new Set();
    for (const vendor of ["", "polly", "elevenlabs", "azure"]) {
      await page.getByLabel("SSML for").selectOption(vendor);
      const ssml_voice = vendor === "azure" ? await page.getByLabel("Azure voice").inputValue() : undefined;
      const { rendered } = await expected(page, {
        ssml_vendor: vendor || undefined,
        ssml_voice,
        ssml_fit: vendor === "polly" || undefined,
      });
      assert.equal(await copy(page, "SSML"), rendered);
      documents.add(rendered);
    }
    assert.equal(documents.size, 4);

    await page.getByLabel("Azure voice").fill("");
    await settled(page);
    assert.match(await card(page, "default").getByRole("alert").innerText(), /^No SSML: .*voice/);
    assert.ok(await card(page, "default").getByRole("button", { name: "Copy SSML" }).isDisabled());
    assert.notEqual(await card(page, "default").locator(".word:visible").count(), 0);
  },
  { permissions },
);

pageTest(
  "copies a request that a shell sends unchanged, with the token",
  async (page) => {
    const text = "It's '$(echo a)' `echo b` \"$HOME\"; \\' \\ !! @file\n% é 😀 \u007f\u009b\u202e end'";
    await enter(page, text);
    await page.getByLabel("SSML for").selectOption("polly");
    const command = await copy(page, "request");
    assert.doesNotMatch(command, /[\u007f\u009b\u202e]/);
    assert.ok(!command.includes(token));
    const env = { PATH: process.env.PATH, CAESURA_TOKEN: token };
    for (const shell of ["sh", "bash"]) {
      /** @param {string} script */
      const run = (script) =>
        JSON.parse(execFileSync(shell, ["-c", script], { env, encoding: "utf8", stdio: "pipe" }));
      const printLastArgument = 'curl() { for last; do :; done; printf %s "$last"; }';
      assert.equal(run(`${printLastArgument}\n${command}`).text, text);
      assert.equal(run(command).rendered, await copy(page, "SSML"));
    }
  },
  { permissions, url: guardedAddress, httpCredentials: { username: "", password: token } },
);

pageTest("says when Polly needs several documents", async (page) => {
  await page.getByRole("checkbox", { name: "default" }).uncheck();
  await page.getByLabel("SSML for").selectOption("polly");
  await enter(page, "Extraordinarily uncharacteristic misunderstandings multiplied. ".repeat(60));
  await page.getByText("The SSML: 2 documents").waitFor();
});

pageTest("selects what it may not copy", async (page) => {
  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await card(page, "default").getByRole("button", { name: "Copy request" }).click();
  const selected = await page.evaluate(() => String(getSelection()));
  assert.match(selected, /^curl '/);
  assert.doesNotMatch(selected, /Authorization/);
});

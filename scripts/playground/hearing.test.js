// Hearing a text with and without Caesura.
import assert from "node:assert/strict";
import { settled } from "./browser.js";
import { card, enter, expected, guardedAddress, pageTest, token } from "./harness.js";

/** @import { Page } from "playwright-core" */

/** Gives what the card then says. @param {Page} page @param {string} name */
async function listen(page, name) {
  await card(page, "punctuation").getByRole("button", { name }).click();
  await card(page, "punctuation").getByRole("button", { name, pressed: false }).waitFor();
  return card(page, "punctuation").getByRole("status").innerText();
}

/** Records the samples that the page plays, and when. @param {Page} page */
function recordAudio(page) {
  return page.evaluateHandle(() => {
    /** @type {{start: number, samples: number[]}[]} */
    const pieces = [];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when = 0) {
      const samples = Array.from(this.buffer?.getChannelData(0) ?? [], (sample) => sample * 0x8000);
      pieces.push({ start: Math.round(when * this.context.sampleRate), samples });
      start.call(this, when);
    };
    return pieces;
  });
}

/** @param {Page} page */
async function pretendSynthesizer(page) {
  const voices = [{ id: "anna", name: "<b>Anna</b>", language: "de-DE" }];
  await page.route("**/v1/audio/voices", (route) => route.fulfill({ json: { synthesizer: true, voices } }));
  await page.reload();
  await settled(page);
}

/** The longest silence inside the speech, in ms. @param {number[]} samples */
function longestSilence(samples) {
  const loud = samples.flatMap((sample, index) => (Math.abs(sample) > 300 ? [index] : []));
  assert.ok(loud.length > 2400, "there is speech");
  return loud.reduce((most, at, index) => Math.max(most, at - (loud[index - 1] ?? at)), 0) / 24;
}

pageTest(
  "plays the server’s synthesizer with the pause that is drawn, and without",
  async (page) => {
    await page.getByText("You hear this server’s synthesizer.").waitFor();
    await page.getByText("Your own pauses").click();
    await page.getByLabel("Major phrase", { exact: true }).fill("700");
    await enter(page, "Well, no.");
    const played = await recordAudio(page);
    const taken = () => played.evaluate((pieces) => pieces.splice(0).flatMap(({ samples }) => samples));

    assert.match(
      await listen(page, "Hear with Caesura"),
      /^With Caesura: first audio after \d+ ms, [\d.]+ s in all/,
    );
    const paced = longestSilence(await taken());
    assert.ok(Math.abs(paced - 700) < 80, `${paced} ms`);
    assert.match(await listen(page, "Hear without"), /^Without Caesura: first audio/);
    const plain = longestSilence(await taken());
    assert.ok(plain < 400, `${plain} ms`);
  },
  { url: guardedAddress, httpCredentials: { username: "", password: token } },
);

// Headless Chromium has no voices, so a stand-in records what it is asked to say.
pageTest("speaks with the device’s voice when the server has no synthesizer", async (page) => {
  await enter(page, "When it rains, we stay in.");
  assert.match(await listen(page, "Hear without"), /no voice .* --synthesizer/);
  const spoken = await page.evaluateHandle(() => {
    /** @type {{text: string, at: number}[]} */
    const said = [];
    Object.defineProperty(SpeechSynthesisUtterance.prototype, "voice", { set() {} });
    Object.assign(speechSynthesis, {
      getVoices: () => [{ lang: "en-GB", localService: true }],
      speak(/** @type {SpeechSynthesisUtterance} */ utterance) {
        said.push({ text: utterance.text, at: performance.now() });
        utterance.dispatchEvent(new Event("end"));
      },
    });
    return said;
  });
  for (const name of ["Hear with Caesura", "Hear without"]) await listen(page, name);
  const said = await spoken.jsonValue();
  assert.deepEqual(
    said.map(({ text }) => text),
    ["When it rains,", "we stay in.", "When it rains, we stay in."],
  );
  const { words } = await expected(page, { model: "punctuation" });
  assert.ok(said[1].at - said[0].at >= words[2].pause_ms - 2, "the pause is kept");
});

pageTest("asks for the chosen voice, and says why it failed", async (page) => {
  await pretendSynthesizer(page);
  await page.getByLabel("Voice to hear").selectOption({ label: "<b>Anna</b>" });
  await settled(page);
  await page.route("**/v1/audio/speech", (route) => {
    const message = `no voice ${route.request().postDataJSON().voice}`;
    return route.fulfill({ status: 502, json: { error: { message } } });
  });
  assert.equal(await listen(page, "Hear with Caesura"), "The server answered 502: no voice anna.");
});

pageTest("stops waiting for a voice when pressed again", async (page) => {
  await pretendSynthesizer(page);
  await page.route("**/v1/audio/speech", () => {});
  await card(page, "punctuation").getByRole("button", { name: "Hear without" }).click();
  await page.getByText("Waiting for the voice.").waitFor();
  assert.equal(await listen(page, "Hear without"), "Stopped.");
});

pageTest("joins samples that the network cut in two, and says when audio breaks off", async (page) => {
  await pretendSynthesizer(page);
  const played = await recordAudio(page);
  await page.evaluate(() => {
    const pieces = [[1], [0, 0xfe], [0xff, 0, 0x80]];
    const body = new ReadableStream(
      {
        pull: (stream) =>
          pieces.length > 0 ? stream.enqueue(new Uint8Array(pieces.shift() ?? [])) : stream.error(),
      },
      { highWaterMark: 0 },
    );
    globalThis.fetch = async () => new Response(body);
  });
  assert.match(await listen(page, "Hear with Caesura"), /broke off/);
  const [first, second] = await played.jsonValue();
  assert.deepEqual([first.samples, second.samples], [[1], [-2, -0x8000]]);
  assert.ok(second.start > first.start, "the pieces do not overlap");
});

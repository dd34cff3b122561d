// What holds both with a server and without.
import assert from "node:assert/strict";
import { once } from "node:events";
import { after, describe, test } from "node:test";
import { Caesura, type Phraser, SpanUnit } from "@caesura-tts/client";
import { LocalCaesura } from "@caesura-tts/client/local";
import { status } from "@grpc/grpc-js";
import { all, openSource, setting } from "./support.js";

const text = "𐐔𐐯 is here, so we can go. Zoë waits.";
const config = { model: "punctuation" };
const opening = "When it rains, we stay in and read ";

const remote = new Caesura(setting("ADDRESS"));
const local = await LocalCaesura.load();
after(() => remote.close());
describe("Caesura", () => check(remote));
describe("LocalCaesura", () => check(local));

function check(caesura: Phraser): void {
  test("takes plain objects, and its spans index a JavaScript string", async () => {
    const { results } = await caesura.phrase({ text });
    const words = results.flatMap(({ phrasing }) => phrasing?.words ?? []);
    assert.deepEqual(
      words.map(({ span }) => text.slice(span?.start, span?.end)),
      text.split(" "),
    );
    const inBytes = await caesura.phrase({ text, config: { spanUnit: SpanUnit.SPAN_UNIT_UTF8_BYTES } });
    assert.equal(inBytes.results[0].phrasing?.words[0].span?.end, 8);
  });

  test("names a field that it would have to drop", async () => {
    await assert.rejects(
      // @ts-expect-error The field is maxChars.
      caesura.phrase({ text, config: { max_chars: 9 } }),
      /config\.max_chars: .* maxChars/,
    );
    // @ts-expect-error A piece is a string.
    await assert.rejects(all(caesura.phraseLive([undefined])), TypeError);
    // @ts-expect-error A piece is a string.
    await assert.rejects(all(caesura.phraseLive([Buffer.from("bytes")])), /decode it/);
  });

  test("live text may be cut anywhere, even inside a surrogate pair", async () => {
    const whole = await all(caesura.phraseLive(text));
    assert.equal(whole.map((chunk) => chunk.text).join(" "), text);
    assert.deepEqual(await all(caesura.phraseLive(text.split(""))), whole);
  });

  test("yields a chunk while the text is still coming, and lets go of the source", async () => {
    const source = openSource(opening);
    const released = assert.rejects(once(source, "close"), { name: "AbortError" });
    for await (const chunk of caesura.phraseLive(source, config)) {
      assert.equal(chunk.text, "When it rains,");
      break;
    }
    source.write("more");
    await released;
  });

  test("sends more pieces than a stream buffers", async () => {
    const chunks = await all(caesura.phraseLive(Array(500).fill("We go on. "), config));
    assert.equal(chunks.length, 500);
  });

  test("cancels and flushes", async () => {
    const input = ["Never said", { cancel: { id: "a" } }, "Said", { flush: { id: "b" } }];
    const responses = await all(caesura.phraseStream(input));
    assert.deepEqual(
      responses.map(({ phrasing, cancelled, flushed }) => phrasing?.text ?? (cancelled ?? flushed)?.id),
      ["a", "Said", "b"],
    );
  });

  test("throws the error of the source, or of the server after its answers", async () => {
    async function* failing() {
      yield "Hello ";
      throw new RangeError("the model failed");
    }
    await assert.rejects(all(caesura.phraseLive(failing())), RangeError);
    const invalid = { code: status.INVALID_ARGUMENT };
    await assert.rejects(all(caesura.phraseLive(openSource("x"), { rate: -1 })), {
      ...invalid,
      details: /rate/,
    });

    const responses = caesura.phraseStream([
      { sentence: { text: "One." } },
      { sentence: { text: "Two." } },
      {},
    ]);
    assert.equal((await responses.next()).value.phrasing.text, "One.");
    await caesura.phrase({ text }); // The error arrives meanwhile.
    assert.equal((await responses.next()).value.phrasing.text, "Two.");
    await assert.rejects(responses.next(), invalid);
  });

  test("a signal ends a call", async () => {
    const interrupt = new AbortController();
    const { signal } = interrupt;
    const chunks = caesura.phraseLive(openSource(opening), config, { signal });
    await chunks.next();
    const waiting = [chunks.next(), caesura.phrase({ text }, { signal })];
    interrupt.abort(new RangeError("interrupted"));
    waiting.push(caesura.phrase({ text }, { signal }));
    await Promise.all(waiting.map((call) => assert.rejects(call, RangeError)));
  });

  test("flushes text that has paused", async () => {
    const responses = caesura.phraseStream(openSource("We stay"), { ...config, live: { idleFlushMs: 5 } });
    assert.equal((await responses.next()).value.phrasing.text, "We stay");
    assert.equal((await responses.next()).value.flushed.automatic, true);
    await responses.return(undefined);
  });

  test("a long piece gets one receipt, and is cut between characters", async () => {
    const long = `a${"𐐯".repeat(50)}, `.repeat(200);
    const responses = await all(caesura.phraseStream([long], { ...config, acknowledgeText: true }));
    assert.equal(responses.filter(({ received }) => received).length, 1);
    assert.equal(responses.flatMap(({ phrasing }) => phrasing?.text ?? []).join(" "), long.trim());
  });

  test("takes the kind of input, what to skip and the user's pauses", async () => {
    const reply = "<think>Hm.</think>Take **the** train, or the ferry. 🎉";
    const settings = { ...config, input: "chat", pauses: { phraseMs: 123 } };
    const responses = await all(caesura.phraseStream([reply, { flush: {} }], settings));
    const skipped = responses.flatMap(({ phrasing, flushed }) => (phrasing ?? flushed)?.skipped?.spans ?? []);
    const sources = (wanted: string) =>
      skipped
        .filter(({ reason }) => reason === wanted)
        .map(({ span }) => reply.slice(span?.start, span?.end));
    assert.deepEqual([sources("reasoning"), sources("emoji")], [["<think>Hm.</think>"], ["🎉"]]);
    assert.equal(responses[0].phrasing?.majorPhrases[0].pauseMs, 123);

    const kept = await all(caesura.phraseLive(reply, { ...settings, skip: "-emoji" }));
    assert.match(kept.map((chunk) => chunk.text).join(" "), /^Take the train, or the ferry\. ?🎉$/);
    const literal = await all(caesura.phraseLive(reply, { ...config, input: "literal" }));
    assert.match(literal.map((chunk) => chunk.text).join(" "), /Take \*\*the\*\* train/);
  });

  test("streams do not disturb each other", async () => {
    const texts = ["One, and then two.", "Three, and then four."];
    const chunks = await Promise.all(texts.map((each) => all(caesura.phraseLive(each.split(""), config))));
    assert.deepEqual(
      chunks.map((each) => each.map((chunk) => chunk.text).join(" ")),
      texts,
    );
  });
}

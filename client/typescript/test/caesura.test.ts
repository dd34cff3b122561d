// What only the client of a server does.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { Caesura } from "@caesura-tts/client";
import { status } from "@grpc/grpc-js";
import { all, openSource, setting } from "./support.js";

const caesura = new Caesura(setting("ADDRESS"));
after(() => caesura.close());

test("lists models, and checks a request to score", async () => {
  assert.ok((await caesura.listModels()).some(({ name }) => name === "default"));
  // @ts-expect-error A candidate is an object.
  await assert.rejects(caesura.scoreParses({ candidates: ["(S a)"] }), /candidates\[0\]: expected an object/);
});

test("sends a token over TLS", async (t) => {
  const connect = (token?: string) => {
    const client = new Caesura(setting("TLS_ADDRESS"), {
      token,
      tls: { ca: readFileSync(setting("CA")) },
      channelOptions: { "grpc.ssl_target_name_override": "localhost" },
    });
    t.after(() => client.close());
    return client;
  };
  await assert.rejects(connect().listModels(), { code: status.UNAUTHENTICATED });
  const [chunk] = await all(connect(setting("TOKEN")).phraseLive("Hello."));
  assert.equal(chunk.text, "Hello.");
});

test("speaks a turn", async () => {
  const text = "When 𠮷田 comes, we stay in.";
  const start = { config: { model: "punctuation" }, schedule: "phrases", sampleRate: 8000 };
  const responses = await all(caesura.speak(text.split(""), start));
  const chunks = responses.flatMap(({ chunk }) => chunk ?? []);
  assert.deepEqual(
    chunks.map(({ span }) => text.slice(span?.start, span?.end)),
    ["When 𠮷田 comes,", " we stay in."],
  );
  const bytes = responses.reduce((sum, { audio }) => sum + (audio?.pcm.length ?? 0), 0);
  assert.ok(chunks[1].startMs > 0 && bytes / 16 > chunks[1].startMs);
  await assert.rejects(all(caesura.speak(text, { speed: 9 })), {
    code: status.INVALID_ARGUMENT,
    details: /speed/,
  });
});

test("a signal interrupts speech", async () => {
  const interrupt = new AbortController();
  const speech = caesura.speak(openSource("When it rains, we stay in and read "), {}, interrupt);
  assert.equal((await speech.next()).value.chunk.text, "When it rains,");
  interrupt.abort(new RangeError("interrupted"));
  await assert.rejects(all(speech), RangeError);
});

import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { after, type TestContext, test } from "node:test";
import { Caesura } from "@caesura-tts/client";
import { SentenceTokenizer } from "@caesura-tts/client/livekit";
import { type APIConnectOptions, initializeLogger, tokenize, tts } from "@livekit/agents";
import { AudioFrame } from "@livekit/rtc-node";
import { all, setting } from "./support.js";

initializeLogger({ pretty: false, level: "silent" });
const remote = new Caesura(setting("ADDRESS"));
after(() => remote.close());

const config = { model: "punctuation" };
const reply = "When it rains, we stay in and read. The last sentence has no stop";
const phrases = ["When it rains,", " we stay in and read.", " The last sentence has no stop"];
const onError = (error: unknown) => assert.fail(String(error));

/** A voice that notes what it is asked to say. */
class Voice extends tts.TTS {
  label = "voice";
  said: string[] = [];

  constructor() {
    super(24000, 1, { streaming: false });
  }

  synthesize(text: string, options?: APIConnectOptions, signal?: AbortSignal): tts.ChunkedStream {
    this.said.push(text);
    return new Speech(text, this, options, signal);
  }

  stream(): never {
    throw new Error("this voice does not stream");
  }
}

class Speech extends tts.ChunkedStream {
  label = "speech";

  protected async run() {
    const frame = new AudioFrame(new Int16Array(240), 24000, 1, 240);
    this.queue.put({ requestId: "r", segmentId: "s", frame, final: true });
  }
}

/** Speaks through LiveKit's own adapter, and returns what the voice was given. */
async function speak(tokenizer: SentenceTokenizer, text: string): Promise<string[]> {
  const voice = new Voice();
  const stream = new tts.StreamAdapter(voice, tokenizer).stream();
  for (const piece of text.match(/.{1,4}/gs) ?? []) stream.pushText(piece);
  stream.endInput();
  let frames = 0;
  for await (const audio of stream) {
    if (audio === tts.SynthesizeStream.END_OF_STREAM) break;
    frames++;
  }
  stream.close();
  assert.equal(frames, voice.said.length);
  return voice.said;
}

test("the adapter speaks every phrase, the last one too", async () => {
  for (const client of [undefined, remote]) {
    const tokenizer = new SentenceTokenizer({ client, config, onError, timeoutMs: 60_000 });
    assert.ok(tokenizer instanceof tokenize.SentenceTokenizer);
    assert.deepEqual(await speak(tokenizer, reply), phrases);
    assert.deepEqual(await speak(tokenizer, " "), []);
  }
});

test("works with no arguments", async () => {
  const said = await speak(new SentenceTokenizer(), reply);
  assert.equal(said.join(""), reply);
  assert.equal(said[0], "When it rains,");
});

const patient = { client: remote, config, onError, timeoutMs: 60_000 };

test("speaks no Markdown or reasoning, and keeps break tags", async () => {
  const text =
    '<think>Hm.</think>You will need:\n\n- a **warm** winter coat\n- the old map <break time="1s"/> and a pen 🎉';
  const said = await speak(new SentenceTokenizer(patient), text);
  assert.deepEqual(said.slice(0, 2), ["You will need:", " a warm winter coat"]);
  assert.match(said.slice(2).join(""), /^ the old map ?<break time="1s"\/> ?and a pen$/);
});

test("a pause that was asked for is a break tag, and never a token alone", async () => {
  const tokenizer = new SentenceTokenizer({
    ...patient,
    config: { ...config, pauses: { sentenceMs: 1200 } },
  });
  assert.deepEqual(
    await speak(tokenizer, "Is it raining there? <break time='500ms'/>Then we stay in. And we read"),
    [
      'Is it raining there?<break time="1.2s"/>',
      ' <break time="0.5s"/>Then we stay in.<break time="1.2s"/>',
      ' And we read<break time="1.2s"/>',
    ],
  );
});

test("adds commas only when asked", async () => {
  const capped = { ...patient, config: { ...config, maxChars: 20 } };
  const text = "We take the train and then the ferry.";
  assert.equal((await speak(new SentenceTokenizer(capped), text)).join(""), text);
  const said = await speak(new SentenceTokenizer({ ...capped, commas: true }), text);
  assert.match(said[0], /\w,$/);
  assert.equal(said.join("").replaceAll(",", ""), text);
});

test("gives a phrase before the turn ends, starts a segment at a flush, and stops when closed", async () => {
  const stream = new SentenceTokenizer(patient).stream();
  stream.pushText("When it rains, we stay in and read");
  const first = (await stream.next()).value;
  stream.flush();
  stream.pushText(" If it snows, we go out and nobody hears ");
  const [second, third] = [(await stream.next()).value, (await stream.next()).value];
  assert.deepEqual(
    [first.token, second.token, third.token],
    ["When it rains,", " we stay in and read", " If it snows,"],
  );
  assert.deepEqual(
    [second.segmentId === first.segmentId, third.segmentId === first.segmentId],
    [true, false],
  );
  stream.close();
  assert.deepEqual(await all(stream), []);
  assert.throws(() => stream.pushText("more"), /closed/);
});

/** A client of a server that takes connections and never answers. */
async function hung(t: TestContext): Promise<Caesura> {
  const server = createServer((socket) => t.after(() => socket.destroy())).listen(0, "127.0.0.1");
  await once(server, "listening");
  const client = new Caesura(`127.0.0.1:${(server.address() as AddressInfo).port}`);
  t.after(() => Promise.all([client.close(), server.close()]));
  return client;
}

test("when the server hangs, the turn is cut at sentence ends and no word is lost", async (t) => {
  const errors: unknown[] = [];
  const tokenizer = new SentenceTokenizer({
    client: await hung(t),
    timeoutMs: 20,
    onError: (e) => errors.push(e),
  });
  const sentences = ["When it rains, we stay in and read.", " The last sentence has no stop"];
  assert.deepEqual(await speak(tokenizer, reply), sentences);
  assert.match(String(errors), /^Error: no answer came in 20 ms$/);

  // The same when the failure falls inside a word, with more text to come.
  const stream = tokenizer.stream();
  stream.pushText(reply.slice(0, 10));
  while (errors.length < 2) await new Promise((resolve) => setTimeout(resolve, 5));
  stream.pushText(reply.slice(10));
  stream.endInput();
  stream.close();
  assert.deepEqual(
    (await all(stream)).map(({ token }) => token),
    sentences,
  );
});

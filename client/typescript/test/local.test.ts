import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, type TestContext, test } from "node:test";
import { gzipSync } from "node:zlib";
import { Caesura } from "@caesura-tts/client";
import { Format, LocalCaesura, Task } from "@caesura-tts/client/local";
import { all, assertSameAnswers, openSource, setting, story } from "./support.js";

const assets = new URL("assets/", import.meta.resolve("@caesura-tts/client/local"));
const read = (name: string) => readFileSync(new URL(name, assets));
const languages = readdirSync(assets).flatMap((name) => /^default-(\w+)\.model$/.exec(name)?.[1] ?? []);

const local = await LocalCaesura.load();
const remote = new Caesura(setting("ADDRESS"));
after(() => remote.close());

test("gives the command's answers, in every language", async () => {
  assert.ok(languages.includes("en") && languages.includes("de"));
  for (const language of [...languages, "fi"]) {
    const flags = ["phrase", "--lang", language, "--format", "ssml"];
    const printed = execFileSync(setting("BINARY"), flags, { input: story, encoding: "utf8", stdio: "pipe" });
    const { rendered } = await local.phrase({
      text: story,
      config: { language, format: Format.FORMAT_SSML },
    });
    assert.equal(rendered, printed.trimEnd(), language);
  }
});

test("gives the server's answers, with every method and live", async () => {
  const models = (await remote.listModels()).filter(
    ({ language, task }) => language === "en" && task === Task.TASK_PHRASING,
  );
  assert.ok(models.length > 3);
  for (const { name } of models) {
    const request = { text: story, config: { model: name, maxChars: 60 } };
    assertSameAnswers(await local.phrase(request), await remote.phrase(request), name);
  }
  const input = [...(story.match(/.{1,5}/gs) ?? []), { flush: { id: "a" } }, { sentence: { id: "empty" } }];
  const config = { accents: true, acknowledgeText: true, rate: 0.8 };
  assertSameAnswers(
    await all(local.phraseStream(input, config)),
    await all(remote.phraseStream(input, config)),
  );
});

/** Serves the assets, less those that are `down`, and lists what was asked for. */
async function host(t: TestContext) {
  const asked: string[] = [];
  const down = new Set<string>();
  const server = createServer((request, response) => {
    const name = String(request.url).slice(1);
    asked.push(name);
    response.setHeader("connection", "close"); // On a busy machine, an idle one may time out as it is reused.
    if (down.has(name)) response.writeHead(503).end();
    else response.end(read(name));
  }).listen(0, "127.0.0.1");
  t.after(() => server.close());
  await once(server, "listening");
  return { asked, down, assets: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test("English takes at most 8 MB gzipped, and another language is fetched when it is needed", async (t) => {
  const { asked, down, assets } = await host(t);
  const caesura = await LocalCaesura.load({ assets });
  const loaded = asked.splice(0);
  const bytes = loaded.reduce((sum, name) => sum + gzipSync(read(name)).length, 0);
  assert.ok(bytes <= 8e6, `${loaded} take ${bytes} bytes`);
  await all(caesura.phraseLive(story));
  assert.equal(asked.join(), "");

  const english = caesura.phraseLive(openSource("Hello there, my friend. And then we all went "));
  const german = () => all(caesura.phraseLive(["Wenn es regnet, ", "bleiben wir."], { language: "de" }));
  down.add("default-de.model");
  await assert.rejects(german(), {
    name: "EngineError",
    code: 14,
    message: /default-de\.model answered 503/,
  });
  assert.match((await english.next()).value.text, /^Hello/);
  await english.return(undefined);
  down.clear();
  assert.equal((await german()).at(-1)?.fallback, false);
  assert.ok(
    asked.every((name) => name.endsWith("-de.model")),
    String(asked),
  );
});

test("says which file it could not load", async (t) => {
  const { down, assets } = await host(t);
  down.add("engine.wasm");
  await assert.rejects(LocalCaesura.load({ assets }), /engine\.wasm answered 503/);
});

test("takes a model of the user's own", async () => {
  const own = read("ostendorf-veilleux-en.model");
  const caesura = await LocalCaesura.load({ languages: [], models: [own] });
  const request = { text: story, config: { model: "ostendorf-veilleux" } };
  assert.deepEqual(await caesura.phrase(request), await local.phrase(request));
  await assert.rejects(LocalCaesura.load({ models: [own.subarray(0, 99)] }), {
    code: 3,
    message: /^models: /,
  });
});

test("an engine that stops fails its open streams, and is replaced", async (t) => {
  const caesura = await LocalCaesura.load({ languages: [] });
  const config = { model: "punctuation" };
  const source = openSource("When it rains, we stay in and read ");
  const open = caesura.phraseLive(source, config);
  await open.next();
  // Stands in for an overflow of the stack: Go's runtime calls this for each string that it hands out.
  const decode = t.mock.method(TextDecoder.prototype, "decode", () => assert.fail("overflow"));
  await assert.rejects(caesura.phrase({ text: "Once.", config }), { code: 13, message: /stopped.*overflow/ });
  decode.mock.restore();
  source.end();
  await assert.rejects(open.next(), { code: 13 });
  assert.equal((await caesura.phrase({ text: "Again.", config })).results[0].phrasing?.text, "Again.");
});

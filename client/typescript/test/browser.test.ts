// Bundles test/page with Vite, and runs it in headless Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, type TestContext, test } from "node:test";
import { Caesura } from "@caesura-tts/client";
import { chunkOf } from "@caesura-tts/client/pacing";
import { chromium, type Page } from "playwright-core";
import { build, createServer, type InlineConfig, type Plugin, preview } from "vite";
import type { Library } from "./page/main.js";
import { all, assertSameAnswers, setting, story } from "./support.js";

declare const library: Library;

const executablePath =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const remote = new Caesura(setting("ADDRESS"));
after(() => Promise.all([browser.close(), remote.close()]));

const address = { host: "127.0.0.1", port: 0 };
const vite: InlineConfig = {
  root: "page",
  base: "/app/",
  logLevel: "warn",
  server: address,
  preview: address,
};

async function open(t: TestContext, url = ""): Promise<Page> {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(url);
  await page.waitForFunction(() => "library" in globalThis);
  return page;
}

test("the bundle has no gRPC, and answers as the server does", async (t) => {
  const modules: string[] = [];
  const listModules: Plugin = { name: "list-modules", moduleParsed: ({ id }) => void modules.push(id) };
  await build({ ...vite, plugins: [listModules] });
  assert.ok(modules.some((id) => id.includes("@caesura-tts/client")));
  assert.deepEqual(
    modules.filter((id) => /grpc|node:|browser-external/.test(id)),
    [],
  );
  const server = await preview(vite);
  t.after(() => server.close());
  const page = await open(t, server.resolvedUrls?.local[0]);
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));

  const english = await page.evaluate(async (text) => {
    const caesura = await library.LocalCaesura.load();
    const chunks = [];
    for await (const phrasing of caesura.phraseLive(text.split(""))) chunks.push(library.chunkOf(phrasing));
    const paced = new library.Pacer(24000).finish(new Float32Array(2400).fill(0.1, 1200), 0).length;
    return { whole: await caesura.phrase({ text }), chunks, paced, polluted: "process" in globalThis };
  }, story);
  const chunks = (await all(remote.phraseLive(story))).map(chunkOf);
  assertSameAnswers(english, {
    whole: await remote.phrase({ text: story }),
    chunks,
    paced: 1920,
    polluted: false,
  });
  assert.deepEqual(
    fetched.filter((url) => !/\/(engine-[\w-]+\.wasm|[\w-]+-en-[\w-]+\.model)$/.test(url)),
    [],
  );

  const request = { text: story, config: { language: "de" } };
  const german = await page.evaluate((request) => {
    const worker = library.startWorker();
    worker.postMessage(request);
    return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
  }, request);
  assertSameAnswers(german, await remote.phrase(request));
});

test("runs under Vite's development server", async (t) => {
  const server = await (await createServer(vite)).listen();
  t.after(() => server.close());
  const page = await open(t, server.resolvedUrls?.local[0]);
  const { results } = await page.evaluate(async () =>
    (await library.LocalCaesura.load()).phrase({ text: "Hi." }),
  );
  assert.equal(results[0].phrasing?.text, "Hi.");
});

// Measures LocalCaesura in Node and in Chromium: what English takes to download, how
// long it takes to load, and what a token costs. Then compares its answers with the command's.
//
// Usage: npm ci --prefix client/typescript && node scripts/measure/wasm.js TEXT_FILE [BINARY]
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { launch } from "../playground/browser.js";

const [textFile, binary] = process.argv.slice(2);
if (!textFile) throw new Error("usage: node scripts/measure/wasm.js TEXT_FILE [BINARY]");
const text = readFileSync(textFile, "utf8");
const client = new URL("../../client/typescript/", import.meta.url);
const entry = "dist/local/index.js";

/**
 * Runs in either place. A token is a word with the space before it, cut after six
 * characters, and its time runs from its hand-over to its receipt.
 * @param {{module: string, text: string}} input
 */
async function measure({ module, text }) {
  const started = performance.now();
  const caesura = await (await import(module)).LocalCaesura.load();
  const loadMs = performance.now() - started;
  const tokens = (text.match(/\s*\S{1,6}/gu) ?? []).slice(0, 6000);
  let sent = 0;
  function* source() {
    for (const token of tokens) {
      sent = performance.now();
      yield token;
    }
  }
  const times = [];
  for await (const { received } of caesura.phraseStream(source(), { acknowledgeText: true })) {
    if (!received) continue;
    times.push(performance.now() - sent);
    await new Promise((resolve) => setTimeout(resolve)); // Tokens come one to a task.
  }
  return { loadMs, times };
}

/** @param {string} place @param {{loadMs: number, times: number[]}} measured */
function report(place, { loadMs, times }) {
  const cold = 1000;
  if (times.length < 2 * cold)
    throw new Error(`${textFile} has ${times.length} tokens: give at least ${2 * cold}`);
  const warm = times.slice(cold).sort((a, b) => a - b);
  const at = (/** @type {number} */ share) => warm[Math.floor(share * (warm.length - 1))].toFixed(2);
  const mean = (/** @type {number[]} */ values) =>
    (values.reduce((a, b) => a + b) / values.length).toFixed(2);
  console.log(
    `${place}: load ${loadMs.toFixed(0)} ms; the first 50 tokens ${mean(times.slice(0, 50))} ms each;`,
    `after ${cold}: mean ${mean(warm)}, median ${at(0.5)}, 99th percentile ${at(0.99)}, longest ${at(1)} ms`,
  );
}

async function measureChromium() {
  const imports = {
    "#load": "/dist/local/load.js",
    "@bufbuild/protobuf/wire": "/node_modules/@bufbuild/protobuf/dist/esm/wire/index.js",
  };
  /** @type {Map<string, Buffer>} */
  const served = new Map();
  const server = createServer(({ url = "/" }, response) => {
    if (url === "/") {
      response.setHeader("content-type", "text/html");
      return response.end(
        `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>`,
      );
    }
    const file = readFileSync(new URL(`.${url}`, client));
    served.set(url, file);
    if (url.endsWith(".js")) response.setHeader("content-type", "text/javascript");
    return response.end(file);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(
    `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`,
  );
  report(`Chromium ${browser.version()}`, await page.evaluate(measure, { module: `/${entry}`, text }));
  await browser.close();
  server.close();
  return served;
}

/** @param {Map<string, Buffer>} served */
function reportSizes(served) {
  const sizes = [".wasm", ".model", ".js", ""].map((kind) => {
    const files = [...served].filter(([name]) => name.endsWith(kind));
    const bytes = files.reduce((sum, [, file]) => sum + gzipSync(file).length, 0);
    return `${kind || "in all"} ${(bytes / 1e6).toFixed(2)} MB`;
  });
  console.log(`Gzipped: ${sizes.join(", ")}`);
}

/** @param {string} binary */
async function compare(binary) {
  const { LocalCaesura, Format } = await import(new URL(entry, client).href);
  const { rendered } = await (await LocalCaesura.load()).phrase({
    text,
    config: { format: Format.FORMAT_SSML },
  });
  const flags = ["phrase", "--format", "ssml", textFile];
  const printed = execFileSync(binary, flags, { encoding: "utf8", maxBuffer: 1 << 30 })
    .trimEnd()
    .split("\n");
  const lines = rendered.split("\n");
  const sentences = printed.filter((line) => line.startsWith("<s>")).length;
  console.log(
    `Of ${sentences} sentences' SSML, ${printed.filter((line, i) => line !== lines[i]).length} lines differ`,
  );
}

report(`Node ${process.version}`, await measure({ module: new URL(entry, client).href, text }));
reportSizes(await measureChromium());
if (binary) await compare(binary);

import { execFileSync, spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";

/**
 * Puts the engine as WebAssembly, its models and Go's runtime in the package.
 * @param {string} root The top of the clone
 * @param {string} folder
 */
export function buildEngine(root, folder) {
  const found = spawnSync("go", ["env", "GOROOT"], { cwd: root, encoding: "utf8" });
  if (found.error || !existsSync(join(root, "go.mod"))) {
    console.warn(
      "Go or the engine's source is missing, so this package has the gRPC client but no LocalCaesura.",
    );
    writeFileSync(join(folder, "packed.js"), packedModule([], ""));
    return;
  }
  if (found.status !== 0) throw new Error(found.stderr);
  const assets = join(folder, "assets");
  mkdirSync(assets);
  compile(root, resolve(assets, "engine.wasm"));
  const models = join(root, "engine/internal/model/shipped/models");
  for (const name of readdirSync(models)) {
    if (name.endsWith(".model")) copyFileSync(join(models, name), join(assets, name));
  }
  const runtime = readFileSync(join(found.stdout.trim(), "lib/wasm/wasm_exec.js"), "utf8");
  writeFileSync(join(folder, "packed.js"), packedModule(readdirSync(assets), runtime));
}

/** @param {string} root @param {string} output */
function compile(root, output) {
  // The messages share their Go package with the gRPC and HTTP stubs, which would link both transports.
  const generated = resolve(root, "gen/go/caesura/v1");
  const stubs = readdirSync(generated).filter((name) => /(_grpc\.pb|\.pb\.gw)\.go$/.test(name));
  const overlay = `${output}.overlay`;
  writeFileSync(
    overlay,
    JSON.stringify({ Replace: Object.fromEntries(stubs.map((name) => [join(generated, name), ""])) }),
  );
  const flags = [
    "-overlay",
    overlay,
    "-tags",
    "caesura_nomodels",
    "-trimpath",
    "-buildvcs=false",
    "-ldflags=-s -w",
  ];
  execFileSync("go", ["build", ...flags, "-o", output, "./server/internal/wasm"], {
    cwd: root,
    env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
    stdio: ["ignore", 2, 2],
  });
  rmSync(overlay);
}

/**
 * Bundlers find a file only by a literal URL. Go's runtime gets a global object of
 * its own, since it would add a false `process` and `fs` to a page's.
 * @param {string[]} names
 * @param {string} runtime
 */
function packedModule(names, runtime) {
  const entries = names.map((name) => `  ["${name}", new URL("./assets/${name}", import.meta.url)],`);
  return `export const files = new Map([
${entries.join("\n")}
]);

export function newGo(host) {
const globalThis = { host, Object, Array, Uint8Array, Date, crypto, performance, TextEncoder, TextDecoder };
${runtime}
const { fs } = globalThis;
return new globalThis.Go();
}
`;
}

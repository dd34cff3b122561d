// Compiles the package, also in a fresh clone: `npm pack` and `npm install
// FOLDER` run this script without installing the compiler first.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { buildEngine } from "./engine.js";
import { splitContract } from "./messages.js";

// Standard output is left to `npm pack`, which prints the tarball's name there.
const run = (/** @type {string} */ command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/typescript")) {
  run("npm ci --prefix . --include=dev --ignore-scripts --global=false --dry-run=false --no-audit");
}
for (const folder of ["dist", "src/gen"]) rmSync(folder, { recursive: true, force: true });
splitContract("../../gen/typescript/caesura/v1/caesura.ts", "src/gen");
run("tsc");
buildEngine("../..", "dist/local");

// Fails if a Markdown page has a relative link or anchor that leads nowhere, or
// if a page or a script names a path under scripts/ or docs/ that is not there.
//
// Usage: node scripts/check/links.js [ROOT]
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const link = /\]\(<?([^\s)>]+)>?(?: "[^"]*")?\)|^ {0,3}\[[^\]^]+\]: +(\S+)|\b(?:href|src)="([^"]+)"/g;
const pathFromRoot = /(?:(?<![\w/.-])(?:\.\/)?|\$root\/)((?:scripts|docs)\/[\w./-]*[\w/])/g;

/** @param {string} folder @returns {string[]} */
function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (/^(node_modules|testdata|\.(?!ci$).*)$/.test(entry.name)) return [];
    if (entry.isDirectory()) return filesUnder(path);
    return entry.isFile() ? [path] : [];
  });
}

/** A page's lines, with those of its code blocks left empty. @param {string} page */
function proseLines(page) {
  return readFileSync(page, "utf8")
    .replace(/^ *(`{3,}|~{3,}).*\n[\s\S]*?^ *\1 *$/gm, (block) => block.replace(/.+/g, ""))
    .split("\n");
}

/** The anchors that GitHub gives a page's headings. @param {string} page */
function anchors(page) {
  const found = new Set();
  for (const line of proseLines(page)) {
    const heading = /^#{1,6} +(.*\S)/.exec(line)?.[1];
    if (!heading) continue;
    const slug = heading
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; found.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    found.add(anchor);
  }
  return found;
}

/** @param {string} page @param {string} line */
function* brokenLinks(page, line) {
  for (const match of line.replace(/`[^`]*`/g, "").matchAll(link)) {
    const target = match[1] ?? match[2] ?? match[3];
    if (/^[a-z]+:/i.test(target)) continue;
    const [path, anchor] = decodeURI(target).split("#");
    const file = path === "" ? page : join(path.startsWith("/") ? "." : dirname(page), path);
    if (!existsSync(file)) yield `${target}: there is no ${file}`;
    else if (anchor && file.endsWith(".md") && !anchors(file).has(anchor)) {
      yield `${target}: ${file} has no such heading`;
    }
  }
}

/** A script with no "#!" line is only sourced. @param {string} path */
function isProgram(path) {
  return path.endsWith(".sh") && readFileSync(path, "utf8").startsWith("#!");
}

/** @param {string} line */
function* missingPaths(line) {
  for (const [, path] of line.matchAll(pathFromRoot)) {
    if (path.includes("node_modules")) continue;
    if (!existsSync(path)) yield `there is no ${path}`;
    else if (isProgram(path) && !(statSync(path).mode & 0o100)) {
      yield `${path} is not executable`;
    }
  }
}

process.chdir(process.argv[2] ?? join(import.meta.dirname, "../.."));
const files = filesUnder(".").filter((file) => /\.md$|^\.ci\/|^scripts\/.*\.(sh|py)$/.test(file));
for (const file of files) {
  const prose = file.endsWith(".md") ? proseLines(file) : [];
  for (const [index, line] of readFileSync(file, "utf8").split("\n").entries()) {
    for (const fault of [...brokenLinks(file, prose[index] ?? ""), ...missingPaths(line)]) {
      console.error(`${file}:${index + 1}: ${fault}`);
      process.exitCode = 1;
    }
  }
}
if (!process.exitCode) console.log(`The links and paths in ${files.length} files resolve`);

// What the tests share. They run against the installed package: see scripts/check/typescript.sh.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";

export function setting(name: string): string {
  const value = process.env[`CAESURA_TEST_${name}`];
  assert(value, `CAESURA_TEST_${name} is not set`);
  return value;
}

/** Reads a list of cases from client/testdata. */
// biome-ignore lint/suspicious/noExplicitAny: The fixtures' READMEs give their shapes.
export function fixtures(name: string): any[] {
  const cases = JSON.parse(readFileSync(`${setting("FIXTURES")}/${name}.json`, "utf8"));
  assert(cases.length > 0);
  return cases;
}

export async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}

/** A source of pieces that stays open. */
export function openSource(first: string): PassThrough {
  const source = new PassThrough({ objectMode: true });
  source.write(first);
  return source;
}

/** Prose with Markdown, numbers, an abbreviation and characters of every width. */
export const story = `# The ferry 🎉

If the ferry to the old harbour town is late again this evening we will take the **last train** from platform 12 and walk the rest of the way. Dr. Zoë 𠮷田 paid $3.50 for it, didn't she?

- Bring a coat <break time="300ms"/> and [the map](https://example.com/map)
- Wenn es morgen wieder regnet bleiben wir alle zu Hause und lesen ein Buch.
`;

/** Probabilities differ in their last bits between WebAssembly and a processor's own instructions. */
export function assertSameAnswers(got: unknown, want: unknown, path = "answer"): void {
  if (typeof got === "number" && typeof want === "number") {
    assert.ok(Math.abs(got - want) < 1e-4, `${path}: ${got} is not ${want}`);
  } else if (got && want && typeof got === "object" && typeof want === "object") {
    for (const key of Object.keys({ ...got, ...want })) {
      assertSameAnswers(Reflect.get(got, key), Reflect.get(want, key), `${path}.${key}`);
    }
  } else {
    assert.equal(got, want, `${path}: ${got} is not ${want}`);
  }
}

import assert from "node:assert/strict";
import { test } from "node:test";
import { Break, Phrasing } from "@caesura-tts/client";
import { chunkOf, Pacer, toPcm16 } from "@caesura-tts/client/pacing";
import { fixtures } from "./support.js";

test("the shared prompts", () => {
  for (const { name, phrases, prompt } of fixtures("pacing/prompts")) {
    const phrasing = Phrasing.create();
    let space = "";
    for (const { text, last_word, break: kind, glued } of phrases) {
      const breakAfter = kind === "sentence" ? Break.BREAK_SENTENCE : Break.BREAK_MAJOR;
      const endWord = phrasing.words.length + 1;
      const part = Phrasing.create({
        words: [{ text: last_word, breakAfter }],
        majorPhrases: [{ text, minorPhrases: [{ endWord }] }],
      });
      phrasing.words.push(...part.words);
      phrasing.majorPhrases.push(...part.majorPhrases);
      phrasing.text += text && space + text;
      space = glued ? "" : " ";
    }
    assert.equal(chunkOf(phrasing).prompt, prompt, name);
  }
});

function squareWaves(parts: number[][], rate: number, channels: number): Int16Array {
  return Int16Array.from(
    parts.flatMap(([ms, amplitude]) =>
      Array.from({ length: Math.floor((rate * ms) / 1000) * channels }, (_, i) =>
        Math.floor(i / channels / 20) % 2 ? -amplitude : amplitude,
      ),
    ),
  );
}

/** The runs of loud frames, as [start ms, end ms, peak]. */
function soundsIn(samples: number[], rate: number, channels: number): number[][] {
  const sounds: number[][] = [];
  let sounding = false;
  for (let frame = 0; frame * channels < samples.length; frame++) {
    const size = Math.abs(samples[frame * channels]);
    if (size >= 300) {
      const [start, , peak] = (sounding && sounds.pop()) || [(frame * 1000) / rate, 0, 0];
      sounds.push([start, ((frame + 1) * 1000) / rate, Math.max(peak, size)]);
    }
    sounding = size >= 300;
  }
  return sounds;
}

for (const { name, rate, channels, step_bytes, drain, chunks, total_ms, sounds } of fixtures(
  "pacing/audio",
)) {
  test(name, () => {
    const pacer = new Pacer(rate, channels);
    const played = [];
    for (const { audio, pause_ms } of chunks) {
      const bytes = new Uint8Array(squareWaves(audio, rate, channels).buffer);
      played.push(pacer.pause());
      for (let start = 0; step_bytes && start < bytes.length; start += step_bytes) {
        played.push(pacer.feed(bytes.subarray(start, start + step_bytes)));
      }
      played.push(pacer.finish(step_bytes ? new Uint8Array() : bytes, pause_ms));
    }
    if (drain) played.push(pacer.drain());

    const samples = played.flatMap((part) => [...toPcm16(part)]);
    const found = soundsIn(samples, rate, channels);
    const heard = JSON.stringify(found);
    assert.ok(
      Math.abs((samples.length / channels / rate) * 1000 - total_ms) <= 2,
      `${samples.length} samples`,
    );
    assert.equal(found.length, sounds.length, heard);
    for (const [i, [start, end, peak]] of found.entries()) {
      assert.ok(Math.abs(start - sounds[i][0]) <= 2 && Math.abs(end - sounds[i][1]) <= 2, heard);
      assert.ok(Math.abs(peak / sounds[i][2] - 1) <= 0.01, heard);
    }
  });
}

test("floats, integers and bytes are paced alike, and are left as they were", () => {
  const integers = squareWaves(
    [
      [100, 0],
      [300, 2000],
      [100, 0],
    ],
    16000,
    1,
  );
  const floats = Float32Array.from(integers, (sample) => sample / 32767);
  floats[0] = Number.NaN;
  const before = floats.slice();
  const [first, ...others] = [floats, integers, Buffer.from(integers.buffer)].map((audio) =>
    new Pacer(16000).finish(audio, 200),
  );
  assert.equal(first.length, 16 * (30 + 300 + 40));
  assert.deepEqual(others, [first, first]);
  assert.deepEqual(floats, before);
});

test("a new turn owes no pause", () => {
  const pacer = new Pacer(16000);
  pacer.finish(squareWaves([[300, 2000]], 16000, 1), 500);
  pacer.reset();
  assert.equal(pacer.drain().length, 0);
});

test("refuses what is no audio", () => {
  assert.throws(() => new Pacer(24), /24 Hz/);
  assert.throws(() => new Pacer(16000).finish(new Int16Array(), Number.NaN), /NaN ms/);
  // @ts-expect-error kokoro-js keeps its samples in the field `audio`.
  assert.throws(() => new Pacer(16000).feed({ audio: new Float32Array() }), /expected a Float32Array/);
});

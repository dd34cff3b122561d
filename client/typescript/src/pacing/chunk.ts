import { Break, type Phrasing, type Word } from "../gen/messages.js";

/** What a synthesizer is given in one call, and the silence to put after it. */
export interface Chunk {
  /** The words and their inline tags, without Markdown. Empty for a pause alone. */
  text: string;
  /** The text to synthesize. A phrase that leads on ends in a comma, or the voice would fall as at a full stop. */
  prompt: string;
  pauseMs: number;
}

const CLOSER = /[\s"'\p{Pe}\p{Pf}\p{Pi}]/u;
const PAUSE_MARK = /(\.\.\.|[,;:!?…‥\-–—―，、；：。！？．｡､،؛؟۔।॥])$/u;
const ARABIC = /[\u0600-\u06ff]/;
const KANA = /[\u3040-\u30ff]/;
const HAN = /[\u3400-\u9fff々]/;

/** Returns the chunk for a phrasing. */
export function chunkOf({ text, words, majorPhrases }: Phrasing): Chunk {
  let prompt = "";
  let taken = 0;
  for (const phrase of majorPhrases) {
    const start = text.indexOf(phrase.text, taken);
    if (!phrase.text || start < 0) continue;
    const end = start + phrase.text.length;
    const lastWord = words[(phrase.minorPhrases.at(-1)?.endWord ?? 0) - 1];
    prompt += text.slice(taken, end);
    if (lastWord && needsComma(lastWord, phrase !== majorPhrases.at(-1))) prompt += commaFor(phrase.text);
    taken = end;
  }
  return { text, prompt: prompt + text.slice(taken), pauseMs: words.at(-1)?.pauseMs ?? 0 };
}

/** `joined` says that more follows in the same chunk, as after a short heading. */
function needsComma({ text, breakAfter }: Word, joined: boolean): boolean {
  let end = text.length;
  while (end > 0 && CLOSER.test(text[end - 1])) end--;
  const ending = text.slice(Math.max(end - 3, 0), end);
  if (!text || PAUSE_MARK.test(ending)) return false;
  return breakAfter !== Break.BREAK_SENTENCE || (joined && !ending.endsWith("."));
}

function commaFor(phrase: string): string {
  const letter = phrase.match(/\p{L}/gu)?.at(-1) ?? "";
  if (ARABIC.test(letter)) return "،";
  if (KANA.test(letter) || HAN.test(letter)) return KANA.test(phrase) ? "、" : "，";
  return ",";
}

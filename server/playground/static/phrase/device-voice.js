// Speaks through the browser's voice. Browsers ignore SSML, so each stretch
// between pauses is an utterance of its own.
import { baseLanguage } from "../shared/languages.js";

/**
 * @import { Phrasing, Word } from "../shared/api.js"
 * @typedef {{text: string, pauseMs: number}} Piece
 */

// Some browsers start to load their voices only when first asked.
globalThis.speechSynthesis?.getVoices();

/** @param {Phrasing[]} phrasings @returns {Piece[]} */
function withBreaks(phrasings) {
  const pieces = [];
  let text = "";
  for (const word of phrasings.flatMap((phrasing) => phrasing.words)) {
    text += spelled(word);
    if (word.break_after !== "BREAK_NONE") {
      pieces.push({ text: text.trim(), pauseMs: word.pause_ms });
      text = "";
    }
  }
  return pieces;
}

/** @param {Phrasing[]} phrasings @returns {Piece[]} */
function withoutBreaks(phrasings) {
  return phrasings.map(({ words }) => ({ text: words.map(spelled).join("").trim(), pauseMs: 0 }));
}

/** A word without its tags, which a browser's voice would read out. @param {Word} word */
function spelled({ text, glued }) {
  return glued ? text : `${text} `;
}

/**
 * Resolves when the last piece has been spoken or the signal stops it.
 * @param {import("./card.js").Answer} answer @param {boolean} phrased @param {AbortSignal} signal
 */
export async function speakOnDevice({ phrasings, config, speed }, phrased, signal) {
  const language = baseLanguage(phrasings[0]?.language || config.language);
  // A remote voice would send the text to a third party.
  const voice = globalThis.speechSynthesis
    ?.getVoices()
    .find(({ lang, localService }) => localService && baseLanguage(lang) === language);
  if (!voice) {
    throw new Error(
      "This device has no voice for the language. Start the server with --synthesizer to hear it.",
    );
  }

  signal.addEventListener("abort", () => speechSynthesis.cancel());
  for (const { text, pauseMs } of phrased ? withBreaks(phrasings) : withoutBreaks(phrasings)) {
    if (signal.aborted) return;
    const utterance = new SpeechSynthesisUtterance(text);
    Object.assign(utterance, { voice, lang: voice.lang, rate: speed });
    await new Promise((resolve, reject) => {
      signal.onabort = resolve;
      utterance.onend = () => setTimeout(resolve, pauseMs);
      utterance.onerror = ({ error }) => reject(new Error(`The voice failed: ${error}.`));
      if (text === "") setTimeout(resolve, pauseMs);
      else speechSynthesis.speak(utterance);
    });
  }
}

// Plays one answer at a time: through the server's synthesizer if it has one, or else the device's voice.
import { listVoices } from "../shared/api.js";
import { byId, element, showField } from "../shared/dom.js";
import { keep } from "../shared/kept.js";
import { languageName } from "../shared/languages.js";
import { speakOnDevice } from "./device-voice.js";
import { speakOnServer } from "./server-voice.js";

/** @import { Voice } from "../shared/api.js" */

const voice = byId("voice", HTMLSelectElement);
const listingMs = 15_000;

let playing = new AbortController();
/** @type {Promise<boolean> | undefined} */
let hasSynthesizer;

/** The page does not wait for this, since a synthesizer may be slow to list its voices. */
export function startHearing() {
  // A failure is met again, and reported, when the user asks to hear.
  findSynthesizer().catch(() => {});
}

function findSynthesizer() {
  hasSynthesizer ??= listVoices(AbortSignal.timeout(listingMs)).then(
    ({ synthesizer, voices }) => {
      offerVoices(voices);
      byId("voice-about", HTMLElement).textContent = synthesizer
        ? "You hear this server’s synthesizer."
        : "You hear this device’s voice. To hear your own synthesizer, start the server with --synthesizer.";
      return synthesizer;
    },
    (error) => {
      hasSynthesizer = undefined;
      throw error;
    },
  );
  return hasSynthesizer;
}

/** @param {Voice[]} voices */
function offerVoices(voices) {
  const byLanguage = Map.groupBy(voices, ({ language }) => (language ? languageName(language) : "Voices"));
  const groups = [...byLanguage].map(([label, members]) =>
    element("optgroup", { label }, ...members.map(({ id, name }) => new Option(name || id, id))),
  );
  groups.sort((a, b) => a.label.localeCompare(b.label));
  voice.replaceChildren(new Option("The default voice", ""), ...groups);
  keep(voice);
  showField(voice, voices.length > 0);
}

export function stopHearing() {
  playing.abort();
}

/**
 * Resolves when all has been heard, or it is stopped.
 * @param {import("./card.js").Answer} answer
 * @param {boolean} phrased is false for the voice by itself.
 * @param {(message: string) => void} report
 */
export async function hear(answer, phrased, report) {
  stopHearing();
  playing = new AbortController();
  const { signal } = playing;
  try {
    const onServer = await findSynthesizer();
    signal.throwIfAborted();
    if (onServer) await speakOnServer(answer, phrased, voice.value, signal, report);
    else await speakOnDevice(answer, phrased, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

// Keeps what the page shows in step with what was typed, and says when it is not.
import { byId, messageOf } from "./dom.js";

/**
 * Asks the server, and gives the function that draws the answer.
 * @typedef {(signal: AbortSignal) => Promise<() => void>} Load
 */

// Keys do not restart this wait, so answers keep coming while someone types.
const gatherMs = 120;
const slowMs = 2000;
const giveUpMs = 30_000;

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const trouble = byId("trouble", HTMLElement);

/** @type {Load} */
let latest;
let running = new AbortController();
let gathering = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let slowTimer;

byId("retry", HTMLButtonElement).addEventListener("click", () => {
  showTrouble("Trying again.");
  refresh(latest);
});

/** Runs `load` soon, in place of any before it. @param {Load} load */
export function refresh(load) {
  latest = load;
  main.ariaBusy = "true";
  allowUse(false);
  slowTimer ??= setTimeout(warnOfSlowness, slowMs);
  if (!gathering) setTimeout(run, gatherMs);
  gathering = true;
}

async function run() {
  gathering = false;
  running.abort();
  const mine = new AbortController();
  running = mine;
  const deadline = setTimeout(
    () => mine.abort(new Error(`The server gave no answer in ${giveUpMs / 1000} seconds.`)),
    giveUpMs,
  );
  let failure = "";
  try {
    const draw = await latest(mine.signal);
    if (running === mine) draw();
  } catch (error) {
    failure = messageOf(mine.signal.reason ?? error);
  }
  clearTimeout(deadline);
  if (running !== mine) return;
  clearTimeout(slowTimer);
  slowTimer = gathering ? setTimeout(warnOfSlowness, slowMs) : undefined;
  showTrouble(failure);
  allowUse(!gathering && failure === "");
  main.ariaBusy = String(gathering);
}

function warnOfSlowness() {
  showTrouble("The server has not answered yet.");
}

/** An answer to older input must not be copied or played. @param {boolean} allowed */
function allowUse(allowed) {
  for (const group of main.querySelectorAll("fieldset.needs-answer")) {
    group.toggleAttribute("disabled", !allowed);
  }
}

/** @param {string} message is empty when all is well. */
function showTrouble(message) {
  const stale = message !== "";
  const answers = [...main.querySelectorAll(".answer")];
  const shown = answers.some((answer) => answer.checkVisibility() && answer.textContent !== "");
  trouble.hidden = !stale;
  byId("trouble-message", HTMLElement).textContent =
    stale && shown ? `${message} The faded answer is out of date.` : message;
  for (const answer of answers) answer.toggleAttribute("inert", stale);
}

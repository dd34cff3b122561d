import { startLiveView } from "./live/view.js";
import { startPhraseView } from "./phrase/view.js";
import { startScoreView } from "./score/view.js";
import { describeServer } from "./shared/api.js";
import { byId } from "./shared/dom.js";
import { startEditor } from "./shared/editor.js";
import { refresh } from "./shared/refresh.js";

/**
 * `update` is told whether the user is typing in the text, and `stop` ends what is playing.
 * @typedef {{update: (typing: boolean) => void, stop?: () => void}} View
 */

const links = [...document.querySelectorAll("a")];

/** @type {Record<string, View>} */
let views = {};

function shownView() {
  return links.some((link) => link.hash === location.hash) ? location.hash.slice(1) : "phrase";
}

function showView() {
  const shown = shownView();
  for (const link of links) link.ariaCurrent = String(link.hash === `#${shown}`);
  for (const part of document.querySelectorAll("[data-views]")) {
    part.toggleAttribute("hidden", !part.getAttribute("data-views")?.split(" ").includes(shown));
  }
  update(false);
}

/** @param {boolean} typing */
function update(typing) {
  for (const view of Object.values(views)) view.stop?.();
  views[shownView()]?.update(typing);
}

// On a narrow screen the settings would push the answer out of sight.
byId("settings", HTMLDetailsElement).open = matchMedia("(width >= 56rem)").matches;
addEventListener("hashchange", showView);
addEventListener("input", ({ target }) => {
  if (target instanceof Element && target.id !== "position") update(target.id === "text");
});
showView();

refresh(async (signal) => {
  const server = await describeServer(signal);
  return () => {
    startEditor(server.phrasers);
    views = {
      phrase: startPhraseView(server),
      live: startLiveView(),
      score: startScoreView(server.scorers),
    };
    update(false);
  };
});

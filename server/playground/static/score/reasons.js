// Explains a ranking of two parses by each juncture's share of their scores.
import { bar, element, percent } from "../shared/dom.js";

/** @import { Ranking } from "../shared/api.js" */

/** How much each juncture favours A over B. @param {Ranking} ranking */
function advantages({ candidates: [a, b] }) {
  return a.junctures.map(({ share }, index) => share - b.junctures[index].share);
}

/** The chance of A by its commas alone, if the readings are text. @param {Ranking} ranking */
function chanceByCommas({ candidates: [a, b] }) {
  if (a.prior_log_probability === undefined || b.prior_log_probability === undefined) return undefined;
  return 1 / (1 + Math.exp(b.prior_log_probability - a.prior_log_probability));
}

/** @param {Ranking} ranking @param {string[]} meanings */
export function verdict(ranking, meanings) {
  if (ranking.tied.length > 1) {
    return [element("strong", {}, "A tie."), " These breaks fit both readings equally well."];
  }
  const side = "AB"[ranking.best];
  const gains = advantages(ranking).map((gain) => (side === "A" ? gain : -gain));
  const { word, break_index } = ranking.candidates[ranking.best].junctures[gains.indexOf(Math.max(...gains))];
  const outweighed = chanceByCommas(ranking) !== undefined && gains.reduce((sum, gain) => sum + gain) <= 0;
  const why = outweighed
    ? "The breaks do not favour it, but its commas are where they belong."
    : `The break of ${break_index} after “${word}” speaks for it most.`;
  return [
    element("strong", { className: `side-${side.toLowerCase()}` }, `Parse ${side} wins.`),
    `${meanings[ranking.best] && ` “${meanings[ranking.best]}”`} ${why}`,
  ];
}

/** @param {Ranking} ranking */
export function reasons(ranking) {
  const [a, b] = ranking.candidates;
  const gains = advantages(ranking);
  const largest = Math.max(...gains.map(Math.abs)) || 1;
  const rows = gains.map((gain, index) => {
    const { word, break_index, share } = a.junctures[index];
    const figures = [String(break_index), share.toFixed(2), b.junctures[index].share.toFixed(2)];
    const balance = element(
      "div",
      { className: "balance", role: "img", ariaLabel: gain === 0 ? "neither" : gain > 0 ? "A" : "B" },
      bar(gain > 0 ? "side-a" : "side-b", Math.abs(gain) / largest),
    );
    const cells = [...figures, balance].map((content) => element("td", {}, content));
    return element("tr", {}, element("th", { scope: "row" }, word), ...cells);
  });
  const headings = ["After", "Heard", "A", "B", "Favours"].map((text) =>
    element("th", { scope: "col" }, text),
  );
  const measure =
    a.posterior === undefined
      ? "Each break's share of the correlation between the breaks heard and those that the parse predicts."
      : "The log-probability of each break under each parse. Nearer to 0 is more expected.";
  const chance = chanceByCommas(ranking);
  const prior =
    chance === undefined
      ? ""
      : ` Before any break is heard, the commas alone make A ${percent(chance)} likely and B ${percent(1 - chance)}.`;
  return [
    element("h2", {}, "Why"),
    element("p", { className: "note" }, measure + prior),
    element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows)),
  ];
}

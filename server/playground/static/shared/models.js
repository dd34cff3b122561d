// Says what the server's models are.
import { element } from "./dom.js";

/** @import { Model } from "./api.js" */

/** The server's description, as a sentence. @param {Model} model */
export function describeModel({ description }) {
  if (description === "") return "It has no description.";
  return `${description[0].toUpperCase()}${description.slice(1).replace(/\.?$/, ".")}`;
}

/** The terms and definitions of a list of models. @param {Model[]} models */
export function modelDefinitions(models) {
  return models.flatMap((model) => {
    const definition = element("dd", {}, describeModel(model));
    if (model.sources.length > 0) {
      const sources = element(
        "ul",
        { className: "note" },
        ...model.sources.map((source) => element("li", {}, source)),
      );
      definition.append(element("details", {}, element("summary", {}, "What it learned from"), sources));
    }
    return [element("dt", {}, model.name), definition];
  });
}

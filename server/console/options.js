// Controls for the options that searching and matching share.

/** @import { Attributes } from "./dom.js" */
/** @import { Metric } from "./types.js" */
import { el } from "./dom.js";
import { select } from "./widgets.js";

export const PREFIX = "words:prefix=true";

const NAMED = [
  { name: "", label: "Best guess", summary: "The default: a blend of metrics, or osa if edits are limited." },
  {
    name: PREFIX,
    label: "Starts of words",
    summary: "Each word typed begins a word of the term, give or take a typo.",
  },
];

/**
 * @param {Metric[]} metrics
 * @param {string} chosen It may have parameters, as in `jaccard:n=2`.
 * @param {Attributes} [attributes]
 */
export function metricSelect(metrics, chosen, attributes) {
  const names = new Set([...NAMED.map(({ name }) => name), ...metrics.map(({ name }) => name).sort(), chosen]);
  /** @type {(name: string) => [string, string]} */
  const choice = (name) => [name, NAMED.find((named) => named.name === name)?.label ?? name];
  return select([...names].map(choice), chosen, attributes);
}

/**
 * @param {Metric[]} metrics
 * @param {string} chosen
 */
export function summaryOf(metrics, chosen) {
  return [...NAMED, ...metrics].find(({ name }) => name === chosen || name === chosen.split(":")[0])?.summary;
}

/** @param {Attributes} attributes */
export const numberOption = (attributes) => el("input", { type: "number", min: 0, placeholder: "any", ...attributes });

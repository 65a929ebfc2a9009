// A search's hits. Each opens to show its whole record.

/** @import { Hit, StoredRecord } from "./types.js" */
import { attributesOf } from "./catalog.js";
import { el } from "./dom.js";
import { highlight } from "./highlight.js";
import { button, score } from "./widgets.js";

/** @typedef {(name: string, value: string) => void} Narrow Filters the search by an attribute. */

const VALUES_AT_A_GLANCE = 2;

/**
 * @param {StoredRecord} record
 * @param {Narrow} narrow
 */
function details(record, narrow) {
  const terms = record.terms.map(({ text, field, language }) =>
    el("li", {}, el("bdi", {}, text), " ", el("span", { class: "note" }, [field, language].filter(Boolean).join(", "))),
  );
  const chips = attributesOf(record).map(([name, value]) =>
    button(`${name}: ${value}`, () => narrow(name, value), {
      class: "chip",
      title: "Keep only records with this value",
    }),
  );
  return el(
    "div",
    { class: "record" },
    el("ul", { "aria-label": "Terms" }, terms),
    el("div", { class: "chips" }, chips),
  );
}

/**
 * @param {Hit} hit
 * @param {Narrow} narrow
 */
function item(hit, narrow) {
  const values = attributesOf(hit.record).slice(0, VALUES_AT_A_GLANCE);
  const about = [
    el("bdi", { class: "id" }, hit.id),
    hit.label !== hit.text && el("bdi", { class: "label" }, hit.label),
    ...values.map(([name, value]) => el("bdi", { title: name }, value)),
  ];
  const line = [el("span", { class: "term" }, highlight(hit.text, hit.differences)), score(hit.score)];
  const box = el("details", {}, el("summary", {}, line, el("span", { class: "about" }, about)));
  box.addEventListener("toggle", () => box.append(details(hit.record, narrow)), { once: true });
  return el("li", {}, box);
}

/**
 * @param {Hit[]} hits
 * @param {Narrow} narrow
 */
export const hitList = (hits, narrow) =>
  el(
    "ol",
    { class: "hits" },
    hits.map((hit) => item(hit, narrow)),
  );

// Shows what the server read of a file.

/** @import { StoredRecord, Uploaded } from "./types.js" */
import { attributesOf } from "./catalog.js";
import { el } from "./dom.js";
import { number } from "./format.js";
import { summary, table } from "./widgets.js";

const MOST_LETTERS = 120;

/** @param {string} text */
function shortened(text) {
  const letters = Array.from(text);
  return letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS).join("")}…` : text;
}

/**
 * All that was guessed, renamed or left out.
 * @param {Uploaded} reply
 */
export function remarks({ warnings, skipped, renamed }) {
  const lines = [
    ...warnings,
    ...Object.entries(skipped).map(([reason, times]) => `Left out ${number(times)}: ${reason}`),
    ...(renamed > 0 ? [`Sequences that repeated an id, and were given another: ${number(renamed)}`] : []),
  ];
  return (
    lines.length > 0 &&
    el(
      "ul",
      { class: "remarks" },
      lines.map((line) => el("li", {}, line)),
    )
  );
}

/** @param {Uploaded} reply */
export function previewTable(reply) {
  /** @param {StoredRecord} record */
  const values = (record) =>
    attributesOf(record)
      .map(([name, value]) => `${name}: ${value}`)
      .join(" · ");
  return [
    summary([
      el("strong", {}, "The first records"),
      el("span", { class: "badge good" }, reply.format),
      reply.inputs.at(0)?.layout,
    ]),
    table("Preview", reply.records, [
      ["Id", ({ id }) => id, "id"],
      ["Text", ({ terms }) => shortened(terms.map(({ text }) => text).join(" · ")), "term"],
      ["Attributes", (record) => shortened(values(record))],
    ]),
    remarks(reply),
  ];
}

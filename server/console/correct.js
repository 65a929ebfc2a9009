// Corrects running text, or a column of words.

/** @import { Context, TextChange } from "./types.js" */
import { results, stream } from "./api.js";
import { lookUpColumn } from "./column.js";
import { el } from "./dom.js";
import { csvButton, downloadButton } from "./download.js";
import { count, words } from "./format.js";
import { contrast, highlight } from "./highlight.js";
import { pasteView } from "./paste.js";
import { field, score, select, summary, table } from "./widgets.js";

/** @param {TextChange} change */
const faultOf = ({ fault }) => words(fault, "FAULT_");

/**
 * @param {string} collection
 * @param {string} text
 * @param {AbortSignal} signal
 */
async function mend(collection, text, signal) {
  /** @type {{text: string, changes: TextChange[]}[]} */
  const parts = await stream("CorrectionService/CorrectText", { collection, text }, signal);
  const changes = parts.flatMap((part) => part.changes);
  const cells = () =>
    changes.map((each) => [each.start, each.end, each.from, each.to, faultOf(each), each.probability]);
  const marked = highlight(text, changes, (from, { to }) => el("span", {}, el("del", {}, from), el("ins", {}, to)));
  return [
    summary(
      [el("strong", {}, count(changes.length, "change"))],
      downloadButton("Download the text", "corrected.txt", () => parts.map((part) => part.text).join("")),
      csvButton("changes.csv", ["start", "end", "from", "to", "fault", "probability"], cells),
    ),
    el("p", { class: "prose" }, marked),
    changes.length > 0 &&
      table("Changes", changes, [
        ["Written", ({ from }) => from],
        ["Meant", ({ from, to }) => contrast(to, from), "term"],
        ["Fault", faultOf],
        ["Probability", ({ probability }) => score(probability), "number"],
      ]),
  ];
}

/** @param {Context} context */
export function correctView({ collection: { name: collection }, signal: left }) {
  const shape = select([
    ["text", "Running text"],
    ["column", "A word on each line"],
  ]);
  return pasteView(left, {
    action: "Correct",
    label: "Text to correct",
    placeholder: "Paste a page, or a column of words",
    promise: "The text comes back mended, with each change and how likely it is.",
    options: [field("Read it as", shape)],
    run(text, signal, report) {
      if (shape.value === "text") return mend(collection, text, signal);
      /** @param {string[]} lines */
      const lookUp = (lines) => {
        const request = { collection, words: lines.map((line) => ({ text: line })), options: { limit: 1 } };
        return results("CorrectionService/Correct", request, signal);
      };
      return lookUpColumn(text, "corrections.csv", report, lookUp, (hit, line) => contrast(hit.text, line));
    },
  });
}

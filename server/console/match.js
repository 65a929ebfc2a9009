// Matches a pasted column against a collection.

/** @import { Context } from "./types.js" */
import { results } from "./api.js";
import { readMetrics } from "./catalog.js";
import { lookUpColumn } from "./column.js";
import { highlight } from "./highlight.js";
import { metricSelect, numberOption } from "./options.js";
import { pasteView } from "./paste.js";
import { field } from "./widgets.js";

/** @param {Context} context */
export async function matchView({ collection, signal: left }) {
  const metric = metricSelect(await readMetrics(left), "");
  const floor = numberOption({ step: "any", max: 1 });
  return pasteView(left, {
    action: "Match",
    label: "Texts, one on each line",
    placeholder: "Paste a column from a spreadsheet",
    promise: "Each line gets its best hit and a score, in a table to download.",
    options: [field("Metric", metric), field("Least score", floor)],
    run(text, signal, report) {
      const min_score = floor.value ? Number(floor.value) : undefined;
      const options = { metric: metric.value, min_score, limit: 1, include_spans: true };
      /** @param {string[]} queries */
      const lookUp = (queries) =>
        results("SearchService/BatchSearch", { collection: collection.name, queries, options }, signal);
      return lookUpColumn(text, "matches.csv", report, lookUp, (hit) => highlight(hit.text, hit.differences));
    },
  });
}

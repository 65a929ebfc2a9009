// Looks up each line of a pasted column, and shows the best hit beside it.

/** @import { Report } from "./outcome.js" */
/** @import { Hit, SearchResult } from "./types.js" */
import { el } from "./dom.js";
import { csvButton } from "./download.js";
import { count, duration, number } from "./format.js";
import { caveats, score, summary, table } from "./widgets.js";

const LINES_A_CALL = 500;

/**
 * Every line has a row, even a blank one, so that the download fits beside the column that it came from.
 * @param {string} text
 * @param {string} fileName
 * @param {Report} report
 * @param {(lines: string[]) => Promise<SearchResult[]>} lookUp
 * @param {(hit: Hit, line: string) => Node} mark Shows how a hit differs from its line.
 */
export async function lookUpColumn(text, fileName, report, lookUp, mark) {
  const lines = text.replace(/\n$/, "").split("\n");
  const started = performance.now();
  /** @type {SearchResult[]} */
  const found = [];
  for (let done = 0; done < lines.length; done += LINES_A_CALL) {
    if (lines.length > LINES_A_CALL) report(`${number(done)} of ${count(lines.length, "line")}`, done / lines.length);
    found.push(...(await lookUp(lines.slice(done, done + LINES_A_CALL))));
  }
  const rows = lines.map((line, index) => ({ line, hit: found[index].hits.at(0), exact: found[index].exact }));
  const facts = [
    el("strong", {}, `Hits for ${number(rows.filter(({ hit }) => hit).length)} of ${count(rows.length, "line")}`),
    duration(performance.now() - started),
    ...caveats({ exact: rows.every(({ exact }) => exact), more: false, stale: found.some(({ stale }) => stale) }),
  ];
  const cells = () => rows.map(({ line, hit, exact }) => [line, hit?.text, hit?.score, hit?.id, hit?.label, exact]);
  return [
    summary(facts, csvButton(fileName, ["query", "text", "score", "id", "label", "exact"], cells)),
    table("Best hits", rows, [
      ["Line", ({ line }) => line],
      ["Best hit", ({ line, hit }) => (hit ? mark(hit, line) : el("span", { class: "note" }, "none")), "term"],
      ["Label", ({ hit }) => hit?.label],
      ["Id", ({ hit }) => hit?.id, "id"],
      ["Score", ({ hit }) => hit && score(hit.score), "number"],
    ]),
  ];
}

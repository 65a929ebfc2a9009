// Aligns pasted sequences with a collection's.

/** @import { AlignResult, Context } from "./types.js" */
import { results } from "./api.js";
import { el } from "./dom.js";
import { csvButton } from "./download.js";
import { count, duration, words } from "./format.js";
import { pasteView } from "./paste.js";
import { tracks } from "./tracks.js";
import { caveat, caveats, empty, field, select, summary } from "./widgets.js";

const HEADER = ["query", "id", "query_start", "query_end", "start", "end", "strand", "identity", "score", "evalue"];
const MOST_DRAWN = 20;

/**
 * Reads FASTA, or bare letters.
 * @param {string} text
 */
function sequencesIn(text) {
  const [bare, ...entries] = text.trim().split(/^>/m);
  const named = entries.map((entry) => {
    const [header, ...lines] = entry.split("\n");
    return { id: header.trim().split(/\s/)[0], letters: lines.join("") };
  });
  const all = bare || named.length === 0 ? [{ id: "", letters: bare }, ...named] : named;
  return all.map(({ id, letters }) => ({ id, letters: letters.replace(/\s/g, "") }));
}

/** @param {AlignResult} result */
function drawn(result) {
  const facts = [
    el("strong", {}, result.query || "Query"),
    count(result.query_length, "letter"),
    count(result.hits.length, "hit"),
    ...caveats(result),
    result.capped && caveat("repeats passed over", "Repeats made the search pass over seeds or hits."),
  ];
  const nothing = () => empty("No alignments", "The exact mode misses nothing, but takes longer.");
  return el("section", { class: "aligned" }, summary(facts), result.hits.length > 0 ? tracks(result) : nothing());
}

/** @param {AlignResult} result */
function cellsOf({ query, hits }) {
  return hits.map(({ id, query_start, query_end, start, end, strand, identity, score, evalue }) => {
    return [query, id, query_start, query_end, start, end, words(strand, "STRAND_"), identity, score, evalue];
  });
}

/** @param {Context} context */
export function alignView({ collection, signal: left }) {
  const isText = collection.settings.alphabet === "ALPHABET_TEXT";
  const modes = ["ALIGN_MODE_SENSITIVE", "ALIGN_MODE_FAST", "ALIGN_MODE_EXACT"];
  const mode = select(modes.map((name) => [name, words(name, "ALIGN_MODE_")]));
  const limit = select(["10", "25", "100"], "25");
  return pasteView(left, {
    action: "Align",
    label: "Query",
    placeholder: isText ? "Paste a passage" : "Paste letters, or FASTA",
    promise: "The hits are drawn along the query. Open one to read its alignment.",
    style: isText ? undefined : "sequence",
    options: [field("Mode", mode), field("Hits", limit)],
    async run(text, signal) {
      const queries = isText ? [{ letters: text }] : sequencesIn(text);
      const options = { mode: mode.value, limit: Number(limit.value), include_rows: true };
      const started = performance.now();
      /** @type {AlignResult[]} */
      const found = await results("SequenceService/Align", { collection: collection.name, queries, options }, signal);
      const facts = [
        count(found.length, "query", "queries"),
        duration(performance.now() - started),
        found.length > MOST_DRAWN && `The first ${MOST_DRAWN} are drawn. The download has all.`,
      ];
      const download = csvButton("alignments.csv", HEADER, () => found.flatMap(cellsOf));
      return [summary(facts, download), ...found.slice(0, MOST_DRAWN).map(drawn)];
    },
  });
}

// Draws a query's alignments as bars along it. Places are shown from 1, with the end included.

/** @import { Alignment, AlignResult } from "./types.js" */
import { el, place } from "./dom.js";
import { number, percent } from "./format.js";

const BLOCK = 10;

/** @param {number} length */
function ruler(length) {
  const power = 10 ** Math.floor(Math.log10(Math.max(length / 5, 1)));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => length / size <= 5) ?? length;
  const ticks = [];
  // The last stretch is left for the query's length.
  for (let at = 0; at < length * 0.8; at += step)
    ticks.push(place(el("span", {}, number(at)), at / length, at / length));
  return el("div", { class: "ruler", "aria-hidden": "true" }, ticks, el("span", { class: "last" }, number(length)));
}

/**
 * The alignment's letters, in blocks that wrap to any width.
 * @param {Alignment} hit
 */
function letters({ rows, passage }) {
  const [query, marks, subject] = [rows.query, rows.marks, rows.subject].map((row) => Array.from(row));
  const blocks = [];
  for (let at = 0; at < marks.length; at += BLOCK) {
    /** @param {string[]} row */
    const cut = (row) => row.slice(at, at + BLOCK);
    const stored = cut(subject).map((letter, index) => (marks[at + index] === "|" ? letter : el("mark", {}, letter)));
    blocks.push(el("pre", {}, `${cut(query).join("")}\n${cut(marks).join("")}\n`, stored));
  }
  return el("div", { class: passage?.text ? "letters of-text" : "letters" }, blocks);
}

/** @param {Alignment} hit */
function details(hit) {
  const { passage } = hit;
  const facts = [
    `Query ${number(hit.query_start + 1)}–${number(hit.query_end)} (above)`,
    `stored ${number(hit.start + 1)}–${number(hit.end)} (below)`,
    hit.strand === "STRAND_MINUS" && "minus strand",
    `score ${number(hit.score)}`,
    typeof hit.evalue === "number" && `E-value ${hit.evalue.toPrecision(2)}`,
  ];
  return el(
    "div",
    { class: "record" },
    hit.description && el("p", {}, hit.description),
    el("p", { class: "note" }, facts.filter(Boolean).join(" · ")),
    passage?.text && el("p", {}, passage.before, el("mark", { class: "sure" }, passage.text), passage.after),
    letters(hit),
  );
}

/**
 * @param {Alignment} hit
 * @param {number} length
 */
function track(hit, length) {
  const isMinus = hit.strand === "STRAND_MINUS";
  const likeness = hit.identity >= 0.95 ? "high" : hit.identity >= 0.8 ? "middle" : "low";
  const bar = el("span", {
    class: `bar ${likeness} ${isMinus ? "minus" : "plus"}`,
    role: "img",
    "aria-label": `Query ${hit.query_start + 1} to ${hit.query_end}${isMinus ? ", minus strand" : ""}`,
  });
  const lane = el("span", { class: "lane" }, place(bar, hit.query_start / length, hit.query_end / length));
  const name = el("bdi", { class: "subject" }, hit.id);
  const box = el(
    "details",
    {},
    el("summary", { class: "track" }, name, lane, el("span", { class: "score" }, percent(hit.identity))),
  );
  box.addEventListener("toggle", () => box.append(details(hit)), { once: true });
  return box;
}

/** @param {AlignResult} result */
export function tracks({ hits, query_length }) {
  const scale = el(
    "div",
    { class: "track note" },
    el("span", {}, "Sequence"),
    ruler(query_length),
    el("span", {}, "Identity"),
  );
  return el(
    "div",
    { class: "tracks" },
    scale,
    hits.map((hit) => track(hit, query_length)),
  );
}

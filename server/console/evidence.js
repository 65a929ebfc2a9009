// Two records side by side, with what each column says of them.

/** @import { DoubtfulPair, LinkColumn, StoredRecord } from "./types.js" */
import { attributesOf } from "./catalog.js";
import { el } from "./dom.js";
import { contrast } from "./highlight.js";
import { weightBars } from "./weights.js";

/**
 * A record's values by column, as linkage reads them.
 * @param {StoredRecord} record
 */
function valuesOf(record) {
  /** @type {Map<string, string>} */
  const values = new Map();
  for (const [name, value] of [
    ...record.terms.map(({ field, text }) => [field || "text", text]),
    ...attributesOf(record),
  ]) {
    values.set(name, values.has(name) ? `${values.get(name)}; ${value}` : value);
  }
  return values;
}

/**
 * @param {DoubtfulPair} pair
 * @param {LinkColumn[]} columns
 */
export function evidenceTable({ left, right, verdict }, columns) {
  const sides = [valuesOf(left), valuesOf(right)];
  const bar = weightBars(verdict.evidence.map(({ weight }) => weight));
  /** @type {(name: string, read: string[], level: string, weight?: number) => Node} */
  const row = (name, read, level, weight) => {
    const [one, other] = sides.map((values) =>
      read
        .map((column) => values.get(column) ?? "")
        .join(" ")
        .trim(),
    );
    const isNear = weight !== undefined && !["same", "different"].includes(level);
    /** @type {(text: string, beside: string) => Node} */
    const cell = (text, beside) => el("td", { class: "term" }, isNear ? contrast(text, beside) : text);
    return el(
      "tr",
      {},
      el("th", { scope: "row" }, name),
      cell(one, other),
      cell(other, one),
      el("td", {}, el("span", { class: "badge" }, level)),
      el("td", {}, weight !== undefined && bar(weight)),
    );
  };
  /** @param {string} name */
  const readBy = (name) => columns.find((column) => column.name === name)?.left ?? [name];
  const compared = new Set(verdict.evidence.flatMap(({ column }) => readBy(column)));
  const others = [...new Set(sides.flatMap((values) => [...values.keys()]))].filter((name) => !compared.has(name));
  const rows = [
    ...verdict.evidence.map(({ column, level, weight }) =>
      row(column, readBy(column), level || "blank", level ? weight : undefined),
    ),
    ...others.map((name) => row(name, [name], "not compared")),
  ];
  const ids = [left, right].map(({ id }) => el("bdi", { class: "id" }, id));
  const headings = ["Column", ...ids, "Agreement", "Evidence, in bits"].map((name) => el("th", { scope: "col" }, name));
  return el(
    "table",
    { class: "evidence", "aria-label": "Evidence" },
    el("thead", {}, el("tr", {}, headings)),
    el("tbody", {}, rows),
  );
}

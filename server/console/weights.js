// Charts evidence in bits: for a match to the right of a line, and against it to the left.

/** @import { LinkColumn, LinkLevel } from "./types.js" */
import { el, place } from "./dom.js";
import { signed } from "./format.js";

/**
 * Gives a way to draw any of some weights, on one scale.
 * @param {number[]} weights
 */
export function weightBars(weights) {
  const reach = Math.max(1, ...weights.map(Math.abs));
  /** @param {number} weight */
  return (weight) => {
    const end = 0.5 + weight / reach / 2;
    const bar = place(el("span", { class: weight < 0 ? "against" : "for" }), Math.min(0.5, end), Math.max(0.5, end));
    return el("span", { class: "weight" }, el("span", { class: "axis" }, bar), el("span", {}, signed(weight)));
  };
}

/** @param {LinkColumn[]} columns */
export function weightChart(columns) {
  const bar = weightBars(columns.flatMap(({ levels }) => levels.map(({ weight }) => weight)));
  /** @param {number} share */
  const precisely = (share) => `${Number((share * 100).toPrecision(2))}%`;
  /** @param {LinkLevel} level */
  const row = ({ name, m, u, weight }) =>
    el(
      "li",
      { title: `${precisely(m)} of matches, and ${precisely(u)} of other pairs` },
      el("span", {}, name),
      bar(weight),
    );
  const charts = columns.map(({ name, kind, levels }) =>
    el(
      "figure",
      {},
      el("figcaption", {}, el("bdi", {}, name), el("span", { class: "badge" }, kind)),
      el("ul", {}, levels.map(row)),
    ),
  );
  return el("div", { class: "weights" }, charts);
}

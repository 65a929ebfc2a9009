// Small parts that the views share.

/** @import { Attributes, Child } from "./dom.js" */
import { el, place } from "./dom.js";
import { number } from "./format.js";

let fields = 0;

/**
 * A control under its label.
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  control.id = `field-${fields++}`;
  return el("div", { class: "field" }, el("label", { for: control.id }, label), control);
}

/**
 * @param {string} label
 * @param {HTMLInputElement} box
 */
export const tick = (label, box) => el("label", { class: "tick" }, box, label);

/**
 * @param {(string | [value: string, label: string])[]} choices
 * @param {string | null} [chosen]
 * @param {Attributes} [attributes]
 */
export function select(choices, chosen, attributes) {
  const options = choices.map((choice) => {
    const [value, label] = typeof choice === "string" ? [choice, choice] : choice;
    return el("option", { value, selected: value === chosen }, label);
  });
  return el("select", attributes, options);
}

/**
 * @param {Child | Child[]} label
 * @param {() => unknown} onclick
 * @param {Attributes} [attributes]
 */
export const button = (label, onclick, attributes) => el("button", { type: "button", onclick, ...attributes }, label);

/**
 * What stands where there is nothing to show.
 * @param {string} title
 * @param {Child | Child[]} advice
 * @param {...Child} actions
 */
export function empty(title, advice, ...actions) {
  const row = actions.some(Boolean) && el("div", { class: "actions" }, actions);
  return el("div", { class: "empty" }, el("h2", {}, title), el("p", {}, advice), row);
}

/**
 * @param {string} label
 * @param {string} meaning
 */
export const caveat = (label, meaning) => el("span", { class: "badge warn", title: meaning }, label);

/**
 * The marks of a reply that may have left something out.
 * @param {{exact: boolean, more: boolean, stale?: boolean}} result
 */
export const caveats = ({ exact, more, stale }) => [
  stale && caveat("stale", "This node is out of touch with its cluster, so the latest writes may be missing."),
  !exact && caveat("not exact", "It comes from a shortlist, so a better hit may have been missed."),
  more && el("span", { class: "badge", title: "The limit cut off further hits." }, "has more"),
];

/**
 * The line over a result: what was found, and what can be done with it.
 * @param {Child[]} facts
 * @param {...Child} actions
 */
export function summary(facts, ...actions) {
  const said = facts.map((fact) => (typeof fact === "string" ? el("span", {}, fact) : fact));
  const row = actions.some(Boolean) && el("div", { class: "actions" }, actions);
  return el("div", { class: "summary" }, el("p", { role: "status" }, said), row);
}

/** @param {number} value From 0 to 1. */
export function score(value) {
  const meter = el("span", { class: "meter" }, place(el("span"), 0, value));
  return el("span", { class: "score" }, meter, value.toFixed(3));
}

/**
 * A table of the first few items, which says so if there are more.
 * @template Item
 * @param {string} label
 * @param {Item[]} items
 * @param {[heading: string, cell: (item: Item) => Child | Child[], style?: string][]} columns
 * @param {number} [most]
 */
export function table(label, items, columns, most = 200) {
  const headings = columns.map(([heading, , style]) => el("th", { scope: "col", class: style }, heading));
  /** @param {Item} item */
  const cells = (item) =>
    columns.map(([name, cell, style]) => el("td", { class: style, "data-name": name }, cell(item)));
  const rows = items.slice(0, most).map((item) => el("tr", {}, cells(item)));
  return el(
    "div",
    { class: "table" },
    el("table", { "aria-label": label }, el("thead", {}, el("tr", {}, headings)), el("tbody", {}, rows)),
    items.length > most && el("p", { class: "note" }, `These are the first ${most} of ${number(items.length)} rows.`),
  );
}

/**
 * Opens a modal form, which is removed when it closes.
 * @param {string} title
 * @param {(close: () => void) => Child[]} content
 */
export function dialog(title, content) {
  const box = el("dialog", { "aria-label": title, onclose: ({ target }) => target.remove() }, el("h2", {}, title));
  box.append(
    el(
      "div",
      { class: "stack" },
      content(() => box.close()),
    ),
  );
  document.body.append(box);
  box.showModal();
}

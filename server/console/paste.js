// The form of the views that work on pasted text.

/** @import { Child } from "./dom.js" */
/** @import { Report } from "./outcome.js" */
import { el } from "./dom.js";
import { Outcome } from "./outcome.js";
import { empty, field } from "./widgets.js";

/** What was pasted in each view, so that it outlasts a change of view or of collection. */
const drafts = new Map();

/**
 * @typedef {object} Task
 * @property {string} action The button's label.
 * @property {string} label The text's label.
 * @property {string} placeholder
 * @property {string} promise What the result will be.
 * @property {string} [style] The text's class.
 * @property {Child[]} options
 * @property {(text: string, signal: AbortSignal, report: Report) => Promise<Child[]>} run
 */

/**
 * @param {AbortSignal} left
 * @param {Task} task
 */
export function pasteView(left, { action, label, placeholder, promise, options, style, run }) {
  const outcome = new Outcome(left, el("section", { class: "card", "aria-label": "Result" }));
  const text = el("textarea", {
    class: style,
    rows: 5,
    required: true,
    spellcheck: "false",
    placeholder,
    "data-first": true,
    oninput: ({ target }) => drafts.set(action, target.value),
    onkeydown: (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
    },
  });
  text.value = drafts.get(action) ?? "";
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    outcome.run((signal, report) => run(text.value, signal, report));
  };
  const submit = el("div", { class: "end" }, el("button", { class: "primary", title: "Ctrl+Enter" }, action));
  const form = el(
    "form",
    { class: "stack", onsubmit },
    field(label, text),
    el("div", { class: "options" }, options, submit),
  );
  outcome.show(empty("Nothing here yet", promise));
  return [form, outcome.element];
}

// A part of the page that shows the result of the latest request: loading, failed or done.

/** @import { Child } from "./dom.js" */
import { hasCode } from "./api.js";
import { el, fill } from "./dom.js";
import { askForKey } from "./key.js";
import { button } from "./widgets.js";

/**
 * @param {unknown} error
 * @param {() => unknown} [retry]
 */
export function failure(error, retry) {
  const needsKey = hasCode(error, "UNAUTHENTICATED") || hasCode(error, "PERMISSION_DENIED");
  const mayPass = ["UNAVAILABLE", "RESOURCE_EXHAUSTED", "UNKNOWN"].some((code) => hasCode(error, code));
  return el(
    "div",
    { class: "failure", role: "alert" },
    el("p", {}, error instanceof Error ? error.message : String(error)),
    needsKey && button("Enter a key", askForKey),
    mayPass && retry && button("Try again", retry),
  );
}

/** @typedef {(label: string, share?: number) => void} Report Shows progress. With no share, its end is not known. */

export class Outcome {
  #latest = new AbortController();

  /**
   * @param {AbortSignal} [left] Ends any request when the user leaves the view.
   * @param {HTMLElement} [element]
   */
  constructor(left, element = el("div")) {
    this.element = element;
    element.classList.add("outcome");
    left?.addEventListener("abort", () => this.#latest.abort());
  }

  /**
   * Shows something at once, in place of any reply that is on its way.
   * @param {...(Child | Child[])} content
   */
  show(...content) {
    this.#latest.abort();
    this.element.removeAttribute("aria-busy");
    fill(this.element, ...content);
  }

  /**
   * Shows what `work` gives, unless newer work has started by then. The old content stays meanwhile, so nothing flickers.
   * @param {(signal: AbortSignal, report: Report) => Promise<Child | Child[]>} work
   */
  async run(work) {
    this.#latest.abort();
    const { signal } = (this.#latest = new AbortController());
    this.element.setAttribute("aria-busy", "true");
    /** @type {Report} */
    const report = (label, share) => {
      const bar = el("progress", { value: share, "aria-label": label });
      if (!signal.aborted) fill(this.element, el("div", { class: "progress" }, el("p", {}, label), bar));
    };
    const content = await work(signal, report).catch((error) => failure(error, () => this.run(work)));
    if (signal.aborted) return;
    this.element.removeAttribute("aria-busy");
    fill(this.element, content);
  }
}

// Takes a person through the doubtful pairs. Each verdict goes to the server at once.

/** @import { DoubtfulPair, LinkColumn } from "./types.js" */
import { call } from "./api.js";
import { el, fill } from "./dom.js";
import { csvButton } from "./download.js";
import { evidenceTable } from "./evidence.js";
import { count, number, percent, signed } from "./format.js";
import { failure } from "./outcome.js";
import { button, empty, summary } from "./widgets.js";

export class Review {
  element = el("section", { class: "card review", tabindex: 0, "aria-label": "Review", "data-first": true });
  /** @type {(DoubtfulPair & {same?: boolean})[]} */
  #pairs = [];
  /** The pair in view. Past the last one is the end. */
  #at = 0;
  /** Where the next page of pairs starts, or empty after the last. */
  #next = "";
  #isBusy = false;

  /**
   * @param {string} collection
   * @param {LinkColumn[]} columns
   * @param {AbortSignal} signal
   */
  constructor(collection, columns, signal) {
    this.collection = collection;
    this.columns = columns;
    this.signal = signal;
    /** @type {{label: string, key: string, hint: string, act: () => Promise<void>}[]} */
    this.commands = [
      { label: "Back", key: "ArrowLeft", hint: "←", act: () => this.#move(-1) },
      { label: "Not the same", key: "n", hint: "N", act: () => this.#judge(false) },
      { label: "The same", key: "y", hint: "Y", act: () => this.#judge(true) },
      { label: "Skip", key: "ArrowRight", hint: "→", act: () => this.#move(1) },
    ];
  }

  async start() {
    await this.#readPage();
    this.#draw();
    addEventListener("keydown", (event) => this.#press(event), { signal: this.signal });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const isTyping = event.target instanceof Element && event.target.closest("input, select, textarea, dialog");
    const command = this.commands.find(({ key }) => key.toLowerCase() === event.key.toLowerCase());
    // A key that is held down must not judge pairs that nobody has seen.
    if (!command || isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    this.#perform(command.act);
  }

  /** @param {() => Promise<void>} act */
  async #perform(act) {
    if (this.#isBusy) return;
    this.#isBusy = true;
    const problem = await act().then(() => undefined, failure);
    this.#isBusy = false;
    this.#draw(problem);
    this.element.focus({ preventScroll: true });
  }

  async #readPage() {
    do {
      const request = { collection: this.collection, after: this.#next };
      const { pairs, next } = await call("EntityService/ListReviews", request, this.signal);
      this.#pairs.push(...pairs);
      this.#next = next;
    } while (this.#next && this.#at + 1 >= this.#pairs.length);
  }

  /** @param {number} step */
  async #move(step) {
    if (this.#next && this.#at + step >= this.#pairs.length) await this.#readPage();
    this.#at = Math.max(0, Math.min(this.#at + step, this.#pairs.length));
  }

  /** @param {boolean} same */
  async #judge(same) {
    const pair = this.#pairs.at(this.#at);
    if (!pair) return;
    const ids = { collection: this.collection, left: pair.left.id, right: pair.right.id };
    /** @param {string} judgement */
    const say = (judgement) => call("EntityService/JudgeRecords", { ...ids, judgement });
    // The server refuses a verdict that contradicts one that stands.
    if (pair.same === !same) {
      await say("JUDGEMENT_WITHDRAW");
      pair.same = undefined;
    }
    await say(same ? "JUDGEMENT_SAME" : "JUDGEMENT_NOT_SAME");
    pair.same = same;
    await this.#move(1);
  }

  /** @param {Node} [problem] */
  #draw(problem) {
    if (this.#pairs.length === 0) {
      return fill(
        this.element,
        empty("No pairs to review", "The model is in doubt of no pair that is still unsettled."),
      );
    }
    const pair = this.#pairs.at(this.#at);
    const judged = this.#pairs.filter(({ same }) => same !== undefined);
    const labels = () => judged.map(({ left, right, same }) => [left.id, right.id, same ? "yes" : "no"]);
    const download =
      judged.length > 0 && csvButton("labels.csv", ["left", "right", "same"], labels, "Download the labels");
    const facts = pair
      ? [
          el("strong", {}, `Pair ${number(this.#at + 1)} of ${number(this.#pairs.length)}${this.#next && " or more"}`),
          `${percent(pair.verdict.probability)} likely the same`,
          `${signed(pair.verdict.weight)} bits`,
          pair.same !== undefined &&
            el("span", { class: "badge good" }, pair.same ? "judged the same" : "judged not the same"),
        ]
      : [
          el("strong", {}, `${count(judged.length, "verdict")} stored`),
          `${number(this.#pairs.length - judged.length)} skipped`,
        ];
    const buttons = this.commands.map(({ label, key, hint, act }) =>
      button([label, el("kbd", { "aria-hidden": "true" }, hint)], () => this.#perform(act), {
        "aria-keyshortcuts": key,
        class: key.length === 1 ? `verdict-${key}` : "quiet",
        disabled: key === "ArrowLeft" ? this.#at === 0 : !pair,
      }),
    );
    fill(
      this.element,
      summary(facts, download),
      pair ? evidenceTable(pair, this.columns) : empty("That was the last pair", "Go back to change a verdict."),
      problem,
      el("div", { class: "actions verdicts" }, buttons),
    );
  }
}

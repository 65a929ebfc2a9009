// Search as you type, with a column for each metric.

/** @import { Context, Metric, SearchResult } from "./types.js" */
import { results } from "./api.js";
import { readMetrics } from "./catalog.js";
import { el, fill } from "./dom.js";
import { Filters } from "./filters.js";
import { count, duration } from "./format.js";
import { hitList } from "./hits.js";
import { metricSelect, numberOption, PREFIX, summaryOf } from "./options.js";
import { Outcome } from "./outcome.js";
import { remember } from "./route.js";
import { button, caveats, empty, field, select, summary } from "./widgets.js";

/** What "Add a metric" offers, in turn. There are as many columns at most. */
const SUGGESTED = ["", PREFIX, "jaro-winkler", "double-metaphone"];
const TYPING_PAUSE_MS = 40;

/**
 * @param {SearchResult} result
 * @param {number} roundTrip In milliseconds.
 */
function facts(result, roundTrip) {
  const searching = result.explain.stages.reduce((sum, stage) => sum + stage.elapsed_micros, 0) / 1000;
  const time = el("span", { title: `In the server. The round trip took ${duration(roundTrip)}.` }, duration(searching));
  return summary([el("strong", {}, count(result.hits.length, "hit")), time, ...caveats(result)]);
}

class Search {
  /** @type {{metric: HTMLSelectElement, about: HTMLElement, outcome: Outcome, element: HTMLElement}[]} */
  columns = [];
  board = el("div", { class: "columns" });
  pause = 0;

  /**
   * @param {Context} context
   * @param {Metric[]} metrics
   */
  constructor(context, metrics) {
    const { collection, params, signal } = context;
    this.context = context;
    this.metrics = metrics;
    const oninput = () => {
      clearTimeout(this.pause);
      this.pause = window.setTimeout(() => signal.aborted || this.update(), TYPING_PAUSE_MS);
    };
    this.query = el("input", {
      type: "search",
      class: "query",
      value: params.get("q") ?? "",
      placeholder: `Search ${count(collection.terms, "term")}`,
      "aria-label": "Query",
      "data-first": true,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      oninput,
    });
    this.limit = select(["5", "10", "25", "100"], params.get("limit") ?? "10", { oninput });
    this.edits = numberOption({ step: 1, value: params.get("max_edits") ?? "", oninput });
    this.floor = numberOption({ step: 0.05, max: 1, value: params.get("min_score") ?? "", oninput });
    this.filters = new Filters(collection, params, () => this.update());
    this.adder = button("Add a metric", () => this.addSuggested());
    const chosen = params.has("metric") ? params.getAll("metric") : SUGGESTED.slice(0, 2);
    for (const metric of chosen.slice(0, SUGGESTED.length)) this.addColumn(metric);
  }

  draw() {
    this.update();
    const options = [field("Hits", this.limit), field("Most edits", this.edits), field("Least score", this.floor)];
    const row = el("div", { class: "options" }, options, this.filters.form, el("div", { class: "end" }, this.adder));
    // On a phone they would push the hits under the keyboard.
    const open = !matchMedia("(max-width: 40rem)").matches;
    const folded = el("details", { class: "more on-phones", open }, el("summary", {}, "Options and filters"), row);
    return [el("div", { class: "stack", role: "search" }, this.query, folded, this.filters.chips), this.board];
  }

  addSuggested() {
    const unused = SUGGESTED.find((name) => this.columns.every(({ metric }) => metric.value !== name));
    this.addColumn(unused ?? "").focus();
    this.update();
  }

  /** @param {string} name */
  addColumn(name) {
    const metric = metricSelect(this.metrics, name, { "aria-label": "Metric", onchange: () => this.update() });
    const remove = () => {
      outcome.show();
      element.remove();
      this.columns = this.columns.filter((column) => column.element !== element);
      this.update();
      this.adder.focus();
    };
    const closer = button("×", remove, { class: "quiet close", "aria-label": "Remove this metric" });
    const [about, outcome] = [el("p", { class: "note" }), new Outcome(this.context.signal)];
    const element = el("section", { class: "card column" }, el("header", {}, metric, closer, about), outcome.element);
    this.columns.push({ metric, about, outcome, element });
    this.board.append(element);
    return metric;
  }

  update() {
    this.adder.disabled = this.columns.length === SUGGESTED.length;
    this.save();
    for (const { metric, about, outcome } of this.columns) {
      fill(about, summaryOf(this.metrics, metric.value));
      if (this.query.value.trim()) outcome.run((signal) => this.search(metric.value, signal));
      else
        outcome.show(
          empty("Start typing", ["Hits come as you type, with what differs ", el("mark", {}, "marked"), "."]),
        );
    }
  }

  save() {
    const { params } = this.context;
    const controls = { q: this.query, limit: this.limit, max_edits: this.edits, min_score: this.floor };
    for (const [name, { value }] of Object.entries(controls)) {
      if (value) params.set(name, value);
      else params.delete(name);
    }
    params.delete("metric");
    for (const { metric } of this.columns) params.append("metric", metric.value);
    remember(params);
  }

  /**
   * @param {string} metric
   * @param {AbortSignal} signal
   */
  async search(metric, signal) {
    const options = {
      metric,
      limit: Number(this.limit.value),
      max_edits: this.edits.value ? Number(this.edits.value) : undefined,
      min_score: this.floor.value ? Number(this.floor.value) : undefined,
      ...this.filters.options(),
      explain: true,
      include_spans: true,
      include_records: true,
    };
    const request = { collection: this.context.collection.name, query: this.query.value, options };
    const started = performance.now();
    /** @type {SearchResult[]} */
    const [result] = await results("SearchService/StreamSearch", request, signal);
    return [
      facts(result, performance.now() - started),
      result.hits.length > 0
        ? hitList(result.hits, (name, value) => this.filters.addAttribute(name, value))
        : empty("Nothing is near enough", "Try another metric, or fewer conditions."),
    ];
  }
}

/** @param {Context} context */
export async function searchView(context) {
  const metrics = await readMetrics(context.signal);
  return new Search(context, metrics).draw();
}

// The controls that say how a file is to be read.

import { el, fill } from "./dom.js";
import { field, select, tick } from "./widgets.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const NAMES = new RegExp(String.raw`(\w+ from|among) (${QUOTED}(?:, ${QUOTED})*)`, "g");

/** @param {string} quoted */
function unquote(quoted) {
  return quoted.slice(1, -1).replace(/\\(?:u\{(\w+)\}|(.))/g, (_, code, /** @type {string} */ letter) => {
    return code ? String.fromCodePoint(parseInt(code, 16)) : ({ t: "\t", n: "\n", r: "\r" }[letter] ?? letter);
  });
}

/**
 * The columns that the server names, as in `id from "a"; text from "b", "c"` or `among "a", "b"`.
 * @param {string} sentence
 */
function columnsIn(sentence) {
  return [...sentence.matchAll(NAMES)].flatMap(([, role, names]) =>
    [...names.matchAll(new RegExp(QUOTED, "g"))].map(([name]) => ({
      name: unquote(name),
      isText: role === "text from",
    })),
  );
}

export class Reading {
  #columns = el("div", { class: "options" });
  #hasColumns = false;
  /** Until the user ticks a box, the ticks only show the server's own choice. */
  #choseText = false;

  /** @param {() => void} changed */
  constructor(changed) {
    /** @type {(label: string, name: string, placeholder: string) => Node} */
    const option = (label, name, placeholder) => field(label, el("input", { name, placeholder, size: 14 }));
    /** @type {[string, string][]} */
    const kinds = [
      ["", "by the file"],
      ["RECORD_KIND_TEXT", "terms"],
      ["RECORD_KIND_SEQUENCE", "sequences or long texts"],
    ];
    const rare = [
      field("Holds", select(kinds, "", { name: "kind" })),
      option("Format", "format", "such as csv"),
      option("Encoding", "encoding", "such as latin1"),
      option("Sheet", "sheet", "the first"),
      option("Missing header", "header", "such as id,text"),
      tick("Skip bad rows", el("input", { type: "checkbox", name: "skip_bad", value: "true" })),
    ];
    /** @param {{target: HTMLInputElement}} event */
    const onchange = ({ target }) => {
      if (target.name === "text") this.#choseText = true;
      if (["format", "encoding", "sheet", "header"].includes(target.name)) this.#forgetColumns();
      changed();
    };
    this.more = el(
      "details",
      { class: "more" },
      el("summary", {}, "More options"),
      el("div", { class: "options" }, rare),
    );
    this.element = el(
      "form",
      { class: "stack", onchange, onsubmit: (event) => event.preventDefault() },
      this.#columns,
      this.more,
    );
  }

  #forgetColumns() {
    fill(this.#columns);
    this.#hasColumns = this.#choseText = false;
  }

  /**
   * Offers the columns that a preview, or its failure, has named.
   * @param {string} sentence
   */
  offerColumns(sentence) {
    const columns = columnsIn(sentence);
    const names = [...new Set(columns.map(({ name }) => name))];
    if (this.#hasColumns || names.length < 2) return;
    this.#hasColumns = true;
    const boxes = names.map((value) => {
      const checked = columns.some(({ name, isText }) => name === value && isText);
      return tick(value, el("input", { type: "checkbox", name: "text", value, checked }));
    });
    const id = field("Column of ids", select([["", "automatic"], ...names], "", { name: "id" }));
    fill(this.#columns, id, el("fieldset", {}, el("legend", {}, "Columns to search"), boxes));
  }

  /** The choices, as the upload's parameters. */
  options() {
    const options = new URLSearchParams();
    for (const [name, entry] of new FormData(this.element)) {
      if (entry === "" || (name === "text" && !this.#choseText)) continue;
      const values =
        name === "header"
          ? String(entry)
              .split(",")
              .map((part) => part.trim())
          : [String(entry)];
      for (const value of values) options.append(name, value);
    }
    return options;
  }
}

// Narrows a search to some attributes, fields and languages. They are kept among the address's parameters.

/** @import { Collection } from "./types.js" */
import { isOwn } from "./catalog.js";
import { el, fill } from "./dom.js";
import { button, field, select } from "./widgets.js";

export class Filters {
  chips = el("div", { class: "chips" });

  /**
   * @param {Collection} collection
   * @param {URLSearchParams} params
   * @param {() => void} changed
   */
  constructor(collection, params, changed) {
    this.params = params;
    this.changed = changed;
    this.form = [
      this.#oneOf("Field", "field", collection.fields.filter(Boolean)),
      this.#oneOf("Language", "language", collection.languages.filter(Boolean)),
      this.#attribute(collection.attributes.filter(isOwn)),
    ];
    this.#drawChips();
  }

  /** The filters as `SearchOptions` has them. */
  options() {
    const filters = this.params.getAll("filter").map((filter) => {
      const [name, ...value] = filter.split("=");
      return { name: decodeName(name), value: value.join("=") };
    });
    return { filters, fields: this.params.getAll("field"), languages: this.params.getAll("language") };
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  addAttribute(name, value) {
    this.#add("filter", `${encodeName(name)}=${value}`);
  }

  /**
   * @param {string} kind
   * @param {string} value
   */
  #add(kind, value) {
    if (!this.params.has(kind, value)) this.params.append(kind, value);
    this.#drawChips();
    this.changed();
  }

  #drawChips() {
    /** @type {(kind: string, value: string) => Node} */
    const chip = (kind, value) => {
      const label =
        kind === "filter" ? value.replace(/^([^=]*)=/, (_, name) => `${decodeName(name)}: `) : `${kind}: ${value}`;
      const remove = () => {
        this.params.delete(kind, value);
        this.#drawChips();
        this.changed();
      };
      return button([el("bdi", {}, label), " ×"], remove, {
        class: "chip on",
        "aria-label": `Remove the filter ${label}`,
      });
    };
    const kinds = ["field", "language", "filter"];
    fill(
      this.chips,
      kinds.flatMap((kind) => this.params.getAll(kind).map((value) => chip(kind, value))),
    );
  }

  /**
   * @param {string} label
   * @param {string} kind
   * @param {string[]} names
   */
  #oneOf(label, kind, names) {
    const onchange = () => {
      this.#add(kind, choice.value);
      choice.value = "";
    };
    const choice = select([["", "add…"], ...names], "", { onchange });
    return names.length > 1 && field(label, choice);
  }

  /** @param {string[]} names */
  #attribute(names) {
    const name = select(names);
    const value = el("input", { required: true, size: 12, placeholder: "value", "aria-label": "Filter’s value" });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      this.addAttribute(name.value, value.value);
      value.value = "";
    };
    return names.length > 0 && el("form", { onsubmit }, field("Filter by", name), value, el("button", {}, "Filter"));
  }
}

// The first "=" ends a filter's name, so one within the name is escaped.

/** @param {string} name */
const encodeName = (name) => name.replaceAll("%", "%25").replaceAll("=", "%3D");

/** @param {string} name */
const decodeName = (name) => name.replaceAll("%3D", "=").replaceAll("%25", "%");

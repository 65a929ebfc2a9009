// Previews a file, and loads it.

/** @import { Catalog } from "./catalog.js" */
/** @import { Report } from "./outcome.js" */
/** @import { Uploaded } from "./types.js" */
import { hasCode, upload } from "./api.js";
import { el, fill } from "./dom.js";
import { chooseButton, offeredFiles } from "./files.js";
import { bytes, count, duration } from "./format.js";
import { Outcome } from "./outcome.js";
import { previewTable, remarks } from "./preview.js";
import { Reading } from "./reading.js";
import { address, go } from "./route.js";
import { button, empty, field, select } from "./widgets.js";

const PREVIEW_RECORDS = 8;
const HEAD_BYTES = 2 ** 20;

/**
 * A collection's name from a file's.
 * @param {File} file
 */
const nameFor = ({ name }) =>
  name
    .split(".")[0]
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "")
    .toLowerCase()
    .slice(0, 40) || "data";

/**
 * The whole lines at the start of a large file, or nothing for a small one.
 * @param {File} file
 */
async function headOf(file) {
  const unreadable = () => Promise.reject(new Error(`${file.name} cannot be read. If it is a folder, zip it first.`));
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer().catch(unreadable));
  const end = head.lastIndexOf("\n".charCodeAt(0)) + 1;
  return file.size > HEAD_BYTES && end > 0 ? file.slice(0, end) : undefined;
}

class Load {
  reading = new Reading(() => this.preview());
  mode = select([
    ["false", "Add to it, replacing equal ids"],
    ["true", "Replace all of it"],
  ]);
  modeField = field("It exists already", this.mode);
  submit = el("button", { class: "primary", "data-first": true }, "Load");
  controls = el("fieldset", { class: "card file" });

  /**
   * @param {File} file
   * @param {Catalog} catalog
   * @param {AbortSignal} left
   */
  constructor(file, { collections }, left) {
    this.file = file;
    this.outcome = new Outcome(left, el("section", { class: "card", "aria-label": "Result" }));
    const oninput = () => {
      this.modeField.hidden = collections.every(({ name }) => name !== this.name.value);
    };
    this.name = el("input", { value: nameFor(file), required: true, oninput });
    oninput();
  }

  draw() {
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      this.outcome.run((signal, report) => this.store(signal, report));
    };
    const about = el("div", {}, el("h2", {}, this.file.name), el("p", { class: "note" }, bytes(this.file.size)));
    const target = [field("Into the collection", this.name), this.modeField, el("div", { class: "end" }, this.submit)];
    const form = el("form", { class: "options", onsubmit }, target);
    this.preview();
    fill(this.controls, el("div", { class: "heading" }, about, chooseButton("")), form, this.reading.element);
    return [this.controls, this.outcome.element];
  }

  /**
   * @param {Blob} body
   * @param {Record<string, string>} more
   * @param {AbortSignal} signal
   * @param {Report} report
   * @returns {Promise<Uploaded>}
   */
  send(body, more, signal, report) {
    const replace = this.modeField.hidden ? "false" : this.mode.value;
    const options = new URLSearchParams([
      ...this.reading.options(),
      ...Object.entries({ file_name: this.file.name, replace, ...more }),
    ]);
    /** @param {number} share */
    const onProgress = (share) => {
      if (share < 1) report(`Sent ${bytes(share * body.size)} of ${bytes(body.size)}`, share);
      else report(more.preview_records ? "Reading the file" : "Reading and indexing");
    };
    onProgress(0);
    return upload(this.name.value || "preview", body, options, { signal, onProgress });
  }

  preview() {
    this.outcome.run(async (signal, report) => {
      /** @param {Blob} body */
      const read = (body) => this.send(body, { preview_records: String(PREVIEW_RECORDS) }, signal, report);
      const head = await headOf(this.file);
      // An archive or a workbook cannot be read from its start alone.
      const reading = head ? read(head).catch(() => read(this.file)) : read(this.file);
      const reply = await reading.catch((error) => {
        this.reading.offerColumns(error.message);
        if (/which column holds the text/.test(error.message)) return;
        // The cure for a file that was misread is most often among these.
        if (hasCode(error, "INVALID_ARGUMENT")) this.reading.more.open = true;
        throw error;
      });
      if (!reply) return empty("Which columns hold the text?", "Tick those to search. The others become attributes.");
      if (reply.inputs.length === 1) this.reading.offerColumns(reply.inputs[0].layout);
      return previewTable(reply);
    });
  }

  /**
   * @param {AbortSignal} signal
   * @param {Report} report
   */
  async store(signal, report) {
    const started = performance.now();
    const collection = this.name.value;
    const sending = this.send(this.file, {}, signal, report);
    // A change to any control would start a preview in the load's place. Not sooner, as a disabled form reads as empty.
    this.controls.disabled = true;
    const reply = await sending.finally(() => (this.controls.disabled = false));
    this.controls.hidden = true;
    const { records, terms, letters } = reply.loaded;
    const isText = reply.alphabet === "ALPHABET_UNSPECIFIED";
    const size = isText ? count(terms, "term") : count(letters, "letter");
    const next = button(
      isText ? "Search it" : "Align with it",
      () => go(address(isText ? "search" : "align", { collection })),
      { class: "primary" },
    );
    requestAnimationFrame(() => next.focus());
    const said = `${count(records, "record")} with ${size}, in ${duration(performance.now() - started)}.`;
    return [empty(`Loaded into ${collection}`, said, next, chooseButton("")), remarks(reply)];
  }
}

/**
 * @param {Catalog} catalog
 * @param {AbortSignal} left
 */
export function loadView(catalog, left) {
  const files = offeredFiles();
  if (files.length === 1) return new Load(files[0], catalog, left).draw();
  const advice = "Drop one file on this page. To load several together, or a folder, zip them first.";
  return [empty(files.length > 0 ? "One file at a time" : "No file yet", advice, chooseButton())];
}

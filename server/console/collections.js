// The collections, with their sizes.

/** @import { Catalog } from "./catalog.js" */
/** @import { Collection } from "./types.js" */
import { call } from "./api.js";
import { isOwn, kindOf } from "./catalog.js";
import { el } from "./dom.js";
import { bytes, count, number } from "./format.js";
import { failure, Outcome } from "./outcome.js";
import { address, redraw } from "./route.js";
import { button, dialog, summary, table } from "./widgets.js";

/** @type {Record<string, string>} */
const SEQUENCES = { ALPHABET_DNA: "DNA", ALPHABET_PROTEIN: "protein", ALPHABET_TEXT: "long texts" };

/** @param {Collection} collection */
function confirmDrop({ name, records }) {
  dialog(`Drop ${name}?`, (close) => {
    const outcome = new Outcome();
    const drop = async () => {
      await call("CollectionService/DropCollection", { collection: name });
      close();
      redraw();
      return null;
    };
    const choices = [button("Keep it", close), button("Drop it", () => outcome.run(drop), { class: "danger" })];
    const warning = `This removes the collection and its ${count(records, "record")} for good.`;
    return [el("p", {}, warning), el("div", { class: "actions" }, choices), outcome.element];
  });
}

/** @param {Collection} collection */
function title(collection) {
  const { name, releases, fields, attributes, languages } = collection;
  const lists = {
    releases: releases.map((release) => `${release.name} ${release.version}`.trim()),
    fields: fields.filter(Boolean),
    attributes: attributes.filter(isOwn),
    languages: languages.filter(Boolean),
  };
  const notes = Object.entries(lists).flatMap(([label, list]) => (list.length ? [`${label}: ${list.join(", ")}`] : []));
  const href = address(kindOf(collection) === "terms" ? "search" : "align", { collection: name });
  return [el("a", { href, class: "name" }, name), notes.length > 0 && el("p", { class: "note" }, notes.join(" · "))];
}

/** @param {Collection} each */
const contents = (each) => (kindOf(each) === "terms" ? count(each.terms, "term") : count(each.letters, "letter"));

/** @param {Collection} each */
const dropButton = (each) =>
  button("Drop", () => confirmDrop(each), { class: "quiet", "aria-label": `Drop ${each.name}` });

/** @param {Catalog} catalog */
export function collectionsView({ collections, problems }) {
  /** @param {"records" | "disk_bytes"} size */
  const total = (size) => collections.reduce((sum, collection) => sum + collection[size], 0);
  return [
    ...problems.map((problem) => failure(problem)),
    el(
      "section",
      { class: "card" },
      summary([count(collections.length, "collection"), count(total("records"), "record"), bytes(total("disk_bytes"))]),
      table(
        "Collections",
        collections,
        [
          ["Name", title],
          ["Holds", ({ settings }) => el("span", { class: "badge" }, SEQUENCES[settings.alphabet] ?? "terms")],
          ["Records", ({ records }) => number(records), "number"],
          ["Size", contents, "number"],
          ["On disk", ({ disk_bytes }) => bytes(disk_bytes), "number"],
          ["Actions", dropButton, "number"],
        ],
        Infinity,
      ),
    ),
  ];
}

// Draws the view that the address names.

/** @import { Catalog } from "./catalog.js" */
/** @import { Child } from "./dom.js" */
/** @import { Context } from "./types.js" */
import { alignView } from "./align.js";
import { annotateView } from "./annotate.js";
import { hasCode } from "./api.js";
import { kindOf, readCatalog } from "./catalog.js";
import { collectionsView } from "./collections.js";
import { correctView } from "./correct.js";
import { el, fill, part } from "./dom.js";
import { acceptDrops, chooseButton } from "./files.js";
import { askForKey, locked } from "./key.js";
import { linkView } from "./link.js";
import { loadView } from "./load.js";
import { matchView } from "./match.js";
import { Outcome } from "./outcome.js";
import { address, currentRoute, go } from "./route.js";
import { searchView } from "./search.js";
import { welcome } from "./welcome.js";
import { empty, field, select } from "./widgets.js";

/** @typedef {(context: Context) => Child[] | Promise<Child[]>} Draw */

/** @type {[name: string, title: string, lead: string, draw: Draw][]} */
const TOOLS = [
  ["search", "Search", "Find what is spelled almost right, and compare metrics.", searchView],
  ["match", "Match", "Paste a column, and get the nearest record for each line.", matchView],
  ["correct", "Correct", "Mend spelling and OCR errors, with a collection as the dictionary.", correctView],
  ["annotate", "Annotate", "Find a collection’s terms in running text, despite typos.", annotateView],
  ["align", "Align", "Find where a query is like a part of a genome, a protein or a long text.", alignView],
  ["link", "Link", "Find the records that are the same person, company or thing.", linkView],
];
const TABS = [...TOOLS, ["collections", "Collections"]];

const main = new Outcome(undefined, part("main"));
/** The collection that was last used, of each kind. */
const recent = { terms: "", sequences: "" };

/**
 * @param {string} title
 * @param {string} lead
 * @param {Child} [control]
 */
function heading(title, lead, control) {
  return el("div", { class: "heading" }, el("div", {}, el("h1", {}, title), el("p", {}, lead)), control);
}

/**
 * A view that works on one collection, under the control that picks it.
 * @param {typeof TOOLS[number]} tool
 * @param {Catalog} catalog
 * @param {URLSearchParams} params
 * @param {AbortSignal} signal
 */
async function toolView([name, title, lead, draw], catalog, params, signal) {
  const kind = name === "align" ? "sequences" : "terms";
  const fitting = catalog.collections.filter((collection) => kindOf(collection) === kind);
  const asked = params.get("collection");
  const collection = fitting.find((each) => each.name === (asked ?? recent[kind])) ?? (asked ? undefined : fitting[0]);
  if (fitting.length === 0) {
    const files = kind === "terms" ? "a word list, a table or a terminology" : "a FASTA or FASTQ file";
    return [heading(title, lead), empty(`No collection of ${kind} yet`, `Drop ${files} on this page.`, chooseButton())];
  }
  const onchange = () =>
    go(address(name, { collection: picker.value, ...(params.has("q") && { q: `${params.get("q")}` }) }));
  const picker = select(
    fitting.map((each) => each.name),
    collection?.name,
    { onchange, class: "picker" },
  );
  const top = heading(title, lead, field("Collection", picker));
  if (!collection) {
    picker.selectedIndex = -1;
    return [top, empty("No such collection", `There is no collection of ${kind} named “${asked}”. Pick another.`)];
  }
  recent[kind] = collection.name;
  params.set("collection", collection.name);
  return [top, ...(await draw({ collection, params, signal }))];
}

/**
 * @param {string} view
 * @param {URLSearchParams} params
 * @param {AbortSignal} signal
 * @returns {Promise<Child[]>}
 */
async function content(view, params, signal) {
  const catalog = await readCatalog(signal);
  if (view === "load") {
    return [heading("Load a file", "Nothing is stored until you say so."), ...loadView(catalog, signal)];
  }
  const isBare = catalog.collections.length + catalog.problems.length === 0;
  if (isBare && ["search", "collections"].includes(view)) return welcome(signal);
  const tool = TOOLS.find(([name]) => name === view);
  if (tool) return toolView(tool, catalog, params, signal);
  return [
    heading("Collections", "Drop a file anywhere on the page to load it.", chooseButton()),
    ...collectionsView(catalog),
  ];
}

async function draw() {
  const { view: asked, params } = currentRoute();
  const view = asked === "load" || TABS.some(([name]) => name === asked) ? asked : "search";
  const tab = view === "load" ? "collections" : view;
  for (const [index, link] of [...part("nav").children].entries()) {
    link.ariaCurrent = TABS[index][0] === tab ? "page" : null;
    if (link.ariaCurrent) document.title = `${link.textContent} · Nearish`;
  }
  const wasPicking = document.activeElement?.matches(".picker:focus-visible");
  await main.run((signal) =>
    content(view, params, signal).catch((error) => {
      if (hasCode(error, "UNAUTHENTICATED")) return locked();
      throw error;
    }),
  );
  // Arrow keys step through the collections, so the new picker takes the old one's focus.
  const first = (wasPicking && part(".picker")) || part("main [data-first], .gate input") || main.element;
  first.focus({ preventScroll: true });
}

fill(
  part("nav"),
  TABS.map(([name, title]) => el("a", { href: address(name) }, title)),
);
part("#key").addEventListener("click", askForKey);
addEventListener("hashchange", draw);
acceptDrops();
draw();

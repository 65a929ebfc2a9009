// Brings each view to each of its states. `node tests/console/tour.js FILE` saves the README's picture of the first.

/** @import { Page } from "playwright-core" */
import { realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { dna, GENOME, load, people, reverseComplement } from "./data.js";
import { drop, paste, press, Site } from "./harness.js";

/** @param {Site} site */
export function prepare(site) {
  load(site, "medicines", "words", "genome", "people");
  site.run("entities", "build", "people");
}

/** @type {(text: string) => (page: Page) => Promise<void>} */
const pasting = (text) => (page) => paste(page, text);
const READ = [
  GENOME.slice(1100, 1300),
  "T",
  GENOME.slice(1304, 1450),
  dna(90, 5),
  reverseComplement(GENOME.slice(200, 420)),
].join("");

/**
 * Leaves the next call of a route unanswered.
 * @param {Page} page
 * @param {string} route
 */
const stall = (page, route) => page.route(`**/${route}`, () => {});

/** @param {Page} page */
const dropPeople = (page) => drop(page, "patients.csv", people().replace("surname", "name"));

/**
 * @typedef {object} Stop
 * @property {string} name
 * @property {string} address
 * @property {(page: Page) => Promise<unknown>} [act]
 * @property {string} result Selects what is there once the state is reached.
 * @property {boolean} [isBare] Whether the server has no collections.
 */

/** @type {Stop[]} */
export const STOPS = [
  {
    name: "search",
    address: "search?collection=medicines&q=clonazapam&limit=5&metric=&metric=osa&metric=jaro-winkler",
    result: ".columns:not(:has([aria-busy])) .column:last-child .hits",
  },
  {
    name: "match",
    address: "match?collection=medicines",
    act: pasting("amoxycilin\nHeparine\nsertralin\n\nazitromicin"),
    result: "table",
  },
  {
    name: "correct",
    address: "correct?collection=words",
    act: pasting("The pateint will recieve a dose of medi cine"),
    result: "table",
  },
  {
    name: "annotate",
    address: "annotate?collection=medicines",
    act: pasting("Given amoxicilin for a week, and heparin twice a day. Still takes Sertraline and lisinoprill."),
    result: "table",
  },
  {
    name: "align",
    address: "align",
    act: (page) => paste(page, READ).then(() => page.locator("summary").first().click()),
    result: ".letters",
  },
  { name: "link", address: "link?collection=people", result: ".weights" },
  { name: "collections", address: "collections", result: "table" },
  { name: "load", address: "collections", act: dropPeople, result: "table[aria-label=Preview]" },
  { name: "welcome", address: "", result: ".dropzone", isBare: true },
  { name: "search, empty", address: "search?collection=medicines", result: ".empty" },
  { name: "match, empty", address: "match?collection=medicines", result: ".empty" },
  { name: "link, empty", address: "link?collection=medicines", result: ".empty" },
  { name: "align, empty", address: "align", result: ".empty", isBare: true },
  {
    name: "search, loading",
    address: "search?collection=medicines",
    act: (page) => stall(page, "StreamSearch").then(() => page.getByLabel("Query").fill("heparin")),
    result: ".column [aria-busy]",
  },
  {
    name: "match, loading",
    address: "match?collection=medicines",
    act: (page) => stall(page, "BatchSearch").then(() => paste(page, "heparin")),
    result: "section[aria-busy]",
  },
  {
    name: "load, loading",
    address: "collections",
    async act(page) {
      await dropPeople(page);
      await page.locator("table[aria-label=Preview]").waitFor();
      await stall(page, "upload?*");
      await press(page, "Load");
    },
    result: "progress",
  },
  { name: "align, failed", address: "align", act: pasting("ACGT!"), result: ".failure" },
  {
    name: "load, failed",
    address: "collections",
    act: (page) => drop(page, "bad.csv", "id,text\n1,one\n2,two,extra\n"),
    result: ".failure",
  },
];

/**
 * Gives `use` the page, once it has come to a stop.
 * @param {Site} site
 * @param {Stop} stop
 * @param {(page: Page) => Promise<unknown>} use
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export function arrive(site, { address, act, result }, use, options) {
  /** @param {Page} page */
  const reach = async (page) => {
    await act?.(page);
    await page.locator(result).first().waitFor();
    await use(page);
  };
  return site.visit(address, reach, options);
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const path = process.argv[2];
  if (!path) throw new Error("Name the PNG file to write.");
  const site = new Site();
  try {
    load(site, "medicines");
    await site.serve();
    // The first search builds an index.
    site.run("search", "medicines", "heparin");
    await arrive(site, STOPS[0], (page) => page.screenshot({ path }), { viewport: { width: 1120, height: 780 } });
  } finally {
    await site.close();
  }
}

// Brings each view to a state with results.

/** @import { Page } from "playwright-core" */
/** @import { Site } from "./harness.js" */
import { dna, GENOME, load, people, reverseComplement } from "./data.js";
import { drop, paste } from "./harness.js";

/** @param {Site} site */
export function prepare(site) {
  load(site, "drugs", "words", "genome", "people");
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

/** @type {{name: string, address: string, act?: (page: Page) => Promise<unknown>, result: string}[]} */
export const STOPS = [
  { name: "search", address: "search?collection=drugs&q=aspar", result: ".column:last-child .summary" },
  {
    name: "match",
    address: "match?collection=drugs",
    act: pasting("asprin\nacetyl salicilic acid\nHeparine"),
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
    address: "annotate?collection=drugs",
    act: pasting("Given amoxicilin, and then heparin."),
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
  {
    name: "load",
    address: "collections",
    act: (page) => drop(page, "people.csv", people().replace("surname", "name")),
    result: "table[aria-label=Preview]",
  },
];

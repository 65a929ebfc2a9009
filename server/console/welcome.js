// The first screen of a server that has no collections.

import { upload } from "./api.js";
import { el } from "./dom.js";
import { chooseButton } from "./files.js";
import { highlight } from "./highlight.js";
import { Outcome } from "./outcome.js";
import { address, go } from "./route.js";
import { button } from "./widgets.js";

const CITIES = {
  Africa: "Addis Ababa,Alexandria,Antananarivo,Casablanca,Johannesburg,Kinshasa,Marrakesh,Nairobi,Ouagadougou,Yaoundé",
  Americas:
    "Albuquerque,Asunción,Buenos Aires,Cincinnati,Guadalajara,Montevideo,Montréal,Philadelphia,San José,São Paulo",
  Asia: "Bengaluru,Islamabad,Kathmandu,Kuala Lumpur,Phnom Penh,Samarkand,Shanghai,Thiruvananthapuram,Ulaanbaatar,Yokohama",
  Europe: "Copenhagen,Düsseldorf,Edinburgh,Hamburg,Kraków,Ljubljana,Luxembourg,Marseille,Reykjavík,Salzburg,Strasbourg",
};

/** @param {AbortSignal} signal */
async function loadSample(signal) {
  const rows = Object.entries(CITIES).flatMap(([region, names]) => names.split(",").map((name) => [name, region]));
  const csv = `id,name,region\n${rows.map((row, index) => `${index + 1},${row}\n`).join("")}`;
  await upload("cities", new Blob([csv]), new URLSearchParams({ file_name: "cities.csv" }), { signal });
  go(address("search", { collection: "cities", q: "edinbrug" }));
  return null;
}

/** @param {AbortSignal} signal */
export function welcome(signal) {
  const outcome = new Outcome(signal);
  /** @type {(title: string, text: string, action: Node) => Node} */
  const way = (title, text, action) =>
    el("section", { class: "card way" }, el("h2", {}, title), el("p", {}, text), action);
  return [
    el(
      "div",
      { class: "hero" },
      el("h1", {}, highlight("Find what is spelled almost rihgt.", [{ start: 30, end: 32 }])),
      el("p", {}, "The server is running, and has no collections yet. Give it something to search."),
    ),
    el(
      "section",
      { class: "dropzone" },
      el("h2", {}, "Drop a file anywhere on this page"),
      el("p", {}, "A word list, CSV, a workbook, JSON, FASTA, or the zip of a release such as SNOMED CT or LOINC."),
      chooseButton(),
    ),
    el(
      "div",
      { class: "ways" },
      way(
        "No file at hand?",
        "Load a few dozen cities that are hard to spell.",
        button("Try a sample", () => outcome.run(loadSample)),
      ),
      way(
        "From a terminal",
        "Load a folder, or many files at once.",
        el("code", {}, `nearish load terms terms.csv --server ${location.origin}`),
      ),
    ),
    outcome.element,
  ];
}

// What the tests load.

/** @import { Site } from "./harness.js" */

/**
 * Gives whole numbers under a bound, the same on every run.
 * @param {number} seed
 * @returns {(bound: number) => number}
 */
function random(seed) {
  return (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
}

/**
 * @param {number} length
 * @param {number} seed
 */
export function dna(length, seed) {
  const below = random(seed);
  return Array.from({ length }, () => "ACGT"[below(4)]).join("");
}

/** @param {string} letters */
export const reverseComplement = (letters) =>
  Array.from(letters, (base) => "TGCA"["ACGT".indexOf(base)])
    .reverse()
    .join("");

export const GENOME = dna(3000, 1);

const DRUGS = `id,text,class
1,aspirin,analgesic
1,acetylsalicylic acid,analgesic
2,heparin,anticoagulant
3,warfarin,anticoagulant
4,ibuprofen,analgesic
5,amoxicillin,antibiotic
6,𝒳😀 naproxen,analgesic
`;

/** Names that look alike, by class. */
const MEDICINES = {
  antibiotic: "amoxicillin ampicillin azithromycin cefalexin ciprofloxacin clarithromycin clindamycin cloxacillin",
  anticoagulant: "apixaban dalteparin enoxaparin heparin warfarin",
  antidepressant: "citalopram clomipramine escitalopram fluoxetine paroxetine sertraline",
  antihypertensive: "amlodipine clonidine hydralazine lisinopril losartan metoprolol",
  antipsychotic: "chlorpromazine clozapine loxapine olanzapine quetiapine",
  benzodiazepine: "alprazolam clobazam clonazepam diazepam flurazepam lorazepam nitrazepam oxazepam",
};

function medicines() {
  const rows = Object.entries(MEDICINES).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind]));
  return `id,text,class\n${rows.map((row, index) => `M${101 + index},${row}\n`).join("")}`;
}

const WORDS =
  "the,900 patient,80 was,500 given,70 a,800 dose,40 of,700 medicine,30 and,600 will,200 receive,50 more,90";

/** Generated people. Every fourth has a second record that is so damaged that some are in doubt. */
export function people() {
  const below = random(7);
  const syllables = "an bel cor da el fin gar ha is jo ka lin mor na os per ri sol ta ver".split(" ");
  /** @param {number} parts */
  const word = (parts) =>
    Array.from({ length: parts }, () => syllables[below(20)])
      .join("")
      .replace(/./, (first) => first.toUpperCase());
  const towns = Array.from({ length: 12 }, () => word(3));
  const person = () => [word(2), word(3), `${1950 + below(50)}-0${1 + below(9)}-${10 + below(19)}`, towns[below(12)]];
  const rows = [];
  for (let index = 0; index < 240; index++) {
    const values = person();
    rows.push([`p${index}`, ...values]);
    if (index % 4 > 0) continue;
    const other = person();
    const damaged = values.map(
      (value, at) => [value, value, value.slice(0, -1) + (at === 2 ? "1" : "e"), other[at], at ? "" : value][below(5)],
    );
    rows.push([`q${index}`, ...damaged]);
  }
  return `id,first_name,surname,born,town\n${rows.join("\n")}\n`;
}

/** @type {Record<string, [file: string, content: string, ...flags: string[]]>} */
const COLLECTIONS = {
  drugs: ["drugs.csv", DRUGS],
  medicines: ["medicines.csv", medicines()],
  words: ["words.csv", `text,weight\n${WORDS.replaceAll(" ", "\n")}\n`],
  genome: ["genome.fa", `>chromosome the first\n${GENOME}\n>plasmid\n${reverseComplement(GENOME.slice(1200, 1400))}\n`],
  people: ["people.csv", people(), "--text", "first_name", "--text", "surname"],
};

/**
 * @param {Site} site
 * @param {...string} names
 */
export function load(site, ...names) {
  for (const name of names) {
    const [file, content, ...flags] = COLLECTIONS[name];
    site.run("load", name, site.write(file, content), ...flags);
  }
}

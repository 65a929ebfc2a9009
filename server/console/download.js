// Saves results as files. CSV is written as the command line writes it, so that a spreadsheet runs none of it.

import { el } from "./dom.js";
import { button } from "./widgets.js";

/** @typedef {string | number | boolean | undefined} Cell */

const DISRUPTIVE = /(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const SIGN_OR_NUMBER = /^[+-]((\d+\.?\d*|\.\d+)(e[+-]?\d+)?)?$/i;

/** @param {string} character */
const spelledOut = (character) => (character === "\r" ? "\\r" : `\\u{${character.charCodeAt(0).toString(16)}}`);

/** @param {Cell} value */
function csvCell(value) {
  let cell = String(value ?? "").replace(DISRUPTIVE, spelledOut);
  if (/^\s*[=+\-@]/.test(cell) && !SIGN_OR_NUMBER.test(cell)) cell = `'${cell}`;
  // In much of the world a spreadsheet splits at semicolons.
  return /[,;"\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/**
 * @param {string} label
 * @param {string} name The file's name.
 * @param {() => string} content
 */
export function downloadButton(label, name, content) {
  return button(label, () => {
    const href = URL.createObjectURL(new Blob([content()], { type: "application/octet-stream" }));
    el("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/**
 * @param {string} name
 * @param {string[]} header
 * @param {() => Cell[][]} rows
 * @param {string} [label]
 */
export function csvButton(name, header, rows, label = "Download CSV") {
  // Without the byte-order mark, Excel misreads all but ASCII.
  const csv = () => `\ufeff${[header, ...rows()].map((row) => `${row.map(csvCell).join(",")}\n`).join("")}`;
  return downloadButton(label, name, csv);
}

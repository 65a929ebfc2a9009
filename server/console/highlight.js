// Marks parts of a text. The API counts Unicode scalar values, where a JavaScript string counts UTF-16 units.

/** @import { Child } from "./dom.js" */
/** @import { Span } from "./types.js" */
import { el } from "./dom.js";

/**
 * @template {Span} Part
 * @param {string} text
 * @param {Part[]} spans In order. One that overlaps an earlier one is not marked.
 * @param {(text: string, span: Part) => Child} [mark]
 */
export function highlight(text, spans, mark = (marked) => el("mark", {}, marked)) {
  const scalars = Array.from(text);
  /** @type {Child[]} */
  const parts = [];
  let done = 0;
  for (const span of spans) {
    if (span.start < done) continue;
    parts.push(scalars.slice(done, span.start).join(""), mark(scalars.slice(span.start, span.end).join(""), span));
    done = span.end;
  }
  return el("bdi", {}, parts, scalars.slice(done).join(""));
}

/**
 * Marks what is left of a text once the start and the end that it shares with another are set aside.
 * @param {string} text
 * @param {string} other
 */
export function contrast(text, other) {
  const [own, others] = [Array.from(text), Array.from(other)];
  const shorter = Math.min(own.length, others.length);
  let [start, tail] = [0, 0];
  while (start < shorter && own[start] === others[start]) start++;
  while (start + tail < shorter && own.at(-1 - tail) === others.at(-1 - tail)) tail++;
  const end = own.length - tail;
  return highlight(text, start < end ? [{ start, end }] : []);
}

// The parts of the API's messages that the console reads. proto/nearish/v1 says what they mean.

/**
 * @typedef {object} Collection
 * @property {string} name
 * @property {{alphabet: string}} settings
 * @property {number} records
 * @property {number} terms
 * @property {number} letters
 * @property {number} disk_bytes
 * @property {string[]} fields
 * @property {string[]} attributes
 * @property {string[]} languages
 * @property {{name: string, version: string}[]} releases
 */

/**
 * @typedef {object} StoredRecord
 * @property {string} id
 * @property {{text: string, field: string, language: string}[]} terms
 * @property {Record<string, {values: string[]}>} attributes
 */

/** @typedef {{start: number, end: number}} Span In Unicode scalar values. */
/** @typedef {{name: string, summary: string}} Metric */

/**
 * @typedef {object} Hit
 * @property {string} id
 * @property {string} text
 * @property {string} label
 * @property {number} score
 * @property {Span[]} differences
 * @property {StoredRecord} record
 */

/**
 * @typedef {object} SearchResult
 * @property {Hit[]} hits
 * @property {boolean} exact
 * @property {boolean} more
 * @property {boolean} stale
 * @property {{metric: string, stages: {elapsed_micros: number}[]}} explain
 */

/** @typedef {Span & {from: string, to: string, fault: string, probability: number}} TextChange */
/** @typedef {Span & {text: string, id: string, label: string, score: number, heuristics: string[]}} Mention */

/**
 * @typedef {object} Alignment
 * @property {string} id
 * @property {string} description
 * @property {number} start
 * @property {number} end
 * @property {number} query_start
 * @property {number} query_end
 * @property {string} strand
 * @property {number} identity
 * @property {number} score
 * @property {number} [evalue]
 * @property {{query: string, marks: string, subject: string}} rows
 * @property {{before: string, text: string, after: string}} [passage]
 */

/**
 * @typedef {object} AlignResult
 * @property {string} query
 * @property {number} query_length
 * @property {Alignment[]} hits
 * @property {boolean} exact
 * @property {boolean} more
 * @property {boolean} capped
 */

/** @typedef {{name: string, m: number, u: number, weight: number}} LinkLevel */
/** @typedef {{name: string, left: string[], kind: string, levels: LinkLevel[]}} LinkColumn */
/** @typedef {{column: string, level: string, weight: number}} Evidence */

/**
 * @typedef {object} DoubtfulPair
 * @property {StoredRecord} left
 * @property {StoredRecord} right
 * @property {{probability: number, weight: number, evidence: Evidence[]}} verdict
 */

/**
 * @typedef {object} Uploaded
 * @property {{records: number, terms: number, letters: number}} loaded
 * @property {string} format
 * @property {string} alphabet
 * @property {StoredRecord[]} records
 * @property {{name: string, layout: string}[]} inputs
 * @property {string[]} warnings
 * @property {Record<string, number>} skipped
 * @property {number} renamed
 */

/**
 * What a view of one collection is given.
 * @typedef {object} Context
 * @property {Collection} collection
 * @property {URLSearchParams} params Those of the page's address.
 * @property {AbortSignal} signal Aborted when the user leaves the view.
 */

export {};

// What the server has: its collections and its metrics.

/** @import { Collection, Metric, StoredRecord } from "./types.js" */
import { call } from "./api.js";

/** @typedef {{collections: Collection[], problems: Error[]}} Catalog */

/**
 * A collection that cannot be described is a problem, and does not hide the others.
 * @param {AbortSignal} signal
 */
export async function readCatalog(signal) {
  /** @type {{names: string[]}} */
  const { names } = await call("CollectionService/ListCollections", {}, signal);
  const replies = names.map((collection) => call("CollectionService/DescribeCollection", { collection }, signal));
  /** @type {Catalog} */
  const catalog = { collections: [], problems: [] };
  for (const [index, reply] of (await Promise.allSettled(replies)).entries()) {
    if (reply.status === "fulfilled") catalog.collections.push(reply.value.collection);
    else catalog.problems.push(new Error(`${names[index]}: ${reply.reason.message}`));
  }
  return catalog;
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Metric[]>}
 */
export const readMetrics = async (signal) => (await call("MetricService/ListMetrics", {}, signal)).metrics;

/** @param {Collection} collection */
export const kindOf = ({ settings }) => (settings.alphabet === "ALPHABET_UNSPECIFIED" ? "terms" : "sequences");

/**
 * Whether an attribute is the user's, and not one in which the server keeps entities.
 * @param {string} name
 */
export const isOwn = (name) => !name.startsWith("nearish.");

/**
 * @param {StoredRecord} record
 * @returns {[name: string, value: string][]}
 */
export function attributesOf({ attributes }) {
  const names = Object.keys(attributes).filter(isOwn).sort();
  return names.flatMap((name) =>
    attributes[name].values.map((value) => /** @type {[string, string]} */ ([name, value])),
  );
}

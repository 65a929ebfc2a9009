// A collection's linkage model, and the pairs that it leaves to a person.

/** @import { Context, LinkColumn } from "./types.js" */
import { call, hasCode } from "./api.js";
import { el } from "./dom.js";
import { downloadButton } from "./download.js";
import { count } from "./format.js";
import { Outcome } from "./outcome.js";
import { Review } from "./review.js";
import { weightChart } from "./weights.js";
import { button, empty, summary } from "./widgets.js";

/**
 * @param {string} collection
 * @param {AbortSignal} signal
 * @param {string[]} [news] What a build has just found.
 */
async function modelAndReview(collection, signal, news = []) {
  /** @type {{model: string, columns: LinkColumn[]}} */
  const { model, columns } = await call("EntityService/GetEntityModel", { collection }, signal);
  const review = new Review(collection, columns, signal);
  await review.start();
  const facts = [el("strong", {}, "The model’s weights"), "in bits; each doubles the odds of a match"];
  const download = downloadButton("Download the model", "model.json", () => model);
  return [
    news.length > 0 && el("p", { class: "success", role: "status" }, news.join(" ")),
    review.element,
    el("section", { class: "card", "aria-label": "Weights" }, summary(facts, download), weightChart(columns)),
  ];
}

/** @param {Context} context */
export async function linkView({ collection: { name: collection }, signal: left }) {
  const outcome = new Outcome(left, el("div", { class: "stack wide" }));
  const build = async () => {
    await outcome.run(async (signal, report) => {
      report("Learning the model, and comparing records");
      const { records, summary: found } = await call("EntityService/BuildEntities", { collection }, signal);
      const news = `Sorted ${count(records, "record")} into ${count(found.entities, "entity", "entities")}.`;
      return modelAndReview(collection, signal, [news, ...found.notes]);
    });
    outcome.element.querySelector("section")?.focus();
  };
  const advice =
    "Nearish can learn one from the records alone, with their fields and attributes as columns. " +
    "It then stores an entity id with each record, and leaves the doubtful pairs to you.";
  await outcome.run((signal) =>
    modelAndReview(collection, signal).catch((error) => {
      if (!hasCode(error, "NOT_FOUND")) throw error;
      return empty("This collection has no model yet", advice, button("Learn a model", build, { class: "primary" }));
    }),
  );
  return [outcome.element];
}

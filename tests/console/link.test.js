import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./data.js";
import { download, press, shows, siteFor } from "./harness.js";

const site = siteFor((site) => load(site, "people"));

/** @param {{left: string, right: string}} pair */
function isOneEntity({ left, right }) {
  const [one, other] = [left, right].map((id) => site.json("get", "people", id)[0].attributes["nearish.entity"][0]);
  return one === other;
}

test("a model is learned and charted, and pairs are judged from the keyboard", () =>
  site.visit("link", async (page) => {
    await press(page, "Learn a model");
    await page.getByText("Sorted 300 records into").waitFor();
    const model = JSON.parse(await download(page, "Download the model"));
    await shows(
      page.locator("figcaption bdi"),
      model.columns.map((/** @type {{name: string}} */ { name }) => name),
    );
    const { m, u } = model.columns[0].levels.same;
    await shows(page.locator(".weights li:has(.for)").first(), [`same+${Math.log2(m / u).toFixed(1)}`]);
    await page.locator(".weights li:has(.against)", { hasText: "different" }).first().waitFor();

    const reviews = site.json("entities", "review", "people");
    const pairs = reviews.map(({ left, right }) => ({ left: left.id, right: right.id }));
    assert.ok(pairs.length >= 4);
    /** @type {(key: string, index: number) => Promise<void>} */
    const step = async (key, index) => {
      await page.keyboard.press(key);
      await shows(page.locator(".evidence .id"), [pairs[index].left, pairs[index].right]);
    };
    const [record] = site.json("get", "people", pairs[0].left);
    await shows(page.locator(".evidence tr", { hasText: "town" }).locator("td").first(), record.attributes.town);
    assert.equal(await page.locator(".evidence .weight").count(), reviews[0].evidence.length);

    await step("y", 1);
    await step("n", 2);
    await step("ArrowRight", 3);
    assert.deepEqual(pairs.slice(0, 3).map(isOneEntity), [true, false, false]);
    assert.equal(site.json("entities", "review", "people").length, pairs.length - 2);

    for (const index of [2, 1, 0]) await step("ArrowLeft", index);
    await page.getByText("judged the same").waitFor();
    await step("n", 1);
    await step("y", 2);
    assert.deepEqual(pairs.slice(0, 2).map(isOneEntity), [false, true]);

    const labels = await download(page, "Download the labels");
    const [first, second] = pairs.map(({ left, right }) => `${left},${right}`);
    assert.equal(labels, `\ufeffleft,right,same\n${first},no\n${second},yes\n`);
    const entities = site.json("dedupe", "people.csv", "--labels", site.write("labels.csv", labels));
    const [left, right] = [pairs[1].left, pairs[1].right].map((id) => entities.find((row) => row.id === id).entity);
    assert.equal(left, right);

    for (let index = 3; index < pairs.length; index++) await step("ArrowRight", index);
    await page.keyboard.press("ArrowRight");
    await page.getByText("2 verdicts stored").waitFor();
  }));

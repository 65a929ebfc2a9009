import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./data.js";
import { press, shows, siteFor } from "./harness.js";

const site = siteFor((site) => load(site, "drugs", "people"));
const OSA = "search?collection=drugs&metric=osa";

test("hits come as the user types, with differences and the time marked", () =>
  site.visit("", async (page) => {
    await page.getByText("Start typing").first().waitFor();
    await page.keyboard.type("asprin");
    const column = page.locator(".column").first();
    await shows(column.locator(".term").first().locator("mark"), ["i"]);
    await shows(column.locator(".term").first(), ["aspirin"]);
    assert.match(await column.getByTitle(/round trip took [\d.]+ m?s/).innerText(), /^[\d.]+ m?s$/);
    await page.reload();
    await shows(column.locator(".term").first(), ["aspirin"]);
  }));

test("differences count scalar values", () =>
  site.visit(`${OSA}&max_edits=1&q=𝒳😀 naproxan`, async (page) => {
    await shows(page.locator(".term mark"), ["e"]);
    await shows(page.locator(".term"), ["𝒳😀 naproxen"]);
  }));

test("each metric has a column with the command line's hits", () =>
  site.visit(`${OSA}&q=warfrin`, async (page) => {
    await press(page, "Add a metric");
    await page.getByLabel("Metric", { exact: true }).nth(1).selectOption("jaro-winkler");
    for (const [index, metric] of ["osa", "jaro-winkler"].entries()) {
      const scores = site
        .json("search", "drugs", "warfrin", "--metric", metric)
        .map(({ hits }) => hits)
        .flat()
        .map((hit) => hit.score.toFixed(3));
      assert.ok(scores.length > 1);
      await shows(page.locator(".column").nth(index).locator(".score"), scores);
    }
    await page.getByLabel("Remove this metric").first().click();
    assert.equal(await page.getByLabel("Metric", { exact: true }).inputValue(), "jaro-winkler");
  }));

test("a reply that is not exact, or has more, is marked", () =>
  site.visit(`${OSA}&metric=blend&q=aspirin&limit=100`, async (page) => {
    const [osa, blend] = [0, 1].map((index) => page.locator(".column").nth(index));
    await shows(blend.locator(".badge"), ["not exact"]);
    await osa.locator(".hits").waitFor();
    await shows(osa.locator(".badge"), []);
    await page.getByLabel("Hits").selectOption("5");
    await page.getByLabel("Most edits").fill("30");
    await shows(osa.locator(".badge"), ["has more"]);
    assert.match(await blend.getByRole("alert").innerText(), /edit/);
  }));

test("filters narrow the hits, from the form or from a record", () =>
  site.visit(`${OSA}&q=aparin&max_edits=3`, async (page) => {
    const terms = page.locator(".term");
    await shows(terms, ["aspirin", "heparin", "warfarin"]);
    await page.getByLabel("Filter’s value").fill("anticoagulant");
    await press(page, "Filter");
    await shows(terms, ["heparin", "warfarin"]);
    await press(page, "Remove the filter class: anticoagulant");
    await shows(terms, ["aspirin", "heparin", "warfarin"]);
    await terms.first().click();
    await page.getByText("acetylsalicylic acid").waitFor();
    await press(page, "class: analgesic");
    await shows(terms, ["aspirin"]);
    await page.getByLabel("Least score").fill("0.99");
    await page.getByText("Nothing is near enough").waitFor();
  }));

test("on a phone the options are folded, so that the hits are near the query", () =>
  site.visit(
    `${OSA}&q=aparin`,
    async (page) => {
      await page.locator(".hits").waitFor();
      assert.ok(await page.getByLabel("Most edits").isHidden());
      await page.getByText("Options and filters").click();
      await page.getByLabel("Most edits").fill("3");
      await shows(page.locator(".term"), ["aspirin", "heparin", "warfarin"]);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    },
    { viewport: { width: 360, height: 740 } },
  ));

test("a field narrows the terms that are compared", () =>
  site.visit("search?collection=people&metric=osa&max_edits=0&q=Jodaha", async (page) => {
    await shows(page.locator(".term"), ["Jodaha"]);
    await page.getByLabel("Field").selectOption("first_name");
    await page.getByText("Nothing is near enough").waitFor();
  }));

test("a slow reply shows as loading, and never replaces a newer one", () =>
  site.visit(`${OSA}&max_edits=1`, async (page) => {
    /** @type {Promise<import("playwright-core").Route>} */
    const held = new Promise((hold) => page.route("**/StreamSearch", hold, { times: 1 }));
    await page.getByLabel("Query").fill("heparin");
    const slow = await held;
    await page.locator(".column [aria-busy]").waitFor();
    await page.getByLabel("Query").fill("warfarin");
    await shows(page.locator(".term"), ["warfarin"]);
    await slow.continue();
    await slow.request().response();
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
    assert.deepEqual(await page.locator(".term, [role=alert]").allTextContents(), ["warfarin"]);
  }));

test("an unknown collection is named, and another can be picked", () =>
  site.visit("search?collection=gone&q=asprin", async (page) => {
    await page.getByText("named “gone”").waitFor();
    await page.getByLabel("Collection").selectOption("drugs");
    await shows(page.locator(".term").first(), ["aspirin"]);
  }));

import assert from "node:assert/strict";
import { test } from "node:test";
import { GENOME, people } from "./data.js";
import { drop, paste, press, shows, siteFor } from "./harness.js";

/** @param {string} place */
const markup = (place) => `<script>${place}()</script><img/src=x>`;
const [ID, TERM, NAME, VALUE] = ["id", "term", "name", "value"].map(markup);

const site = siteFor((site) => {
  site.run("load", "genome", site.write("genome.fa", `>${ID} ${VALUE}\n${GENOME}\n`));
  const rows = people()
    .replace("town", NAME)
    .replace(/^[pq]/gm, `${ID}$&`)
    .replace(/,(\w+)$/gm, `,$1${VALUE}`);
  site.run("entities", "build", "people", site.write("people.csv", rows));
});

/**
 * Each text is on the page as it was written, and has made no element.
 * @param {import("playwright-core").Page} page
 * @param {...string} texts
 */
async function showsAsText(page, ...texts) {
  for (const text of texts) await page.locator("main :not(option, textarea)", { hasText: text }).first().waitFor();
  assert.equal(await page.locator("body script, main img").count(), 0);
}

test("markup in a term, an id and an attribute stays text in every view", () =>
  site.visit("", async (page) => {
    await drop(page, "markup.csv", `id,text,${NAME}\n${ID},${TERM},${VALUE}\n`);
    await showsAsText(page, ID, TERM, NAME, VALUE);
    await press(page, "Load");
    await press(page, "Search it");
    await page.getByLabel("Query").fill(TERM.replace("term", "turm"));
    await page.locator(".term").first().click();
    await press(page, `${NAME}: ${VALUE}`);
    await page.getByLabel(`Remove the filter ${NAME}: ${VALUE}`).waitFor();
    await shows(page.locator(".column").first().locator(".term"), [TERM]);
    await showsAsText(page, ID, TERM, NAME, VALUE);

    for (const [view, ...texts] of [
      ["Match", TERM, ID],
      ["Annotate", TERM, ID],
      ["Correct", "<script>"],
    ]) {
      await page.getByRole("link", { name: view }).click();
      await shows(page.locator("h1"), [view]);
      await paste(page, TERM);
      await showsAsText(page, ...texts);
    }
    await page.getByRole("link", { name: "Collections" }).click();
    await showsAsText(page, `attributes: ${NAME}`);

    await page.getByRole("link", { name: "Align" }).click();
    await paste(page, `>${TERM}\n${GENOME.slice(0, 80)}`);
    await page.locator("summary").first().click();
    await showsAsText(page, ID, TERM, VALUE);

    await page.goto(`${site.url}/#/link?collection=people`);
    await page.locator(".evidence").waitFor();
    await showsAsText(page, ID, NAME, VALUE);

    await page.goto(`${site.url}/#/search?collection=${NAME}`);
    await showsAsText(page, `named “${NAME}”`);
  }));

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { GENOME, people } from "./data.js";
import { drop, press, shows, siteFor } from "./harness.js";

const site = siteFor();
const names = () => site.json("list").map(({ name }) => name);

test("an empty server says what to do, and its sample can be searched and dropped", () =>
  site.visit("", async (page) => {
    await page.getByText("Drop a file anywhere on this page").waitFor();
    await press(page, "Try a sample");
    await shows(page.locator(".term").first(), ["Edinburgh"]);
    await page.getByRole("link", { name: "Align" }).click();
    await page.getByText("No collection of sequences yet").waitFor();
    await page.getByRole("link", { name: "Collections" }).click();
    const [{ records }] = site.json("info", "cities");
    await shows(page.locator("td[data-name=Records]"), [String(records)]);
    await press(page, "Drop cities");
    await press(page, "Keep it");
    assert.deepEqual(names(), ["cities"]);
    await press(page, "Drop cities");
    await press(page, "Drop it");
    await page.getByText("has no collections yet").waitFor();
    assert.deepEqual(names(), []);
  }));

test("a dropped file is previewed, and stored only on request, with progress", () =>
  site.visit("", async (page) => {
    await drop(page, "My Towns.csv", "code,name,land\n1,Köln,de\n2,Graz,at\n");
    await shows(page.locator("td.term"), ["Köln", "Graz"]);
    assert.ok(!names().includes("my-towns"));
    /** @type {Promise<import("playwright-core").Route>} */
    const held = new Promise((hold) => page.route("**/upload?*", hold, { times: 1 }));
    await press(page, "Load");
    await page.getByRole("progressbar").waitFor();
    await (await held).continue();
    await press(page, "Search it");
    await page.getByLabel("Query").fill("koln");
    await shows(page.locator(".term").first(), ["Köln"]);

    await drop(page, "my-towns.txt", "Leeds\n");
    await page.getByLabel("It exists already").selectOption("Replace all of it");
    await press(page, "Load");
    await page.getByText("1 record with 1 term").waitFor();
    assert.deepEqual(
      site.json("export", "my-towns").map(({ id }) => id),
      ["Leeds"],
    );
  }));

test("the user picks the columns where the server cannot", () =>
  site.visit("load", async (page) => {
    await page.getByText("No file yet").waitFor();
    await page
      .locator("input[type=file]")
      .setInputFiles(site.write("people.csv", people().replace("surname", '"last, ""name"""')));
    await page.getByText("Which columns hold the text?").waitFor();
    await page.getByLabel("first_name").check();
    await page.getByLabel('last, "name"').check();
    await press(page, "Load");
    await page.getByText("Loaded into people").waitFor();
    assert.deepEqual(site.json("info", "people")[0].fields.sort(), ["first_name", 'last, "name"']);
  }));

test("a bad row is named, and can be skipped with a warning", () =>
  site.visit("", async (page) => {
    await drop(page, "bad.csv", "id,text\n1,one\n2,two,extra\n3,three\n");
    assert.match(await page.getByRole("alert").innerText(), /line 3/);
    await page.getByLabel("Skip bad rows").check();
    await press(page, "Load");
    await page.getByText("2 records with 2 terms").waitFor();
    assert.match(await page.locator(".remarks").innerText(), /line 3/);
  }));

test("a large file is previewed from its start, and loaded whole", () =>
  site.visit("load", async (page) => {
    const rows = Array.from({ length: 1500 }, (_, index) => `${index},term ${index},${"x".repeat(1000)}\n`);
    await page.locator("input[type=file]").setInputFiles(site.write("large.csv", `id,text,note\n${rows.join("")}`));
    await shows(page.locator("td.term").first(), ["term 0"]);
    await press(page, "Load");
    await page.getByText("1,500 records").waitFor();
  }));

test("packed sequences lead to the view that aligns", () =>
  site.visit("load", async (page) => {
    await page.locator("input[type=file]").setInputFiles(site.write("genome.fa.gz", gzipSync(`>one\n${GENOME}\n`)));
    await shows(page.locator("td.id"), ["one"]);
    await press(page, "Load");
    await page.getByText("1 record with 3,000 letters").waitFor();
    await press(page, "Align with it");
    await shows(page.locator("h1"), ["Align"]);
  }));

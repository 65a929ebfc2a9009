import assert from "node:assert/strict";
import { test } from "node:test";
import { dna, GENOME, load, reverseComplement } from "./data.js";
import { download, paste, shows, siteFor } from "./harness.js";

const site = siteFor((site) => load(site, "drugs", "words", "genome"));

test("a column is matched, with a row for every line", () =>
  site.visit("match?collection=drugs", async (page) => {
    await page.getByLabel("Metric").selectOption("osa");
    await page.getByLabel("Least score").fill("0.7");
    await paste(page, "heparin\n\nzzz\nasprin\n");
    await shows(page.locator("td.term"), ["heparin", "none", "none", "aspirin"]);
    const lines = (await download(page, "Download CSV")).split("\n");
    assert.deepEqual(lines.slice(0, 4), [
      "\ufeffquery,text,score,id,label,exact",
      "heparin,heparin,1,2,heparin,true",
      ",,,,,true",
      "zzz,,,,,true",
    ]);
    assert.match(lines[4], /^asprin,aspirin,0\.857\d*,1,aspirin,true$/);
  }));

test("a long column is shown in part, and downloaded whole and in order", () =>
  site.visit("match?collection=drugs", async (page) => {
    const names = Array.from({ length: 1100 }, (_, index) => ["heparin", "warfarin", "aspirin"][index % 3]);
    await page.getByLabel("Metric").selectOption("osa");
    await paste(page, names.join("\n"));
    await page.getByText("the first 200 of 1,100 rows").waitFor();
    const rows = (await download(page, "Download CSV")).trimEnd().split("\n").slice(1);
    assert.deepEqual(
      rows.map((row) => row.split(",")[1]),
      names,
    );
  }));

test("a download guards each cell as the command line does", () =>
  site.visit("match?collection=drugs", async (page) => {
    const cells = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "-1.5e3", "+", "-inf", 'a;"b"', "a\u202eb", "\u0007=1"];
    const queries = site.write("queries.jsonl", cells.map((text) => `${JSON.stringify({ text })}\n`).join(""));
    site.run("load", "cells", queries);
    await page.getByLabel("Metric").selectOption("osa");
    await paste(page, [...cells, " =2"].join("\n"));
    const saved = (await download(page, "Download CSV"))
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((row) => row.split(",")[0]);
    assert.deepEqual(saved.slice(0, 4), ["'=1+1", "'+SUM(A1)", "'-2+3", "'@cmd"]);
    assert.equal(saved.pop(), "' =2");
    const exported = site.run("export", "cells", "--output", "csv").trimEnd().split("\n").slice(1);
    assert.deepEqual(saved.sort(), exported.map((row) => row.split(",")[0]).sort());
  }));

test("running text is mended, and a column is corrected", () =>
  site.visit("correct?collection=words", async (page) => {
    await paste(page, "😀 The patient will recieve a dose of medicine");
    await shows(page.locator(".prose :is(del, ins)"), ["recieve", "receive"]);
    assert.equal(await download(page, "Download the text"), "😀 The patient will receive a dose of medicine");
    assert.match(await download(page, "Download CSV"), /\n19,26,recieve,receive,misspelt,[\d.]+\n$/);
    await page.getByLabel("Read it as").selectOption("column");
    await paste(page, "medicin\npateint");
    await shows(page.locator("td.term"), ["medicine", "patient"]);
  }));

test("mentions are marked in the text", () =>
  site.visit("annotate?collection=drugs", async (page) => {
    const text = "😀𝒳 Took amoxicilin,\nthen Heparin.";
    await paste(page, text);
    await shows(page.locator(".prose mark"), ["amoxicilin", "Heparin"]);
    await shows(page.locator(".prose"), [text]);
    assert.match(await download(page, "Download CSV"), /\n8,18,amoxicilin,5,amoxicillin,[\d.]+,typo\n/);
    await page.getByLabel("Allow typos").uncheck();
    await paste(page, text);
    await shows(page.locator(".prose mark"), ["Heparin"]);
  }));

test("a sequence's hits lie where they do in the query", () =>
  site.visit("align", async (page) => {
    const query = GENOME.slice(1000, 1400);
    await paste(
      page,
      `>read one\n${query.slice(0, 70)}\n${query.slice(70)}\n>other\n${reverseComplement(dna(60, 99))}`,
    );
    await shows(page.locator(".aligned strong"), ["read", "other"]);
    const plasmid = page.locator("details", { hasText: "plasmid" }).first();
    const [lane, bar] = await Promise.all([".lane", ".bar.minus"].map((part) => plasmid.locator(part).boundingBox()));
    assert.ok(lane && bar);
    assert.deepEqual(
      [bar.x - lane.x, bar.width].map((size) => (size / lane.width).toFixed(2)),
      ["0.50", "0.50"],
    );
    await plasmid.click();
    await page.getByText("Query 201–400 (above) · stored 1–200 (below) · minus strand").waitFor();
    assert.match(await download(page, "Download CSV"), /\nread,chromosome,0,400,1000,1400,plus,1,800,/);
    await paste(page, "ACGT!");
    assert.match(await page.getByRole("alert").innerText(), /!/);
  }));

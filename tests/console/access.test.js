import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./data.js";
import { drop, press, shows, siteFor } from "./harness.js";

const keys = { read: "", admin: "" };
const site = siteFor((site) => {
  load(site, "drugs");
  keys.admin = site.run("keys", "create", "ops", "--role", "admin").trim();
  keys.read = site.run("keys", "create", "ward", "--role", "read").trim();
});

/**
 * @param {import("playwright-core").Page} page
 * @param {string} key
 */
async function enter(page, key) {
  await page.getByLabel("Key", { exact: true }).fill(key);
  await page.keyboard.press("Enter");
}

test("a server with keys asks for one, and for a better one when that is too weak", () =>
  site.visit("search?q=asprin", async (page) => {
    await shows(page.locator("h1"), ["This server needs a key"]);
    await enter(page, "wrong");
    await page.getByText("did not accept that key").waitFor();
    await enter(page, keys.read);
    await shows(page.locator(".term").first(), ["aspirin"]);
    await page.reload();
    await shows(page.locator(".term").first(), ["aspirin"]);
    assert.ok(!page.url().includes(keys.read));

    await drop(page, "towns.txt", "Leeds\n");
    await press(page, "Enter a key");
    await enter(page, keys.admin);
    await shows(page.locator("td.term"), ["Leeds"]);

    await press(page, "API key");
    await press(page, "Forget the key");
    await shows(page.locator("h1"), ["This server needs a key"]);
  }));

test("a server that has stopped is reported", () =>
  site.visit("search", async (page) => {
    await enter(page, keys.read);
    await page.getByLabel("Query").waitFor();
    await site.stopServing();
    await page.getByLabel("Query").fill("aspirin");
    assert.match(await page.getByRole("alert").first().innerText(), /did not answer.*Try again/s);
  }));

// A real server in a folder of its own, and a browser to visit it.

/** @import { Locator, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NEARISH = process.env.NEARISH ?? fileURLToPath(new URL("../../target/debug/nearish", import.meta.url));
const PATIENCE_MS = 20_000;

export class Site {
  folder = mkdtempSync(join(tmpdir(), "nearish-console-"));
  url = "";
  /** @type {import("playwright-core").Browser | undefined} */
  browser;

  /**
   * Runs a command on the site's data, and gives what it prints.
   * @param {...string} args
   */
  run(...args) {
    const target = this.url ? ["--server", this.url] : [];
    return execFileSync(NEARISH, [...args, ...target], { cwd: this.folder, encoding: "utf8", stdio: "pipe" });
  }

  /**
   * @param {...string} args
   * @returns {any[]}
   */
  json(...args) {
    const lines = this.run(...args, "--output", "jsonl").split("\n");
    return lines.filter(Boolean).map((line) => JSON.parse(line));
  }

  /**
   * @param {string} name
   * @param {string | Buffer} content
   */
  write(name, content) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  /** @param {...string} flags */
  async serve(...flags) {
    const args = ["serve", "--listen", "127.0.0.1:0", "--log", "error", ...flags];
    this.server = spawn(NEARISH, args, { cwd: this.folder, stdio: ["ignore", "pipe", "inherit"] });
    for await (const line of createInterface(this.server.stdout)) {
      this.url = /http:\S+/.exec(line)?.[0] ?? "";
      if (this.url) break;
    }
    assert.ok(this.url, "the server did not start");
    this.server.stdout.resume();
  }

  async stopServing() {
    if (this.server?.kill("SIGKILL")) await once(this.server, "exit");
  }

  async close() {
    await this.browser?.close();
    await this.stopServing();
    rmSync(this.folder, { recursive: true });
  }

  /**
   * Opens the console for `use`. A script's error, a breach of the content policy or a request to elsewhere fails it.
   * @param {string} address What follows `#/`.
   * @param {(page: Page) => Promise<unknown>} use
   * @param {import("playwright-core").BrowserContextOptions} [options]
   */
  async visit(address, use, options) {
    const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
    const args = [
      "--disable-background-networking",
      "--disable-gpu",
      "--disable-lcd-text",
      "--disable-quic",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];
    this.browser ??= await chromium.launch({ executablePath, args });
    const page = await this.browser.newPage(options);
    page.setDefaultTimeout(PATIENCE_MS);
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(String(error.stack)));
    page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => new URL(request.url()).origin === this.url || faults.push(request.url()));
    try {
      await page.goto(`${this.url}/#/${address}`);
      await use(page);
    } finally {
      await page.close();
      assert.deepEqual(faults, []);
    }
  }
}

/**
 * Waits until the elements have just these texts.
 * @param {Locator} elements
 * @param {string[]} expected
 */
export async function shows(elements, expected) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const texts = await elements.allTextContents();
    if (JSON.stringify(texts) === JSON.stringify(expected) || Date.now() > deadline)
      return assert.deepEqual(texts, expected);
    await sleep(20);
  }
}

/**
 * @param {Page} page
 * @param {string} name
 */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/**
 * Presses a button, and gives the text of the file that it saves.
 * @param {Page} page
 * @param {string} name
 */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await file.path(), "utf8");
}

/**
 * Pastes over the view's text, and submits it. Playwright's `fill` would take seconds over a long column.
 * @param {Page} page
 * @param {string} text
 */
export async function paste(page, text) {
  await page.locator("textarea").focus();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  for (const key of ["a", "v", "Enter"]) await page.keyboard.press(`ControlOrMeta+${key}`);
}

/**
 * A site for the tests of one file, which serves once it is prepared.
 * @param {(site: Site) => unknown} [prepare]
 */
export function siteFor(prepare) {
  const site = new Site();
  before(async () => {
    prepare?.(site);
    await site.serve();
  });
  after(() => site.close());
  return site;
}

/**
 * Drops a file on the page.
 * @param {Page} page
 * @param {string} name
 * @param {string} content
 */
export async function drop(page, name, content) {
  await page.locator("h1").waitFor();
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await page.dispatchEvent("main", "dragenter", { dataTransfer });
  await page.locator(".drop-cover").waitFor();
  await page.dispatchEvent(".drop-cover", "drop", { dataTransfer });
}

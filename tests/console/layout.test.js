import assert from "node:assert/strict";
import { test } from "node:test";
import { siteFor } from "./harness.js";
import { arrive, prepare, STOPS } from "./tour.js";

const [site, bare] = [siteFor(prepare), siteFor()];

/** The least contrast of any text with what is behind it, by WCAG's formula. It runs in the page. */
function leastContrast() {
  /** @param {string} colour */
  const luminance = (colour) => {
    const channels = (colour.match(/\d+/g) ?? []).map((value) => Number(value) / 255);
    const [red, green, blue] = channels.map((value) =>
      value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  /** @type {(element: Element) => string} */
  const behind = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return colour.startsWith("rgb(") || !element.parentElement ? colour : behind(element.parentElement);
  };
  const texts = [...document.querySelectorAll("body *")].filter(
    (each) => each.checkVisibility() && each.firstChild instanceof Text,
  );
  const ratios = texts.map((element) => luminance(getComputedStyle(element).color) / luminance(behind(element)));
  return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
}

for (const stop of STOPS) {
  test(`${stop.name} fits a phone, reads well in light and dark, and names its controls`, () =>
    arrive(
      stop.isBare ? bare : site,
      stop,
      async (page) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        const grounds = new Set();
        for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
          await page.emulateMedia({ colorScheme });
          grounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
          const contrast = await page.evaluate(leastContrast);
          assert.ok(contrast >= 4.5, `${colorScheme}: ${contrast}`);
        }
        assert.equal(grounds.size, 2);
        const unnamed = /- (button|link|textbox|searchbox|combobox|spinbutton|checkbox)(?! ").*/;
        assert.doesNotMatch(await page.locator("body").ariaSnapshot(), unnamed);
      },
      { viewport: { width: 360, height: 740 } },
    ));
}

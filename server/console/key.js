// Asks for an API key.

import { hasKey, setKey } from "./api.js";
import { el } from "./dom.js";
import { redraw } from "./route.js";
import { button, dialog, field } from "./widgets.js";

/** @param {() => void} [done] */
function keyForm(done) {
  // A header can carry only these characters.
  const key = el("input", { type: "password", required: true, autocomplete: "off", pattern: "\\s*[!-~]+\\s*" });
  /** @param {string} text */
  const use = (text) => {
    setKey(text);
    done?.();
    redraw();
  };
  /** @param {Event} event */
  const onsubmit = (event) => {
    event.preventDefault();
    use(key.value.trim());
  };
  return el(
    "form",
    { class: "stack", onsubmit },
    field("Key", key),
    el("p", { class: "note" }, el("code", {}, "nearish keys create"), " makes one. It is kept until this tab closes."),
    el(
      "div",
      { class: "actions" },
      el("button", { class: "primary" }, "Use this key"),
      hasKey() && button("Forget the key", () => use("")),
      done && button("Cancel", done),
    ),
  );
}

export const askForKey = () => dialog("API key", (close) => [keyForm(close)]);

/** What stands in place of every view until the server lets the user in. */
export function locked() {
  return el(
    "section",
    { class: "card gate stack" },
    el("h1", {}, "This server needs a key"),
    hasKey() && el("p", { class: "failure", role: "alert" }, "The server did not accept that key."),
    keyForm(),
  );
}

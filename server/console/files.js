// Takes a file that the user drops or chooses, and holds it for the view that loads it.

import { el, part } from "./dom.js";
import { address, go } from "./route.js";
import { button } from "./widgets.js";

/** @type {File[]} */
let offered = [];

export const offeredFiles = () => offered;

/** @param {FileList | null | undefined} files */
function offer(files) {
  if (!files?.length) return;
  offered = [...files];
  go(address("load"));
}

export function chooseButton(style = "primary") {
  const input = el("input", { type: "file", hidden: true, onchange: ({ target }) => offer(target.files) });
  return el(
    "span",
    {},
    button("Choose a file", () => input.click(), { class: style }),
    input,
  );
}

export function acceptDrops() {
  const cover = part(".drop-cover");
  for (const name of /** @type {const} */ (["dragenter", "dragover", "drop"])) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      cover.hidden = name === "drop";
      if (name === "drop") offer(event.dataTransfer.files);
    });
  }
  cover.addEventListener("dragleave", () => (cover.hidden = true));
}

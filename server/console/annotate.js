// Finds a collection's terms in a pasted text.

/** @import { Context, Mention } from "./types.js" */
import { results } from "./api.js";
import { el } from "./dom.js";
import { csvButton } from "./download.js";
import { count, words } from "./format.js";
import { highlight } from "./highlight.js";
import { pasteView } from "./paste.js";
import { score, summary, table, tick } from "./widgets.js";

/** @param {Mention} mention */
const guessesOf = ({ heuristics }) => heuristics.map((name) => words(name, "MENTION_HEURISTIC_"));

/**
 * @param {string} text
 * @param {Mention[]} mentions
 */
function annotated(text, mentions) {
  const cells = () => mentions.map((m) => [m.start, m.end, m.text, m.id, m.label, m.score, guessesOf(m).join("|")]);
  /** @type {(text: string, mention: Mention) => Node} */
  const mark = (marked, { id, label, heuristics }) =>
    el("mark", { class: heuristics.length ? undefined : "sure", title: `${label} (${id})` }, marked);
  return [
    summary(
      [
        el("strong", {}, count(mentions.length, "mention")),
        `of ${count(new Set(mentions.map(({ id }) => id)).size, "record")}`,
      ],
      csvButton("mentions.csv", ["start", "end", "text", "id", "label", "score", "heuristics"], cells),
    ),
    el("p", { class: "prose" }, highlight(text, mentions, mark)),
    mentions.length > 0 &&
      table("Mentions", mentions, [
        ["Text", (mention) => mention.text, "term"],
        ["Label", ({ label }) => label],
        ["Id", ({ id }) => id, "id"],
        ["Guesses", (mention) => guessesOf(mention).map((guess) => el("span", { class: "badge warn" }, guess))],
        ["Score", (mention) => score(mention.score), "number"],
      ]),
  ];
}

/** @param {Context} context */
export function annotateView({ collection, signal: left }) {
  const typos = el("input", { type: "checkbox", checked: true });
  const overlaps = el("input", { type: "checkbox" });
  return pasteView(left, {
    action: "Annotate",
    label: "Text to annotate",
    placeholder: "Paste an abstract, a note or an article",
    promise: "Each mention is marked in the text, and listed with its record.",
    options: [tick("Allow typos", typos), tick("List mentions that overlap", overlaps)],
    async run(text, signal) {
      const options = { no_typos: !typos.checked, overlaps: overlaps.checked };
      const request = { collection: collection.name, texts: [text], options };
      const [{ mentions }] = await results("AnnotationService/Annotate", request, signal, "mentions");
      return annotated(text, mentions);
    },
  });
}

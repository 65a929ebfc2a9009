"""Does BI-SIM tell cognates from other words better than LCSR and edit distance, as Kondrak (2005) found?"""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from common import Figures, Row, best_in_bold, data_folder, print_table, read, scratch

METRICS = {
    "prefix": "PREFIX",
    "dice": "DICE",
    "xxdice": "XXDICE",
    "lcs": "LCSR",
    "levenshtein": "NED1",
    "levenshtein-path": "NED2",
    "ngram-sim:variant=binary": "BI-SIM, binary",
    "bi-sim": "BI-SIM",
    "tri-sim": "TRI-SIM",
    "bi-dist": "BI-DIST",
    "tri-dist": "TRI-DIST",
    "jaro-winkler": "",
    "ipa": "",
    "blend": "",
}
Pairs = list[tuple[str, str, bool]]


def judged(pairs: Iterable[tuple[Row, Row]], column: str) -> Pairs:
    """Words of different languages, and whether they are cognate."""
    return [
        (a[column], b[column], a["cognate_set"] == b["cognate_set"]) for a, b in pairs if a["language"] != b["language"]
    ]


def of_one_meaning(words: list[Row], column: str) -> Pairs:
    """Every pair of words for the same concept."""
    concepts = defaultdict(list)
    for word in words:
        concepts[word["concept"]].append(word)
    return judged((pair for group in concepts.values() for pair in itertools.combinations(group, 2)), column)


def of_any_meaning(words: list[Row], column: str) -> Pairs:
    """Every pair of words, as in Kondrak's experiment on genetic cognates."""
    return judged(itertools.combinations(words, 2), column)


def kondrak_precision(figures: Figures) -> float:
    """11-point average precision as he takes it: 1 at no recall, and 0 at full recall."""
    inner: list[float] = figures["precisions"][1:-1]
    return (1 + sum(inner)) / 11


def main() -> None:
    folder = data_folder(__doc__) / "cognates"
    kessler, indo_european, austro_asiatic = (
        read(folder / f"{name}.tsv") for name in ("kessler", "ie-42-208", "aa-58-200")
    )
    sets = {
        "Kessler, spelling": of_one_meaning(kessler, "orthography"),
        "Kessler, IPA": of_one_meaning(kessler, "form"),
        "Kessler, spelling, any meaning": of_any_meaning(kessler, "orthography"),
        "Indo-European": of_one_meaning(indo_european, "form"),
        "Austro-Asiatic": of_one_meaning(austro_asiatic, "form"),
    }
    with scratch() as nearish:
        # Marks and letter shapes carry sounds in IPA, so only case is folded.
        results = [nearish.judge(METRICS, pairs, "--fold=case") for pairs in sets.values()]
    columns = [best_in_bold([kondrak_precision(figures) for figures in result]) for result in results]
    names = [f"`{metric}` ({name})" if name else f"`{metric}`" for metric, name in METRICS.items()]
    sizes = ["pairs", *(f"{len(pairs):,}" for pairs in sets.values())]
    cognates = ["cognate", *(f"{sum(label for *_, label in pairs):,}" for pairs in sets.values())]
    print_table(["metric", *sets], [sizes, cognates, *zip(names, *columns, strict=True)])


if __name__ == "__main__":
    main()

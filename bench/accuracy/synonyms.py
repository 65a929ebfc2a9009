"""LACP beside the nine metrics of Rudniy, Song and Geller (2014), on synonyms in the MEDIC disease vocabulary."""

import itertools
import re
from collections import Counter, defaultdict

from common import best_in_bold, data_folder, print_table, read, scratch

METRICS = [
    "lacp",
    "token-jaccard",
    "jaro",
    "jaro-winkler",
    "levenshtein",
    "monge-elkan",
    "needleman-wunsch",
    "smith-waterman",
    "tfidf",
    "soft-tfidf",
    "blend",
]
TERMS = 1500
Term = tuple[str, str]


def of_largest_concepts(terms: list[Term]) -> list[Term]:
    """The terms of the concepts that have the most, like the paper's D1 and D2."""
    sizes = Counter(concept for concept, _ in terms)
    return sorted(terms, key=lambda term: (-sizes[term[0]], term))[:TERMS]


def longest(terms: list[Term]) -> list[Term]:
    """The longest terms, like its D3 and D4."""
    return sorted(terms, key=lambda term: (-len(term[1]), term))[:TERMS]


def sharing_a_word(terms: list[Term]) -> list[tuple[str, str, bool]]:
    """The paper's candidate pairs, and whether both terms name one concept."""
    places = defaultdict(list)
    for place, (_, text) in enumerate(terms):
        for word in set(re.findall(r"\w+", text.lower())):
            places[word].append(place)
    pairs = sorted({pair for having in places.values() for pair in itertools.combinations(having, 2)})
    return [(terms[a][1], terms[b][1], terms[a][0] == terms[b][0]) for a, b in pairs]


def main() -> None:
    terms = sorted({(row["id"], row["text"]) for row in read(data_folder(__doc__) / "biomedical/dictionary.tsv")})
    for choose in (of_largest_concepts, longest):
        chosen = choose(terms)
        pairs = sharing_a_word(chosen)
        with scratch() as nearish:
            results = nearish.judge(METRICS, pairs)
        concepts, synonyms = len({concept for concept, _ in chosen}), sum(label for *_, label in pairs)
        print(f"{choose.__name__}: {concepts:,} concepts, {len(pairs):,} pairs, {synonyms:,} of synonyms\n")
        accuracy = [best_in_bold([figures[key] for figures in results]) for key in ("ap", "best_f1")]
        times = [f"{figures['microseconds'] / results[0]['microseconds']:.1f}" for figures in results]
        rows = zip((f"`{metric}`" for metric in METRICS), *accuracy, times, strict=True)
        print_table(["metric", "average precision", "best F1", "time, LACP = 1"], rows)


if __name__ == "__main__":
    main()

"""Precision, recall and F1 of `link` and `dedupe`, with no settings and no labels."""

import itertools
from collections import defaultdict
from pathlib import Path

from common import Nearish, data_folder, print_table, read, scratch


def found_pairs(nearish: Nearish, folder: Path) -> set[frozenset[str]]:
    if (folder / "left.csv").exists():
        links = nearish.run("link", folder / "left.csv", folder / "right.csv")
        return {frozenset((link["left"], link["right"])) for link in links}
    entities = defaultdict(list)
    for row in nearish.run("dedupe", folder / "records.csv"):
        entities[row["entity"]].append(row["id"])
    return {frozenset(pair) for members in entities.values() for pair in itertools.combinations(members, 2)}


def figures(nearish: Nearish, folder: Path) -> list[str]:
    found, truth = found_pairs(nearish, folder), {frozenset(row.values()) for row in read(folder / "truth.csv")}
    right = len(found & truth)
    shares = [right / max(len(found), 1), right / len(truth), 2 * right / (len(found) + len(truth))]
    return [folder.name, f"{len(truth):,}", *(f"{share:.3f}" for share in shares)]


def main() -> None:
    data = data_folder(__doc__)
    with scratch() as nearish:
        rows = [figures(nearish, truth.parent) for truth in sorted(data.glob("linkage/*/truth.csv"))]
        print_table(["set", "true pairs", "precision", "recall", "F1"], rows)


if __name__ == "__main__":
    main()

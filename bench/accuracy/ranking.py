"""Top-1 accuracy of the default blend and of single metrics on several kinds of data, and what a fit adds."""

from pathlib import Path

from common import Nearish, best_in_bold, data_folder, print_table, read, scratch

METRICS = ["blend", "osa", "jaro-winkler", "jaccard", "ngram-tfidf", "soft-tfidf"]


def linked(nearish: Nearish, name: str, folder: Path, fields: list[str]) -> tuple[Path, Path]:
    """One table's texts as a dictionary, and as inputs the other's where they differ."""
    left, right = (
        {row["id"]: " ".join(row[field] for field in fields).strip() for row in read(folder / f"{side}.csv")}
        for side in ("left", "right")
    )
    pairs = [(right[row["right_id"]], left[row["left_id"]]) for row in read(folder / "truth.csv")]
    differing = [(given, wanted) for given, wanted in pairs if given and wanted and given != wanted]
    dictionary = nearish.write(f"{name}-terms", ["text"], ([text] for text in left.values() if text))
    return dictionary, nearish.write(f"{name}-pairs", ["input", "expected"], differing)


def compare_metrics(nearish: Nearish, data: Path) -> None:
    sets = {
        "diseases": (data / "biomedical/dictionary.tsv", data / "biomedical/test.tsv"),
        "misspellings": (data / "spelling/dictionary.tsv", data / "spelling/test_aspell.tsv"),
        "OCR": (data / "ocr/dictionary.tsv", data / "ocr/test.tsv"),
        "names": linked(nearish, "names", data / "linkage/febrl4", ["given_name", "surname"]),
        "authors": linked(nearish, "authors", data / "linkage/dblp_acm", ["authors"]),
    }
    columns = []
    for name, (dictionary, pairs) in sets.items():
        nearish.run("load", name.lower(), dictionary)
        column = "expanded" if name == "diseases" else "input"
        results = nearish.evaluate(METRICS, name.lower(), pairs, "--input", column, "--limit=1")
        columns.append(best_in_bold([100 * figures["top_1"] for figures in results], 1))
    print_table(["metric", *sets], zip((f"`{metric}`" for metric in METRICS), *columns, strict=True))


def fit(nearish: Nearish, name: str, folder: Path, column: str) -> list[str]:
    """Fits on the training pairs alone, and only then looks at the test pairs."""
    default, held_out = nearish.run("evaluate", name, folder / "train.tsv", "--input", column, "--fit")
    # With any parameter given, the name does not stand for the fitted blend.
    blends = ["blend:rewrite=", held_out["spec"].split(",rewrite=")[0], held_out["spec"]]
    tested = nearish.evaluate(blends, name, folder / "test.tsv", "--input", column)
    return [f"{name}, `{column}`", *(f"{100 * figures['top_1']:.1f}" for figures in [default, held_out, *tested])]


def main() -> None:
    data = data_folder(__doc__)
    fits = [("diseases", "biomedical", "expanded"), ("diseases", "biomedical", "input"), ("ocr", "ocr", "input")]
    header = ["data", "train: default", "train: held out", "test: default", "test: weights alone", "test: fitted"]
    with scratch() as nearish:
        compare_metrics(nearish, data)
        print_table(header, [fit(nearish, name, data / folder, column) for name, folder, column in fits])


if __name__ == "__main__":
    main()

"""How many spans `transfer` places, on public cases and on generated variants, and how long it takes."""

import json
import statistics
import string
import subprocess
import time
from collections import Counter
from pathlib import Path
from typing import Any

from common import BINARY, Figures, Nearish, data_folder, print_table, scratch
from transfer_variants import Variants, written

TEXTS = 10
RUNS = 21


def load(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def spans(document: Figures) -> set[tuple[int, int, str]]:
    return {(item["span"]["begin"], item["span"]["end"], item["obj"]) for item in document.get("denotations", [])}


def files(nearish: Nearish, source: object, target: str) -> list[Path]:
    paths = [nearish.folder / "source.json", nearish.folder / "target.txt"]
    for path, content in zip(paths, [json.dumps(source), target], strict=True):
        path.write_bytes(content.encode())
    return paths


def public_cases(nearish: Nearish, folder: Path) -> list[str]:
    right = total = others = 0
    for expected in sorted(folder.glob("*/expected.json")):
        [moved] = nearish.run("transfer", expected.with_name("source.json"), next(expected.parent.glob("target.*")))
        wanted, got = spans(load(expected)), spans(moved)
        right, total, others = right + len(wanted & got), total + len(wanted), others + len(got - wanted)
    return [folder.name, f"{total:,}", f"{right:,} ({right / total:.1%})", f"{others:,}"]


def generated_cases(nearish: Nearish, variants: Variants, kind: str) -> list[str]:
    tally: Counter[str] = Counter()
    for sentences in variants.texts(TEXTS):
        source, target = map(written, variants.kinds()[kind](sentences))
        items = [{"span": {"begin": begin, "end": end}, "obj": str(n)} for n, (begin, end) in source.places.items()]
        [moved] = nearish.run("transfer", *files(nearish, {"text": source.text, "denotations": items}, target.text))
        found = {int(number): (begin, end) for begin, end, number in spans(moved)}
        for number in source.places:
            wanted, got = target.places.get(number), found.get(number)
            if wanted is None:
                tally["absent"] += 1
                tally["invented"] += got is not None
            else:
                tally["present"] += 1
                tally["lost" if got is None else "right" if got == wanted else "wrong"] += 1
    shares = [f"{tally[key] / tally['present']:.2%}" if tally["present"] else "" for key in ("right", "wrong", "lost")]
    invented = f"{tally['invented']:,} of {tally['absent']:,}" if tally["absent"] else ""
    return [kind, f"{tally['present']:,}", *shares, invented]


def milliseconds(paths: list[Path]) -> float:
    """The median time of the whole command."""
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run([BINARY, "transfer", *paths], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def shifted(text: str, by: int) -> str:
    """The text with its alphabet turned, so that it shares no passage with the original."""
    alphabets = [string.ascii_lowercase, string.ascii_uppercase]
    return text.translate(str.maketrans("".join(alphabets), "".join(each[by:] + each[:by] for each in alphabets)))


def timing(nearish: Nearish, article: Path, times: int) -> list[str]:
    sections, text = load(article / "source.json"), (article / "target.txt").read_text(encoding="utf-8")
    source = [section | {"text": shifted(section["text"], by)} for by in range(times) for section in sections]
    target = "".join(shifted(text, by) for by in range(times))
    count = sum(len(section.get("denotations", [])) for section in source)
    name = "a full article" if times == 1 else f"{times} times as long"
    return [name, f"{len(target):,}", f"{count:,}", f"{milliseconds(files(nearish, source, target)):.1f}"]


def main() -> None:
    data = data_folder(__doc__)
    with scratch() as nearish:
        rows = [public_cases(nearish, data / "alignment" / name) for name in ("pubannotation", "mibio")]
        print_table(["cases", "expected spans", "placed exactly", "other spans placed"], rows)
        variants = Variants(data)
        rows = [generated_cases(nearish, variants, kind) for kind in variants.kinds()]
        print_table(["variant", "words", "exact", "other offsets", "reported lost", "placed, with no place"], rows)
        rows = [timing(nearish, data / "alignment/pubannotation/PMC-1310901", times) for times in (1, 10)]
        print_table(["text", "characters", "spans", "ms"], rows)


if __name__ == "__main__":
    main()

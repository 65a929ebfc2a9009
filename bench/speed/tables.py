"""Results as Markdown."""

import re
from collections import defaultdict
from collections.abc import Iterable

from .parts import BLOCKS
from .results import Contest, Figure, Part, Row
from .system import Failure
from .units import duration, number


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def _verdict(row: Row) -> str:
    if row.right is False:
        return "**wrong hits**"
    return {True: "met", False: "**missed**", None: ""}[row.met]


def _contest_cells(contest: Contest) -> list[str]:
    peer = contest.fastest
    return [
        contest.corpus,
        contest.search,
        " / ".join(duration(seconds) for seconds in peer.our_seconds.values()),
        f"{peer.name}: {duration(peer.seconds)}",
        " / ".join(number(peer.ratio(level)) for level in contest.levels),
        number(contest.target),
        _verdict(contest),
    ]


def _figure_cells(figure: Figure) -> list[str]:
    bounds = (("≥", figure.at_least), ("≤", figure.at_most))
    target = "".join(f"{sign} {number(bound)}" for sign, bound in bounds if bound is not None)
    value = f"{number(figure.value)} {figure.unit}".replace(" %", "%")
    return [figure.title, value, target, _verdict(figure), figure.detail]


def _peer_cells(contest: Contest) -> list[list[str]]:
    level = contest.levels[0]
    return [
        [peer.name, f"{peer.queries:,}", duration(peer.seconds), number(peer.ratio(level)), f"{peer.recall:.2%}"]
        for peer in sorted(contest.peers, key=lambda peer: peer.ratio(level))
    ]


def line(row: Row) -> str:
    """For the terminal."""
    if isinstance(row, Figure):
        return " | ".join(filter(None, _figure_cells(row)))
    return "\n        ".join(" | ".join(cells) for cells in [_contest_cells(row), *_peer_cells(row)])


def _conditions(parts: dict[str, Part]) -> str:
    """A line for each run that gave some of the rows."""
    runs: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for part in parts.values():
        runs[part.command, part.machine, " / ".join(part.levels), part.versions["Nearish"]] |= part.versions
    return "\n".join(
        f"- `{command}` on {machine}; SIMD level {levels}. "
        f"{', '.join(f'{name} {version}' for name, version in versions.items())}."
        for (command, machine, levels, _), versions in runs.items()
    )


def _wins(contests: list[Contest]) -> str:
    wins = [
        f"- {contest.corpus}, {contest.search}: {peer.name} is {number(1 / ratio)} times as fast as Nearish."
        for contest in contests
        for peer in contest.peers
        if (ratio := peer.ratio(contest.levels[0])) < 1
    ]
    return "\n".join(wins) or f"In none of the {len(contests)} rows above."


def blocks(parts: dict[str, Part], chart: str) -> dict[str, str]:
    """The generated text, by the name of its marker."""
    contests = [row for part in parts.values() for row in part.rows if isinstance(row, Contest)]
    made = dict.fromkeys(["contests", "wins", "peers", "figures", *BLOCKS.values()], "Not measured.")
    made["conditions"] = _conditions(parts)
    if contests:
        header = ["corpus", "search", "Nearish", "fastest peer", "times as fast", "target", ""]
        image = f"![How many times as fast Nearish is as the fastest peer]({chart})"
        made["contests"] = f"{image}\n\n{_table(header, map(_contest_cells, contests))}"
        made["wins"] = _wins(contests)
        made["peers"] = _table(
            ["corpus", "search", "peer", "queries", "a query", "Nearish is this many times as fast", "recall"],
            ([contest.corpus, contest.search, *cells] for contest in contests for cells in _peer_cells(contest)),
        )
    for block in {"figures", *BLOCKS.values()}:
        rows = (row for name, part in parts.items() if BLOCKS.get(name, "figures") == block for row in part.rows)
        if figures := [row for row in rows if isinstance(row, Figure)]:
            made[block] = _table(["what", "measured", "target", "", "detail"], map(_figure_cells, figures))
    return made


def fill(page: str, generated: dict[str, str]) -> str:
    for name, text in generated.items():
        found = re.search(f"<!-- {name} -->(.*?)<!-- /{name} -->", page, re.DOTALL)
        if not found:
            raise Failure(f"the page has lost its markers <!-- {name} --> and <!-- /{name} -->")
        page = f"{page[: found.start(1)]}\n\n{text}\n\n{page[found.end(1) :]}"
    return page

"""The ratios as an SVG bar chart, on a logarithmic scale."""

import math
from html import escape
from itertools import groupby

from .results import Contest
from .units import number

WIDTH, LEFT, RIGHT, TOP, ROW = 900, 240, 690, 76, 24
MET, MISSED, INK, FAINT, GRID = "#1f77b4", "#e08a1e", "#1f2328", "#656d76", "#d8dee4"


def _text(x: float, y: float, words: str, anchor: str = "start", colour: str = INK, weight: str = "normal") -> str:
    style = f'text-anchor="{anchor}" fill="{colour}" font-weight="{weight}"'
    return f'<text x="{x:.1f}" y="{y}" {style}>{escape(words.replace("`", ""))}</text>'


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def draw(contests: list[Contest]) -> str:
    values = [1, 10, *(value for contest in contests for value in (contest.ratio, contest.target))]
    low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))

    def place(value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(value) - low) / (high - low)

    marks, y = [], TOP
    for corpus, group in groupby(contests, key=lambda contest: contest.corpus):
        marks.append(_text(16, y + 16, corpus, weight="bold"))
        y += ROW
        for contest in group:
            start, end = sorted((place(1), place(contest.ratio)))
            marks += [
                _text(LEFT - 10, y + 16, contest.search, "end"),
                _box(start, y + 4, end - start, ROW - 8, MET if contest.met and contest.right else MISSED),
                _box(place(contest.target) - 1, y + 1, 2, ROW - 2, INK),
                _text(RIGHT + 70, y + 16, f"{number(contest.ratio)}×", "end", weight="bold"),
                _text(RIGHT + 80, y + 16, contest.fastest.name.partition(" (")[0], colour=FAINT),
            ]
            y += ROW
        y += ROW // 2

    frame = [
        _box(0, 0, WIDTH, y + 32, "#fff"),
        _text(16, 28, f"How many times as fast as the fastest peer (one core, {contests[0].levels[0]})", weight="bold"),
        _box(16, 42, 14, 14, MET),
        _text(36, 54, "target met", colour=FAINT),
        _box(126, 42, 14, 14, MISSED),
        _text(146, 54, "target missed", colour=FAINT),
        _box(256, 40, 2, 18, INK),
        _text(266, 54, "target", colour=FAINT),
    ]
    for tick in (10.0**power for power in range(low, high + 1)):
        frame += [
            _box(place(tick), TOP, 1, y - TOP, GRID),
            _text(place(tick), y + 16, f"{number(tick)}×", "middle", FAINT),
        ]
    font = 'font-family="sans-serif" font-size="13"'
    root = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y + 32}" {font}>'
    return "\n".join([root, *frame, *marks, "</svg>\n"])

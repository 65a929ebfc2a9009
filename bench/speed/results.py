"""What a run measured, and its JSON file."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class PeerResult:
    name: str
    queries: int
    seconds: float
    """A query."""
    our_seconds: dict[str, float]
    """A query, on the same queries, by SIMD level."""
    recall: float

    def ratio(self, level: str) -> float:
        return self.seconds / self.our_seconds[level]


@dataclass(frozen=True)
class Contest:
    """One search on one corpus, beside the peers that can do it."""

    corpus: str
    search: str
    target: float
    peers: list[PeerResult]
    right: bool

    @property
    def levels(self) -> list[str]:
        return list(self.peers[0].our_seconds)

    @property
    def fastest(self) -> PeerResult:
        """By ratio and not by time, since peers answer different numbers of the queries."""
        return min(self.peers, key=lambda peer: peer.ratio(self.levels[0]))

    @property
    def ratio(self) -> float:
        return self.fastest.ratio(self.levels[0])

    @property
    def met(self) -> bool:
        return self.ratio >= self.target


@dataclass(frozen=True)
class Figure:
    """Any other measurement."""

    title: str
    value: float
    unit: str
    detail: str = ""
    at_least: float | None = None
    at_most: float | None = None
    right: bool | None = None
    """Whether the hits passed their check, if the figure comes from searches."""

    @property
    def met(self) -> bool | None:
        if self.at_least is not None:
            return self.value >= self.at_least
        return None if self.at_most is None else self.value <= self.at_most


Row = Contest | Figure


@dataclass(frozen=True)
class Part:
    """The rows of one named part, and how they came about."""

    command: str
    machine: str
    levels: list[str]
    versions: dict[str, str]
    seconds: float
    rows: list[Row]


def _row(fields: dict[str, Any]) -> Row:
    if "peers" in fields:
        fields["peers"] = [PeerResult(**peer) for peer in fields["peers"]]
        return Contest(**fields)
    return Figure(**fields)


def load(path: Path) -> dict[str, Part]:
    parts = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    return {name: Part(**part | {"rows": [_row(row) for row in part["rows"]]}) for name, part in parts.items()}


def save(path: Path, parts: dict[str, Part]) -> None:
    path.write_text(json.dumps({name: asdict(part) for name, part in parts.items()}, indent=1) + "\n")

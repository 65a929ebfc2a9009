"""What one client knows of its own records, which nobody else writes."""

from dataclasses import dataclass, field

# A record's weight, and its texts in order.
Value = tuple[int, tuple[str, ...]]
# One atomic write. None deletes.
Write = dict[str, Value | None]


@dataclass
class Verdict:
    lost: int = 0
    torn: int = 0
    unanswered_applied: int = 0
    unanswered_dropped: int = 0


@dataclass
class Ledger:
    """The acknowledged records, and the one write that may have had no answer."""

    known: dict[str, Value] = field(default_factory=dict)
    unanswered: Write = field(default_factory=dict)

    def acknowledge(self) -> None:
        for id_, value in self.unanswered.items():
            if value is None:
                self.known.pop(id_, None)
            else:
                self.known[id_] = value
        self.unanswered = {}

    def settle(self, found: dict[str, Value], verdict: Verdict) -> None:
        """Judges what a restarted server holds, and goes on from that."""
        doubtful = {id_: value for id_, value in self.unanswered.items() if value != self.known.get(id_)}
        applied = {id_ for id_, value in doubtful.items() if found.get(id_) == value}
        others = (self.known.keys() | found.keys()) - applied
        verdict.lost += sum(found.get(id_) != self.known.get(id_) for id_ in others)
        if 0 < len(applied) < len(doubtful):
            verdict.torn += 1
        elif applied:
            verdict.unanswered_applied += 1
        elif doubtful:
            verdict.unanswered_dropped += 1
        self.known, self.unanswered = found, {}

"""Generated people, some recorded several times with errors. They live in families, and some move or marry."""

import csv
import itertools
import random
import string
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

COLUMNS = ["first_name", "surname", "born", "sex", "address", "town", "postcode", "phone", "email"]
Person = dict[str, str]

ONSETS = ["", "", *"bcdfghjklmnprstvwz", "br", "ch", "cl", "gr", "sh", "st", "th", "tr"]
VOWELS = [*"aaeeiioou", "ai", "ea", "ou", "é", "ü"]
CODAS = ["", "", "", *"lmnrst", "ck", "ll", "nd", "son"]
ROADS = {"Street": "St", "Road": "Rd", "Avenue": "Ave", "Lane": "Ln", "Close": "Cl"}
FAMILY_SIZES = [1, 1, 1, 2, 2, 2, 3, 3, 4, 5]
COPIES = [1] * 14 + [2] * 3 + [3, 3, 5]

BLANK = {"phone": 0.3, "email": 0.4, "address": 0.08, "postcode": 0.08, "town": 0.05, "born": 0.05, "sex": 0.05}
TYPO = {
    "first_name": 0.1,
    "surname": 0.1,
    "address": 0.12,
    "town": 0.05,
    "postcode": 0.03,
    "phone": 0.04,
    "email": 0.05,
}
"""The shares of records. A name is blank in 2%."""


class Names:
    """Made-up names, a few common and most rare."""

    def __init__(self, draw: random.Random, count: int, flatness: int) -> None:
        names: dict[str, None] = {}
        while len(names) < count:
            syllables = (draw.choice(part) for _ in range(draw.choice([2, 2, 3])) for part in (ONSETS, VOWELS, CODAS))
            names["".join(syllables).title()] = None
        self.draw, self.names = draw, list(names)
        self.totals = list(itertools.accumulate(1 / (rank + flatness) for rank in range(count)))

    def pick(self) -> tuple[int, str]:
        [rank] = self.draw.choices(range(len(self.names)), cum_weights=self.totals)
        return rank, self.names[rank]


class Population:
    def __init__(self, seed: int) -> None:
        self.draw = draw = random.Random(seed)
        self.given, self.family = Names(draw, 4000, 8), Names(draw, 60_000, 12)
        self.towns, self.roads, self.domains = Names(draw, 1500, 2), Names(draw, 8000, 30), Names(draw, 300, 1)

    def home(self) -> Person:
        draw, (rank, town) = self.draw, self.towns.pick()
        area = string.ascii_uppercase[rank % 26] + string.ascii_uppercase[rank // 26 % 26]
        return {
            "address": f"{int(draw.expovariate(1 / 40)) + 1} {self.roads.pick()[1]} {draw.choice(list(ROADS))}",
            "town": town,
            "postcode": f"{area}{rank // 676 + 1} {draw.randrange(1 + 9000 // (rank + 2)):03}",
            "phone": f"0{200 + rank % 700} {draw.randrange(10**7):07}",
        }

    def people(self) -> Iterator[Person]:
        draw = self.draw
        while True:
            home, surname = self.home(), self.family.pick()[1]
            for _ in range(draw.choice(FAMILY_SIZES)):
                (rank, given), own = self.given.pick(), surname if draw.random() < 0.85 else self.family.pick()[1]
                user = draw.choice([f"{given}.{own}", f"{given[0]}{own}", given]) + str(draw.randrange(100))
                yield home | {
                    "first_name": given,
                    "surname": own,
                    "born": str(date(1935, 1, 1) + timedelta(draw.randrange(31_000))),
                    "sex": "FM"[rank % 2],
                    "email": f"{user}@{self.domains.pick()[1]}.example".lower(),
                }

    def mistyped(self, text: str) -> str:
        at = self.draw.randrange(len(text))
        sign = self.draw.choice(string.digits if text[at].isdigit() else string.ascii_lowercase)
        swapped = text[at + 1 : at + 2] + text[at] + text[at + 2 :]
        return text[:at] + self.draw.choice([sign + text[at + 1 :], sign + text[at:], text[at + 1 :], swapped])

    def recorded(self, person: Person) -> Person:
        """The person as one clerk wrote them down."""
        chance, record = self.draw.random, dict(person)
        if chance() < 0.08:
            record |= self.home()
        if chance() < 0.02:
            record["surname"] = self.family.pick()[1]
        if chance() < 0.04:
            record["first_name"] = record["first_name"][: self.draw.choice([1, 3, 4])]
        if chance() < 0.02:
            record["first_name"], record["surname"] = record["surname"], record["first_name"]
        if chance() < 0.3:
            start, _, road = record["address"].rpartition(" ")
            record["address"] = f"{start} {ROADS[road]}"
        year, month, day = record["born"].split("-")
        if chance() < 0.05 and int(day) <= 12:
            record["born"] = f"{year}-{day}-{month}"
        elif chance() < 0.05:
            record["born"] = str(
                date.fromisoformat(record["born"]) + timedelta(self.draw.choice([-365, -1, 1, 10, 30]))
            )
        for column, share in TYPO.items():
            while len(record[column]) > 2 and chance() < share:
                record[column] = self.mistyped(record[column])
        return {column: "" if chance() < BLANK.get(column, 0.02) else record[column] for column in COLUMNS}


def write(folder: Path, count: int, queries: int) -> None:
    """Writes records.csv; entities.txt, with each row's true entity; and queries.csv, of which half are new people.

    A query's id is its true entity, which is over `count` for a new one.
    """
    population, rows, known = Population(1969), list[tuple[int, Person]](), list[Person]()
    draw, people = population.draw, population.people()
    while len(rows) < count:
        known.append(next(people))
        rows += [(len(known) - 1, population.recorded(known[-1])) for _ in range(draw.choice(COPIES))]
    del rows[count:]
    draw.shuffle(rows)
    asked = [(entity, known[entity]) for entity in draw.sample(range(len(known)), queries // 2)]
    asked += [(count + number, next(people)) for number in range(queries // 2)]
    draw.shuffle(asked)
    tables = {
        "records.csv": [(number, record) for number, (_, record) in enumerate(rows)],
        "queries.csv": [(entity, population.recorded(person)) for entity, person in asked],
    }
    for name, table in tables.items():
        with (folder / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["id", *COLUMNS], *([number, *record.values()] for number, record in table)])
    (folder / "entities.txt").write_text("".join(f"{entity}\n" for entity, _ in rows))

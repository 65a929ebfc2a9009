"""Data that several tests use."""

import random
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
CUSTOMERS = [
    {"id": "c1", "first_name": "Ana", "surname": "Müller", "born": "1980-03-14", "town": "Graz"},
    {"id": "c2", "first_name": "Tom", "surname": "Okafor", "born": "1975-11-02", "town": "Leeds"},
    {"id": "c3", "first_name": "Mei", "surname": "Tanaka", "born": "1991-07-23", "town": "Osaka"},
    {"id": "c4", "first_name": "Jonathan", "surname": "Smith", "born": "1968-01-30", "town": "Leeds"},
    {"id": "c5", "first_name": "Priya", "surname": "Nair", "born": "1987-09-05", "town": "Kochi"},
]
ORDERS = [
    {"id": "o1", "first_name": "Anna", "surname": "Muller", "born": "14 March 1980", "town": "Graz"},
    {"id": "o2", "first_name": "Jonathan", "surname": "Smyth", "born": "30 Jan 1968", "town": "Leeds"},
    {"id": "o3", "first_name": "Mei", "surname": "Tanaka", "born": "23 July 1991", "town": None},
    {"id": "o4", "first_name": "Lars", "surname": "Berg", "born": "9 May 1979", "town": "Malmö"},
]
ONTOLOGY = """format-version: 1.2
data-version: 2026-01-01
ontology: demo

[Term]
id: D:1
name: myocardial infarction
synonym: "heart attack" EXACT []

[Term]
id: D:2
name: Ménière's disease

[Term]
id: D:3
name: dropsy
is_obsolete: true
"""


def dna(length: int) -> str:
    return "".join(random.Random(length).choices("ACGT", k=length))


def words(count: int) -> list[str]:
    """Distinct, and not all ASCII."""
    pick = random.Random(count)
    return list(dict.fromkeys("".join(pick.choices("abcdeflmnoprstéßж", k=9)) for _ in range(2 * count)))[:count]

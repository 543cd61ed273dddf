"""Readers that were written from docs/format.md give the values of the frozen stores of formats 2 and 3."""

import csv
from pathlib import Path

import pytest
from coloured_database import Database
from weighted_database import WeightedDatabase

FROZEN = Path(__file__).resolve().parents[2] / "crates/loader/tests"
ROWS = list(csv.DictReader((FROZEN / "values-2.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("name", sorted(lock.stem for lock in (FROZEN / "store-2").glob("*.lock")))
def test_the_page_gives_the_frozen_values(name: str) -> None:
    database = Database(FROZEN / "store-2", name)
    rows = [row for row in ROWS if row["name"] == name]
    assert rows and database.id.startswith(rows[0]["id"])
    estimates = [database.estimate([int(value) for value in row["state"].split()]) for row in rows]
    assert estimates == [int(row["value"]) for row in rows]


def test_the_page_gives_the_frozen_values_of_format_3() -> None:
    rows = list(csv.DictReader((FROZEN / "values-3.tsv").read_text().splitlines(), delimiter="\t"))
    databases: dict[str, Database | WeightedDatabase] = {}
    for name in {row["name"] for row in rows}:
        reader = Database if "folded" in name else WeightedDatabase
        databases[name] = reader(FROZEN / "store-3", name)
    estimates = [databases[row["name"]].estimate([int(value) for value in row["state"].split()]) for row in rows]
    assert len(databases) == 10 and estimates == [int(row["value"]) for row in rows]

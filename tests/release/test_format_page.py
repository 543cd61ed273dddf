"""A reader that was written from docs/format.md gives the values of the frozen store of format 2."""

import csv
from pathlib import Path

import pytest
from coloured_database import Database

FROZEN = Path(__file__).resolve().parents[2] / "crates/loader/tests"
ROWS = list(csv.DictReader((FROZEN / "values-2.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("name", sorted(lock.stem for lock in (FROZEN / "store-2").glob("*.lock")))
def test_the_page_gives_the_frozen_values(name: str) -> None:
    database = Database(FROZEN / "store-2", name)
    rows = [row for row in ROWS if row["name"] == name]
    assert rows and database.id.startswith(rows[0]["id"])
    estimates = [database.estimate([int(value) for value in row["state"].split()]) for row in rows]
    assert estimates == [int(row["value"]) for row in rows]

"""Tests the installed module. PDBFORGE is the command, and PDBFORGE_SHARED the reference values."""

import csv
import doctest
import gc
import json
import multiprocessing
import os
import shutil
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import jsonschema
import numpy as np
import pdbforge
import pytest
import tomllib

ROOT = Path(__file__).parents[3]
SHARED = Path(os.environ.get("PDBFORGE_SHARED", ROOT.parent / "shared"))
BOARD = [1, 2, 0, 3, 4, 5, 6, 7, 8]


def command(*arguments):
    return subprocess.run([os.environ["PDBFORGE"], *map(str, arguments)], check=True, capture_output=True).stdout


@pytest.fixture
def store(tmp_path):
    return shutil.copytree(ROOT / "crates/loader/tests/store", tmp_path / "store", ignore=lambda *_: ["unpacked"])


def test_the_examples_in_its_documentation(store):
    result = doctest.testmod(pdbforge, extraglobs={"store": store})
    assert result.attempted > 0 and result.failed == 0


@pytest.mark.skipif(not (SHARED / "reference").is_dir(), reason="the reference values are not at hand")
@pytest.mark.parametrize(("name", "column"), [("fifteen-6-6-3", "6-6-3-reflect"), ("fifteen-triples", "cover-3-cell")])
def test_korfs_boards_have_the_reference_values(store, name, column):
    command("build", name, "--store", store)
    lines = (SHARED / "data/tiles/korf100.txt").read_text().splitlines()
    boards = np.array([line.split()[1:17] for line in lines if line.strip() and not line.startswith("#")], int)
    with (SHARED / "reference/korf100-heuristics.tsv").open() as file:
        expected = [int(row[column]) for row in csv.DictReader(file, delimiter="\t")]
    database = pdbforge.open(store, name)
    assert [database.lookup(board) for board in boards.tolist()] == expected
    for form in [boards, boards.reshape(-1, 4, 4), np.asfortranarray(boards, np.uint8), boards.astype(">i2")]:
        assert database.lookup_many(form).tolist() == expected
    assert database.lookup_many(np.tile(boards, (3000, 1)), threads=3).tolist() == expected * 3000


def test_a_symmetric_table_has_the_commands_values(store):
    command("build", "pyraminx", "--store", store)
    database = pdbforge.open(store, "pyraminx")
    scrambles = ["U", "U R'", "L B R U L'"]
    (store / "scrambles.txt").write_text("\n".join(scrambles))
    expected = command("lookup", "pyraminx", store / "scrambles.txt", "--store", store).split()
    assert database.lookup_many([database.apply(moves) for moves in scrambles]).tolist() == list(map(int, expected))


def test_the_other_kinds(store):
    hanoi, cover = pdbforge.open(store, "hanoi-4-2"), pdbforge.open(store, "cover-dynamic")
    assert (hanoi.kind, hanoi.lookup(b"\1" * 6), hanoi.is_consistent, hanoi.entry_bits) == ("hanoi", 12, True, [4, 4])
    assert cover.lookup_many([[True] * 6, cover.goal]).tolist() == [4, 0]
    assert cover.vertices() == list("123456")
    pancakes = pdbforge.open(store, "burnt-pancakes")
    assert (pancakes.moves(), pancakes.apply("f2").tolist()) == (["f1", "f2", "f3", "f4"], [3, 1, 4, 6])
    assert pancakes.lookup(pancakes.apply("f3", pancakes.apply("f2"))) == 2


def test_a_view_is_read_only_and_outlives_its_database(store):
    for in_memory in [False, True]:
        database = pdbforge.open(store, "hanoi-4-2", in_memory=in_memory)
        view = database.tables[0][40:]
        assert np.shares_memory(view, database.tables[0])
        del database
        gc.collect()
        assert view[2] >> 4 == 9
        with pytest.raises(ValueError):
            view[0] = 1
        with pytest.raises(ValueError):
            view.base.setflags(write=True)


@pytest.mark.parametrize(
    ("state", "error", "words"),
    [
        (None, TypeError, "integers"),
        (np.array(BOARD, float), TypeError, "float64"),
        ("120345678", TypeError, "integers"),
        (BOARD[:8], ValueError, "shape"),
        ([BOARD], ValueError, "shape"),
        ([1, 1, *BOARD[2:]], ValueError, "tile 1 stands twice"),
        ([257, *BOARD[1:]], ValueError, "257"),
        ([2, 1, *BOARD[2:]], ValueError, "unsolvable"),
    ],
)
def test_bad_states(store, state, error, words):
    database = pdbforge.open(store, "eight-4-4")
    with pytest.raises(error, match=words):
        database.lookup(state)
    with pytest.raises((TypeError, ValueError)):
        database.lookup_many([state])


def test_a_bad_row_is_named(store):
    boards = np.tile(np.array(BOARD, np.uint8), (600_000, 1))
    boards[590_000, 0] = 2
    with pytest.raises(ValueError, match="row 590000: tile 2 stands twice"):
        pdbforge.open(store, "eight-4-4").lookup_many(boards)


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_the_first_bad_row_is_named_though_another_thread_meets_one_sooner(store, threads):
    boards = np.tile(np.array(BOARD, np.uint8), (400_000, 1))
    boards[199_999:, 0] = 2
    with pytest.raises(ValueError, match="row 199999: "):
        pdbforge.open(store, "eight-4-4").lookup_many(boards, threads=threads)


def test_threads_keep_the_rows_in_order_in_a_forked_child_too(store):
    database = pdbforge.open(store, "hanoi-4-2")
    states = np.random.default_rng(1).integers(0, 4, (50_001, 6), np.uint8)
    expected = [database.lookup(state) for state in states]

    def check():
        assert database.lookup_many(states, threads=3).tolist() == expected

    check()
    child = multiprocessing.get_context("fork").Process(target=check, daemon=True)
    child.start()
    child.join(timeout=120)
    assert child.exitcode == 0


def test_missing_and_damaged_databases(store):
    with pytest.raises(LookupError, match="nine"):
        pdbforge.open(store, "nine")
    with pytest.raises(TypeError):
        pdbforge.open(None, "eight-4-4")
    for table in store.glob("*.zst"):
        table.write_bytes(table.read_bytes()[:-80])
    with pytest.raises(OSError, match="damaged"):
        pdbforge.open(store, "eight-4-4")


def test_fetching_and_then_working_offline(store, tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=store)) as server:
        threading.Thread(target=server.serve_forever).start()
        url = f"http://127.0.0.1:{server.server_port}"
        try:
            database = pdbforge.fetch(url, "eight-4-4", cache=tmp_path / "cache")
        finally:
            server.shutdown()
    assert database.id == pdbforge.open(store, "eight-4-4").id
    assert pdbforge.fetch(url, f"eight-4-4@{database.id[:12]}", cache=tmp_path / "cache").lookup(BOARD) == 2


def test_the_schema_takes_every_shipped_spec_and_no_misspelt_one():
    validator = jsonschema.Draft7Validator(json.loads(command("schema")))
    validator.check_schema(validator.schema)
    specs = [path.read_text() for path in (ROOT / "specs").rglob("*.toml")] + [command("new", "4x4").decode()]
    assert len(specs) > 15
    for spec in specs:
        validator.validate(tomllib.loads(spec))
        assert not validator.is_valid(tomllib.loads(spec.replace("kind =", "wide = 1\nkind =")))

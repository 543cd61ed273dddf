"""Tests building, solving, tuning and the command, as the installed package has them."""

import csv
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pdbforge
import pytest

ROOT = Path(__file__).parents[3]
FROZEN = ROOT / "crates/loader/tests"
COMMAND = Path(sys.executable).with_name("pdbforge")
KINDS = ["eight-4-4", "hanoi-4-2", "burnt-pancakes", "cover-static-named"]
HARDEST = [8, 0, 6, 5, 4, 7, 2, 3, 1]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PDBFORGE_STORE", raising=False)
    monkeypatch.setenv("PDBFORGE_CACHE", str(tmp_path / "cache"))


def command(*arguments, text=""):
    return subprocess.run(
        [COMMAND, *map(str, arguments)], input=text, check=True, capture_output=True, text=True
    ).stdout


def tiles(side, groups):
    problem = {"kind": "tiles", "width": side, "height": side, "goal": "blank-first"}
    return {"problem": problem, "partition": [{"groups": groups}]}


def test_a_name_a_path_and_a_dict_build_what_the_command_does(tmp_path):
    Path("mine.toml").write_text(command("new", "3x3", "--goal", "blank-first"))
    assert pdbforge.build("eight-4-4").id == pdbforge.open(FROZEN / "store", "eight-4-4", in_memory=True).id
    assert (
        pdbforge.build(tmp_path / "mine.toml", "other").id == json.loads(command("build", "mine.toml", "--json"))["id"]
    )
    plain = pdbforge.build(tiles(3, ["1-4", "5-8"]), name="plain")
    assert pdbforge.build(tiles(np.int64(3), (range(1, 5), np.arange(5, 9)))).id == plain.id
    assert pdbforge.open("artifacts", "plain").id == plain.id


@pytest.mark.parametrize(
    ("spec", "error", "words"),
    [
        ("eight-4-5", ValueError, "did you mean eight-4-4"),
        ("nowhere.toml", (ValueError, OSError), "nowhere.toml"),
        (tiles(3, ["1-5", "5-8"]), ValueError, "5"),
        (tiles(3, [{1, 2}]), TypeError, "set"),
        (tiles(8, ["1-14"]), (ValueError, MemoryError), "14"),
    ],
)
def test_a_bad_spec_is_refused_and_nothing_is_written(spec, error, words):
    with pytest.raises(error, match=words):
        pdbforge.build(spec)
    assert not list(Path().rglob("*.*"))


@pytest.mark.parametrize("suffix", ["", "-2", "-3"])
def test_every_frozen_database_gives_its_values(suffix):
    with (FROZEN / f"values{suffix}.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            database = pdbforge.open(FROZEN / f"store{suffix}", row["name"], in_memory=True)
            assert database.lookup([int(word) for word in row["state"].split()]) == int(row["value"])


@pytest.mark.parametrize("name", KINDS)
def test_every_kind_draws_solves_and_is_described_as_by_the_command(name):
    command("fetch", FROZEN / "store", name)
    database = pdbforge.open("artifacts", name)
    texts = command("random", name, "--seed", 7, "--count", 3).splitlines()
    states = database.random(3, seed=7)
    assert states.tolist() == [database.parse(text).tolist() for text in texts]
    assert database.random(seed=7).tolist() == states[0].tolist()
    expected = json.loads(command("solve", name, "--json", "--threads", 1, text=texts[0]))
    for state in [texts[0], f"\ufeff{texts[0]}\r\n", states[0]]:
        solution = database.solve(state, threads=1)
        assert (solution.length, solution.moves, solution.optimal) == (expected["length"], expected["moves"], True)

    info, shown = asdict(database.info()), json.loads(command("info", name, "--json"))
    assert all(info[key] == shown[key] for key in ["name", "id", "description", "kind", "problem"])
    assert all(own.items() <= other.items() for own, other in zip(info["tables"], shown["tables"], strict=True))


def test_a_solutions_moves_can_be_applied():
    database = pdbforge.build("pyraminx")
    state = database.random(seed=1)
    assert database.apply(database.solve(state).moves, state).tolist() == database.goal.tolist()


def test_a_rotation_acts_alike_in_a_scramble_and_after_one():
    database = pdbforge.build(
        {
            "problem": {"kind": "permutation"},
            "orbits": {"P": {"pieces": 3, "alike": "1 2"}},
            "moves": {"R": {"P": "(1 3 2)"}},
            "notation": {"x": {"P": "(1 2)"}},
            "partition": [{"groups": [{"P": "1 2 3"}]}],
        }
    )
    assert database.apply("x", database.apply("R")).tolist() == database.apply("R x").tolist() == [2, 0, 0]


def test_goals_lists_and_quick_solutions():
    database = pdbforge.build("eight-4-4")
    listed = database.solve(HARDEST, solutions="all")
    assert (listed.length, len(set(map(tuple, listed.solutions))), listed.complete) == (31, 40, True)
    assert len(database.solve(HARDEST, solutions=3).solutions) == 3
    quick = database.solve(HARDEST, fast=True)
    assert quick.lower_bound <= 31 <= quick.length
    # This goal has the other parity, and needs tables of its own.
    start = [[1, 2, 3], [8, 4, 0], [7, 6, 5]]
    assert database.solve(start, goal="snail").moves == [4]
    # They stay open.
    for lock in Path("artifacts").glob("*.lock"):
        lock.unlink()
    assert database.lookup(start, goal=[1, 2, 3, 8, 0, 4, 7, 6, 5]) == 1


@pytest.mark.parametrize(
    ("state", "options", "words"),
    [
        ([2, 1, 0, 3, 4, 5, 6, 7, 8], {}, "unsolvable.*the goal `snail`"),
        (HARDEST, {"goal": "snail"}, "unsolvable"),
        (HARDEST, {"goal": [1] * 9}, "the goal"),
        ("1 0 2 3 4 5 6 7 8\n1 2 0 3 4 5 6 7 8", {}, "one state"),
        (HARDEST, {"solutions": 0}, "count"),
        (HARDEST, {"solutions": 2, "fast": True}, "fast"),
        (HARDEST, {"time_limit": float("nan")}, "seconds"),
        (HARDEST, {"threads": 0}, "threads"),
    ],
)
def test_bad_requests(state, options, words):
    with pytest.raises(ValueError, match=words):
        pdbforge.build("eight-4-4").solve(state, **options)


@pytest.fixture
def hopeless():
    database = pdbforge.build(tiles(6, ["1-2", "3-4"]))
    return database, database.random(seed=1)


def test_a_long_search_reports_progress_and_lets_other_threads_run(hopeless):
    database, board = hopeless
    reports = []
    solution = database.solve(board, time_limit=0.6, progress=reports.append)
    assert (solution.length, solution.optimal) == (None, False) and solution.lower_bound >= solution.h
    assert reports and str(reports[-1]).startswith("solving: ")


def test_ctrl_c_stops_a_search_a_build_and_tuning(hopeless):
    database, board = hopeless

    def interrupt(_progress):
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(pdbforge.Interrupted) as search:
        database.solve(board, progress=interrupt)
    assert search.value.result.lower_bound > 0
    with pytest.raises(KeyboardInterrupt):
        pdbforge.build(tiles(4, ["1-8"]), name="large", progress=interrupt)
    assert not Path("artifacts/large.lock").exists() and not list(Path("artifacts").glob("*.tmp"))
    with pytest.raises(pdbforge.Interrupted) as tuning:
        pdbforge.build("eight-4-4").tune(time_limit=3600, progress=interrupt)
    assert isinstance(tuning.value.result, pdbforge.Tuned)
    for thread in threading.enumerate():
        if thread.name == "pdbforge":
            thread.join()


def test_tuning_gives_a_spec_that_builds():
    database = pdbforge.build("eight-4-4")
    tuned = database.tune(aim="nodes", work=5)
    assert tuned.changed and tuned.ratio < 1
    assert tuned.spec == json.loads(command("tune", "eight-4-4", "--for", "nodes", "--work", 5, "--json"))["spec"]
    assert pdbforge.build(tuned).solve(HARDEST).length == 31


def length_of(database, board):
    return database.solve(board).length


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pickle_means_the_same_version_from_any_folder(method, tmp_path):
    built = pdbforge.build(tiles(3, ["1-4", "5-8"]), name="moving")
    by_name = pdbforge.open("artifacts", "moving")
    fetched = pdbforge.fetch(str(FROZEN / "store"), "eight-4-4")
    pdbforge.build(tiles(3, ["1-3"]), name="moving")
    os.chdir(tmp_path.parent)
    databases = [built, by_name, fetched]
    assert [pickle.loads(pickle.dumps(database)).id for database in databases] == [built.id, built.id, fetched.id]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.starmap(length_of, [(database, HARDEST) for database in databases]) == [31] * 3


def test_a_notebook_shows_the_partition_and_the_histograms_and_text_as_text():
    page = pdbforge.build({"description": "<script>alert(1)</script>", **tiles(3, ["1-4", "5-8"])})._repr_html_()
    assert (page.count("<svg"), page.count("<sub>")) == (2, 8)
    assert "<script" not in page and "&lt;script&gt;" in page


def test_the_commands_name_status_and_ctrl_c(hopeless):
    database, board = hopeless
    assert command("--version") == f"pdbforge {pdbforge.__version__}\n"
    assert subprocess.run([sys.executable, "-m", "pdbforge", "info", "nine"], check=False).returncode == 2
    Path("board.txt").write_text(" ".join(map(str, board)))
    with subprocess.Popen([COMMAND, "solve", database.id, "board.txt"], stdout=subprocess.PIPE, text=True) as child:
        time.sleep(2)
        child.send_signal(signal.SIGINT)
        output, _ = child.communicate(timeout=60)
        assert child.returncode == -signal.SIGINT and "it needs at least" in output


def test_large_stages_are_refused_with_the_name_of_the_switch():
    database = pdbforge.build(ROOT / "tests/data/faults/limits/stages-huge.toml")
    scramble = (ROOT / "tests/data/faults/limits/stages-weak.txt").read_text()
    with pytest.raises(ValueError, match=r"allow_large=True|free"):
        database.solve(scramble, fast=True, memory=10**12)

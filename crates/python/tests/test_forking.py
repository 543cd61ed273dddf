"""Tests that a child which is forked in the middle of another thread's work can do the same work."""

import multiprocessing
import threading
import time

import pdbforge
import pytest

RING = " ".join(map(str, range(1, 23)))
RING_BACKWARDS = " ".join(map(str, range(22, 0, -1)))
SPEC = {
    "problem": {"kind": "permutation"},
    "orbits": {"p": {"pieces": 22, "alike": ["1-11", "12-22"]}},
    "moves": {"L": {"p": f"({RING})"}, "R": {"p": f"({RING_BACKWARDS})"}, "X": {"p": "(1 2)"}},
    "partition": [{"groups": ["all"]}],
}
START = "L L"
# The spec's table cannot serve a goal that splits a colour, and another takes a second or so to build.
GOAL = "L"


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_answers_though_another_thread_was_building_its_goals_tables(tmp_path):
    database = pdbforge.build(SPEC, tmp_path, progress=False)

    def solve():
        assert database.solve(START, goal=GOAL, threads=1, progress=False).length == 1

    builder = threading.Thread(target=solve)
    builder.start()
    while not any(tmp_path.glob("*.turn")):
        assert builder.is_alive(), "the tables were built before the fork"
        time.sleep(0.001)
    child = multiprocessing.get_context("fork").Process(target=solve, daemon=True)
    child.start()
    builder.join()
    child.join(timeout=120)
    assert child.exitcode == 0


def test_a_goals_tables_keep_to_the_memory(tmp_path):
    database = pdbforge.build(SPEC, tmp_path, progress=False)
    with pytest.raises(ValueError, match="too large"):
        database.solve(START, goal=GOAL, memory=1 << 20, progress=False)

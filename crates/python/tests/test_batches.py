"""`solve_many`, and the settings `plain` and `baseline`."""

import json
import signal
import subprocess
import sys
import threading

import pdbforge
import pytest


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="module")
def eight(store):
    return pdbforge.build("eight-4-4", store=store)


def rows_of_command(store, states, *flags):
    text = "".join(" ".join(map(str, state)) + "\n" for state in states)
    command = [sys.executable, "-m", "pdbforge", "solve", "eight-4-4", "--store", store, "--json", *flags]
    printed = subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout
    return [json.loads(line) for line in printed.splitlines()]


@pytest.mark.parametrize("name", ["eight-4-4", "pyraminx", "blocks-5", "hanoi"])
def test_a_batch_has_the_solutions_of_its_states_in_order(store, name):
    towers = {"problem": {"kind": "hanoi", "pegs": 4, "disks": 5}, "dynamic": {"sizes": [4, 1]}}
    database = pdbforge.build(towers if name == "hanoi" else name, store=store)
    states = database.random(20, seed=1)
    costs = [database.solve(state).cost for state in states]
    assert len(set(costs)) > 1
    for threads in (1, 3):
        assert [solution.cost for solution in database.solve_many(states, threads=threads)] == costs
    assert database.solve_many(states[:0]) == []


@pytest.mark.parametrize("baseline", [None, "manhattan", "linear-conflict"])
def test_a_plain_search_counts_the_nodes_that_the_command_does(store, eight, baseline):
    states = eight.random(5, seed=2)
    rows = rows_of_command(store, states, "--plain", *([f"--baseline={baseline}"] if baseline else []))
    expected = [(row["h"], row["generated"], row["moves"]) for row in rows]
    singly = [eight.solve(state, plain=True, baseline=baseline) for state in states]
    for solutions in (singly, eight.solve_many(states, plain=True, baseline=baseline)):
        assert [(solution.h, solution.generated, solution.moves) for solution in solutions] == expected


def test_a_batch_takes_texts_and_a_goal(eight):
    solutions = eight.solve_many(["1 2 3 / 4 5 6 / _ 7 8", [1, 2, 3, 4, 5, 6, 7, 0, 8]], goal="blank-last")
    assert [solution.moves for solution in solutions] == [[7, 8], [8]]


def test_bad_input_is_refused_with_its_place(eight):
    for bad in ([0, 2, 1, 3, 4, 5, 6, 7, 8], [1, 2], "1 2 x"):
        with pytest.raises(ValueError, match="state 1: "):
            eight.solve_many([eight.goal, bad])
    with pytest.raises(TypeError, match="`solve` takes one"):
        eight.solve_many("0 1 2 3 4 5 6 7 8")
    with pytest.raises(ValueError, match="no baseline"):
        eight.solve(eight.goal, baseline="gap")
    with pytest.raises(ValueError, match="cannot go with"):
        eight.solve(eight.goal, plain=True, fast=True)


def test_a_time_limit_is_for_each_state_and_ctrl_c_keeps_the_solutions_so_far(store):
    problem = {"kind": "tiles", "width": 5, "height": 5, "goal": "blank-first"}
    weak = pdbforge.build({"problem": problem, "partition": [{"groups": ["1-2"]}]}, store=store)
    hard = weak.random(seed=1)
    assert [solution.length for solution in weak.solve_many([hard, weak.goal], time_limit=0.1)] == [None, 0]

    first_is_done = threading.Event()

    def interrupt_once(progress):
        if progress.fraction and not first_is_done.is_set():
            first_is_done.set()
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(pdbforge.Interrupted) as raised:
        weak.solve_many([weak.goal, hard, hard], threads=1, progress=interrupt_once)
    assert [solution.length for solution in raised.value.result] == [0, None]

"""What another program's search needs: moves, other goals, groups' values, samples, and the examples that use them."""

import pickle
import runpy
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pdbforge
import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"
BOARD = {"kind": "tiles", "width": 3, "height": 3, "goal": "blank-first"}
SPECS = {
    "towers": {"problem": {"kind": "hanoi", "pegs": 4, "disks": 6}, "partition": [{"groups": ["3-6", "1-2"]}]},
    "heavy": {"problem": {**BOARD, "weights": "number"}, "partition": [{"groups": ["1-4", "5-8"]}]},
    "multi": {"problem": {**BOARD, "metric": "multi-tile"}, "partition": [{"groups": ["1-8"]}]},
}
PUZZLES = ["eight-4-4", "pocket-cube", "blocks-5", *SPECS]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="module")
def build(store):
    return lambda name: pdbforge.build(SPECS.get(name, name), store=store, name=name if name in SPECS else None)


@pytest.mark.parametrize("name", PUZZLES)
def test_successors_apply_and_solutions_agree(build, name):
    database = build(name)
    states = database.random(20_000, seed=1)
    found = database.successors(states)
    assert np.array_equal(database.apply(found.moves, states[found.parents]), found.states)
    assert np.array_equal(np.unique(found.parents), np.arange(len(states)))
    assert np.array_equal(database.successors(states[-1]).states, found.states[found.parents == len(states) - 1])
    names = database.moves()
    for child, parent, move in zip(*(column[:30] for column in found[:3]), strict=True):
        assert database.apply([names[move]], states[parent]).tolist() == child.tolist()
    for state in states[:3]:
        assert database.lookup(database.apply(database.solve(state).moves, state)) == 0


def test_bad_moves_and_states_are_named(build):
    eight = build("eight-4-4")
    assert eight.apply("L2 U").tolist() == eight.apply([1, 2, 5]).tolist() == [1, 2, 5, 3, 4, 0, 6, 7, 8]
    assert eight.apply(2, [eight.goal.reshape(3, 3)] * 2).tolist() == [[1, 0, 2, 3, 4, 5, 6, 7, 8]] * 2
    assert [len(column) for column in eight.successors(np.zeros((0, 9), int))] == [0] * 4
    bad = np.tile(eight.goal, (9000, 1))
    bad[8999, 0] = 4
    for call, error, words in [
        (lambda: eight.successors(bad), ValueError, "row 8999: tile 4 stands twice"),
        (lambda: eight.toward("blank-last").lookup_many(bad[8999:]), ValueError, "row 0: tile 4 stands twice"),
        (lambda: eight.apply([2, 0], bad[:2]), ValueError, "row 1: the state does not allow move 0, blank-up"),
        (lambda: eight.apply([4], bad[:1]), ValueError, "no move 4"),
        (lambda: eight.apply([-1], bad[:1]), ValueError, "no move -1"),
        (lambda: eight.apply([2], bad[:2]), ValueError, "a move each"),
        (lambda: eight.apply(["blank-up"], bad[:1]), TypeError, "numbers of moves"),
        (lambda: eight.apply("1 8"), ValueError, 'move 2, "8", cannot be made'),
        (lambda: eight.apply("north"), ValueError, "a tile's number"),
        (lambda: eight.sample(3, 1), ValueError, "`scramble` and then `solve_many`"),
        (lambda: eight.scramble(-1, 1), ValueError, "0 or more"),
        (lambda: eight.costs(2), IndexError, "no group 2"),
    ]:
        with pytest.raises(error, match=words):
            call()


@pytest.mark.parametrize("name", PUZZLES)
def test_a_heuristic_to_any_goal_is_a_lower_bound(build, name):
    database = build(name)
    for goal in database.random(3, seed=2):
        toward = pickle.loads(pickle.dumps(database.toward(goal)))
        assert (toward.goal.tolist(), toward.lookup(goal)) == (goal.tolist(), 0)
        found = database.successors(goal)
        estimates = toward.lookup_many(found.states)
        assert ((estimates > 0) & (estimates <= found.costs)).all()
        assert toward.group_values(found.states).shape == (len(estimates), len(database.tables))


def test_groups_values_and_costs_are_the_commands(build, store):
    eight = build("eight-4-4")
    boards = eight.random(40_000, seed=3)
    assert np.array_equal(eight.group_values(boards, threads=2).sum(axis=1), eight.lookup_many(boards))
    for name in PUZZLES:
        costs = build(name).costs(0)
        command = [sys.executable, "-m", "pdbforge", "export", name, "--table", "0", "--store", store]
        assert costs.tobytes() == subprocess.run(command, capture_output=True, check=True).stdout


def test_every_array_can_be_shared_without_a_copy(build):
    cube = build("pocket-cube")
    states = cube.scramble(5, 33, seed=4)
    assert np.array_equal(states, cube.scramble(5, 33, seed=4))
    results = [states, cube.random(3), cube.sample(2, 3), cube.lookup_many(states), cube.group_values(states)]
    results += [*cube.successors(states), cube.apply(0, states), cube.costs(0), cube.predict(states)]
    for array in results:
        assert array.flags.writeable and array.flags.c_contiguous and array.ctypes.data % 64 == 0
        assert np.shares_memory(np.from_dlpack(array), array)


@pytest.mark.parametrize("goal", [None, [0, 0, 1, 1, 2, 2, 7]])
def test_a_database_predicts_from_stickers(store, goal):
    generators = [[1, 2, 3, 4, 5, 0, 6], [5, 0, 1, 2, 3, 4, 6], [1, 0, 2, 3, 4, 5, 6]]
    database = pdbforge.build(pdbforge.from_generators(generators, goal), store=store)
    levels = [{tuple(goal or range(7))}]
    while levels[-1]:
        children = {tuple(state[source] for source in generator) for state in levels[-1] for generator in generators}
        levels.append(children.difference(*levels))
    for distance, level in enumerate(levels[:-1]):
        assert database(list(level)).tolist() == [distance] * len(level)
    with pytest.raises(ValueError, match="row 0: .*sticker 6"):
        database.predict([[*(goal or range(7))[:6], 0]])


@pytest.mark.parametrize("goal", [None, [5, 6, 5, 6, 1, 1, 3, 4, 9]])
def test_stickers_follow_the_generators_and_parse_undoes_them(store, goal):
    # Four pieces of two stickers each, and one sticker that never moves.
    generators = np.array([[2, 3, 4, 5, 6, 7, 0, 1, 8], [3, 2, 0, 1, 4, 5, 6, 7, 8]])
    spec = pdbforge.from_generators(generators, goal)
    database = pdbforge.build(spec, store=store)
    assert database.stickers(database.goal).tolist() == (goal or list(range(9)))
    states = database.random(50, seed=1)
    stickers = database.stickers(states)
    for move, generator in enumerate(generators):
        assert np.array_equal(database.stickers(database.apply(move, states)), stickers[:, generator])
    assert database.parse(stickers).tolist() == [database.parse(row).tolist() for row in stickers] == states.tolist()
    assert pdbforge.growth(spec).counts == pdbforge.growth(generators, goal).counts
    with pytest.raises(ValueError, match="row 1: place 0 has 200"):
        database.stickers([database.goal, [200] * len(database.goal)])


def test_stickers_that_would_pass_for_another_state_get_a_warning(store, build):
    generators = [[1, 2, 3, 0], [1, 0, 2, 3]]
    with pytest.warns(UserWarning, match="`parse`"):
        pdbforge.build(pdbforge.from_generators(generators, [2, 0, 3, 1]), store=store)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for goal in [None, [0, 0, 1, 1], list("abab")]:
            pdbforge.build(pdbforge.from_generators(generators, goal), store=store)
    with pytest.raises(ValueError, match="made from generators"):
        build("eight-4-4").stickers(range(9))


@pytest.mark.parametrize("name", ["eight-4-4", "towers", "heavy"])
def test_the_weighted_a_star_example_keeps_its_bound(build, name):
    search = runpy.run_path(str(EXAMPLES / "weighted_a_star.py"))["search"]
    database = build(name)
    states = database.random(4, seed=5)
    for state, best in zip(states, database.solve_many(states), strict=True):
        for weight in [1, 2]:
            cost, moves = search(database, state, weight)
            assert best.cost <= cost <= weight * best.cost
            assert database.apply(moves, state).tolist() == database.goal.tolist()


def test_the_training_set_example_has_every_distance_equally_often(build):
    training_set = runpy.run_path(str(EXAMPLES / "training_set.py"))["training_set"]
    cube = build("pocket-cube")
    states, labels = training_set(cube, 20, seed=6)
    assert np.bincount(labels).tolist() == [20] * 12
    assert [solution.length for solution in cube.solve_many(states)] == labels.tolist()

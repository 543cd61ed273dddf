"""Tests puzzles that are given as permutations of stickers."""

import numpy as np
import pdbforge
import pytest

RINGS = {"l": [1, 2, 3, 0, 4, 5], "-l": [3, 0, 1, 2, 4, 5], "r": [4, 1, 2, 3, 5, 0]}
GOAL = ["C", "A", "A", "A", "B", "B"]


def test_dicts_lists_and_arrays_give_the_same_table(tmp_path):
    rows = list(RINGS.values())
    forms = [(RINGS, GOAL), (rows, [2, 0, 0, 0, 1, 1]), (np.array(rows, np.uint8), np.array(GOAL))]
    tables = [pdbforge.build(pdbforge.from_generators(*form), tmp_path).info().tables for form in forms]
    assert len({table.id for (table,) in tables}) == 1
    assert sum(tables[0][0].histogram) == 60


def test_a_solution_of_stickers_replays(tmp_path):
    database = pdbforge.build(pdbforge.from_generators(RINGS, GOAL), tmp_path, name="rings")
    stickers = np.array(["A", "B", "A", "C", "B", "A"])
    solution = database.solve(database.parse(stickers))
    assert solution.optimal
    assert solution.moves == database.solve("A;B;A;C;B;A").moves
    for move in solution.moves:
        stickers = stickers[RINGS[move]]
    assert stickers.tolist() == GOAL
    assert database.apply("r.-l").tolist() == database.parse("r -l").tolist()


def test_no_answer_to_a_row_with_wildcards_is_optimal(tmp_path):
    database = pdbforge.build(pdbforge.from_generators(RINGS, GOAL), tmp_path)
    solution = database.solve("id,initial_state,num_wildcards\n7,A;B;A;C;B;A,2")
    assert solution.length > 0
    assert (solution.optimal, solution.lower_bound) == (False, 0)


@pytest.mark.parametrize(
    ("generators", "goal", "error", "words"),
    [
        ([], None, ValueError, "no generator"),
        ([1, 0], None, ValueError, "flat list"),
        ([[1.0, 0.0]], None, TypeError, "integers"),
        ([[1, -1]], None, ValueError, "count from 0"),
        ({"a": [1, 1]}, None, ValueError, "1 twice"),
        ([[1, 0]], [0, 0, 1], ValueError, "3 stickers"),
        ([[1, 0]], [0.5, 1], TypeError, "integers or texts"),
    ],
)
def test_bad_lists_are_refused(generators, goal, error, words):
    with pytest.raises(error, match=words):
        pdbforge.from_generators(generators, goal)

"""Databases with costs."""

import pdbforge
import pytest

SWITCH = "2\n2 3\n1 0 => 0 - LABEL off COST 7\n- 1 => - 0 LABEL free COST 0\nGOAL 0 0"


def test_rules_are_looked_up_and_solved(tmp_path):
    spec = {"problem": {"kind": "rules", "psvn": SWITCH}, "partition": [{"groups": [{"variables": "1"}]}]}
    database = pdbforge.build(spec, store=tmp_path)
    assert (database.kind, database.has_costs, database.is_consistent) == ("rules", True, False)
    assert database.lookup_many([[1, 1], [0, 1]]).tolist() == [7, 0]
    solution = database.solve("1 1")
    assert (solution.cost, solution.length, solution.moves, solution.optimal) == (7, 2, ["free", "off"], True)
    stuck = database.solve([1, 2])
    assert (stuck.unsolvable, stuck.cost, solution.unsolvable) == (True, None, False)
    with pytest.raises(ValueError, match="numbered 0 to 2"):
        database.lookup([1, 3])


def test_heavy_tiles_take_a_board_in_rows(tmp_path):
    problem = {"kind": "tiles", "width": 3, "height": 2, "goal": "blank-first", "weights": "number"}
    database = pdbforge.build({"problem": problem, "partition": [{"groups": ["1-5"]}]}, store=tmp_path)
    assert (database.kind, database.has_costs, database.lookup([[1, 2, 0], [3, 4, 5]])) == ("tiles", True, 3)
    assert database.solve([[1, 2, 0], [3, 4, 5]], fast=True).cost == 3
    with pytest.raises(ValueError, match="has costs"):
        database.solve(database.goal, solutions=2)

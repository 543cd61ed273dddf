"""Times `toward` and `successors` on one thread, beside what a user would write. It prints a name and seconds on each line."""

import sys
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pdbforge
from numpy.typing import NDArray

States = NDArray[np.uint8]
Columns = tuple[NDArray[Any], ...]

SIDE = 4
COUNT = 200_000


def neighbour(cell: int, direction: int) -> int:
    """The cell next to one, or -1."""
    row = cell // SIDE + [-1, 0, 0, 1][direction]
    column = cell % SIDE + [0, -1, 1, 0][direction]
    return row * SIDE + column if 0 <= row < SIDE and 0 <= column < SIDE else -1


NEIGHBOURS = [[neighbour(cell, direction) for direction in range(4)] for cell in range(SIDE * SIDE)]


def boards_by_loop(boards: list[list[int]]) -> list[tuple[list[int], int, int, int]]:
    found = []
    for parent, board in enumerate(boards):
        blank = board.index(0)
        for direction, cell in enumerate(NEIGHBOURS[blank]):
            if cell >= 0:
                child = board.copy()
                child[blank], child[cell] = child[cell], 0
                found.append((child, parent, direction, 1))
    return found


def boards_by_numpy(boards: States) -> Columns:
    blanks = boards.argmin(axis=1)
    targets = np.array(NEIGHBOURS)[blanks]
    parents, moves = np.nonzero(targets >= 0)
    children = boards.take(parents, axis=0)
    rows = np.arange(len(children))
    cells = targets[parents, moves]
    children[rows, blanks[parents]] = children[rows, cells]
    children[rows, cells] = 0
    return children, parents, moves, np.ones(len(children), np.int32)


def stacks_by_loop(stacks: list[list[int]]) -> list[tuple[list[int], int, int, int]]:
    found = []
    for parent, stack in enumerate(stacks):
        for move in range(len(stack) - 1):
            found.append((stack[move + 1 :: -1] + stack[move + 2 :], parent, move, 1))
    return found


def stacks_by_numpy(stacks: States) -> Columns:
    count, size = stacks.shape
    flips = np.array([[*range(top, -1, -1), *range(top + 1, size)] for top in range(1, size)])
    children = stacks.take(flips, axis=1).reshape(-1, size)
    parents = np.repeat(np.arange(count, dtype=np.int32), len(flips))
    moves = np.tile(np.arange(len(flips), dtype=np.int32), count)
    return children, parents, moves, np.ones(len(children), np.int32)


def report(works: dict[str, Callable[[], object]]) -> None:
    """Each one's median of five rounds, in which they take turns. Python's garbage collector is off meanwhile."""
    rounds = [{name: timeit.timeit(work, number=1) for name, work in works.items()} for _ in range(5)]
    for name in works:
        print(name, sorted(seconds[name] for seconds in rounds)[2])


def time_successors(
    name: str, database: pdbforge.Database, loop: Callable[..., Any], numpy: Callable[[States], Columns]
) -> None:
    states = database.random(COUNT, seed=1)
    columns: Columns = database.successors(states)
    for own, other in zip(columns, numpy(states), strict=True):
        assert np.array_equal(own, other)
    assert [child for child, *_ in loop(states[:100].tolist())] == database.successors(states[:100]).states.tolist()
    report(
        {
            f"{name}-own": partial(database.successors, states),
            f"{name}-loop": partial(loop, states.tolist()),
            f"{name}-numpy": partial(numpy, states),
        }
    )


tiles = pdbforge.open(sys.argv[1], "fifteen-6-6-3")
time_successors("boards", tiles, boards_by_loop, boards_by_numpy)
time_successors("stacks", pdbforge.open(sys.argv[1], "pancakes-12"), stacks_by_loop, stacks_by_numpy)

boards = np.tile(tiles.random(COUNT, seed=2), (10, 1))
# With its blank in the last corner, the goal needs the board turned and the tiles renamed.
toward = tiles.toward(next(board for board in boards if board[-1] == 0))
report(
    {"plain": partial(tiles.lookup_many, boards, threads=1), "toward": partial(toward.lookup_many, boards, threads=1)}
)

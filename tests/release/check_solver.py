"""Checks an Eight Puzzle solver against breadth-first search. The arguments are its command line.

The solver reads a board a line, and prints "2 moves: LL" or "2 moves: [Left, Left]" for each.
"""

import random
import subprocess
import sys

Board = tuple[int, ...]

SIDE = 3
GOAL = tuple(range(SIDE * SIDE))
STEPS = {"U": (-1, 0), "L": (0, -1), "R": (0, 1), "D": (1, 0)}


def moved(board: Board, direction: str) -> Board | None:
    """The board after the blank has moved, unless that takes it off the board."""
    blank = board.index(0)
    down, right = STEPS[direction]
    row = blank // SIDE + down
    column = blank % SIDE + right
    if row not in range(SIDE) or column not in range(SIDE):
        return None
    tiles = list(board)
    tiles[blank] = tiles[row * SIDE + column]
    tiles[row * SIDE + column] = 0
    return tuple(tiles)


def all_distances() -> dict[Board, int]:
    """Each solvable board's distance from the goal, nearest first."""
    distances = {GOAL: 0}
    queue = [GOAL]
    for board in queue:
        for direction in STEPS:
            child = moved(board, direction)
            if child is not None and child not in distances:
                distances[child] = distances[board] + 1
                queue.append(child)
    return distances


def is_optimal_solution(answer: str, board: Board, distance: int) -> bool:
    count, _, moves = answer.partition(" moves: ")
    directions = [letter for letter in moves if letter in STEPS]
    for direction in directions:
        child = moved(board, direction)
        if child is None:
            return False
        board = child
    return board == GOAL and len(directions) == distance and count == str(distance)


def main() -> None:
    distances = all_distances()
    nearest_first = list(distances)
    boards = [GOAL, nearest_first[-1], *random.Random(1).sample(nearest_first, 100)]
    lines = "".join(" ".join(map(str, board)) + "\n" for board in boards)
    solver = subprocess.run(sys.argv[1:], input=lines, stdout=subprocess.PIPE, text=True, check=True, timeout=300)
    for board, answer in zip(boards, solver.stdout.splitlines(), strict=True):
        if not is_optimal_solution(answer, board, distances[board]):
            sys.exit(f"{board} needs {distances[board]} moves, and the solver said: {answer}")
    print(f"{len(boards)} boards solved optimally")


if __name__ == "__main__":
    main()

"""Weighted A* for a puzzle with one solved state. Its solutions cost at most `weight` times the least.

python examples/weighted_a_star.py fifteen-6-6-3 1.5
"""

import heapq
import sys

import numpy as np
import pdbforge
from numpy.typing import NDArray


def search(database: pdbforge.Database, start: NDArray[np.uint8], weight: float) -> tuple[int, list[str]] | None:
    """A solution's cost and moves, or None if there is none."""
    goal = database.goal.tobytes()
    costs = {start.tobytes(): 0}
    # For each state, the state and the move that its cheapest known way ends with.
    links: dict[bytes, tuple[bytes, int]] = {}
    queue = [(weight * database.lookup(start), 0, start.tobytes())]
    while queue:
        _, cost, state = heapq.heappop(queue)
        if state == goal:
            return cost, moves_to(state, links, database.moves())
        if cost > costs[state]:
            continue
        children = database.successors(np.frombuffer(state, np.uint8))
        estimates = database.lookup_many(children.states).tolist()
        for row, move, move_cost, estimate in zip(
            children.states, children.moves.tolist(), children.costs.tolist(), estimates, strict=True
        ):
            child = row.tobytes()
            child_cost = cost + move_cost
            if child not in costs or child_cost < costs[child]:
                costs[child] = child_cost
                links[child] = (state, move)
                heapq.heappush(queue, (child_cost + weight * estimate, child_cost, child))
    return None


def moves_to(state: bytes, links: dict[bytes, tuple[bytes, int]], names: list[str]) -> list[str]:
    """The names of the moves from the start to a state."""
    moves = []
    while state in links:
        state, move = links[state]
        moves.append(names[move])
    return moves[::-1]


if __name__ == "__main__":
    opened = pdbforge.build(sys.argv[1])
    for instance in opened.random(3, seed=1):
        print(instance.tolist(), search(opened, instance, float(sys.argv[2])))

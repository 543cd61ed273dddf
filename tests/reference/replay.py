"""Replays an answer file of CayleyPy's contests or of Santa 2023, with no code of pdbforge.

Usage: replay.py PUZZLE INSTANCES ANSWERS [PUZZLE_TYPE]

PUZZLE is the contest's `puzzle_info`, as JSON or CSV. Santa's needs a PUZZLE_TYPE. Every instance of the puzzle must
have one answer, which leaves no sticker wrong. Each id is printed with its count of moves.
"""

import ast
import csv
import json
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Contest:
    moves: dict[str, list[int]]
    # The start and the goal of each id.
    instances: dict[str, tuple[list[str], list[str]]]
    header: list[str]


def rows(path: str) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def cayley(puzzle: str, instances: str) -> Contest:
    definition = json.loads(Path(puzzle).read_text())
    goal = [str(colour) for colour in definition["central_state"]]
    states = {row["initial_state_id"]: (row["initial_state"].split(","), goal) for row in rows(instances)}
    return Contest(definition["generators"], states, ["initial_state_id", "path"])


def santa(puzzle: str, instances: str, puzzle_type: str) -> Contest:
    (listed,) = [row["allowed_moves"] for row in rows(puzzle) if row["puzzle_type"] == puzzle_type]
    moves = {}
    for name, permutation in ast.literal_eval(listed).items():
        moves[name] = permutation
        moves[f"-{name}"] = sorted(range(len(permutation)), key=permutation.__getitem__)
    states = {}
    for row in rows(instances):
        if row["puzzle_type"] == puzzle_type:
            states[row["id"]] = (row["initial_state"].split(";"), row["solution_state"].split(";"))
    return Contest(moves, states, ["id", "moves"])


def replay(contest: Contest, answers: str) -> None:
    with open(answers, newline="") as file:
        header, *listed = csv.reader(file)
    if header != contest.header:
        sys.exit(f"the header is {header}, and must be {contest.header}")
    if sorted(name for name, _ in listed) != sorted(contest.instances):
        sys.exit("the answers do not have each instance's id once")
    for name, path in listed:
        state, goal = contest.instances[name]
        moves = path.split(".") if path else []
        for move in moves:
            state = [state[source] for source in contest.moves[move]]
        if state != goal:
            sys.exit(f"the answer to {name} ends at {state}")
        print(f"{name}\t{len(moves)}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [puzzle, instances, answers]:
            replay(cayley(puzzle, instances), answers)
        case [puzzle, instances, answers, puzzle_type]:
            replay(santa(puzzle, instances, puzzle_type), answers)
        case _:
            sys.exit(__doc__)

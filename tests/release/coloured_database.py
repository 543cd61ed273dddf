"""Reads a database of kind 6 or 8 from a store. It follows docs/format.md, and shares nothing with the Rust code."""

import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from coloured_table import Permutation, Puzzle, Table, image, inverse


@dataclass
class Partition:
    # Each group's table, and the orbits in which the group keeps a piece.
    groups: list[tuple[Table, set[int]]] = field(default_factory=list)
    symmetries: list[Permutation] = field(default_factory=list)


def lines_of(file: Path) -> list[list[str]]:
    return [line.split(" ") for line in file.read_text().splitlines()]


class Database:
    def __init__(self, store: Path, name: str) -> None:
        self.id = lines_of(store / f"{name}.lock")[1][1]
        lines = lines_of(store / f"{self.id}.manifest")
        self.puzzle = Puzzle([(len(line) - 3, int(line[2])) for line in lines if line[0] == "orbit"])
        table_ids = (line[1] for line in lines if line[0] == "table")
        self.partitions: list[Partition] = []
        for key, *values in lines:
            if key == "goal":
                self.goal = [int(code) for code in values]
            elif key == "inverse":
                self.looks_up_inverse = values == ["1"]
            elif key == "partition":
                self.partitions.append(Partition())
            elif key == "symmetry":
                self.partitions[-1].symmetries.append(tuple(map(int, values)))
            elif key == "group":
                table = Table(subprocess.check_output(["zstd", "-dc", store / f"{next(table_ids)}.zst"]))
                orbits = {piece.orbit for piece, code in zip(self.puzzle.pieces, values, strict=True) if code != "0"}
                self.partitions[-1].groups.append((table, orbits))

    def state(self, shown: list[int]) -> Permutation:
        """From what each place shows. Alike pieces are handed out in order."""
        placings: dict[int, tuple[int, int]] = {}
        for place, value in zip(self.puzzle.pieces, shown, strict=True):
            number, twist = divmod(value, place.orientations)
            orbit = [index for index, piece in enumerate(self.puzzle.pieces) if piece.orbit == place.orbit]
            alike = [index for index in orbit if self.goal[index] == self.goal[orbit[number]]]
            unplaced = next(index for index in alike if index not in placings)
            placings[unplaced] = ((place.start - place.orbit_start) // place.orientations, twist)
        return self.puzzle.permutation(placings[index] for index in range(len(shown)))

    def within(self, state: Permutation, orbits: set[int], table: Table) -> Permutation:
        """The state of some orbits alone, with the stickers numbered as the table numbers them."""
        placings = []
        for piece in self.puzzle.pieces:
            if piece.orbit in orbits:
                placings.append(divmod(state[piece.start] - piece.orbit_start, piece.orientations))
        return table.puzzle.permutation(placings)

    def estimate(self, shown: list[int]) -> int:
        start = self.state(shown)
        states = [start, inverse(start)] if self.looks_up_inverse else [start]
        sums = []
        for partition in self.partitions:
            for symmetry in [self.puzzle.identity, *partition.symmetries]:
                for state in states:
                    seen = image(state, symmetry)
                    sums.append(sum(table.cost(self.within(seen, orbits, table)) for table, orbits in partition.groups))
        return max(sums)

"""A reader of databases with costs that follows docs/format.md, and uses nothing of pdbforge."""

import struct
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Node:
    states: int
    # For each value that has an edge, that edge's offset and child.
    edges: dict[int, tuple[int, "Node"]]


class Table:
    def __init__(self, path: Path) -> None:
        data = subprocess.run(["zstd", "-dc", path], check=True, capture_output=True).stdout
        self.bits: int = data[13]
        self.entries, start, length, bars = struct.unpack_from("<QQQI", data, 16)
        self.low_bits: int = data[48 + 8 * bars + 32]
        self.payload = data[start : start + length]
        at = (self.entries * self.bits + 7) // 8 * (2 if self.low_bits else 1)

        below = [Node(1, {})]
        while at < length:
            (nodes,) = struct.unpack_from("<I", self.payload, at)
            at += 4
            level = []
            for _ in range(nodes):
                end = at + 1 + 5 * (self.payload[at] + 1)
                count, edges = 0, {}
                for value, child in struct.iter_unpack("<BI", self.payload[at + 1 : end]):
                    edges[value] = (count, below[child])
                    count += below[child].states
                level.append(Node(count, edges))
                at = end
            below = level
        (self.root,) = below

    def code(self, entry: int) -> int:
        byte, bit = divmod(entry * self.bits, 8)
        return int.from_bytes(self.payload[byte : byte + 2], "little") >> bit & (1 << self.bits) - 1

    def cost(self, values: list[int]) -> int:
        node, entry = self.root, 0
        for value in values:
            offset, node = node.edges[value]
            entry += offset
        return self.code(entry) << self.low_bits | (self.code(self.entries + entry) if self.low_bits else 0)


@dataclass
class Partition:
    scale: int
    reflects: bool = False
    # A group is its table, its variables, and the class of each value of each domain.
    groups: list[tuple[Table, list[int], list[list[int]]]] = field(default_factory=list)


class WeightedDatabase:
    def __init__(self, store: Path, name: str) -> None:
        manifest = (store / f"{name}.lock").read_text().split()[3]
        lines = [line.split() for line in (store / f"{manifest}.manifest").read_text().splitlines()]
        tables = (Table(store / f"{line[1]}.zst") for line in lines if line[0] == "table")
        self.domains: list[int] = []
        self.partitions: list[Partition] = []
        orbits = 0
        for key, *words in lines:
            if key == "variable":
                self.domains.append(int(words[1]))
            elif key == "board":
                self.side, self.domains = int(words[0]), [0] * (int(words[0]) * int(words[1]))
            elif key == "orbit":
                self.domains += [orbits] * len(words[2:])
                orbits += 1
            elif key == "goal":
                self.goal = words
            elif key == "partition":
                self.partitions.append(Partition(scale=int(words[1]) if words[0] == "moved" else 1))
            elif key == "group":
                self.partitions[-1].groups.append((next(tables), list(map(int, words)), []))
            elif key == "classes":
                order = list(dict.fromkeys(words))
                self.partitions[-1].groups[-1][2].append([order.index(code) for code in words])
            elif key == "reflect":
                self.partitions[-1].reflects = True

    def mirrored(self, board: Sequence[int]) -> Sequence[int]:
        def turned(cell: int) -> int:
            return cell % self.side * self.side + cell // self.side

        return [int(self.goal[turned(self.goal.index(str(board[turned(cell)])))]) for cell in range(len(board))]

    def estimate(self, state: Sequence[int]) -> int:
        estimates = []
        for partition in self.partitions:
            for seen in [state, self.mirrored(state)] if partition.reflects else [state]:
                total = 0
                for table, variables, values in partition.groups:
                    total += table.cost([values[self.domains[variable]][seen[variable]] for variable in variables])
                estimates.append(-(-total // partition.scale))
        return max(estimates)

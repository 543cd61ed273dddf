"""A reader of table kinds 6 and 8. It follows docs/format.md, and shares nothing with the Rust code."""

import struct
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from sympy.combinatorics import Permutation as SympyPermutation
from sympy.combinatorics import PermutationGroup

# A state, a move or a symmetry: where each sticker goes.
Permutation = tuple[int, ...]
# For each kept piece, the sticker that its own sticker 0 goes to, in the order of step 1.
Look = tuple[int, ...]


def then(first: Permutation, second: Permutation) -> Permutation:
    return tuple(second[sticker] for sticker in first)


def inverse(permutation: Permutation) -> Permutation:
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def image(state: Permutation, symmetry: Permutation) -> Permutation:
    return then(then(inverse(symmetry), state), symmetry)


def generators(moves: list[Permutation]) -> list[Permutation]:
    """The moves that the earlier ones do not generate."""
    chosen = []
    group = PermutationGroup(SympyPermutation(list(range(len(moves[0])))))
    for move in moves:
        candidate = SympyPermutation(list(move))
        if not group.contains(candidate):
            chosen.append(move)
            group = PermutationGroup([*group.generators, candidate])
    return chosen


@dataclass
class Piece:
    orbit: int
    orientations: int
    # The first sticker of its orbit, and its own first.
    orbit_start: int
    start: int


class Puzzle:
    def __init__(self, orbits: list[tuple[int, int]]) -> None:
        """Takes each orbit's counts of pieces and orientations."""
        self.pieces: list[Piece] = []
        self.stickers = 0
        for orbit, (count, orientations) in enumerate(orbits):
            for number in range(count):
                self.pieces.append(Piece(orbit, orientations, self.stickers, self.stickers + number * orientations))
            self.stickers += count * orientations
        self.identity = tuple(range(self.stickers))

    def permutation(self, placings: Iterable[tuple[int, int]]) -> Permutation:
        """From each piece's place within its orbit, and its twist."""
        stickers = []
        for piece, (place, twist) in zip(self.pieces, placings, strict=True):
            for side in range(piece.orientations):
                stickers.append(piece.orbit_start + place * piece.orientations + (side + twist) % piece.orientations)
        return tuple(stickers)


class Colouring:
    def __init__(self, puzzle: Puzzle, codes: list[int]) -> None:
        self.puzzle = puzzle
        # The pieces that have each code, in the order of their first pieces.
        self.colours: dict[int, list[Piece]] = {}
        for piece, code in zip(puzzle.pieces, codes, strict=True):
            if code != 0:
                self.colours.setdefault(code, []).append(piece)
        self.kept = [piece for colour in self.colours.values() for piece in colour]

    def look(self, state: Permutation) -> Look:
        look = []
        for code, pieces in self.colours.items():
            shows_twist = code % 2 == 0
            stickers = []
            for piece in pieces:
                twist = (state[piece.start] - piece.orbit_start) % piece.orientations
                stickers.append(state[piece.start] - (0 if shows_twist else twist))
            look += sorted(stickers)
        return tuple(look)

    def order(self, look: Look) -> tuple[list[int], list[int]]:
        places = []
        for piece, sticker in zip(self.kept, look, strict=True):
            places.append((sticker - piece.orbit_start) // piece.orientations)
        return places, sorted(look)

    def reach(self, moves: list[Permutation]) -> dict[Look, Permutation]:
        """Each look that the moves reach from the goal, with the state in which breadth-first search first meets it."""
        queue = [self.puzzle.identity]
        reached = {self.look(queue[0]): queue[0]}
        for state in queue:
            for move in moves:
                child = then(state, move)
                look = self.look(child)
                if look not in reached:
                    reached[look] = child
                    queue.append(child)
        return reached


def numbers_of(code: str, data: bytes) -> Iterator[int]:
    for (number,) in struct.iter_unpack(code, data):
        yield number


class Table:
    def __init__(self, data: bytes) -> None:
        header = struct.unpack_from("<8sIBBxxQQQII", data)
        magic, version, kind, self.bits, self.entries, offset, length, costs, description_length = header
        if magic != b"PDBFORGE" or (version, kind) not in [(2, 6), (3, 8)]:
            raise ValueError("not a table of kind 6 or 8")
        description = 48 + 8 * costs
        self.histogram = list(numbers_of("<Q", data[48:description]))
        self.payload = data[offset : offset + length]
        end = description + description_length
        self.fold = 1
        if kind == 8:
            end -= 4
            self.fold = int.from_bytes(data[end : end + 4], "little")
        self.read_description(data[description:end])
        self.number_looks()

    def read_description(self, description: bytes) -> None:
        words = numbers_of("<H", description)
        orbit_count, move_count, symmetry_count = islice(words, 3)
        self.puzzle = Puzzle([(next(words), next(words)) for _ in range(orbit_count)])
        piece_count = len(self.puzzle.pieces)
        codes = list(islice(words, piece_count))
        outer_codes = list(islice(words, piece_count))
        self.outer = Colouring(self.puzzle, outer_codes)
        colours = Colouring(self.puzzle, codes).colours
        inner_codes = [0 if colours.get(code) == self.outer.colours.get(code) else code for code in codes]
        self.inner = Colouring(self.puzzle, inner_codes)
        self.symmetries = [self.puzzle.identity]
        for _ in range(symmetry_count):
            self.symmetries.append(tuple(islice(words, self.puzzle.stickers)))
        move_bytes = iter(description[len(description) - 2 * piece_count * move_count :])
        self.moves = []
        for _ in range(move_count):
            placings = [(next(move_bytes), next(move_bytes)) for _ in range(piece_count)]
            self.moves.append(self.puzzle.permutation(placings))

    def least_image(self, state: Permutation) -> Permutation:
        images = [image(state, symmetry) for symmetry in self.symmetries]
        return min(images, key=lambda candidate: self.outer.order(self.outer.look(candidate)))

    def number_looks(self) -> None:
        self.paths = self.outer.reach(self.moves)
        least_looks = {self.outer.look(self.least_image(state)) for state in self.paths.values()}
        self.rows = {look: row for row, look in enumerate(sorted(least_looks, key=self.outer.order))}
        # By Schreier's lemma, these generate all the states whose outer look is the goal's.
        loops = set()
        for state in self.paths.values():
            for move in self.moves:
                child = then(state, move)
                loops.add(then(child, inverse(self.paths[self.outer.look(child)])))
        inner_looks = self.inner.reach(generators(sorted(loops)))
        self.columns = {look: column for column, look in enumerate(sorted(inner_looks, key=self.inner.order))}
        self.row_length = (len(self.columns) + self.fold - 1) // self.fold
        if len(self.rows) * self.row_length != self.entries:
            raise ValueError("the rows and columns do not make the header's count of entries")
        self.undoes_paths = False
        for state in inner_looks.values():
            for move in self.moves:
                self.undoes_paths |= self.inner.look(then(state, move)) not in self.columns
        if self.undoes_paths:
            self.paths = self.outer.reach(generators(self.moves))

    def cost(self, state: Permutation) -> int:
        state = self.least_image(state)
        outer_look = self.outer.look(state)
        if self.undoes_paths:
            state = then(state, inverse(self.paths[outer_look]))
        entry = self.rows[outer_look] * self.row_length + self.columns[self.inner.look(state)] // self.fold
        if self.bits != 2:
            return self.field(entry * self.bits, self.bits)
        stripe, position = divmod(entry, 254)
        code = self.field(512 * stripe + 4 + 2 * position, 2)
        return self.base() + code if code else self.field(512 * stripe, 4)

    def field(self, start: int, width: int) -> int:
        word = int.from_bytes(self.payload[start // 8 : start // 8 + 2], "little")
        return (word >> start % 8) % (1 << width)

    def base(self) -> int:
        base = 0
        for cost in range(len(self.histogram)):
            if 32 * sum(self.histogram[: cost + 1]) <= sum(self.histogram):
                base = cost
        return base

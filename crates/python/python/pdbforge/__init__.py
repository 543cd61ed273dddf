"""Reads the pattern databases that pdbforge builds.

>>> database = open(store, "eight-4-4")
>>> database.lookup([1, 2, 0, 3, 4, 5, 6, 7, 8])
2
>>> database.lookup_many([database.goal, [1, 0, 2, 3, 4, 5, 6, 7, 8]]).tolist()
[0, 1]

A bad state raises ValueError, or TypeError if it is not of integers. An unknown name raises
LookupError. A file that is missing or damaged, or a host that fails, raises an OSError.
"""

from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

__all__ = ["Database", "fetch", "open"]

# States are handed over about this many bytes at a time, which bounds the copy and lets Ctrl-C in.
_BATCH_BYTES = 1 << 22


class _View:
    """Shows NumPy a table's bytes, and keeps them alive for as long as any array needs them."""

    def __init__(self, table: _native.Table) -> None:
        address, length, bits = table.layout()
        typestr, count = ("<u2", length // 2) if bits == 16 else ("|u1", length)
        self._table = table
        self.__array_interface__ = {"version": 3, "data": (address, True), "typestr": typestr, "shape": (count,)}


def _as_bytes(states: NDArray[Any]) -> bytes:
    if states.dtype.kind not in "iub":
        raise TypeError(f"a state is of integers, not of {states.dtype}")
    if states.dtype != np.uint8 and states.size and not 0 <= states.min() <= states.max() <= 255:
        raise ValueError(f"a state holds numbers from 0 to 255, not {states[(states < 0) | (states > 255)][0]}")
    return states.astype(np.uint8, copy=False).tobytes()


class Database:
    """An open database, from `open` or `fetch`. It never changes, so threads may share it."""

    def __init__(self, native: _native.Database) -> None:
        self._native = native
        self._length = len(native.goal())
        self._shapes = [shape for shape in [(self._length,), native.board()] if shape]

    def __repr__(self) -> str:
        return f"<pdbforge.Database {self.kind} {self.id[:12]}>"

    @property
    def id(self) -> str:
        """The hash of its content, in 64 hex digits."""
        return self._native.id()

    @property
    def kind(self) -> str:
        """Its kind of problem, as a spec names it."""
        return self._native.kind()

    @property
    def is_consistent(self) -> bool:
        """Whether it is certain that no move changes the estimate by more than one."""
        return self._native.is_consistent()

    @property
    def goal(self) -> NDArray[np.uint8]:
        """The goal state."""
        return np.frombuffer(self._native.goal(), np.uint8).copy()

    @property
    def tables(self) -> list[NDArray[np.uint8 | np.uint16]]:
        """Each group's table as it is stored: a read-only view, which outlives the database.

        Entries of fewer than 8 bits share bytes. docs/format.md says how each kind is indexed.
        """
        return [np.asarray(_View(table)) for table in self._native.tables()]

    @property
    def entry_bits(self) -> list[int]:
        """For each table, the bits that hold one entry."""
        return [table.layout()[2] for table in self._native.tables()]

    def vertices(self) -> list[str]:
        """Vertex cover: what the graph's file calls each vertex of a state."""
        return self._native.vertices()

    def moves(self) -> list[str]:
        """Permutation puzzles: the names of the moves."""
        return self._native.moves()

    def apply(self, moves: str, state: ArrayLike | None = None) -> NDArray[np.uint8]:
        """Permutation puzzles: what moves such as "R U' F2" make of a state, by default the goal."""
        before = self._native.goal() if state is None else self._state(state)
        return np.frombuffer(self._native.apply(moves, before), np.uint8).copy()

    def lookup(self, state: ArrayLike) -> int:
        """Checks a state, and returns a lower bound on its cost.

        tiles: the tile in each cell, flat or in rows, with 0 for the blank.
        hanoi: the peg of each disk, the largest first.
        vertex-cover: for each vertex, 1 if it remains and 0 if not.
        permutation: for each place of each orbit, its piece times the orbit's orientations, plus its twist.
        """
        return self._native.estimate(self._state(state))

    def lookup_many(self, states: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint32]:
        """The same for each row, without the GIL, and by default on all cores. uint8 is fastest."""
        rows = np.asarray(states)
        if rows.shape[1:] not in self._shapes:
            raise ValueError(f"the states need the shape (N, {self._length}), and have {rows.shape}")
        if threads is not None and threads < 1:
            raise ValueError(f"threads must be 1 or more, not {threads}")
        estimates = np.zeros(len(rows), np.uint32)
        step = 1 + _BATCH_BYTES // max(self._length, 1)
        for first in range(0, len(rows) if self._length else 0, step):
            batch = self._native.estimate_many(_as_bytes(rows[first : first + step]), first, threads)
            estimates[first : first + step] = np.frombuffer(batch, np.uint32)
        return estimates

    def _state(self, state: ArrayLike) -> bytes:
        array = np.frombuffer(state, np.uint8) if isinstance(state, bytes) else np.asarray(state)
        packed = _as_bytes(array)
        if array.shape not in self._shapes:
            raise ValueError(f"a state needs the shape ({self._length},), and this one has {array.shape}")
        return packed


def open(store: str | PathLike[str], ref: str, *, in_memory: bool = False, verify: bool = True) -> Database:
    """Opens a database of the folder `store`. `ref` is a name, `name@id-prefix` or an id prefix.

    `in_memory` maps and writes no file. `verify=False` trusts unpacked copies without hashing them.
    """
    return Database(_native.open(store, ref, in_memory, verify))


def fetch(url: str, ref: str, *, cache: str | PathLike[str] | None = None, public_key: str | None = None) -> Database:
    """Opens a database that is published at `url`, and first gets whatever the cache folder lacks.

    With a minisign `public_key`, it refuses whatever that key did not sign.
    """
    return Database(_native.fetch(url, ref, cache, public_key))

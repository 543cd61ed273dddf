"""An open database, and the ways to get one that has been built."""

import math
import secrets
import sys
from collections.abc import Callable, Iterable
from datetime import timedelta
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._generators import colours
from ._results import Info, Move, Solution, TableInfo, Tuned
from ._waiting import Watcher, wait_for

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
        if states.dtype.kind == "U":
            raise TypeError("a state is of integers, not of text; `parse` reads a board or a scramble from one string")
        raise TypeError(f"a state is of integers, not of {states.dtype}; a board's blank is 0")
    if states.dtype != np.uint8 and states.size and not 0 <= states.min() <= states.max() <= 255:
        raise ValueError(f"a state holds numbers from 0 to 255, not {states[(states < 0) | (states > 255)][0]}")
    return states.astype(np.uint8, copy=False).tobytes()


def _duration(seconds: float | None) -> timedelta | None:
    if seconds is None or seconds == math.inf:
        return None
    if not seconds >= 0:
        raise ValueError(f"time_limit is a count of seconds, and not {seconds}")
    return timedelta(seconds=float(seconds))


class Database:
    """An open database, from `build`, `open` or `fetch`. It never changes, so threads may share it.

    A pickle holds only its place and its id. Processes that load one map the same files, and so share its memory.
    """

    def __init__(self, native: _native.Database, reference: str, reopen: Callable[[str], "Database"]) -> None:
        self._native = native
        name, _, _ = reference.partition("@")
        # It means this version, whatever is built later.
        self._reference = native.id() if native.id().startswith(reference.lower()) else f"{name}@{native.id()}"
        self._reopen = reopen
        self._length = len(native.goal())
        self._shapes = [shape for shape in [(self._length,), native.board()] if shape]

    def __repr__(self) -> str:
        return f"<pdbforge.Database {self.kind} {self.id[:12]}>"

    def _repr_html_(self) -> str:
        return _native.info_html(self._native, self._reference)

    def __reduce__(self) -> tuple[Callable[[str], "Database"], tuple[str]]:
        return self._reopen, (self._reference,)

    @property
    def id(self) -> str:
        """The hash of its content, in 64 hex digits."""
        return self._native.id()

    @property
    def kind(self) -> str:
        """Its kind of problem, as a spec names it."""
        return self._native.kind()

    @property
    def has_costs(self) -> bool:
        """Whether its estimates are costs, and not counts of moves."""
        return self._native.has_costs()

    @property
    def is_consistent(self) -> bool:
        """Whether it is certain that no move changes the estimate by more than its cost."""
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

    def info(self) -> Info:
        """Its problem and its tables, with their sizes and histograms."""
        fields = _native.info(self._native, self._reference)
        fields["tables"] = [TableInfo(**table) for table in fields["tables"]]
        return Info(**fields)

    def vertices(self) -> list[str]:
        """Vertex cover: what the graph's file calls each vertex of a state."""
        return self._native.vertices()

    def moves(self) -> list[str]:
        """Permutation puzzles: the names of the moves."""
        return self._native.moves()

    def apply(self, moves: str | Iterable[Move], state: ArrayLike | None = None) -> NDArray[np.uint8]:
        """Permutation puzzles: what moves such as "R U' F2", or a solution's, make of a state, by default the goal."""
        before = self._native.goal() if state is None else self._state(state)
        text = moves if isinstance(moves, str) else " ".join(map(str, moves))
        return np.frombuffer(self._native.apply(text, before), np.uint8).copy()

    def parse(self, text: str | ArrayLike) -> NDArray[np.uint8]:
        """The state that a text stands for, in any way that the command reads: a board, say, or a scramble.

        A list or an array is read as its items with commas between them, as the stickers of `from_generators` are.
        """
        if not isinstance(text, str):
            text = ",".join(colours(text, "the state"))
        return np.frombuffer(_native.parse(self._native, text), np.uint8).copy()

    def random(self, count: int | None = None, *, seed: int | None = None) -> NDArray[np.uint8]:
        """A solvable state, or `count` rows of them. A seed gives the command's states.

        Each is as likely as any other; but for rules, each is the end of a long random walk.
        """
        if count is not None and count < 0:
            raise ValueError(f"count must be 0 or more, not {count}")
        seed = secrets.randbits(64) if seed is None else seed
        states = np.frombuffer(_native.random(self._native, seed, 1 if count is None else count), np.uint8).copy()
        return states if count is None else states.reshape(count, self._length)

    def lookup(self, state: ArrayLike, *, goal: ArrayLike | str | None = None) -> int:
        """Checks a state, and returns a lower bound on its cost. `goal` is as for `solve`.

        tiles: the tile in each cell, flat or in rows, with 0 for the blank.
        hanoi: the peg of each disk, the largest first.
        vertex-cover: for each vertex, 1 if it remains and 0 if not.
        permutation: for each place of each orbit, its piece times the orbit's orientations, plus its twist.
        rules: for each variable, the number of its value, from 0.
        """
        start = self._state(state)
        if goal is None:
            return self._native.estimate(start)
        end = self._given(goal)
        return wait_for(
            lambda control: _native.estimate_toward(control, self._native, self._reference, start, end),
            "looking up",
            None,
            True,
        )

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

    def solve(
        self,
        state: ArrayLike | str,
        *,
        goal: ArrayLike | str | None = None,
        fast: bool = False,
        plain: bool = False,
        baseline: str | None = None,
        solutions: int | Literal["all"] | None = None,
        time_limit: float | None = None,
        memory: int | None = None,
        allow_large: bool = False,
        device: Literal["cpu", "gpu"] = "cpu",
        threads: int | None = None,
        progress: Watcher = True,
    ) -> Solution:
        """An optimal solution of a state, or of a text that `parse` takes.

        `goal` is another one than the spec's: a state, or a text such as "snail". Any tables that it needs are built,
        within `memory`. Tables of 1 GB or more are built only with `allow_large`.
        `device="gpu"` gives the large iterations of a static database of tiles to a GPU.
        `fast` gives a good solution at once, and better ones until any time limit.
        `plain` counts nodes as the paper does: on one thread, and with only the last move's inverse pruned.
        `baseline` names a heuristic that needs no table, such as "manhattan", to serve in place of the database's.
        `solutions` lists so many optimal ones, or "all".
        After `time_limit` seconds, or with `memory` bytes of stored nodes, it gives up, with the bound proved so far.
        """
        if solutions is not None and fast:
            raise ValueError("only optimal solutions are listed, so `solutions` cannot go with `fast`")
        if solutions not in (None, "all") and (isinstance(solutions, str) or solutions < 1):
            raise ValueError(f'solutions is a count from 1, or "all", and not {solutions!r}')
        if solutions is not None and plain:
            raise ValueError("`solutions` has a search of its own, so it cannot go with `plain`")
        start = self._given(state)
        settings = self._settings(
            goal=goal,
            fast=fast,
            plain=plain,
            baseline=baseline,
            time_limit=time_limit,
            memory=memory,
            allow_large=allow_large,
            device=device,
        )
        settings["solutions"] = sys.maxsize if solutions == "all" else solutions
        return wait_for(
            lambda control: Solution(**_native.solve(control, self._native, self._reference, start, settings)),
            "solving",
            threads,
            progress,
        )

    def solve_many(
        self,
        states: NDArray[Any] | Iterable[ArrayLike | str],
        *,
        goal: ArrayLike | str | None = None,
        fast: bool = False,
        plain: bool = False,
        baseline: str | None = None,
        time_limit: float | None = None,
        memory: int | None = None,
        allow_large: bool = False,
        device: Literal["cpu", "gpu"] = "cpu",
        threads: int | None = None,
        progress: Watcher = True,
    ) -> list[Solution]:
        """What `solve` gives for each row of an array, or for each state or text of a list, in that order.

        Each thread takes a state, and threads that run out join the searches that are left. `time_limit` is for each
        state, and `memory` for all together. A bad state is refused, with its number, before any search.
        """
        if isinstance(states, str | bytes):
            raise TypeError("`solve_many` takes an array of rows, or a list of states or texts; `solve` takes one")
        starts = []
        for number, state in enumerate(states):
            try:
                starts.append(self._given(state))
            except (TypeError, ValueError) as error:
                raise type(error)(f"state {number}: {error}") from None
        settings = self._settings(
            goal=goal,
            fast=fast,
            plain=plain,
            baseline=baseline,
            time_limit=time_limit,
            memory=memory,
            allow_large=allow_large,
            device=device,
        )

        def work(control: _native.Control) -> list[Solution]:
            answers = _native.solve_many(control, self._native, self._reference, starts, settings)
            return [Solution(**fields) for fields in answers]

        return wait_for(work, "solving", threads, progress)

    def tune(
        self,
        *,
        size: int | None = None,
        aim: Literal["time", "nodes"] = "time",
        partitions: int | None = None,
        time_limit: float | None = None,
        work: int | None = None,
        seed: int = 0,
        name: str = "tuned",
        threads: int | None = None,
        progress: Watcher = True,
    ) -> Tuned:
        """Searches for groups that solve the same problem with less time or fewer nodes.

        Their tables take at most `size` bytes, by default this database's, in at most so many `partitions`.
        It ends after `time_limit` seconds or `work` candidates; with neither, after two minutes.
        """
        settings = {
            "name": name,
            "aim": aim,
            "size": size,
            "partitions": partitions,
            "time_limit": _duration(time_limit),
            "work": work,
            "seed": seed,
        }
        return wait_for(
            lambda control: Tuned(**_native.tune(control, self._native, self._reference, settings)),
            "tuning",
            threads,
            progress,
        )

    def _settings(
        self,
        *,
        goal: ArrayLike | str | None,
        fast: bool,
        plain: bool,
        baseline: str | None,
        time_limit: float | None,
        memory: int | None,
        allow_large: bool,
        device: str,
    ) -> dict[str, object]:
        """What `solve` and `solve_many` tell the native module."""
        if plain and fast:
            raise ValueError("`plain` is an optimal search, so it cannot go with `fast`")
        if device not in ("cpu", "gpu"):
            raise ValueError(f'device is "cpu" or "gpu", and not {device!r}')
        return {
            "goal": None if goal is None else self._given(goal),
            "fast": fast,
            "plain": plain,
            "baseline": baseline,
            "solutions": None,
            "time_limit": _duration(time_limit),
            "memory": memory,
            "allow_large": allow_large,
            "uses_gpu": device == "gpu",
        }

    def _given(self, state: ArrayLike | str) -> bytes | str:
        return state if isinstance(state, str) else self._state(state)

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
    folder = Path(store).absolute()
    reopen = partial(open, folder, in_memory=in_memory, verify=verify)
    return Database(_native.open(folder, ref, in_memory, verify), ref, reopen)


def fetch(url: str, ref: str, *, cache: str | PathLike[str] | None = None, public_key: str | None = None) -> Database:
    """Opens a database that is published at `url`, and first gets whatever the cache folder lacks.

    With a minisign `public_key`, it refuses whatever that key did not sign.
    """
    folder = None if cache is None else Path(cache).absolute()
    reopen = partial(fetch, url, cache=folder, public_key=public_key)
    return Database(_native.fetch(url, ref, folder, public_key), ref, reopen)

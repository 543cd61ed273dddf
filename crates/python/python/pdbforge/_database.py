"""An open database, and the ways to get one that has been built."""

import math
import secrets
import sys
from collections.abc import Callable, Iterable
from datetime import timedelta
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _moves, _native
from ._arrays import Shapes, empty, view
from ._generators import colours
from ._lookups import Toward, fill_rows, predict
from ._moves import Successors
from ._results import Info, Move, Solution, TableInfo, Tuned
from ._stickers import need_stickers, states_of_stickers, stickers_of_states
from ._waiting import Watcher, wait_for


def _payload(table: _native.Table) -> NDArray[Any]:
    address, length, bits = table.layout()
    return view(table, address, length, np.dtype("<u2" if bits == 16 else "u1"))


def _seed(seed: int | None) -> int:
    return secrets.randbits(64) if seed is None else seed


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
        self._shapes = Shapes(len(native.goal()), native.board())
        self._groups = len(native.tables())
        self._lookups = _native.Lookups(native)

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
        return [_payload(table) for table in self._native.tables()]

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
        """The name of each of the puzzle's moves. A move's number is its place in this list.

        tiles: the blank's directions, such as "blank-up"; in the multi-tile metric also "blank-up-2" and so on.
        hanoi: the ordered pairs of pegs, such as "1>0".
        rules: the labels, with one move for each outcome of a rule that chooses values.
        """
        return _native.move_names(self._native)

    def successors(self, states: ArrayLike) -> Successors:
        """Makes every move on a state, or on each row, without the GIL. The states need not be able to reach the goal.

        >>> import pdbforge
        >>> database = pdbforge.build("eight-4-4", store=store)
        >>> database.successors([database.goal]).states.tolist()
        [[1, 0, 2, 3, 4, 5, 6, 7, 8], [3, 1, 2, 0, 4, 5, 6, 7, 8]]
        """
        return _moves.successors(self._native, self._shapes, states)

    def apply(self, moves: str | Iterable[Move] | ArrayLike, state: ArrayLike | None = None) -> NDArray[np.uint8]:
        """What some moves make of a state, by default the goal; or what one move each makes of rows of states.

        For one state, the moves are a solution's, or names from `moves()`, as a list or as a text such as "R U' F2".
        For tiles that makes a number the tile that slides, and a text may also have the ways that tiles slide: "R2 D3".
        For rows, each move is a number as `successors` gives it, and one number alone serves every row.
        """
        if state is not None and not isinstance(state, bytes) and self._shapes.are_many(state):
            return _moves.apply_each(self._native, self._shapes, moves, state)
        before = self._native.goal() if state is None else self._shapes.one(state)
        text = _moves.as_text(cast("str | Iterable[Move]", moves))
        return np.frombuffer(_native.apply(self._native, text, before), np.uint8).copy()

    def parse(self, text: str | ArrayLike) -> NDArray[np.uint8]:
        """The state that a text stands for, in any way that the command reads: a board, say, or a scramble.

        A list or an array is read as its items with commas between them, as the stickers of `from_generators` are.
        Rows of such stickers give rows of states, if the colours are integers.
        """
        if not isinstance(text, str):
            if np.ndim(text) == 2:
                return states_of_stickers(need_stickers(self._native), self._shapes, np.asarray(text))
            text = ",".join(colours(text, "the state"))
        return np.frombuffer(_native.parse(self._native, text), np.uint8).copy()

    def stickers(self, states: ArrayLike) -> NDArray[np.int64]:
        """Each sticker's colour in a state, or in each row's. This undoes `parse`.

        The puzzle must have been made from generators, with colours that are integers.
        """
        stickers = need_stickers(self._native)
        if self._shapes.are_many(states):
            return stickers_of_states(stickers, self._shapes, self._shapes.rows(states))
        row = self._shapes.array(self._shapes.one(states), 1)
        return stickers_of_states(stickers, self._shapes, row).reshape(-1)

    def random(self, count: int | None = None, *, seed: int | None = None) -> NDArray[np.uint8]:
        """A solvable state, or `count` rows of them. A seed gives the command's states.

        Each is as likely as any other; but for rules, each is the end of a long random walk.
        """
        if count is not None and count < 0:
            raise ValueError(f"count must be 0 or more, not {count}")
        rows = 1 if count is None else count
        states = self._shapes.array(_native.random(self._native, _seed(seed), rows), rows)
        return states.reshape(-1) if count is None else states

    def scramble(self, length: int, count: int, *, seed: int | None = None) -> NDArray[np.uint8]:
        """`count` rows, each the end of a random walk of `length` moves. None is farther than that from the goal.

        No move undoes the one before it, and a walk that has no other way ends early. Where it can, a walk also avoids
        two or three moves that one would replace, such as R R2 and R L R'.
        """
        return self._draw(_native.scramble, length, count, seed)

    def sample(self, depth: int, count: int, *, seed: int | None = None) -> NDArray[np.uint8]:
        """`count` rows, each drawn uniformly from the states at exactly this distance. A seed gives the command's states.

        One table must hold the whole puzzle. Otherwise it raises ValueError: use `scramble`, and then `solve_many`.
        """
        return self._draw(_native.sample, depth, count, seed)

    def lookup(self, state: ArrayLike, *, goal: ArrayLike | str | None = None) -> int:
        """Checks a state, and returns a lower bound on its cost. `goal` is as for `solve`.

        tiles: the tile in each cell, flat or in rows, with 0 for the blank.
        hanoi: the peg of each disk, the largest first.
        vertex-cover: for each vertex, 1 if it remains and 0 if not.
        permutation: for each place of each orbit, its piece times the orbit's orientations, plus its twist.
        rules: for each variable, the number of its value, from 0.
        """
        if goal is None:
            return self._lookups.estimate(self._shapes.one(state))
        return self.toward(goal).lookup(state)

    def lookup_many(self, states: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint32]:
        """The same for each row, without the GIL, and by default on all cores. uint8 is fastest."""
        return fill_rows(self._lookups.estimate_many, self._shapes, states, (), threads)

    def toward(
        self,
        goal: ArrayLike | str,
        *,
        memory: int | None = None,
        allow_large: bool = False,
        progress: Watcher = True,
    ) -> Toward:
        """A heuristic to another goal: a state, or a text such as "snail". It is as fast as this database's own.

        Any tables that it needs are built, within `memory`. Tables of 1 GB or more are built only with `allow_large`.
        """
        end = self._shapes.given(goal)
        lookups = wait_for(
            lambda control: _native.Lookups.toward(control, self._native, self._reference, end, memory, allow_large),
            "building",
            None,
            progress,
        )
        return Toward(
            lookups, self._shapes, self._groups, partial(self.toward, lookups.goal(), allow_large=allow_large)
        )

    def group_values(self, states: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint32]:
        """For each row, each group's term of its partition's sum, with a column for each of `tables`.

        Where a partition is also looked up in a mirror image, a symmetric image or the inverse, the terms are those of
        its largest sum. Tiles and disks in no group add to the estimate, and have no column. A dynamic database has no
        fixed groups, and raises TypeError.
        """
        return fill_rows(self._lookups.group_values, self._shapes, states, (self._groups,), threads)

    def costs(self, group: int) -> NDArray[np.uint8 | np.uint16 | np.uint32]:
        """The decoded costs of a group, from 0, as the command's `export` writes them. All ones means no solution."""
        if not 0 <= group < self._groups:
            raise IndexError(f"the database has {self._groups} groups, and no group {group}")
        entries, width = _native.cost_layout(self._native, group)
        dtype: type[Any] = {1: np.uint8, 2: np.uint16, 4: np.uint32}[width]
        costs = empty((entries,), dtype)
        filled = 0

        def write(packed: bytes) -> None:
            nonlocal filled
            part = np.frombuffer(packed, costs.dtype.newbyteorder("<"))
            costs[filled : filled + len(part)] = part
            filled += len(part)

        wait_for(lambda control: _native.costs(control, self._native, group, write), "decoding", None, False)
        return costs

    def predict(self, states: ArrayLike) -> Any:
        """The estimate of each row as a float, so that the database can stand in as CayleyPy's `Predictor`.

        If the puzzle was made from generators, a row has each sticker's colour, as CayleyPy's states do. Otherwise it
        is a state. A PyTorch tensor gives a tensor on the same device, and anything else an array.
        """
        return predict(self._lookups, self._shapes, _native.Stickers.of(self._native), states)

    def __call__(self, states: ArrayLike) -> Any:
        """The same as `predict`."""
        return self.predict(states)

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
        start = self._shapes.given(state)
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
                starts.append(self._shapes.given(state))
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
            "goal": None if goal is None else self._shapes.given(goal),
            "fast": fast,
            "plain": plain,
            "baseline": baseline,
            "solutions": None,
            "time_limit": _duration(time_limit),
            "memory": memory,
            "allow_large": allow_large,
            "uses_gpu": device == "gpu",
        }

    def _draw(self, draw: Callable[..., bytes], steps: int, count: int, seed: int | None) -> NDArray[np.uint8]:
        """The states of the native `scramble` or `sample`."""
        if not 0 <= steps < 2**32 or count < 0:
            raise ValueError(f"a length, a depth and a count must be 0 or more, not {steps if count >= 0 else count}")
        chosen = _seed(seed)

        def work(control: _native.Control) -> NDArray[np.uint8]:
            states = draw(control, self._native, steps, count, chosen)
            return self._shapes.array(states, len(states) // self._shapes.length)

        return wait_for(work, "drawing", None, False)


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

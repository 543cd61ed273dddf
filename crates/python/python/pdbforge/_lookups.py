"""Lookups of many states, toward a database's own goal or another."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Shapes, empty
from ._stickers import states_of_stickers


def fill_rows(
    work: Callable[[bytes, int, int | None], bytes],
    shapes: Shapes,
    states: ArrayLike,
    columns: tuple[int, ...],
    threads: int | None,
) -> NDArray[np.uint32]:
    """What a method of the native `Lookups` gives for each row. `columns` is the shape of one row's result."""
    rows = shapes.rows(states)
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    results = empty((len(rows), *columns), np.uint32)
    if shapes.length == 0:
        results.fill(0)
    for part, packed in shapes.batches(rows):
        results[part] = np.frombuffer(work(packed, part.start, threads), np.uint32).reshape(-1, *columns)
    return results


def predict(lookups: _native.Lookups, shapes: Shapes, stickers: _native.Stickers | None, states: ArrayLike) -> Any:
    """The estimates as floats: a tensor on the same device for a PyTorch tensor, and otherwise an array."""
    # A program that has a tensor has imported PyTorch, and any other need not have it.
    torch = sys.modules.get("torch")
    given: Any = states
    is_tensor = torch is not None and isinstance(given, torch.Tensor)
    rows = np.asarray(given.cpu() if is_tensor else given)
    if stickers is not None:
        rows = states_of_stickers(stickers, shapes, rows)
    estimates = empty((len(rows),), np.float32)
    estimates[:] = fill_rows(lookups.estimate_many, shapes, rows, (), None)
    return torch.from_numpy(estimates).to(given.device) if torch is not None and is_tensor else estimates


class Toward:
    """A heuristic to one goal, from `Database.toward`. It never changes, so threads may share it."""

    def __init__(self, lookups: _native.Lookups, shapes: Shapes, groups: int, remake: Callable[[], "Toward"]) -> None:
        self._lookups = lookups
        self._shapes = shapes
        self._groups = groups
        self._remake = remake

    def __repr__(self) -> str:
        return f"<pdbforge.Toward {self.goal.tolist()}>"

    def __reduce__(self) -> tuple[Callable[[], "Toward"], tuple[()]]:
        return self._remake, ()

    @property
    def goal(self) -> NDArray[np.uint8]:
        """The goal state."""
        return np.frombuffer(self._lookups.goal(), np.uint8).copy()

    def lookup(self, state: ArrayLike) -> int:
        """Checks a state, and returns a lower bound on the cost from it to the goal."""
        return self._lookups.estimate(self._shapes.one(state))

    def lookup_many(self, states: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint32]:
        """The same for each row, without the GIL, and by default on all cores."""
        return fill_rows(self._lookups.estimate_many, self._shapes, states, (), threads)

    def group_values(self, states: ArrayLike, *, threads: int | None = None) -> NDArray[np.uint32]:
        """What `Database.group_values` gives, for this goal."""
        return fill_rows(self._lookups.group_values, self._shapes, states, (self._groups,), threads)

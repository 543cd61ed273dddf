"""Makes a puzzle's moves on arrays of states."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Shapes, empty, view
from ._results import Move

# The states are expanded about this many bytes at a time, so that their successors are copied within the cache.
_BATCH_BYTES = 1 << 15


class Successors(NamedTuple):
    """The states that one move makes of some others. They are in the order of their parents, and then of their moves."""

    states: NDArray[np.uint8]
    """A row for each successor."""
    parents: NDArray[np.int32]
    """The row that the move was made on."""
    moves: NDArray[np.int32]
    """The move's number, which is its place in `Database.moves()`."""
    costs: NDArray[np.int32]
    """The move's cost, which is 1 in a puzzle without costs."""


def successors(database: _native.Database, shapes: Shapes, states: ArrayLike) -> Successors:
    """Those of one state, or of each row."""
    array = np.frombuffer(states, np.uint8) if isinstance(states, bytes) else np.asarray(states)
    rows = shapes.rows(array if shapes.are_many(array) else array[np.newaxis])
    if len(rows) > np.iinfo(np.int32).max:
        raise ValueError(f"one call takes under 2**31 states, and these are {len(rows)}")
    found = _with_room(0, shapes)
    count = 0
    for part, packed in shapes.batches(rows, _BATCH_BYTES):
        batch = _native.Successors(database, packed, part.start)
        end = count + batch.count()
        if end > len(found[1]):
            # The rows to come are taken to have twice as many successors. Room that is never written takes no memory.
            rows_done = min(part.stop, len(rows))
            larger = _with_room(end + 2 * end * (len(rows) - rows_done) // rows_done, shapes)
            for new, old in zip(larger, found, strict=True):
                new[:count] = old[:count]
            found = larger
        for column, (address, length) in zip(found, batch.layout(), strict=True):
            room = column[count:end]
            room[:] = view(batch, address, length, column.dtype).reshape(room.shape)
        count = end
    return Successors(*(column[:count] for column in found))


def _with_room(count: int, shapes: Shapes) -> list[NDArray[Any]]:
    states = empty((count, shapes.length), np.uint8)
    return [states, empty((count,), np.int32), empty((count,), np.int32), empty((count,), np.int32)]


def apply_each(database: _native.Database, shapes: Shapes, moves: Any, states: ArrayLike) -> NDArray[np.uint8]:
    """What each row's move makes of it."""
    rows = shapes.rows(states)
    numbers = np.asarray(moves)
    if numbers.size and numbers.dtype.kind not in "iu":
        raise TypeError(
            f"rows of states take the numbers of moves, as `successors` gives them, and not {numbers.dtype}"
        )
    if numbers.shape not in [(), (len(rows),)]:
        raise ValueError(
            f"{len(rows)} states need a move each, or one for all, and the moves' shape is {numbers.shape}"
        )
    if numbers.size and not 0 <= numbers.min() <= numbers.max() < 2**31:
        raise ValueError(f"there is no move {numbers.min() if numbers.min() < 0 else numbers.max()}")
    steps = np.broadcast_to(numbers.astype(np.uint32), (len(rows),))
    results = empty((len(rows), shapes.length), np.uint8)
    for part, packed in shapes.batches(rows):
        made = _native.apply_each(database, steps[part].tobytes(), packed, part.start)
        results[part] = np.frombuffer(made, np.uint8).reshape(-1, shapes.length)
    return results


def as_text(moves: str | Iterable[Move]) -> str:
    """Moves as the command writes them."""
    if isinstance(moves, str):
        return moves
    words = []
    for move in moves:
        words.append("{}:{}>{}".format(*move) if isinstance(move, list | tuple) and len(move) == 3 else str(move))
    return " ".join(words)

"""Turns rows of stickers' colours into states, and back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import BATCH_BYTES, Shapes, empty


def need_stickers(database: _native.Database) -> _native.Stickers:
    """The stickers of a database that must have them."""
    stickers = _native.Stickers.of(database)
    if stickers is None:
        raise ValueError("only a puzzle that was made from generators has rows of stickers")
    return stickers


def states_of_stickers(stickers: _native.Stickers, shapes: Shapes, rows: NDArray[Any]) -> NDArray[np.uint8]:
    """The state of each row of colours."""
    if rows.shape[1:] != (stickers.count(),):
        raise ValueError(f"the stickers need the shape (N, {stickers.count()}), and have {rows.shape}")
    if rows.dtype.kind not in "iu":
        raise TypeError(f"the colours of the stickers must be integers, not {rows.dtype}")
    parts = []
    step = 1 + BATCH_BYTES // (8 * stickers.count())
    for first in range(0, len(rows), step):
        parts.append(stickers.states(rows[first : first + step].astype(np.int64).tobytes(), first))
    return shapes.array(b"".join(parts), len(rows))


def stickers_of_states(stickers: _native.Stickers, shapes: Shapes, rows: NDArray[Any]) -> NDArray[np.int64]:
    """The colours of each row's state."""
    colours = empty((len(rows), stickers.count()), np.int64)
    for part, packed in shapes.batches(rows, BATCH_BYTES // 8):
        written = stickers.colours(packed, shapes.length, part.start)
        colours[part] = np.frombuffer(written, np.int64).reshape(-1, stickers.count())
    return colours

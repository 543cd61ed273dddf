"""Arrays of states: their checks, and their way to the native module and back."""

import math
from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Scalar = TypeVar("_Scalar", bound=np.generic)

# States are handed over about this many bytes at a time, which bounds the copy and lets Ctrl-C in.
BATCH_BYTES = 1 << 22
# JAX copies an array that does not start at a multiple of this.
_ALIGNMENT = 64


def empty(shape: tuple[int, ...], dtype: type[_Scalar]) -> NDArray[_Scalar]:
    """An array that PyTorch and JAX take without a copy: it is writable, contiguous and aligned."""
    length = math.prod(shape) * np.dtype(dtype).itemsize
    room = np.empty(length + _ALIGNMENT, np.uint8)
    start = -room.ctypes.data % _ALIGNMENT
    return room[start : start + length].view(dtype).reshape(shape)


class _View:
    def __init__(self, owner: object, address: int, count: int, typestr: str) -> None:
        self._owner = owner
        self.__array_interface__ = {"version": 3, "data": (address, True), "typestr": typestr, "shape": (count,)}


def view(owner: object, address: int, length: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    """A read-only array of some bytes that a native object holds. It keeps that object alive."""
    return np.asarray(_View(owner, address, length // dtype.itemsize, dtype.str))


def as_bytes(states: NDArray[Any]) -> bytes:
    """Checks that each item can be a byte of a state."""
    if states.dtype.kind not in "iub":
        if states.dtype.kind == "U":
            raise TypeError("a state is of integers, not of text; `parse` reads a board or a scramble from one string")
        raise TypeError(f"a state is of integers, not of {states.dtype}; a board's blank is 0")
    if states.dtype != np.uint8 and states.size and not 0 <= states.min() <= states.max() <= 255:
        raise ValueError(f"a state holds numbers from 0 to 255, not {states[(states < 0) | (states > 255)][0]}")
    return states.astype(np.uint8, copy=False).tobytes()


class Shapes:
    """The shapes that one problem's state may have: flat, or a board's rows."""

    def __init__(self, length: int, board: tuple[int, int] | None) -> None:
        self.length = length
        self._shapes = [shape for shape in [(length,), board] if shape]

    def one(self, state: ArrayLike) -> bytes:
        """The bytes of a state."""
        array = np.frombuffer(state, np.uint8) if isinstance(state, bytes) else np.asarray(state)
        packed = as_bytes(array)
        if array.shape not in self._shapes:
            raise ValueError(f"a state needs the shape ({self.length},), and this one has {array.shape}")
        return packed

    def given(self, state: ArrayLike | str) -> bytes | str:
        """The same, unless it is a text."""
        return state if isinstance(state, str) else self.one(state)

    def are_many(self, states: ArrayLike) -> bool:
        """Whether they are rows of states, and not one state."""
        return np.shape(states)[1:] in self._shapes

    def rows(self, states: ArrayLike) -> NDArray[Any]:
        """An array with a state in each row."""
        rows = np.asarray(states)
        if not self.are_many(rows):
            raise ValueError(f"the states need the shape (N, {self.length}), and have {rows.shape}")
        return rows

    def batches(self, rows: NDArray[Any], batch_bytes: int = BATCH_BYTES) -> Iterator[tuple[slice, bytes]]:
        """Some rows at a time, with their bytes."""
        step = 1 + batch_bytes // max(self.length, 1)
        for first in range(0, len(rows) if self.length else 0, step):
            yield slice(first, first + step), as_bytes(rows[first : first + step])

    def array(self, states: bytes, count: int) -> NDArray[np.uint8]:
        """So many states that lie end to end, as rows."""
        rows = empty((count, self.length), np.uint8)
        rows[:] = np.frombuffer(states, np.uint8).reshape(rows.shape)
        return rows

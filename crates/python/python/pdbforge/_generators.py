"""Puzzles that are given as permutations of stickers."""

import hashlib
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native

Generators: TypeAlias = Mapping[str, ArrayLike] | Iterable[ArrayLike]


@dataclass(frozen=True)
class Lists:
    """Generators and a goal, as the native part takes them."""

    generators: list[tuple[str, list[int]]]
    goal: list[str] | None


@dataclass(frozen=True)
class GeneratedSpec:
    """What `from_generators` gives, and `build` takes."""

    name: str
    """The database's name, unless `build` is given another."""
    spec: str
    """The text of a TOML file."""


def from_generators(generators: Generators, goal: ArrayLike | None = None, *, memory: int = 1 << 30) -> GeneratedSpec:
    """A spec for the puzzle whose moves are these permutations, with the largest groups that fit `memory` bytes.

    A permutation `p` makes `new[i] = old[p[i]]`. `generators` is a dict of them by name, a list, or an array with one
    in each row; those without names are `g0`, `g1` and so on. No inverse is added. `goal` is each sticker's colour, as
    an integer or a short word. Without it, the colours are 0, 1, 2 and so on.

    >>> import pdbforge
    >>> spec = from_generators({"L": [1, 2, 3, 0], "X": [1, 0, 2, 3]}, goal=[0, 0, 1, 1])
    >>> database = pdbforge.build(spec, store=store)
    >>> database.solve(database.parse([1, 0, 0, 1])).moves
    ['L']
    """
    text, notes = _native.spec_of_generators(as_lists(generators, goal), memory)
    for note in notes:
        warnings.warn(note.removeprefix("line 1: "), stacklevel=2)
    return GeneratedSpec(f"generators-{hashlib.sha256(text.encode()).hexdigest()[:8]}", text)


def as_lists(generators: Generators, goal: ArrayLike | None) -> Lists:
    """Checks the types and shapes of a user's generators and goal."""
    if isinstance(generators, Mapping):
        named = [(str(name), permutation) for name, permutation in generators.items()]
    else:
        named = [(f"g{number}", permutation) for number, permutation in enumerate(generators)]
    permutations = [(name, _permutation(name, permutation)) for name, permutation in named]
    return Lists(permutations, None if goal is None else colours(goal, "the goal"))


def colours(stickers: ArrayLike, what: str) -> list[str]:
    """Each sticker's colour as a word. `what` names the list in an error."""
    array = np.asarray(stickers)
    if array.ndim != 1:
        raise ValueError(f"{what} must be a flat list with a colour for each sticker, and has the shape {array.shape}")
    if array.size > 0 and array.dtype.kind not in "iuU":
        raise TypeError(f"the colours of {what} must be integers or texts, not {array.dtype}")
    return [str(colour) for colour in array.tolist()]


def _permutation(name: str, permutation: ArrayLike) -> list[int]:
    array = np.asarray(permutation)
    if array.ndim != 1:
        raise ValueError(f"the generator {name!r} must be a flat list, and has the shape {array.shape}")
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"the generator {name!r} must be of integers, not {array.dtype}")
    sources = [int(source) for source in array.tolist()]
    if any(source < 0 for source in sources):
        raise ValueError(f"the generator {name!r} has {min(sources)}, and its stickers count from 0")
    return sources

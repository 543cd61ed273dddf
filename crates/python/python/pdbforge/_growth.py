"""Counts the states at each distance from the goal."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from numpy.typing import ArrayLike

from . import _native
from ._building import as_json, store_folder
from ._generators import GeneratedSpec, Generators, as_lists, colours
from ._waiting import Watcher, wait_for


@dataclass(frozen=True)
class Growth:
    """What `growth` found."""

    #: The count of states at each distance, from 0 on.
    counts: list[int]
    #: Their sum.
    states: int
    #: Whether those are all the states. Otherwise the depth, the memory or Ctrl-C has ended the search.
    complete: bool
    #: Some states at the last of those distances, as `Database.parse` reads them. Those of generators are stickers.
    farthest: list[str]


def growth(
    space: str | PathLike[str] | Mapping[str, object] | Generators | GeneratedSpec,
    goal: ArrayLike | str | None = None,
    *,
    depth: int | None = None,
    farthest: int = 5,
    puzzle: str | None = None,
    memory: int | None = None,
    store: str | PathLike[str] | None = None,
    scratch: str | PathLike[str] | None = None,
    checkpoint: bool = False,
    threads: int | None = None,
    progress: Watcher = True,
) -> Growth:
    """Counts the states of a whole puzzle at each distance from its goal, and stores no table.

    `space` is a board such as "6x2", a database's or a shipped spec's name, a file's path, a dict with a spec's keys,
    what `from_generators` gives, or permutations as that takes them. For those, `goal` is each sticker's colour. For a
    board or a file, `goal` and `puzzle` are texts, as the command's flags are.

    It ends after `depth`, and lists up to `farthest` states of its last level. A search that needs more than `memory`
    bytes spills to the folder `scratch`, which is by default the store. A long search keeps a checkpoint there; with
    `checkpoint`, each level gets one. After Ctrl-C, the `result` of `Interrupted` has the levels so far.

    >>> growth("2x2").counts
    [1, 2, 2, 2, 2, 2, 1]
    >>> growth({"L": [1, 2, 3, 0], "X": [1, 0, 2, 3]}, goal=[0, 0, 1, 1]).states
    6
    """
    if farthest < 0 or (depth is not None and depth < 0):
        raise ValueError("`depth` and `farthest` are counts, and cannot be negative")
    folder = store_folder(store)
    found = _find(space, goal, puzzle, folder)
    settings = {
        "depth": depth,
        "farthest": farthest,
        "memory": memory,
        "scratch": Path(scratch or os.environ.get("PDBFORGE_SCRATCH") or folder).absolute(),
        "checkpoint": checkpoint,
    }
    return wait_for(lambda control: Growth(**_native.growth(control, found, settings)), "growth", threads, progress)


def _find(
    space: str | PathLike[str] | Mapping[str, object] | Generators | GeneratedSpec,
    goal: ArrayLike | str | None,
    puzzle: str | None,
    store: Path,
) -> _native.StateSpace:
    if isinstance(space, str | PathLike):
        text = goal if goal is None or isinstance(goal, str) else ",".join(colours(goal, "the goal"))
        return _native.StateSpace.open(store, os.fspath(space), puzzle, text)
    if puzzle is not None:
        raise ValueError("`puzzle` chooses among the puzzles of a file")
    if isinstance(space, GeneratedSpec):
        if goal is not None:
            raise ValueError("a spec has its own goal")
        return _native.StateSpace.parse(space.name, space.spec)
    if isinstance(space, Mapping) and isinstance(space.get("problem"), Mapping):
        if goal is not None:
            raise ValueError("a spec has its own goal")
        return _native.StateSpace.from_json(as_json(space))
    return _native.StateSpace.from_lists(as_lists(space, goal))

"""Turns specs into databases."""

import hashlib
import json
import os
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import numpy as np

from . import _native
from ._database import Database, open
from ._generators import GeneratedSpec
from ._results import Tuned
from ._waiting import Watcher, wait_for


def build(
    spec: str | PathLike[str] | Mapping[str, object] | Tuned | GeneratedSpec,
    store: str | PathLike[str] | None = None,
    *,
    name: str | None = None,
    memory: int | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Watcher = True,
) -> Database:
    """Builds whatever tables of a spec the folder `store` lacks, and opens the database.

    `spec` is a shipped spec's name, a TOML file's path, a dict with such a file's keys, or what `from_generators` or
    `Database.tune` gave.
    `store` is by default PDBFORGE_STORE, or else `artifacts`. A dict's `name` is by default made from its content.
    A table that needs more than `memory` bytes spills to disk. `force` computes even the tables that the store has.

    Ctrl-C keeps the tables that are whole.
    """
    folder = store_folder(store)
    checked = _read(spec, name)
    reference = wait_for(
        lambda control: _native.build(control, checked, folder, memory, force), "building", threads, progress
    )
    database = open(folder, reference)
    if isinstance(spec, GeneratedSpec) and _has_stickers_like_another_state(database):
        warnings.warn(
            "this puzzle's states number its pieces by their homes, and not by their colours: "
            "turn stickers into a state with `parse`, or `solve` and `lookup` will take them for another",
            stacklevel=2,
        )
    return database


def _has_stickers_like_another_state(database: Database) -> bool:
    """Whether the goal's stickers, given as a state by mistake, would pass for one that is not solved."""
    try:
        return database.lookup(database.stickers(database.goal)) > 0
    except ValueError:
        # The colours are words, or such a mistake is refused.
        return False


def store_folder(store: str | PathLike[str] | None) -> Path:
    """The folder that was given, or else the default one."""
    return Path(store if store is not None else os.environ.get("PDBFORGE_STORE") or "artifacts").absolute()


def as_json(spec: Mapping[str, object]) -> str:
    """A dict with a spec's keys, as the native part takes it."""
    return json.dumps(spec, default=_plain, allow_nan=False)


def _read(spec: str | PathLike[str] | Mapping[str, object] | Tuned | GeneratedSpec, name: str | None) -> _native.Spec:
    if isinstance(spec, Tuned | GeneratedSpec):
        return _native.Spec.parse(name or spec.name, spec.spec)
    if isinstance(spec, Mapping):
        text = as_json(spec)
        return _native.Spec.from_json(name or f"spec-{hashlib.sha256(text.encode()).hexdigest()[:8]}", text)
    if name is not None:
        raise ValueError("a file or a shipped spec has its own name; `name` is for a dict")
    return _native.Spec.load(spec)


def _plain(value: object) -> object:
    """What stands in a spec for a value that JSON has no form of."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a spec cannot hold {type(value).__name__}: {value!r:.60}")

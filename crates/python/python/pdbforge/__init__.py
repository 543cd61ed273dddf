"""Builds pattern databases, reads them, and solves with them.

>>> database = build("eight-4-4", store=store)
>>> database.lookup([1, 2, 0, 3, 4, 5, 6, 7, 8])
2
>>> database.lookup_many([database.goal, [1, 0, 2, 3, 4, 5, 6, 7, 8]]).tolist()
[0, 1]
>>> solution = database.solve([1, 2, 0, 3, 4, 5, 6, 7, 8])
>>> solution.length, solution.moves, solution.optimal
(2, [2, 1], True)

A bad spec or state raises ValueError, or TypeError if a state is not of integers. An unknown name raises
LookupError, and a table that would not fit MemoryError. A file that is missing or damaged, or a host that fails,
raises an OSError.
"""

from ._building import build
from ._database import Database, fetch, open
from ._generators import GeneratedSpec, from_generators
from ._growth import Growth, growth
from ._lookups import Toward
from ._moves import Successors
from ._native import VERSION as __version__
from ._results import Info, Move, Solution, TableInfo, Tuned
from ._waiting import Interrupted, Progress

__all__ = [
    "Database",
    "GeneratedSpec",
    "Growth",
    "Info",
    "Interrupted",
    "Move",
    "Progress",
    "Solution",
    "Successors",
    "TableInfo",
    "Toward",
    "Tuned",
    "__version__",
    "build",
    "fetch",
    "from_generators",
    "growth",
    "open",
]

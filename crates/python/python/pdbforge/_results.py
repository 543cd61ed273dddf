"""What calls give back. The fields have the names of the command's JSON."""

from dataclasses import dataclass, field

#: The tile that slides; a turn's name; a disk with the pegs that it leaves and goes to; or a vertex of a cover.
Move = int | str | list[int]


@dataclass(frozen=True)
class Solution:
    """What a search found."""

    #: The count of moves; None if the search ran out of time or memory first.
    length: int | None
    moves: list[Move] | None
    #: Whether it is proved that no solution is cheaper.
    optimal: bool
    #: No solution costs less than this.
    lower_bound: int
    #: The start's estimate.
    h: int
    generated: int = field(repr=False)
    expanded: int = field(repr=False)
    #: If a list was asked for: its solutions, and whether there is no further one.
    solutions: list[list[Move]] | None = field(repr=False)
    complete: bool | None = field(repr=False)
    #: The sum of the moves' costs. Where moves have no costs, it is the length.
    cost: int | None = field(default=None, repr=False)
    #: Whether the search has proved that there is no solution. The lower bound is then 2**32 - 1.
    unsolvable: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class TableInfo:
    """One group's table."""

    id: str
    group: str
    encoding: str
    entries: int
    #: Its length, unpacked.
    bytes: int
    stored_bytes: int
    mean: float
    #: How many states have each cost, from 0.
    histogram: list[int] = field(repr=False)
    #: How many consecutive costs share each of those counts. It is 1 unless a cost is over 65,534.
    histogram_step: int = field(default=1, repr=False)


@dataclass(frozen=True)
class Info:
    """What a database is."""

    name: str | None
    id: str
    #: That of its spec.
    description: str | None
    kind: str
    problem: str
    #: How the tables' values combine.
    method: str
    tables: list[TableInfo]


@dataclass(frozen=True)
class Tuned:
    """The best spec that was found. `build` takes it as it is."""

    name: str
    #: Its TOML.
    spec: str = field(repr=False)
    #: False if nothing was surely better, and the spec has the database's own groups.
    changed: bool
    #: Its time or nodes as a share of the database's, and the standard error of that.
    ratio: float | None
    ratio_error: float | None
    #: How that was measured: "solved", "bounded" or "predicted".
    basis: str | None
    #: The length of its distinct tables, unpacked.
    bytes: int
    #: How many candidates were tried.
    tried: int

"""Who travels where: rows of an origin, a destination and their trips."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.base.errors import InputError
from bspgui.core.base.ranges import offsets, ranges
from bspgui.core.base.wording import counted
from bspgui.core.solving.question import NO_LIMITS, Limits
from bspgui.core.studies.town.setting import check_memory
from bspgui.core.studies.town.sites import Sites, amounts_of

_BYTES_A_ROW = 32  # the row itself, its place in the order of origins, and a working copy of its trips
_BYTES_A_COST = 16  # the answer, and a working copy


@dataclass(frozen=True)
class Demand:
    origins: Sites
    destinations: Sites
    origin: Indices  # of each row
    destination: Indices
    trips: Floats
    notices: Sequence[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.trips)

    def only(self, rows: Integers) -> "Demand":
        return Demand(
            self.origins, self.destinations, self.origin[rows], self.destination[rows], self.trips[rows]
        )

    def rows_from(self, origins: Integers) -> Integers:
        """Grouped by origin."""
        return self._by_origin[ranges(self._first_row[origins], self._first_row[origins + 1])[1]]

    @cached_property
    def row_counts(self) -> Integers:
        """Of each origin."""
        return np.bincount(self.origin, minlength=len(self.origins))

    @cached_property
    def _first_row(self) -> Integers:
        return offsets(self.row_counts)

    @cached_property
    def _by_origin(self) -> Integers:
        return np.argsort(self.origin, kind="stable")


def check_room_for(row_count: int, cost_count: int, limits: Limits) -> None:
    check_memory(row_count * (_BYTES_A_ROW + _BYTES_A_COST * cost_count), counted(row_count, "pair"), limits)


def between_layers(
    origins: Sites,
    destinations: Sites,
    people: Array | None = None,
    counts: Array | None = None,
    limits: Limits = NO_LIMITS,
) -> Demand:
    """Each of an origin's people makes one trip, and destinations draw them in proportion to their counts.

    There is a row for every pair, by origin and then by destination.
    """
    people, counts = (
        amounts_of(people, "people", len(origins)),
        amounts_of(counts, "counts", len(destinations)),
    )
    if not counts.any():
        raise InputError("no destination has a count above zero, so none draws any trips")
    check_room_for(len(origins) * len(destinations), 2, limits)
    origin = np.repeat(np.arange(len(origins), dtype=np.int32), len(destinations))
    destination = np.tile(np.arange(len(destinations), dtype=np.int32), len(origins))
    return Demand(origins, destinations, origin, destination, np.outer(people, counts / counts.sum()).ravel())

"""What a solver is asked and what it hands back, in vertices and scaled costs."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from bspgui.core.arrays import Indices, Integers


class Query(NamedTuple):
    """Two different vertices."""

    source: int
    target: int
    threads: int = 1  # the most that the solver may use


class Routes(Protocol):
    def arcs(self, route: int) -> Indices:
        """Arc positions from source to target."""


class EmptyRoutes:
    """For a front with no routes, or only that from a node to itself."""

    def arcs(self, route: int) -> Indices:
        return np.empty(0, np.int32)


@dataclass
class Counters:
    labels_made: int = 0
    labels_expanded: int = 0
    labels_dominated: int = 0  # by another label at their own node
    labels_cut: int = 0  # by a bound
    peak_queue: int = 0
    peak_bytes: int = 0


class Expansions(NamedTuple):
    """Labels expanded at each vertex. A vertex may be listed several times or not at all."""

    vertices: Indices = np.empty(0, np.int32)
    counts: Integers = np.empty(0, np.int64)


@dataclass
class Outcome:
    points: Integers = field(default_factory=lambda: np.empty((0, 2), np.int64))  # by rising first cost
    routes: Routes = field(default_factory=EmptyRoutes)
    complete: bool = True
    counters: Counters = field(default_factory=Counters)
    expansions: Expansions = field(default_factory=Expansions)
    threads: int = 1  # how many were used

"""Calling a kernel costs more than tracing a route, so routes asked for in order are traced together."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from bspgui.core.base.arrays import Indices, Integers

_ROUTES_AT_ONCE = 256


@dataclass(slots=True)
class _Batch:
    """The routes from `first` to just before `end`."""

    first: int
    end: int
    bounds: list[int]  # among the arcs
    arcs: Indices
    given: int  # each is handed out only once, since the caller may change it


class ReadAhead(ABC):
    _batch = _Batch(0, 0, [], np.empty(0, np.int32), -1)

    @abstractmethod
    def trace_from(self, route: int, most_routes: int) -> tuple[Integers, Indices]:
        """Of one route or more: where each begins among their arcs, and the last ends; and those arcs."""

    def arcs(self, route: int) -> Indices:
        batch = self._batch
        if not batch.given < route < batch.end:
            bounds, arcs = self.trace_from(route, _ROUTES_AT_ONCE if route == batch.end else 1)
            self._batch = batch = _Batch(route, route + len(bounds) - 1, bounds.tolist(), arcs, route)
        batch.given, position = route, route - batch.first
        return batch.arcs[batch.bounds[position] : batch.bounds[position + 1]]

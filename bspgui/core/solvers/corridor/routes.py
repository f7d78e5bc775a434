"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import inline, kernel
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.hierarchy import Hierarchy
from bspgui.core.solvers.corridor.label_queue import LABEL

_COPIED = -1  # in place of a label's lot, which is never negative


class Harvest(NamedTuple):
    points: Integers
    labels: Array
    ends: Indices  # each route's label at the target


class SliceRoutes:
    """The routes of the slices, from left to right, as one list."""

    def __init__(self, hierarchy: Hierarchy, harvests: Sequence[Harvest]) -> None:
        self._hierarchy = hierarchy
        self._harvests = harvests
        self._starts = [0, *accumulate(len(each.ends) for each in harvests)]

    def arcs(self, route: int) -> Indices:
        index = bisect_right(self._starts, route) - 1
        _, labels, ends = self._harvests[index]
        return self._hierarchy.arcs_of(_trace(labels, ends.item(route - self._starts[index])))


@kernel
def harvest(labels: Array, used: int, last_found: int, found: int, compact: bool) -> Harvest:
    """The last `found` labels at the target. Compacting frees the labels that led nowhere, but takes time."""
    points, ends = np.empty((found, 2), np.int64), np.empty(found, np.int32)
    label = last_found
    for route in range(found - 1, -1, -1):
        points[route, 0], points[route, 1], ends[route] = labels[label].f1, labels[label].f2, label
        label = labels[label].next
    if not compact:
        return Harvest(points, labels, ends)
    kept = np.empty(used, LABEL)
    return Harvest(points, kept[: _compact(labels, ends, kept)], ends)


@inline
def _compact(labels: Array, ends: Indices, kept: Array) -> int:
    size = 0
    for route in range(len(ends)):
        label, ends[route] = ends[route], size
        while label != NO_LABEL and labels[label].lot != _COPIED:
            # A copied label's `next` is its new place.
            labels[label].lot, labels[label].next = _COPIED, size
            kept[size].parent, kept[size].edge = size + 1, labels[label].edge
            label = labels[label].parent
            size += 1
        kept[size - 1].parent = NO_LABEL if label == NO_LABEL else labels[label].next
    return size


@kernel
def _trace(labels: Array, end: int) -> Indices:
    length, label = 0, end
    while labels[label].parent != NO_LABEL:
        length, label = length + 1, labels[label].parent
    edges, label = np.empty(length, np.int32), end
    for place in range(length - 1, -1, -1):
        edges[place], label = labels[label].edge, labels[label].parent
    return edges

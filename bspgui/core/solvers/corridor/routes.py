"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import as_index, kernel, loop
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.folding import Chains
from bspgui.core.solvers.corridor.hierarchy import Hierarchy
from bspgui.core.solvers.corridor.label_queue import LABEL

_COPIED = -1  # in place of a label's lot, which is never negative


class LeafRoutes(NamedTuple):
    labels: Array
    ends: Indices  # each route's label at the target
    chains: Chains


class SliceRoutes:
    """The routes of the leaves, from left to right, as one list."""

    def __init__(self, hierarchy: Hierarchy, leaves: Sequence[LeafRoutes]) -> None:
        self._hierarchy = hierarchy
        self._leaves = leaves
        self._unfolded: dict[int, tuple[Integers, Indices]] = {}
        self._starts = [0, *accumulate(len(leaf.ends) for leaf in leaves)]

    def arcs(self, route: int) -> Indices:
        index = bisect_right(self._starts, route) - 1
        labels, ends, chains = self._leaves[index]
        if index not in self._unfolded:
            self._unfolded[index] = self._hierarchy.in_arcs(*chains)
        return _trace(labels, ends.item(route - self._starts[index]), *self._unfolded[index])


@kernel
def harvest(labels: Array, last_found: int, found: int) -> tuple[Integers, Indices]:
    """The points of the last `found` labels at the target, and those labels."""
    points, ends = np.empty((found, 2), np.int64), np.empty(found, np.int32)
    label = last_found
    for route in range(found - 1, -1, -1):
        points[route, 0], points[route, 1], ends[route] = labels[label].f1, labels[label].f2, label
        label = labels[label].next
    return points, ends


def compacted(labels: Array, used: int, ends: Indices) -> Array:
    """A copy of just the labels on routes. This renumbers `ends` and spoils `labels`."""
    kept = np.empty(used, LABEL)
    kept.resize(_compact(labels, ends, kept), refcheck=False)
    return kept


@loop
def _compact(labels: Array, ends: Indices, kept: Array) -> int:
    size = 0
    for route in range(len(ends)):
        label, ends[route] = ends[route], size
        while label != NO_LABEL and labels[label].lot != _COPIED:
            # A copied label's `next` is its new place.
            labels[label].lot, labels[label].next = _COPIED, size
            kept[size].parent, kept[size].chain = size + 1, labels[label].chain
            label = labels[label].parent
            size += 1
        kept[size - 1].parent = NO_LABEL if label == NO_LABEL else labels[label].next
    return size


@kernel
def _trace(labels: Array, end: int, first_arc: Integers, chain_arcs: Indices) -> Indices:
    length, label = 0, labels[end]
    while label.parent != NO_LABEL:
        length += first_arc[label.chain + 1] - first_arc[label.chain]
        label = labels[as_index(label.parent)]
    arcs, label = np.empty(length, np.int32), labels[end]
    while label.parent != NO_LABEL:
        start, count = first_arc[label.chain], first_arc[label.chain + 1] - first_arc[label.chain]
        length -= count
        for offset in range(count):
            arcs[np.uint64(length + offset)] = chain_arcs[np.uint64(start + offset)]
        label = labels[as_index(label.parent)]
    return arcs

"""The routes that the leaves found, kept without the labels that led nowhere."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import kernel
from bspgui.core.route_tree import NO_LABEL, RouteTree
from bspgui.core.solvers.corridor.hierarchy import Hierarchy

_COPIED = -1  # in place of a label's lot, which is never negative


class SliceRoutes:
    """The route trees of the slices, from left to right, as one list of routes."""

    def __init__(self, hierarchy: Hierarchy, trees: Sequence[RouteTree]) -> None:
        self._hierarchy = hierarchy
        self._trees = trees
        self._starts = [0, *accumulate(len(tree.ends) for tree in trees)]

    def arcs(self, route: int) -> Indices:
        index = bisect_right(self._starts, route) - 1
        return self._hierarchy.arcs_of(self._trees[index].arcs(route - self._starts[index]))


@kernel
def harvest(labels: Array, used: int, last_found: int, found: int) -> tuple[Integers, RouteTree]:
    """The points of the last `found` labels at the target, and their routes. This spoils the labels."""
    points, ends = np.empty((found, 2), np.int64), np.empty(found, np.int32)
    label = last_found
    for route in range(found - 1, -1, -1):
        points[route, 0], points[route, 1], ends[route] = labels[label].f1, labels[label].f2, label
        label = labels[label].next

    parent, last_edge = np.empty(used, np.int32), np.empty(used, np.int32)
    size = 0
    for route in range(found):
        label, ends[route] = ends[route], size
        while label != NO_LABEL and labels[label].lot != _COPIED:
            # A copied label's `next` is its place in the tree.
            labels[label].lot, labels[label].next = _COPIED, size
            parent[size], last_edge[size] = size + 1, labels[label].edge
            label = labels[label].parent
            size += 1
        parent[size - 1] = NO_LABEL if label == NO_LABEL else labels[label].next
    return points, RouteTree(parent[:size], last_edge[:size], ends)

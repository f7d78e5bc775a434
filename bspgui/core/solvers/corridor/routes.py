"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import as_index, kernel, subroutine
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.label_queue import LABEL

_COPIED = -1  # in place of a label's lot, which is never negative
_ROUTES_AT_ONCE = 32


class LeafRoutes(NamedTuple):
    labels: Array
    ends: Indices  # each route's label at the target
    first_of_chain: Integers  # chain i is chain_arcs[first_of_chain[i] : first_of_chain[i + 1]]
    chain_arcs: Indices


class SliceRoutes:
    """The routes of the leaves, from left to right, as one list."""

    def __init__(self, leaves: Sequence[LeafRoutes]) -> None:
        self._leaves = leaves
        self._starts = [0, *accumulate(len(leaf.ends) for leaf in leaves)]
        self._read_ahead: dict[int, Indices] = {}
        self._next_in_order = 0

    def arcs(self, route: int) -> Indices:
        arcs = self._read_ahead.pop(route, None)
        if arcs is None:
            # Calling a kernel costs more than tracing a route, so read ahead if asked in order.
            arcs, *more = self._trace_from(route, _ROUTES_AT_ONCE if route == self._next_in_order else 1)
            self._read_ahead, self._next_in_order = dict(enumerate(more, route + 1)), route + 1 + len(more)
        return arcs

    def _trace_from(self, route: int, most_routes: int) -> list[Indices]:
        index = bisect_right(self._starts, route) - 1
        labels, ends, first_of_chain, chain_arcs = self._leaves[index]
        place = route - self._starts[index]
        first_arc, arcs = _trace(labels, ends[place : place + most_routes], first_of_chain, chain_arcs)
        return [arcs[start:end] for start, end in pairwise(first_arc.tolist())]


@kernel
def harvest(labels: Array, last_found: int, found: int, room: int) -> tuple[Integers, Indices, Array]:
    """The points of the last `found` labels at the target, those labels, and the array that they are in.

    With `room` for all the labels in use, that is a copy of just those on routes, and `labels` is spoilt.
    """
    points, ends = np.empty((found, 2), np.int64), np.empty(found, np.int32)
    label = last_found
    for route in range(found - 1, -1, -1):
        points[route, 0], points[route, 1], ends[route] = labels[label].f1, labels[label].f2, label
        label = labels[label].next
    if not room:
        return points, ends, labels
    scratch = np.empty(room, LABEL)
    kept = np.empty(_compact(labels, ends, scratch), LABEL)
    for index in range(len(kept)):
        kept[index] = scratch[index]
    return points, ends, kept


@subroutine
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
def _trace(
    labels: Array, ends: Indices, first_of_chain: Integers, chain_arcs: Indices
) -> tuple[Integers, Indices]:
    first_arc = np.empty(len(ends) + 1, np.int64)
    length = first_arc[0] = 0
    for route in range(len(ends)):
        label = labels[ends[route]]
        while label.parent != NO_LABEL:
            length += first_of_chain[as_index(label.chain + 1)] - first_of_chain[as_index(label.chain)]
            label = labels[as_index(label.parent)]
        first_arc[route + 1] = length
    arcs = np.empty(length, np.int32)
    for route in range(len(ends) - 1, -1, -1):
        label = labels[ends[route]]
        while label.parent != NO_LABEL:
            start = first_of_chain[as_index(label.chain)]
            count = first_of_chain[as_index(label.chain + 1)] - start
            length -= count
            for offset in range(count):
                arcs[np.uint64(length + offset)] = chain_arcs[np.uint64(start + offset)]
            label = labels[as_index(label.parent)]
    return first_arc, arcs

"""Taking a leaf's points and routes out of its store."""

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers, Mask
from bspgui.core.jit import inline, kernel, subroutine
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.folding import Chains
from bspgui.core.solvers.corridor.label_lists import TRAIL, Store

_COPIED = -2  # in place of an entry's chain; its parent is then its new place


@kernel
def harvest(
    store: Store, vertices: Array, goal: int, stairs: Array, has_left_end: bool, chains: Chains
) -> tuple[Integers, Indices, Array, Chains]:
    """The slice's points, their entries in a trail of just their routes, and just the chains on those.

    It spoils the store and `chains`.
    """
    first, end = vertices[goal].start, vertices[goal].start + vertices[goal].size
    while first < end and _lies_left(store.labels[first], stairs[0], has_left_end):
        first += 1
    while first < end and _lies_right(store.labels[end - 1], stairs[len(stairs) - 1]):
        end -= 1
    points, ends = np.empty((end - first, 2), np.int64), np.empty(end - first, np.int32)
    for route in range(len(ends)):
        label = store.labels[first + route]
        points[route, 0], points[route, 1], ends[route] = label.g1, label.g2, label.trail
    copy = np.empty(len(store.trail), TRAIL)
    trail = np.empty(_compact(store.trail, ends, copy), TRAIL)
    is_used = np.zeros(len(chains.first_edge), np.bool_)
    for index in range(len(trail)):
        trail[index] = copy[index]
        is_used[trail[index].chain] = True
    _empty_unused(chains, is_used)
    return points, ends, trail, chains


@inline
def _lies_left(label: np.record, left: np.record, has_left_end: bool) -> bool:
    return label.g2 > left.z2 - (label.g1 != left.z1 or not has_left_end)


@inline
def _lies_right(label: np.record, right: np.record) -> bool:
    return label.g1 > right.z1 - (label.g2 != right.z2)


@subroutine
def _compact(trail: Array, ends: Indices, copy: Array) -> int:
    size = 0
    for route in range(len(ends)):
        index, ends[route] = ends[route], size
        while index != NO_LABEL and trail[index].chain != _COPIED:
            entry = trail[index]
            copy[size].parent, copy[size].chain, index = size + 1, entry.chain, entry.parent
            entry.parent, entry.chain = size, _COPIED
            size += 1
        copy[size - 1].parent = NO_LABEL if index == NO_LABEL else trail[index].parent
    return size


@subroutine
def _empty_unused(chains: Chains, is_used: Mask) -> None:
    first_edge, edges = chains
    start = count = 0
    for chain in range(len(first_edge) - 1):
        end = first_edge[chain + 1]
        if is_used[chain]:
            for index in range(start, end):
                edges[count] = edges[index]
                count += 1
        start, first_edge[chain + 1] = end, count

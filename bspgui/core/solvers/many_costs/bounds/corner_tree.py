"""The corners' weights in a bounding-volume tree, to find one that is heavy enough in every lane at once.

Each node holds the most of its four children, lane by lane. The children of node i are 4i + 1 to 4i + 4, and
the corners are the last level, in the order of a k-d tree.
"""

from typing import NamedTuple

from numba.cpython.unsafe.numbers import trailing_zeros

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.kernels.jit import as_wide_index, inline, loop, subroutine
from bspgui.core.kernels.lanes import (
    HEAVIEST,
    Lanes,
    any_less,
    load,
    new_rows,
    plus,
    repeated,
    store,
    weigh,
    where_less,
)

NO_CORNER = -1

_ROOT = 0
_CHILDREN = 4
_ALL_CHILDREN = 2**_CHILDREN - 1
_UNBOUNDED = 2**31 - 1


class CornerTree(NamedTuple):
    nodes: Array
    first_corner: int  # its node


def build_corner_tree(corners: Integers, weightings: Floats) -> CornerTree:
    """The corners count from the graph's base. The first lanes of `weightings` are the single costs."""
    first_corner, width = 1, _CHILDREN
    while width < len(corners):
        first_corner, width = first_corner + width, width * _CHILDREN
    tree = CornerTree(new_rows(first_corner + len(corners) + _CHILDREN), first_corner)
    _build(corners, weightings, width, tree)
    return tree


@inline
def find_corner(tree: CornerTree, weights: Lanes, hint: int) -> int:
    """A corner that weighs at least this much in every lane, or NO_CORNER. Any number will do as a hint."""
    nodes = tree.nodes
    if tree.first_corner <= hint < len(nodes) and not any_less(load(nodes, hint), weights):
        return hint
    return _next_corner(tree, weights, _ROOT, _fitting_children(nodes, _ROOT, weights))[0]


@inline
def list_corners(tree: CornerTree, weights: Lanes, corners: Indices) -> int:
    """Those that weigh at least this much, until the array is full. Returns their count."""
    node, to_try = _ROOT, _fitting_children(tree.nodes, _ROOT, weights)
    for count in range(len(corners)):
        corner, node, to_try = _next_corner(tree, weights, node, to_try)
        if corner == NO_CORNER:
            return count
        corners[count] = corner
    return len(corners)


@inline
def _next_corner(tree: CornerTree, weights: Lanes, node: int, to_try: int) -> tuple[int, int, int]:
    """And where to go on from. `to_try` has four bits for the children of each node down to this one."""
    while to_try:
        while to_try & _ALL_CHILDREN == 0:
            to_try, node = to_try >> _CHILDREN, (node - 1) >> 2
        child = _CHILDREN * node + 1 + trailing_zeros(to_try)
        to_try &= to_try - 1
        if child >= tree.first_corner:
            return child, node, to_try
        node, to_try = child, to_try << _CHILDREN | _fitting_children(tree.nodes, child, weights)
    return NO_CORNER, node, to_try


@inline
def _fitting_children(nodes: Array, node: int, weights: Lanes) -> int:
    bits = 0
    for child in range(_CHILDREN):
        bits |= (not any_less(load(nodes, _CHILDREN * node + 1 + child), weights)) << child
    return bits


@loop
def _build(corners: Integers, weightings: Floats, width: int, tree: CornerTree) -> None:
    nodes, first = tree
    end = first + len(corners)
    for corner in range(len(corners)):
        store(nodes, first + corner, weigh(weightings, corners, corner))
    while width > _CHILDREN:
        for start in range(first, end - width // 2, width):
            _split(nodes, start, start + width // 2, min(start + width, end), corners.shape[1])
        width //= 2
    for node in range(first, end):
        # One more unit outweighs all rounding in `weigh`, of the corner and of a route's edges.
        weights = load(nodes, node)
        store(
            nodes,
            node,
            where_less(weights, repeated(HEAVIEST), plus(weights, repeated(1)), repeated(_UNBOUNDED)),
        )
    for node in range(end, len(nodes)):
        store(nodes, node, repeated(-1))
    for node in range(first - 1, -1, -1):
        most = repeated(-1)
        for child in range(_CHILDREN * node + 1, min(_CHILDREN * (node + 1) + 1, end)):
            most = where_less(most, load(nodes, child), load(nodes, child), most)
        store(nodes, node, most)


@subroutine
def _split(nodes: Array, start: int, middle: int, end: int, cost_count: int) -> None:
    """Put the rows that are lower in the most widely spread cost before `middle`: Hoare's selection."""
    lane, widest, step = 0, -1, (end - start) // 32 + 1
    for cost in range(cost_count):
        low = high = nodes[start, cost]
        for row in range(start, end, step):
            low, high = min(low, nodes[row, cost]), max(high, nodes[row, cost])
        if high - low > widest:
            lane, widest = cost, high - low
    last = end - 1
    while start < last:
        pivot, left, right = nodes[middle, lane], start, last
        while left <= right:
            while nodes[as_wide_index(left), as_wide_index(lane)] < pivot:
                left += 1
            while nodes[as_wide_index(right), as_wide_index(lane)] > pivot:
                right -= 1
            if left <= right:
                moved = load(nodes, left)
                store(nodes, left, load(nodes, right))
                store(nodes, right, moved)
                left, right = left + 1, right - 1
        start, last = left if right < middle else start, right if middle < left else last

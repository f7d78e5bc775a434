"""Sets of points with any number of costs: the efficient ones, and a few that stand for all."""

import numpy as np

from bspgui.core.base.arrays import Array, Integers, Mask
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.jit import as_index, inline, loop
from bspgui.core.solvers.many_costs.shared.label_sets import (
    LabelSets,
    add,
    covers,
    has_room_for_a_member,
    new_sets,
    signature_of,
    with_room_for_a_member,
)
from bspgui.core.solvers.tolerance import shrunk

_FIRST_ROOM = 2**13  # so that the sweep seldom has to stop for more
_MOST_CANDIDATES = 24  # tried for each point that is still to be covered


def lexicographic_order(points: Integers) -> Array:
    """Much quicker if the points' ranges fit one number, which then sorts runs that are in order at once."""
    keys = np.zeros(len(points), np.int64)
    return (
        keys.argsort(kind="stable")
        if _pack(np.ascontiguousarray(points), keys)
        else np.lexsort(points.T[::-1])
    )


def efficient(points: Integers) -> Array:
    """The indices of the points that no other dominates, in lexicographic order. Of equal ones, the first."""
    order = lexicographic_order(points)
    ordered, is_kept = points.take(order, axis=0), np.zeros(len(points), np.bool_)
    unlimited = Control(memory_limit=np.inf)
    sets, done = new_sets(1, points.shape[1], unlimited), 0
    sets = sets._replace(entries=np.empty(_FIRST_ROOM, np.int64))
    while done < len(points):
        sets = with_room_for_a_member(sets, unlimited)
        done = _sweep(ordered, done, sets, np.empty(points.shape[1], np.int64), is_kept)
    return order[is_kept]


def cover(
    points: Integers, tolerance: float, chosen: Integers | None = None, floors: Integers | None = None
) -> Mask:
    """A few of the points, such that each has one of them, or of `chosen`, within the tolerance.

    The points are in lexicographic order. Greedy: of those that would do for the first point still
    uncovered, it takes the one that covers the most. With `floors`, those are what must be covered;
    each point must be within the tolerance of its own.
    """
    is_covered, is_taken = np.zeros((2, len(points)), np.bool_)
    before = shrunk(points[:0] if chosen is None else chosen, tolerance)
    reach = shrunk(points, tolerance)
    _choose(
        points if floors is None else floors,
        reach,
        before,
        is_covered,
        is_taken,
        np.empty(len(points), np.int64),
    )
    return is_taken


@loop
def _pack(points: Integers, keys: Integers) -> bool:
    """Each point as one number, in their order. False if their ranges are too wide for that."""
    room = 2**62
    for cost in range(points.shape[1] if len(points) else 0):
        least = most = points[0, cost]
        for point in range(len(points)):
            least, most = min(least, points[point, cost]), max(most, points[point, cost])
        room //= most - least + 1
        for point in range(len(points)):
            keys[point] = keys[point] * (most - least + 1) + points[point, cost] - least
    return room > 0


@loop
def _sweep(points: Integers, start: int, sets: LabelSets, costs: Integers, is_kept: Mask) -> int:
    for point in range(start, len(points)):
        if not has_room_for_a_member(sets):
            return point
        for cost in range(len(costs)):
            costs[cost] = points[point, cost]
        signature = signature_of(sets, costs)
        if not covers(sets, 0, costs, signature):
            add(sets, 0, costs, signature)
            is_kept[point] = True
    return len(points)


@loop
def _choose(
    points: Integers, reach: Integers, before: Integers, is_covered: Mask, is_taken: Mask, able: Integers
) -> None:
    for other in range(len(before)):
        _mark_covered(before, other, points, 0, is_covered)
    for point in range(len(points)):
        if is_covered[point]:
            continue
        count, end = 0, point
        while end < len(points) and reach[end, 0] <= points[point, 0]:
            able[count] = end
            count += is_at_most(reach, end, points, point)
            end += 1
        best, most = point, 0
        for index in range(count - 1, -1, -(count // _MOST_CANDIDATES + 1)):
            gain = 0
            for other in range(point, min(2 * end - point, len(points))):
                gain += not is_covered[other] and is_at_most(reach, able[index], points, other)
            if gain > most:
                best, most = able[index], gain
        is_taken[best] = True
        _mark_covered(reach, best, points, point, is_covered)


@inline
def _mark_covered(reach: Integers, row: int, points: Integers, start: int, is_covered: Mask) -> None:
    for point in range(start, len(points)):
        is_covered[point] = is_covered[point] or is_at_most(reach, row, points, point)


@inline
def is_at_most(points: Integers, point: int, others: Integers, other: int) -> bool:
    row, other_row, last = as_index(point), as_index(other), as_index(points.shape[1] - 1)
    # On a front, either test alone is a toss-up, but one of the two nearly always fails.
    if (points[row, last] > others[other_row, last]) | (points[row, 1] > others[other_row, 1]):
        return False
    is_no_worse = True
    for cost in range(last):
        is_no_worse &= points[row, cost] <= others[other_row, cost]
    return is_no_worse

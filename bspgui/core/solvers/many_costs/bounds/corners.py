"""What known routes leave open: a union of boxes, one under each *corner*.

Corners are the local upper bounds of Klamroth, Lacour and Vanderpooten (2015), less one in each cost, since
costs are integers. They are found in a sweep by rising first cost. A corner stays *open* until a point falls
into its box. Then it closes just before that point, and leaves a smaller open one for each other cost.
"""

import numpy as np

from bspgui.core.base.arrays import Integers
from bspgui.core.kernels.jit import as_wide_index, inline, loop, subroutine
from bspgui.core.solvers.many_costs.shared.points import is_at_most

MOST_COSTS_FOR_ALL_CORNERS = 3
_MOST_POINTS = {4: 4000, 5: 250}
_MOST_POINTS_OTHERWISE = 40
_MOST_CORNERS = 2**15


def corners_of(points: Integers, least: Integers, most: Integers) -> Integers:
    """Boxes that hold every vector from `least` to `most` that no point is at most.

    The points come by rising first cost. Corners multiply from four costs on, so only some of the points
    are used then, which only leaves more in the boxes.
    """
    if (most < least).any():
        return points[:0]
    capacity = 3 * len(points) + 4
    if len(most) > MOST_COSTS_FOR_ALL_CORNERS:
        step = len(points) // _MOST_POINTS.get(len(most), _MOST_POINTS_OTHERWISE) + 1
        points, capacity = np.ascontiguousarray(points[::step]), _MOST_CORNERS
    corners, struck = np.empty((2, capacity, len(most)), np.int64)
    corners[0] = most
    open_count, closed = _sweep(points, least, corners, struck)
    return np.concatenate([corners[:open_count], corners[closed:]])


@loop
def _sweep(points: Integers, least: Integers, corners: Integers, struck: Integers) -> tuple[int, int]:
    """The open corners fill the array from its start, and the closed ones from its end."""
    open_count, closed = 1, len(corners)
    for point in range(len(points)):
        struck_count = 0
        for corner in range(open_count - 1, -1, -1):
            if is_at_most(points, point, corners, corner):
                open_count -= 1
                _copy(corners, corner, struck, struck_count)
                _copy(corners, open_count, corners, corner)
                struck_count += 1
        if open_count + struck_count * len(least) > closed:
            for corner in range(struck_count):
                _copy(struck, corner, corners, open_count + corner)
            open_count += struck_count
            continue
        if points[point, 0] > least[0]:
            for corner in range(struck_count):
                closed -= 1
                _copy(struck, corner, corners, closed)
                corners[closed, 0] = points[point, 0] - 1
        for cost in range(1, len(least)):
            if struck_count and points[point, cost] > least[cost]:
                open_count = _lower(struck, struck_count, cost, points[point, cost] - 1, corners, open_count)
    return open_count, closed


@subroutine
def _lower(struck: Integers, struck_count: int, cost: int, value: int, corners: Integers, count: int) -> int:
    """Open each struck corner again with one cost lowered, unless its box then lies within another's."""
    rivals = count  # only a corner with this very value can hold a new one; they move to the end
    for corner in range(count - 1, -1, -1):
        if corners[as_wide_index(corner), as_wide_index(cost)] == value:
            rivals -= 1
            for each in range(corners.shape[1]):
                corners[corner, each], corners[rivals, each] = corners[rivals, each], corners[corner, each]
    old_count = count
    for corner in range(struck_count):
        _copy(struck, corner, corners, count)
        corners[count, cost] = value
        is_needed = True
        for rival in range(rivals, old_count):
            is_needed = is_needed and not is_at_most(corners, count, corners, rival)
        for other in range(struck_count):
            is_needed = is_needed and (other == corner or not is_at_most(corners, count, struck, other))
        count += is_needed
    return count


@inline
def _copy(source: Integers, row: int, target: Integers, target_row: int) -> None:
    for cost in range(source.shape[1]):
        target[target_row, cost] = source[row, cost]

"""The sixteen weightings of the costs."""

from functools import cache
from itertools import combinations, combinations_with_replacement

import numpy as np

from bspgui.core.base.arrays import Floats, Integers
from bspgui.core.kernels.lanes import HEAVIEST, LANES

_ROOM_ABOVE = 2  # how much dearer than the dearest known costs a corner may be, and still bound anything


def weightings_for(points: Integers, base: Integers) -> Floats:
    """A row a cost and a column a lane: each cost alone, then all evenly, then mixtures.

    `points` are routes that span the front, and each cost counts by its range over them.
    """
    ranges = np.ptp(points, axis=0)
    dearest = np.maximum(points.max(axis=0) - base, 1.0)
    factors = _shares(len(base)) / np.where(ranges > 0, ranges, dearest)[:, None]
    return np.ascontiguousarray(factors * (HEAVIEST / _ROOM_ABOVE / (dearest @ factors)))


def even_lane(weightings: Floats) -> int:
    return len(weightings)


@cache
def _shares(count: int) -> Floats:
    costs = range(count)
    if count == 2:
        mixtures = [
            (0,) * share + (1,) * (LANES - share) for share in range(1, LANES - 1) if 2 * share != LANES
        ]
    elif count == 3:
        mixtures = [each for each in combinations_with_replacement(costs, 4) if len(set(each)) > 1]
    else:
        pairs = sorted(
            combinations(costs, 2), key=lambda pair: pair[1] - pair[0]
        )  # so that each cost has some
        mixtures = [*pairs, *combinations(costs, 3), (0, *costs)]
    chosen = [*((cost,) for cost in costs), tuple(costs), *mixtures][:LANES]
    return np.column_stack([np.bincount(each, minlength=count) for each in chosen]).astype(np.float64)

"""When one point is within a tolerance of another."""

import numpy as np

from bspgui.core.base.arrays import Integers, Mask

_ROUNDING_MARGIN = 1 - 2.0**-40  # far more than a few floating-point operations can lose


def shrunk(points: Integers, tolerance: float) -> Integers:
    """Each point is within the tolerance of whatever is no better than its shrunk point, in any cost."""
    return points - (points * share_for(tolerance)).astype(np.int64) if tolerance else points


def share_for(tolerance: float) -> float:
    """Of a cost, by which it may be above another."""
    return tolerance / (1 + tolerance) * _ROUNDING_MARGIN


def thinned(front: Integers, tolerance: float) -> Mask:
    """The fewest points of a front of two costs, such that each has one of them within the tolerance."""
    (first, second), reach = front.T, shrunk(front, tolerance)
    last_to_cover = np.maximum.accumulate(reach[:, 0]).searchsorted(first, "right") - 1
    first_uncovered = (-second).searchsorted(-reach[:, 1], "right")
    is_kept, point = np.zeros(len(front), np.bool_), 0
    while point < len(front):
        is_kept[chosen := last_to_cover.item(point)] = True
        point = first_uncovered.item(chosen)
    return is_kept

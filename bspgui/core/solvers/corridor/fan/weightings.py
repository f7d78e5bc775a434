"""The weightings of a fan, one a lane, from the one that favours the first cost most."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices
from bspgui.core.kernels.jit import as_index, as_int64, inline
from bspgui.core.kernels.lanes import HEAVIEST, LANES
from bspgui.core.solvers.corridor.shared.staircase import Nadir, Weights, nadir_of

MIDDLE = LANES // 2

_LEAST_MIDDLE_WEIGHT = 8  # or rounding would make many lanes alike

# Closer together in the middle, where a flat front has all its slopes.
_EVEN = np.linspace(-1, 1, 2 * LANES + 1)[1::2]
_ANGLES = np.pi / 4 * (1 + 0.7 * _EVEN + 0.3 * _EVEN**3)
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])


class Weightings(NamedTuple):
    w1: Indices
    w2: Indices
    nadir: Nadir

    def each(self) -> list[Weights]:
        return list(map(Weights, self.w1.tolist(), self.w2.tolist()))


@inline
def in_lane(weightings: Weightings, lane: int) -> Weights:
    return Weights(as_int64(weightings.w1[as_index(lane)]), as_int64(weightings.w2[as_index(lane)]))


def weightings_between(ends: Array) -> Weightings | None:
    """None if the costs are too large for a lane, or if the front is one point."""
    nadir = nadir_of(ends)
    spans = [[max(nadir.z1 - ends.item(0)[0], 1)], [max(nadir.z2 - ends.item(-1)[1], 1)]]
    beyond = np.add(nadir, 1.0)
    weights = _DIRECTIONS / spans
    weights *= (HEAVIEST - beyond.sum()) / (beyond @ weights).max()  # with room to round up
    if len(ends) == 1 or weights[:, MIDDLE].min() < _LEAST_MIDDLE_WEIGHT:
        return None
    w1, w2 = np.ceil(weights).astype(np.int32)
    return Weightings(w1, w2, nadir)

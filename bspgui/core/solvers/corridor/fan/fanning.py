"""A fan as a whole: from the ends of the front to the first slice's vertices, and where to cut it."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.jit import direct
from bspgui.core.kernels.lanes import LANES
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.solvers.corridor.fan.staircase import Meeting
from bspgui.core.solvers.corridor.fan.thinning import copy_distances, thin
from bspgui.core.solvers.corridor.fan.trees import BYTES_PER_ROW, grow_trees
from bspgui.core.solvers.corridor.fan.weightings import weightings_between
from bspgui.core.solvers.corridor.shared.hierarchy import SearchGraphs
from bspgui.core.solvers.corridor.shared.subgraph import DISTANCE_PAIR, SIDES, Bounds, Slice, Subgraph

_VIA_SHARE = 0.15  # of the most excess that the cuts allow; heavier routes are seldom steps


class Fan(NamedTuple):
    rank: Indices  # of the vertices that it leaves
    sides: Array
    bounds: list[Bounds]  # by lane
    cuts: Array
    stairs: Array

    def slices(self, subgraph: Subgraph) -> Iterator[tuple[Slice, Array]]:
        """With their staircases, from left to right."""
        steps = [0, *self.stairs["z1"].searchsorted(self.cuts["z1"]).tolist(), len(self.stairs) - 1]
        bounds = [self.bounds[0], *self.bounds, self.bounds[-1]]
        for (first, left), (last, right) in pairwise(zip(steps, bounds, strict=True)):
            if first < last:
                yield Slice(subgraph, left, right), self.stairs[first : last + 1]


def grow_fan(
    graphs: SearchGraphs, source: int, target: int, ends: Array, workers: ThreadPool, control: Control
) -> Fan | None:
    """None if a fan does not suit, or on a stop."""
    weightings = weightings_between(ends)
    if weightings is None:
        return None
    from_source, to_target = workers.both(
        partial(grow_trees, graphs.forward, source, weightings, control.flag),
        partial(grow_trees, graphs.backward, target, weightings, control.flag),
    )
    if from_source is None or to_target is None:
        return None
    held = BYTES_PER_ROW * (len(from_source.vertex_of) + len(to_target.vertex_of))
    if not control.reserve(held):
        return None
    meeting = Meeting(from_source, to_target, weightings)
    stairs, cuts, kept = direct(thin)(meeting, ends, graphs.core_start, _VIA_SHARE)
    rank = np.sort(kept).astype(np.int32)
    pairs, sides = np.empty((LANES, len(rank)), DISTANCE_PAIR), np.empty(len(rank), SIDES)
    direct(copy_distances)(meeting, graphs.core_start, rank, pairs, sides)
    control.release(held)
    return Fan(rank, sides, list(map(Bounds, weightings.each(), pairs)), cuts, stairs)

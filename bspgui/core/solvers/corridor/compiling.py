"""Compiling the last steps' kernels in a second process, while the first is still busy with step 1."""

import numpy as np

from bspgui.core.control import Control
from bspgui.core.solvers.corridor.gathering import Leaves
from bspgui.core.solvers.corridor.hierarchy import flat_hierarchy
from bspgui.core.solvers.corridor.narrowing import narrow
from bspgui.core.solvers.corridor.staircase import POINT, Weights
from bspgui.core.solvers.corridor.subgraph import REACH, Bounds, Slice, Subgraph
from bspgui.core.warmup import sample_network


def compile_share() -> None:
    hierarchy = flat_hierarchy(sample_network())
    subgraph = Subgraph(hierarchy.levels.forward, hierarchy.vertex_of_rank, 0, 2)
    ends, weights = np.array([(2, 13), (13, 2)], POINT), Weights(1, 1)
    leaves = Leaves(hierarchy, ends, Control())
    leaves.search(subgraph, ends, weights)
    leaves.outcome(threads=1).routes.arcs(0)
    bounds = Bounds(weights, np.zeros(len(subgraph.rank), REACH))
    narrow(Slice(subgraph, bounds, bounds), ends, 1.0)

"""Getting the kernels compiled that a search of the tiny sample network would reach late, or never."""

import numpy as np

from bspgui.core.base.arrays import Array
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.network.network import Network
from bspgui.core.solvers.corridor.ends.lexicographic import find_end, forget, new_search
from bspgui.core.solvers.corridor.ends.weighted_sum import settle_within
from bspgui.core.solvers.corridor.fan.fanning import grow_fan
from bspgui.core.solvers.corridor.leaf.cuts import Cut
from bspgui.core.solvers.corridor.leaf.searches import Corridor, LabelCorrecting, LabelSetting
from bspgui.core.solvers.corridor.shared.hierarchy import flat_hierarchy
from bspgui.core.solvers.corridor.shared.narrowing import narrow
from bspgui.core.solvers.corridor.shared.plane import NO_PLANE, shortfalls
from bspgui.core.solvers.corridor.shared.staircase import POINT, Weights, nadir_of
from bspgui.core.solvers.corridor.shared.subgraph import DISTANCE_PAIR, Bounds, Slice, Subgraph, edge_count
from bspgui.core.solvers.corridor.shared.sweep import grow_tree
from bspgui.core.solvers.corridor.shared.tree import new_tree
from bspgui.core.solvers.corridor.slices.leaves import Leaves
from bspgui.core.solvers.sample import sample_network


def compile_share() -> None:
    """For a second process to compile the last steps, while the first is still busy with step 1."""
    network = sample_network()
    whole, ends = _sample_slice(network)
    leaves = Leaves(flat_hierarchy(network), ends, Control())
    leaves.search(whole.subgraph, whole.left, ends)
    leaves.outcome(threads=1).routes.arcs(0)
    _call_rare_kernels(whole, ends)


def warm_up(sample: Network) -> None:
    """Call the kernels that only larger networks need."""
    (whole, ends), control = _sample_slice(sample), Control()
    graph, weights, flag = whole.subgraph.graph, whole.left.weights, control.flag
    graphs = flat_hierarchy(sample).graphs
    settle_within(graph, new_tree(sample.vertex_count), 0, weights, nadir_of(ends), flag)
    search = new_search(0, sample.vertex_count)
    find_end(graphs, search, 0, flag)
    forget(search)
    grow_fan(graphs, 0, 2, ends, ThreadPool(1, control), control)
    grow_tree(graph, 0, weights, False, flag)
    shortfalls(graph, NO_PLANE.places, 0.0, 0.0)
    _call_rare_kernels(whole, ends)


def _call_rare_kernels(whole: Slice, ends: Array) -> None:
    subgraph, bounds, _ = whole
    control, tiebreaks = Control(), np.ones(edge_count(subgraph), np.int64)
    narrow(whole, ends, 1.0)
    corridor, no_edges = Corridor(subgraph, bounds, ends, tiebreaks), np.empty(0, np.int64)
    LabelSetting(corridor, control).run()
    forward, backward = LabelCorrecting(corridor, False, control), LabelCorrecting(corridor, True, control)
    forward.join(backward, Cut(no_edges, no_edges, 0))


def _sample_slice(sample: Network) -> tuple[Slice, Array]:
    hierarchy = flat_hierarchy(sample)
    subgraph = Subgraph(hierarchy.graphs.forward, hierarchy.vertex_of_rank, 0, 2)
    bounds = Bounds(Weights(1, 1), np.zeros(len(subgraph.rank), DISTANCE_PAIR))
    return Slice(subgraph, bounds, bounds), np.array([(2, 13), (13, 2)], POINT)

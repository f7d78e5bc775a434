"""All that the corridor solver knows when it tests or completes a label."""

from typing import NamedTuple

from bspgui.core.base.arrays import Array, Floats, Integers
from bspgui.core.kernels.jit import as_index, inline
from bspgui.core.kernels.lanes import Lanes, load, plus, weigh
from bspgui.core.kernels.pool import Pool
from bspgui.core.solvers.many_costs.bounds.completions import Completions, is_worked_out, work_out
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER, CornerTree, find_corner
from bspgui.core.solvers.many_costs.shared.graph import CostGraph


class Guide(NamedTuple):
    weightings: Floats
    edge_weights: Array
    to_target: Array  # each vertex's least weights
    completions: Completions
    corners: CornerTree
    lanes_per_label: int  # along which it is completed


@inline
def corner_beyond(guide: Guide, so_far: Lanes, edge: int, head: int, hint: int) -> int:
    """One that a label of these weights may still fall under if it takes the edge, or NO_CORNER."""
    least = plus(so_far, plus(load(guide.edge_weights, edge), load(guide.to_target, head)))
    return find_corner(guide.corners, least, hint)


@inline
def completes_well(
    graph: CostGraph, guide: Guide, joins: Pool, vertex: int, lane: int, hint: int, costs: Integers
) -> bool:
    """Add a lane's tree route to a label's costs. True if they then seem to fall under a corner."""
    if not is_worked_out(graph, guide.completions, vertex, lane):
        work_out(graph, guide.completions, joins, vertex, lane)
    for cost in range(len(costs)):
        costs[cost] += guide.completions.cost[as_index(vertex), as_index(lane), cost]
    return find_corner(guide.corners, weigh(guide.weightings, costs, 0), hint) != NO_CORNER

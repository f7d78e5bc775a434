"""All that the corridor solver knows when it tests or completes a label.

Most labels can fall under only a few corners, and what follows from a label under no others. So those are
listed once, and spare each of its edges a search of the tree.
"""

from typing import NamedTuple

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.kernels.jit import as_index, inline
from bspgui.core.kernels.lanes import Lanes, any_less, load, plus, repeated, weigh, where_less
from bspgui.core.kernels.pool import Pool
from bspgui.core.solvers.many_costs.bounds.completions import Completions, is_worked_out, work_out
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER, CornerTree, find_corner, list_corners
from bspgui.core.solvers.many_costs.shared.graph import CostGraph


class Guide(NamedTuple):
    weightings: Floats
    edge_weights: Array
    to_target: Array  # each vertex's least weights
    completions: Completions
    corners: CornerTree
    lanes_per_label: int  # along which it is completed
    shortlist: Indices  # room for the corners of the label in hand


class Prospects(NamedTuple):
    """Of the label in hand."""

    so_far: Lanes
    listed: int  # corners; if they fill the shortlist, there may be more
    most: Lanes  # of those
    hint: int


@inline
def prospects_of(guide: Guide, vertex: int, costs: Integers, hint: int) -> Prospects:
    so_far, most = weigh(guide.weightings, costs, 0), repeated(-1)
    listed = list_corners(guide.corners, plus(so_far, load(guide.to_target, vertex)), guide.shortlist)
    for index in range(listed):
        corner = load(guide.corners.nodes, guide.shortlist[index])
        most = where_less(most, corner, corner, most)
    return Prospects(so_far, listed, most, hint)


@inline
def corner_beyond(guide: Guide, prospects: Prospects, edge: int, head: int) -> int:
    """One that the label may still fall under if it takes the edge, or NO_CORNER."""
    least = plus(prospects.so_far, plus(load(guide.edge_weights, edge), load(guide.to_target, head)))
    return _corner_for(guide, prospects, least)


@inline
def completes_well(
    graph: CostGraph, guide: Guide, joins: Pool, prospects: Prospects, vertex: int, lane: int, costs: Integers
) -> bool:
    """Add a lane's tree route to a label's costs. True if they then seem to fall under a corner."""
    if not is_worked_out(graph, guide.completions, vertex, lane):
        work_out(graph, guide.completions, joins, vertex, lane)
    for cost in range(len(costs)):
        costs[cost] += guide.completions.cost[as_index(vertex), as_index(lane), cost]
    return _corner_for(guide, prospects, weigh(guide.weightings, costs, 0)) != NO_CORNER


@inline
def _corner_for(guide: Guide, prospects: Prospects, weights: Lanes) -> int:
    if prospects.listed == len(guide.shortlist):
        return find_corner(guide.corners, weights, prospects.hint)
    if not any_less(prospects.most, weights):
        for index in range(prospects.listed):
            corner = guide.shortlist[as_index(index)]
            if not any_less(load(guide.corners.nodes, corner), weights):
                return corner
    return NO_CORNER

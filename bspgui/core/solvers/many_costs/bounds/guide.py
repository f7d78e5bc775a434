"""All that the corridor solver knows when it tests or completes a label.

Most labels can fall under only a few corners, and what follows from a label under no others. At a vertex with
many edges, those are listed once, which spares each edge a search of the tree.
"""

from typing import NamedTuple

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.kernels.jit import as_index, inline
from bspgui.core.kernels.lanes import Lanes, any_less, load, plus, repeated, weigh, where_less
from bspgui.core.kernels.pool import Pool
from bspgui.core.solvers.many_costs.bounds.completions import Completions, is_worked_out, work_out
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER, CornerTree, find_corner, list_corners
from bspgui.core.solvers.many_costs.shared.graph import CostGraph

_EDGES_WORTH_A_SHORTLIST = 10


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
    is_listed: bool  # whether the shortlist has all its corners
    length: int  # of the shortlist
    most: Lanes  # of those
    hint: int


@inline
def prospects_of(guide: Guide, vertex: int, degree: int, costs: Integers, hint: int) -> Prospects:
    so_far, most, count = weigh(guide.weightings, costs, 0), repeated(-1), len(guide.shortlist)
    if degree >= _EDGES_WORTH_A_SHORTLIST:
        count = list_corners(guide.corners, plus(so_far, load(guide.to_target, vertex)), guide.shortlist)
    is_listed = count < len(guide.shortlist)
    for index in range(count if is_listed else 0):
        corner = load(guide.corners.nodes, guide.shortlist[index])
        most = where_less(most, corner, corner, most)
    return Prospects(so_far, is_listed, count, most, hint)


@inline
def weights_beyond(guide: Guide, prospects: Prospects, edge: int, head: int) -> Lanes:
    """The least that the label may come to if it takes the edge."""
    return plus(prospects.so_far, plus(load(guide.edge_weights, edge), load(guide.to_target, head)))


@inline
def listed_corner(guide: Guide, prospects: Prospects, weights: Lanes) -> int:
    """One of the shortlist that weighs at least this much, or NO_CORNER."""
    if not any_less(prospects.most, weights):
        for index in range(prospects.length):
            corner = guide.shortlist[as_index(index)]
            if not any_less(load(guide.corners.nodes, corner), weights):
                return corner
    return NO_CORNER


@inline
def completes_well(
    graph: CostGraph, guide: Guide, joins: Pool, prospects: Prospects, vertex: int, lane: int, costs: Integers
) -> bool:
    """Add a lane's tree route to a label's costs. True if they then seem to fall under a corner."""
    if not is_worked_out(graph, guide.completions, vertex, lane):
        work_out(graph, guide.completions, joins, vertex, lane)
    for cost in range(len(costs)):
        costs[cost] += guide.completions.cost[as_index(vertex), as_index(lane), cost]
    weights = weigh(guide.weightings, costs, 0)
    if prospects.is_listed:
        return listed_corner(guide, prospects, weights) != NO_CORNER
    return find_corner(guide.corners, weights, prospects.hint) != NO_CORNER

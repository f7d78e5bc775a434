"""Shortest-path trees under all the weightings at once."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Indices, Integers, Mask
from bspgui.core.kernels.jit import as_index, inline, is_raised, loop
from bspgui.core.kernels.lanes import (
    HEAVIEST,
    any_less,
    load,
    new_rows,
    plus,
    repeated,
    store,
    weigh,
    where_less,
)
from bspgui.core.kernels.pool import prefetch
from bspgui.core.solvers.many_costs.bounds.weightings import even_lane
from bspgui.core.solvers.many_costs.shared.distances import grow_tree
from bspgui.core.solvers.many_costs.shared.graph import Adjacency, CostGraph

UNREACHED = HEAVIEST + 1

_VERTICES_PER_BATCH = 1024


class Trees(NamedTuple):
    """A row of lanes for each vertex."""

    weight: Array  # of the lightest route between the vertex and the root
    edge: Array  # that it takes at the vertex


def edge_weights(graph: CostGraph, weightings: Floats) -> Array:
    weights = new_rows(len(graph.head))
    _weigh_all(graph.cost, weightings, weights)
    return weights


def grow_trees(graph: Adjacency, weights: Array, weightings: Floats, root: int, stop: Indices) -> Trees:
    """Label correcting, in the order in which one of the trees settles. Unfinished if `stop` is raised."""
    count = len(graph.first_out) - 1
    even = weights[:, even_lane(weightings)].astype(np.int64).reshape(-1, 1)
    order = grow_tree(graph, even, root, stop).order
    trees = Trees(new_rows(count), new_rows(count))
    _sweep(graph, weights, order, np.empty(count, np.int32), np.zeros(count, np.bool_), trees, stop)
    return trees


@loop
def _weigh_all(cost: Integers, weightings: Floats, weights: Array) -> None:
    for edge in range(len(cost)):
        store(weights, edge, weigh(weightings, cost, edge))


@loop
def _sweep(
    graph: Adjacency,
    weights: Array,
    order: Indices,
    turn_of: Indices,
    is_due: Mask,
    trees: Trees,
    stop: Indices,
) -> None:
    """Scan the vertices in turn. After each batch, go back for those that were passed and then improved."""
    for vertex in range(len(turn_of)):
        store(trees.weight, vertex, repeated(UNREACHED))
    for turn in range(len(order)):
        turn_of[order[turn]] = turn
    if is_raised(stop):  # the order is unfinished
        return
    store(trees.weight, order[0], repeated(0))
    is_due[0] = True
    for batch in range(0, len(order), _VERTICES_PER_BATCH):
        start, end = batch, min(batch + _VERTICES_PER_BATCH, len(order))
        while start < end and not is_raised(stop):
            restart = end
            for turn in range(start, end):
                _prefetch_for(graph, order, turn)
                if is_due[as_index(turn)]:
                    is_due[as_index(turn)] = False
                    earliest = _scan(graph, weights, order[as_index(turn)], turn_of, is_due, trees)
                    restart = min(restart, earliest if earliest < turn else end)
            start = restart


@inline
def _prefetch_for(graph: Adjacency, order: Indices, turn: int) -> None:
    later = order[as_index(min(turn + 8, len(order) - 1))]
    prefetch(graph.head, graph.first_out[as_index(later)])
    prefetch(graph.edge, graph.first_out[as_index(later)])


@inline
def _scan(graph: Adjacency, weights: Array, tail: int, turn_of: Indices, is_due: Mask, trees: Trees) -> int:
    """Returns the earliest turn of a vertex improved."""
    earliest, so_far, heaviest = len(turn_of), load(trees.weight, tail), repeated(HEAVIEST)
    for slot in range(graph.first_out[as_index(tail)], graph.first_out[as_index(tail + 1)]):
        head, edge = graph.head[as_index(slot)], graph.edge[as_index(slot)]
        new, old = plus(so_far, load(weights, edge)), load(trees.weight, head)
        new = where_less(new, heaviest, new, heaviest)
        # Without a branch, which could not be predicted.
        store(trees.weight, head, where_less(new, old, new, old))
        store(trees.edge, head, where_less(new, old, repeated(edge), load(trees.edge, head)))
        turn, is_improved = turn_of[as_index(head)], any_less(new, old)
        is_due[as_index(turn)] |= is_improved
        earliest = min(earliest, turn if is_improved else earliest)
    return earliest

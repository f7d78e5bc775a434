"""Step 2: shortest-path trees in a subgraph, under a weighted sum of the costs."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices
from bspgui.core.kernels.instructions import pick
from bspgui.core.kernels.jit import allocator, as_index, inline, is_raised, kernel, portable, subroutine
from bspgui.core.network.graph import Graph
from bspgui.core.solvers.corridor.shared.staircase import Weights, weigh
from bspgui.core.solvers.corridor.shared.tree import DISTANCE, UNREACHED, Tree, improve, new_tree, pop


class Limit(NamedTuple):
    opposite: Array  # the distances of the tree from the other end; empty for no limit
    too_heavy: int  # the least weight that no wanted route has


@kernel
def grow_tree(graph: Graph, root: int, weights: Weights, backward: bool, flag: Indices) -> Array:
    """Each vertex's distance: the least weight first, and the first cost of that way second."""
    return grow_tree_within(graph, root, weights, backward, Limit(np.empty(0, DISTANCE), UNREACHED), flag)


@allocator
def grow_tree_within(
    graph: Graph, root: int, weights: Weights, backward: bool, limit: Limit, flag: Indices
) -> Array:
    """A distance may be too high, or missing, if every route through its vertex is over the limit."""
    tree = new_tree(len(graph.first_out) - 1)
    tree.distances[root].first = 0
    _sweep(graph, tree, weights, backward, limit, flag)
    return tree.distances


@portable
def second_cost(weights: Weights, weighted: int, z1: int) -> int:
    return (weighted - weights.w1 * z1) // weights.w2


@subroutine
def _sweep(graph: Graph, tree: Tree, weights: Weights, backward: bool, limit: Limit, flag: Indices) -> None:
    """Scan the vertices in the order of their numbers, which needs no heap while edges lead onward.

    An edge that improves a vertex already passed starts a Dijkstra search among those passed. If such repairs
    grow too many they wait for the end, so the worst case is a few Dijkstra searches.
    """
    last = len(tree.distances) - 1
    repairs_left = 2 * last
    for passed in range(last + 1):
        vertex = as_index(last - passed if backward else passed)
        first_passed = last - passed if backward else 0
        while not is_raised(flag):
            rest = limit.opposite[vertex].first if len(limit.opposite) else 0
            if tree.distances[vertex].first + rest < limit.too_heavy:
                _scan(graph, tree, weights, vertex, first_passed, passed)
            if not tree.sizes[0].queued or (repairs_left <= 0 and passed < last):
                break
            vertex = pop(tree)
            repairs_left -= 1


@inline
def _scan(graph: Graph, tree: Tree, weights: Weights, vertex: int, first_passed: int, passed: int) -> None:
    so_far, so_far1 = tree.distances[vertex].first, tree.distances[vertex].second
    for slot in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
        head = graph.head[slot]
        distance = tree.distances[head]
        weighted = so_far + weigh(weights, graph.cost1[slot], graph.cost2[slot])
        z1 = so_far1 + graph.cost1[slot]
        better = weighted < distance.first
        # Whether an edge improves its head is too hard to predict for a branch.
        distance.first, distance.second = (
            pick(better, weighted, distance.first),
            pick(better, z1, distance.second),
        )
        if better & (np.uint64(head - first_passed) <= np.uint64(passed)):
            improve(tree, head, weighted, z1, 0)

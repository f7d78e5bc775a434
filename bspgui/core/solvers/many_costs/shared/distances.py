"""Shortest paths under one of the costs, and the heuristic that they give.

Vertices are scanned in batches: all that are within a step of the nearest one waiting. That needs no heap,
and lets the processor load for several at once. The step shrinks when vertices have to be scanned again.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers, Mask
from bspgui.core.kernels.jit import as_index, inline, is_raised, loop
from bspgui.core.kernels.pool import at, prefetch
from bspgui.core.solvers.many_costs.shared.graph import ABSENT, Adjacency, CostGraph, subgraph

UNREACHABLE = 2**62

# The lead is UNREACHABLE less the distance. It starts as zero, so only memory that is visited is paid for.
_VERTEX = np.dtype([("lead", np.int64), ("parent", np.int32), ("edge", np.int32)])

_IS_WAITING, _WAS_SCANNED = 1, 2
_LONGEST_STEP = 2**60


class _Work(NamedTuple):
    waiting: Indices
    batch: Indices
    state: Array


class Tree(NamedTuple):
    vertices: Array
    order: Indices  # in which they were first scanned
    radius: int  # every distance up to this is final

    @property
    def distances(self) -> Integers:
        return UNREACHABLE - self.vertices["lead"]

    def reaches(self, vertex: int) -> bool:
        return self.vertices["lead"].item(vertex) > 0

    def edges_from(self, vertex: int) -> Indices:
        """Those between a vertex within the radius and the root."""
        edges = np.empty(len(self.order), np.int32)
        return edges[: _walk(self.vertices, vertex, self.order.item(0), edges)]


def grow_tree(
    graph: Adjacency,
    cost: Integers,
    root: int,
    stop: Indices,
    column: int = 0,
    goal: int = ABSENT,
    towards: Tree | None = None,
    limit: int = UNREACHABLE - 1,
) -> Tree:
    """Under one column of `cost`, until the distance of `goal` is final. Unfinished if `stop` is raised.

    With the opposite tree `towards`, it is A*, and scans only what a route within `limit` may pass.
    """
    count = len(graph.first_out)  # one to spare, as the kernel writes before it decides
    tree = Tree(np.zeros(count - 1, _VERTEX), np.empty(count, np.int32), 0)
    work = _Work(np.empty(count, np.int32), np.empty(count, np.int32), np.zeros(count, np.uint8))
    tree.vertices["lead"][root], work.waiting[0], tree.order[0] = UNREACHABLE, root, root
    scanned, radius = _search(graph, cost, column, goal, towards or tree, limit, tree, work, stop)
    return Tree(tree.vertices, tree.order[: max(scanned, 1)], radius)


def with_reduced_costs(graph: CostGraph, stop: Indices) -> CostGraph | None:
    """Move each cost's distance to the target into the edges, so that a label's costs are its A* estimates.

    Vertices that do not lead to the target are dropped. None if the source is one, or `stop` is raised.
    """
    backward = graph.backward
    trees = [grow_tree(backward, graph.cost, graph.target, stop, cost) for cost in range(len(graph.base))]
    if stop[0] or not trees[0].reaches(graph.source):
        return None
    return reduced_by(trees, lambda vertices: subgraph(graph, vertices, np.ones(len(graph.head), np.bool_)))


def reduced_by(trees: list[Tree], graph_among: Callable[[Mask], CostGraph]) -> CostGraph:
    """The trees lead to the target, one for each cost. Only vertices that are in all of them stay."""
    leads = np.array([tree.vertices["lead"] for tree in trees])
    leads_there = np.logical_and.reduce(leads > 0)
    graph, distances = graph_among(leads_there), UNREACHABLE - leads.T.compress(leads_there, axis=0)
    _reduce(graph, distances)
    return graph._replace(base=graph.base + distances[graph.source])


@loop
def _reduce(graph: CostGraph, distances: Integers) -> None:
    for tail in range(len(distances)):
        for edge in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head = as_index(graph.head[as_index(edge)])
            for cost in range(len(graph.base)):
                graph.cost[as_index(edge), cost] += distances[head, cost] - distances[tail, cost]


@loop
def _search(
    graph: Adjacency,
    cost: Integers,
    column: int,
    goal: int,
    towards: Tree,
    limit: int,
    tree: Tree,
    work: _Work,
    stop: Indices,
) -> tuple[int, int]:
    """Returns the number of vertices scanned, and the radius. The root waits at the start."""
    vertices, waiting, batch, state = tree.vertices, work.waiting, work.batch, work.state
    waiting_count, scanned, least, step = 1, 0, 0, 1
    while waiting_count and not is_raised(stop):
        taken = kept = 0
        bound, least = least + step, UNREACHABLE
        for index in range(waiting_count):
            vertex = waiting[as_index(index)]
            key = UNREACHABLE - at(vertices, vertex).lead + _least_to_go(towards, vertex)
            waiting[as_index(kept)] = batch[as_index(taken)] = vertex
            taken, kept, least = taken + (key < bound), kept + (key >= bound), min(least, key)
        if goal != ABSENT and UNREACHABLE - vertices[goal].lead <= least:
            return scanned, least
        waiting_count, before = kept, scanned
        for index in range(taken):
            _prefetch_for(graph, cost, batch, index, taken)
            vertex = as_index(batch[as_index(index)])
            tree.order[as_index(scanned)] = vertex
            scanned += state[vertex] & _WAS_SCANNED == 0
            state[vertex] = _WAS_SCANNED
            waiting_count = _scan(graph, cost, column, towards, limit, vertices, work, vertex, waiting_count)
        if 8 * (scanned - before) < 7 * taken:
            step = step // 2 + 1
        elif 2 * taken < kept:
            step = min(step + step // 2 + 1, _LONGEST_STEP)
    return scanned, UNREACHABLE // 2


@inline
def _scan(
    graph: Adjacency,
    cost: Integers,
    column: int,
    towards: Tree,
    limit: int,
    vertices: Array,
    work: _Work,
    vertex: int,
    waiting_count: int,
) -> int:
    distance = UNREACHABLE - at(vertices, vertex).lead
    for slot in range(graph.first_out[as_index(vertex)], graph.first_out[as_index(vertex + 1)]):
        head, edge = as_index(graph.head[as_index(slot)]), graph.edge[as_index(slot)]
        there, further = at(vertices, head), distance + cost[as_index(edge), as_index(column)]
        if UNREACHABLE - further > there.lead and further + _least_to_go(towards, head) <= limit:
            there.lead, there.parent, there.edge = UNREACHABLE - further, vertex, edge
            work.waiting[as_index(waiting_count)] = head
            waiting_count += work.state[head] & _IS_WAITING == 0
            work.state[head] |= _IS_WAITING
    return waiting_count


@inline
def _prefetch_for(graph: Adjacency, cost: Integers, batch: Indices, index: int, count: int) -> None:
    """Each of these needs the one before, so they are asked for a few vertices apart."""
    prefetch(graph.first_out, batch[as_index(min(index + 9, count - 1))])
    slot = graph.first_out[as_index(batch[as_index(min(index + 6, count - 1))])]
    prefetch(graph.head, slot)
    prefetch(graph.edge, slot)
    slot = graph.first_out[as_index(batch[as_index(min(index + 3, count - 1))])]
    if slot < len(graph.edge):
        prefetch(cost, graph.edge[as_index(slot)] * cost.shape[1])


@inline
def _least_to_go(towards: Tree, vertex: int) -> int:
    return min(UNREACHABLE - at(towards.vertices, vertex).lead, towards.radius)


@loop
def _walk(vertices: Array, vertex: int, root: int, edges: Indices) -> int:
    length = 0
    while vertex != root:
        edges[length], vertex = vertices[vertex].edge, vertices[vertex].parent
        length += 1
    return length

"""Copying what step 1 leaves into the first slice."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices
from bspgui.core.graph import Graph
from bspgui.core.jit import as_index, as_int64, inline, kernel, subroutine
from bspgui.core.solvers.corridor.ends import EndSearch
from bspgui.core.solvers.corridor.hierarchy import Levels
from bspgui.core.solvers.corridor.staircase import Box, Weights, fits_in, weigh
from bspgui.core.solvers.corridor.subgraph import (
    ABSENT,
    REACH,
    Bounds,
    Slice,
    Subgraph,
    new_graph,
    reverse,
    through_edge,
    write_edge,
)
from bspgui.core.solvers.corridor.tree import UNREACHED


class Bounded(NamedTuple):
    """A search whose marks bound the routes through each vertex, and the weights of those marks."""

    search: EndSearch
    weights: Weights


class _Chosen(NamedTuple):
    rank: Indices
    number: Indices  # of each rank in the subgraph
    left: Bounds
    right: Bounds
    box: Box


@kernel
def extract(
    levels: Levels, first: Bounded, second: Bounded, later: EndSearch, box: Box, number: Indices
) -> Slice:
    """`later` is either search. `number` is scratch space, one a vertex, ABSENT before and after."""
    climbers = later.from_source.sizes[0].settled
    rank = np.empty(climbers + later.to_target.sizes[0].settled, np.int32)
    count, most_climbing, most_descending = _choose_vertices(levels, later, rank, number)
    left, right = (
        Bounds(first.weights, np.empty(count, REACH)),
        Bounds(second.weights, np.empty(count, REACH)),
    )
    chosen = _Chosen(rank[:count], number, left, right, box)
    _copy_distances(levels, first.search, chosen.rank, left.reach)
    _copy_distances(levels, second.search, chosen.rank, right.reach)

    descending = new_graph(count, most_descending)
    _copy_descending(levels, later, chosen, descending)
    graph = new_graph(count, most_climbing + most_descending)
    _copy_edges(levels.forward, climbers, reverse(descending), chosen, graph)
    subgraph = Subgraph(graph, chosen.rank, 0, as_int64(number[later.to_target.settled[0]]))
    for vertex in range(count):
        number[rank[vertex]] = ABSENT
    return Slice(subgraph, left, right)


@subroutine
def _choose_vertices(
    levels: Levels, search: EndSearch, rank: Indices, number: Indices
) -> tuple[int, int, int]:
    ahead, behind = search.from_source, search.to_target
    count = most_climbing = most_descending = 0
    for index in range(ahead.sizes[0].settled):
        vertex = ahead.settled[index]
        rank[count], number[vertex] = vertex, count
        count += 1
        most_climbing += _degree(levels.forward, vertex)
        if vertex < levels.core_start:
            most_descending += _degree(levels.backward, vertex)
    for index in range(behind.sizes[0].settled - 1, -1, -1):
        vertex = behind.settled[index]
        if vertex < levels.core_start and number[vertex] == ABSENT:
            rank[count], number[vertex] = vertex, count
            count += 1
            most_descending += _degree(levels.backward, vertex)
    return count, most_climbing, most_descending


@subroutine
def _copy_distances(levels: Levels, search: EndSearch, rank: Indices, reach: Array) -> None:
    """Below the core, a search knows only the climb or the descent, and a route may pass on either."""
    for vertex in range(len(rank)):
        before = search.from_source.marks[as_index(rank[vertex])].first
        after = search.to_target.marks[as_index(rank[vertex])].first
        if rank[vertex] < levels.core_start:
            before, after = before * (after == UNREACHED), after * (before == UNREACHED)
        reach[vertex].from_source, reach[vertex].to_target = before, after


@subroutine
def _copy_descending(levels: Levels, search: EndSearch, chosen: _Chosen, kept: Graph) -> None:
    """The edges that lead down to vertices below the core, listed at their heads."""
    graph, count = levels.backward, 0
    for head in range(len(chosen.rank)):
        rank = chosen.rank[head]
        if rank < levels.core_start and search.to_target.marks[rank].first < UNREACHED:
            for slot in range(graph.first_out[rank], graph.first_out[rank + 1]):
                tail, cost1, cost2 = chosen.number[graph.head[slot]], graph.cost1[slot], graph.cost2[slot]
                if tail != ABSENT and _fits(chosen, tail, head, cost1, cost2):
                    write_edge(kept, count, tail, cost1, cost2, graph.arc[slot])
                    count += 1
        kept.first_out[head + 1] = count


@subroutine
def _copy_edges(graph: Graph, climbers: int, descending: Graph, chosen: _Chosen, kept: Graph) -> None:
    count = 0
    for tail in range(len(chosen.rank)):
        if tail < climbers:
            rank = as_index(chosen.rank[tail])
            for slot in range(graph.first_out[rank], graph.first_out[rank + 1]):
                head, cost1, cost2 = chosen.number[graph.head[slot]], graph.cost1[slot], graph.cost2[slot]
                # Always written and only counted if kept, which is faster than a branch.
                write_edge(kept, as_index(count), head, cost1, cost2, graph.arc[slot])
                count += (head != ABSENT) & _fits(chosen, tail, as_index(max(head, 0)), cost1, cost2)
        for slot in range(descending.first_out[tail], descending.first_out[tail + 1]):
            cost1, cost2 = descending.cost1[slot], descending.cost2[slot]
            write_edge(kept, count, descending.head[slot], cost1, cost2, descending.arc[slot])
            count += 1
        kept.first_out[tail + 1] = count


@inline
def _fits(chosen: _Chosen, tail: int, head: int, cost1: int, cost2: int) -> bool:
    left, right, box = chosen.left, chosen.right, chosen.box
    fits_left = through_edge(left, tail, head, cost1, cost2) <= weigh(left.weights, box.most1, box.most2)
    fits_right = through_edge(right, tail, head, cost1, cost2) <= weigh(right.weights, box.most1, box.most2)
    return fits_in(box, cost1, cost2) & fits_left & fits_right


@inline
def _degree(graph: Graph, vertex: int) -> int:
    return as_int64(graph.first_out[vertex + 1]) - graph.first_out[vertex]

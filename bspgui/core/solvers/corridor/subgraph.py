"""Copying what step 1 leaves into a small graph of its own."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices
from bspgui.core.graph import Graph
from bspgui.core.jit import as_int64, inline, kernel, loop
from bspgui.core.solvers.corridor.ends import EndSearch, least_remainder
from bspgui.core.solvers.corridor.hierarchy import Levels

ABSENT = -1
BYTES_PER_EDGE = 48

_EDGE = np.dtype(
    [("tail", np.uint32), ("head", np.uint32), ("cost1", np.int64), ("cost2", np.int64), ("edge", np.int32)],
    align=True,
)


class Subgraph(NamedTuple):
    """Vertices are numbered roughly from the source to the target, so most edges lead to a higher number."""

    forward: Graph
    backward: Graph
    rank: Indices  # of each vertex in the hierarchy
    source: int
    target: int


class Bounded(NamedTuple):
    """A search after `ends.bound`, with the limit that it was given."""

    search: EndSearch
    limit: int


@kernel
def new_graph(vertex_count: int, edge_count: int) -> Graph:
    return Graph(
        np.zeros(vertex_count + 1, np.uint32),
        np.empty(edge_count, np.uint32),
        np.empty(edge_count, np.int64),
        np.empty(edge_count, np.int64),
        np.empty(edge_count, np.int32),
    )


@kernel
def extract(levels: Levels, earlier: Bounded, later: Bounded, target: int, number: Indices) -> Subgraph:
    """`number` is scratch space, one a vertex, ABSENT before and after."""
    ahead, behind = later.search.from_source, later.search.to_target
    rank = np.empty(ahead.sizes[0].settled + behind.sizes[0].settled, np.int32)
    vertex_count, most_edges = _choose_vertices(levels, later.search, rank, number)
    edges = np.empty(most_edges, _EDGE)
    edge_count = _choose_edges(levels, earlier, later, number, edges)
    forward, backward = new_graph(vertex_count, edge_count), new_graph(vertex_count, edge_count)
    _fill(edges[:edge_count], forward, False)
    _fill(edges[:edge_count], backward, True)
    subgraph = Subgraph(forward, backward, rank[:vertex_count], 0, number[target])
    for vertex in range(vertex_count):
        number[rank[vertex]] = ABSENT
    return subgraph


@loop
def _choose_vertices(levels: Levels, search: EndSearch, rank: Indices, number: Indices) -> tuple[int, int]:
    ahead, behind = search.from_source, search.to_target
    count = most_edges = 0
    for vertex in ahead.settled[: ahead.sizes[0].settled]:
        rank[count], number[vertex] = vertex, count
        count += 1
        most_edges += as_int64(levels.forward.first_out[vertex + 1]) - levels.forward.first_out[vertex]
    for index in range(behind.sizes[0].settled - 1, -1, -1):
        vertex = behind.settled[index]
        if vertex < levels.core_start:
            most_edges += as_int64(levels.backward.first_out[vertex + 1]) - levels.backward.first_out[vertex]
            if number[vertex] == ABSENT:
                rank[count], number[vertex] = vertex, count
                count += 1
    return count, most_edges


@loop
def _choose_edges(levels: Levels, earlier: Bounded, later: Bounded, number: Indices, edges: Array) -> int:
    ahead, behind = later.search.from_source, later.search.to_target
    count = 0
    graph = levels.forward
    for tail in ahead.settled[: ahead.sizes[0].settled]:
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head = graph.head[slot]
            if number[head] != ABSENT and (
                _fits_ahead(levels, earlier, tail, slot) & _fits_ahead(levels, later, tail, slot)
            ):
                _copy(edges[count], number[tail], number[head], graph, slot)
                count += 1
    graph = levels.backward
    for head in behind.settled[: behind.sizes[0].settled]:
        if head >= levels.core_start:
            continue
        for slot in range(graph.first_out[head], graph.first_out[head + 1]):
            tail = graph.head[slot]
            if number[tail] != ABSENT and (
                _fits_behind(levels, earlier, head, slot) & _fits_behind(levels, later, head, slot)
            ):
                _copy(edges[count], number[tail], number[head], graph, slot)
                count += 1
    return count


@inline
def _fits_ahead(levels: Levels, bounded: Bounded, tail: int, slot: int) -> bool:
    search, graph = bounded.search, levels.forward
    cost = graph.cost2[slot] if search.leads_with_cost2 else graph.cost1[slot]
    remainder = least_remainder(levels, search, graph.head[slot])
    return search.from_source.marks[tail].first + cost + remainder <= bounded.limit


@inline
def _fits_behind(levels: Levels, bounded: Bounded, head: int, slot: int) -> bool:
    """For an edge that descends from the core or below it."""
    search, graph = bounded.search, levels.backward
    cost = graph.cost2[slot] if search.leads_with_cost2 else graph.cost1[slot]
    tail = graph.head[slot]
    reach = search.from_source.marks[tail].first if tail >= levels.core_start else 0
    return reach + cost + search.to_target.marks[head].first <= bounded.limit


@inline
def _copy(edge: np.record, tail: int, head: int, graph: Graph, slot: int) -> None:
    edge.tail, edge.head = tail, head
    edge.cost1, edge.cost2, edge.edge = graph.cost1[slot], graph.cost2[slot], graph.arc[slot]


@loop
def _fill(edges: Array, graph: Graph, reverse: bool) -> None:
    """A counting sort of the edges by their tails, or by their heads."""
    first_out = graph.first_out
    for edge in edges:
        first_out[edge.head if reverse else edge.tail] += 1
    for vertex in range(1, len(first_out)):
        first_out[vertex] += first_out[vertex - 1]
    for edge in edges:
        tail, head = (edge.head, edge.tail) if reverse else (edge.tail, edge.head)
        first_out[tail] -= 1
        slot = first_out[tail]
        graph.head[slot], graph.arc[slot] = head, edge.edge
        graph.cost1[slot], graph.cost2[slot] = edge.cost1, edge.cost2

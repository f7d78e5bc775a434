"""The small graph that a slice works on, with lower bounds on the routes through its vertices."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices
from bspgui.core.kernels.jit import allocator, as_int64, inline, kernel, subroutine
from bspgui.core.kernels.pool import prefetch
from bspgui.core.network.graph import Graph
from bspgui.core.solvers.corridor.shared.staircase import Weights, weigh

ABSENT = -1

DISTANCE_PAIR = np.dtype([("from_source", np.int64), ("to_target", np.int64)])
SIDES = np.dtype([("from_source", np.bool_), ("to_target", np.bool_)])  # which searches reached a vertex


class Subgraph(NamedTuple):
    """Vertices are numbered roughly from the source to the target, so most edges lead to a higher number."""

    graph: Graph  # its arrays may be longer than its edges are many
    rank: Indices  # of each vertex in the hierarchy
    source: int
    target: int


class Bounds(NamedTuple):
    """For each vertex, the least that a wanted route can weigh before it and after it."""

    weights: Weights
    distances: Array


class Slice(NamedTuple):
    """A subgraph, and bounds under two weightings: at best, those under which its two ends are lightest."""

    subgraph: Subgraph
    left: Bounds
    right: Bounds


class Part(NamedTuple):
    """Of the front, still to be solved."""

    slice: Slice
    stairs: Array


def edge_count(subgraph: Subgraph) -> int:
    return subgraph.graph.first_out.item(-1)


@inline
def through_vertex(bounds: Bounds, vertex: int) -> int:
    return bounds.distances[vertex].from_source + bounds.distances[vertex].to_target


@inline
def through_edge(bounds: Bounds, tail: int, head: int, cost1: int, cost2: int) -> int:
    before, after = bounds.distances[tail].from_source, bounds.distances[head].to_target
    return before + weigh(bounds.weights, cost1, cost2) + after


@inline
def write_edge(graph: Graph, slot: int, head: int, cost1: int, cost2: int, edge: int) -> None:
    graph.head[slot], graph.cost1[slot], graph.cost2[slot], graph.arc[slot] = head, cost1, cost2, edge


@inline
def prefetch_edges(graph: Graph, vertex: int) -> None:
    """Vertices are rarely scanned in the order that their edges lie in memory."""
    first, last = as_int64(graph.first_out[vertex]), as_int64(graph.first_out[vertex + 1]) - 1
    for slot in (first, (first + last) >> 1, last):
        prefetch(graph.head, slot)
        prefetch(graph.cost1, slot)
        prefetch(graph.cost2, slot)


@allocator
def new_graph(vertex_count: int, edge_count: int) -> Graph:
    return Graph(
        np.zeros(vertex_count + 1, np.uint32),
        np.empty(edge_count, np.uint32),
        np.empty(edge_count, np.int64),
        np.empty(edge_count, np.int64),
        np.empty(edge_count, np.int32),
    )


@kernel
def reverse(graph: Graph) -> Graph:
    vertex_count = len(graph.first_out) - 1
    backward = new_graph(vertex_count, graph.first_out[vertex_count])
    _sort_by_head(graph, backward)
    return backward


@subroutine
def _sort_by_head(graph: Graph, backward: Graph) -> None:
    first_in = backward.first_out
    for slot in range(len(backward.head)):
        first_in[graph.head[slot]] += 1
    for vertex in range(1, len(first_in)):
        first_in[vertex] += first_in[vertex - 1]
    for tail in range(len(first_in) - 1):
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head = graph.head[slot]
            first_in[head] -= 1
            write_edge(backward, first_in[head], tail, graph.cost1[slot], graph.cost2[slot], graph.arc[slot])

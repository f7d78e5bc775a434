"""Step 3: cut a subgraph down to the corridor that holds a staircase's routes, and any better ones."""

import numpy as np

from bspgui.core.base.arrays import Array, Indices
from bspgui.core.kernels.jit import allocator, as_index, as_int64, inline, subroutine
from bspgui.core.network.graph import Graph
from bspgui.core.solvers.corridor.shared.envelope import Envelope, admits, envelope_of
from bspgui.core.solvers.corridor.shared.subgraph import (
    ABSENT,
    DISTANCE_PAIR,
    Bounds,
    Slice,
    Subgraph,
    new_graph,
    reverse,
    through_edge,
    through_vertex,
    write_edge,
)

_SAMPLED_VERTICES = 64


@allocator
def narrow(wide: Slice, backward: Graph, stairs: Array, most_share: float) -> tuple[Slice, Graph]:
    """Unchanged if more than about `most_share` of the edges would be kept, so that a copy would not pay."""
    if most_share:
        envelope = envelope_of(stairs, wide.left.weights, wide.right.weights)
        if _sampled_share(wide, envelope) <= most_share:
            kept = _inside(wide, envelope)
            return kept, reverse(kept.subgraph.graph)
    return wide, backward


@allocator
def corridor_of(subgraph: Subgraph, bounds: Bounds, stairs: Array) -> Subgraph:
    """Under one weighting. Every vertex that is kept leads to the target, as a leaf needs."""
    return _inside(
        Slice(subgraph, bounds, bounds), envelope_of(stairs, bounds.weights, bounds.weights)
    ).subgraph


@allocator
def _inside(wide: Slice, envelope: Envelope) -> Slice:
    subgraph, left, right = wide
    number = np.empty(len(subgraph.rank), np.int32)
    count, most_edges = _number_vertices(wide, envelope, number)
    source, target = as_int64(number[subgraph.source]), as_int64(number[subgraph.target])
    kept = Slice(
        Subgraph(new_graph(count, most_edges), np.empty(count, np.int32), source, target),
        Bounds(left.weights, np.empty(count, DISTANCE_PAIR)),
        Bounds(right.weights, np.empty(count, DISTANCE_PAIR)),
    )
    _copy(wide, envelope, number, kept)
    return kept


@inline
def _admits_edge(wide: Slice, envelope: Envelope, tail: int, slot: int) -> bool:
    graph = wide.subgraph.graph
    head, cost1, cost2 = graph.head[slot], graph.cost1[slot], graph.cost2[slot]
    left = through_edge(wide.left, tail, head, cost1, cost2)
    return admits(envelope, left, through_edge(wide.right, tail, head, cost1, cost2))


@subroutine
def _sampled_share(wide: Slice, envelope: Envelope) -> float:
    first_out, count = wide.subgraph.graph.first_out, len(wide.subgraph.rank)
    seen = kept = 0
    for tail in range(0, count, (count // _SAMPLED_VERTICES) | 1):
        for slot in range(first_out[tail], first_out[tail + 1]):
            seen, kept = seen + 1, kept + _admits_edge(wide, envelope, tail, slot)
    return kept / max(seen, 1)


@subroutine
def _number_vertices(wide: Slice, envelope: Envelope, number: Indices) -> tuple[int, int]:
    first_out = wide.subgraph.graph.first_out
    count = most_edges = 0
    for vertex in range(len(number)):
        kept = admits(envelope, through_vertex(wide.left, vertex), through_vertex(wide.right, vertex))
        number[vertex] = (count + 1) * kept + ABSENT
        count += kept
        most_edges += (as_int64(first_out[vertex + 1]) - first_out[vertex]) * kept
    return count, most_edges


@subroutine
def _copy(wide: Slice, envelope: Envelope, number: Indices, kept: Slice) -> None:
    (graph, rank, _, _), left, right = wide
    count = 0
    for tail in range(len(number)):
        if number[tail] == ABSENT:
            continue
        vertex = as_index(number[tail])
        kept.subgraph.rank[vertex] = rank[tail]
        kept.left.distances[vertex] = left.distances[tail]
        kept.right.distances[vertex] = right.distances[tail]
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head, cost1, cost2 = number[graph.head[slot]], graph.cost1[slot], graph.cost2[slot]
            is_kept = _admits_edge(wide, envelope, as_index(tail), slot) & (head != ABSENT)
            # Always written and only counted if kept, which is faster than a branch.
            write_edge(kept.subgraph.graph, as_index(count), head, cost1, cost2, graph.arc[slot])
            count += is_kept
        kept.subgraph.graph.first_out[vertex + 1] = count

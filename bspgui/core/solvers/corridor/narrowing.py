"""Step 3: cut a subgraph down to the corridor in which a staircase's routes, and any better ones, must lie.

Such a route is a step, or lies at or under a corner between two. A vertex or an edge is kept only if one
of those points weighs at least as much as its lower bound, under both of two weightings.
"""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import allocator, as_index, as_int64, inline, kernel, subroutine
from bspgui.core.solvers.corridor.staircase import Weights, ceiling, shift_for, weigh
from bspgui.core.solvers.corridor.subgraph import (
    ABSENT,
    REACH,
    Bounds,
    Slice,
    Subgraph,
    new_graph,
    through_edge,
    through_vertex,
    write_edge,
)

_OUTLINE_BUCKETS = 256
_SAMPLED_VERTICES = 64
_NO_POINT = -1


class _Outline(NamedTuple):
    """By bucket of left weight: the most right weight among the points in that bucket or a later one."""

    most_right: Integers  # one more at the end, where there is no point
    least_left: int
    shift: int


@kernel
def narrow(wide: Slice, stairs: Array, most_share: float) -> Slice | None:
    """None if more than about `most_share` of the edges would be kept, so that a copy would not pay."""
    outline = _outline_of(stairs, wide.left.weights, wide.right.weights)
    if _sampled_share(wide, outline) > most_share:
        return None
    return _inside(wide, outline)


@allocator
def corridor_of(subgraph: Subgraph, bounds: Bounds, stairs: Array) -> Subgraph:
    """Under one weighting. Every vertex that is kept leads to the target, as a leaf needs."""
    return _inside(
        Slice(subgraph, bounds, bounds), _outline_of(stairs, bounds.weights, bounds.weights)
    ).subgraph


@allocator
def _outline_of(stairs: Array, left: Weights, right: Weights) -> _Outline:
    least_left = weigh(left, stairs[0].z1, stairs[0].z2)
    shift = shift_for(ceiling(stairs, 0, len(stairs), left) - least_left, _OUTLINE_BUCKETS)
    outline = _Outline(np.empty(_OUTLINE_BUCKETS + 1, np.int64), least_left, shift)
    _draw(outline, stairs, left, right)
    return outline


@allocator
def _inside(wide: Slice, outline: _Outline) -> Slice:
    subgraph, left, right = wide
    number = np.empty(len(subgraph.rank), np.int32)
    count, most_edges = _number_vertices(wide, outline, number)
    source, target = as_int64(number[subgraph.source]), as_int64(number[subgraph.target])
    kept = Slice(
        Subgraph(new_graph(count, most_edges), np.empty(count, np.int32), source, target),
        Bounds(left.weights, np.empty(count, REACH)),
        Bounds(right.weights, np.empty(count, REACH)),
    )
    _copy(wide, outline, number, kept)
    return kept


@subroutine
def _draw(outline: _Outline, stairs: Array, left: Weights, right: Weights) -> None:
    most_right = outline.most_right
    for bucket in range(len(most_right)):
        most_right[bucket] = _NO_POINT
    for step in range(len(stairs)):
        z1, z2 = stairs[step].z1, stairs[step].z2
        _include(outline, weigh(left, z1, z2), weigh(right, z1, z2))
        if step + 1 < len(stairs):
            z1, z2 = stairs[step + 1].z1 - 1, z2 - 1
            _include(outline, weigh(left, z1, z2), weigh(right, z1, z2))
    for bucket in range(len(most_right) - 2, -1, -1):
        most_right[bucket] = max(most_right[bucket], most_right[bucket + 1])


@inline
def _include(outline: _Outline, left: int, right: int) -> None:
    bucket = _bucket(outline, left)
    outline.most_right[bucket] = max(outline.most_right[bucket], right)


@inline
def _bucket(outline: _Outline, left: int) -> int:
    return as_index(min(max(left - outline.least_left, 0) >> outline.shift, _OUTLINE_BUCKETS))


@inline
def _admits(outline: _Outline, left: int, right: int) -> bool:
    return right <= outline.most_right[_bucket(outline, left)]


@inline
def _admits_edge(wide: Slice, outline: _Outline, tail: int, slot: int) -> bool:
    graph = wide.subgraph.graph
    head, cost1, cost2 = graph.head[slot], graph.cost1[slot], graph.cost2[slot]
    left = through_edge(wide.left, tail, head, cost1, cost2)
    return _admits(outline, left, through_edge(wide.right, tail, head, cost1, cost2))


@subroutine
def _sampled_share(wide: Slice, outline: _Outline) -> float:
    first_out, count = wide.subgraph.graph.first_out, len(wide.subgraph.rank)
    seen = kept = 0
    for tail in range(0, count, (count // _SAMPLED_VERTICES) | 1):
        for slot in range(first_out[tail], first_out[tail + 1]):
            seen, kept = seen + 1, kept + _admits_edge(wide, outline, tail, slot)
    return kept / max(seen, 1)


@subroutine
def _number_vertices(wide: Slice, outline: _Outline, number: Indices) -> tuple[int, int]:
    first_out = wide.subgraph.graph.first_out
    count = most_edges = 0
    for vertex in range(len(number)):
        kept = _admits(outline, through_vertex(wide.left, vertex), through_vertex(wide.right, vertex))
        number[vertex] = (count + 1) * kept + ABSENT
        count += kept
        most_edges += (as_int64(first_out[vertex + 1]) - first_out[vertex]) * kept
    return count, most_edges


@subroutine
def _copy(wide: Slice, outline: _Outline, number: Indices, kept: Slice) -> None:
    (graph, rank, _, _), left, right = wide
    count = 0
    for tail in range(len(number)):
        if number[tail] == ABSENT:
            continue
        vertex = as_index(number[tail])
        kept.subgraph.rank[vertex] = rank[tail]
        kept.left.reach[vertex], kept.right.reach[vertex] = left.reach[tail], right.reach[tail]
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head, cost1, cost2 = number[graph.head[slot]], graph.cost1[slot], graph.cost2[slot]
            is_kept = _admits_edge(wide, outline, as_index(tail), slot) & (head != ABSENT)
            # Always written and only counted if kept, which is faster than a branch.
            write_edge(kept.subgraph.graph, as_index(count), head, cost1, cost2, graph.arc[slot])
            count += is_kept
        kept.subgraph.graph.first_out[vertex + 1] = count

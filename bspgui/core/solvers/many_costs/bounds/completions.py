"""The trees' routes to the target, with their exact costs. Each is worked out when it is first needed."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.jit import as_index, inline, loop, subroutine
from bspgui.core.kernels.lanes import LANES, new_rows
from bspgui.core.kernels.pool import Pool
from bspgui.core.solvers.many_costs.bounds.trees import Trees
from bspgui.core.solvers.many_costs.shared.graph import CostGraph, followed_by
from bspgui.core.solvers.many_costs.shared.routes import NO_ARCS


class Completions(NamedTuple):
    """For each vertex and lane."""

    next_edge: Array
    route: Array  # NO_ARCS until it is worked out
    cost: Integers
    passed: Indices  # room for the vertices of one route


def new_completions(graph: CostGraph, to_target: Trees) -> Completions:
    count = graph.vertex_count
    cost = np.empty((count, LANES, len(graph.base)), np.int64)
    cost[graph.target] = 0
    return Completions(to_target.edge, new_rows(count, np.zeros), cost, np.empty(count, np.int32))


@inline
def is_worked_out(graph: CostGraph, known: Completions, vertex: int, lane: int) -> bool:
    return vertex == graph.target or known.route[as_index(vertex), as_index(lane)] != NO_ARCS


@loop
def work_out_lanes(graph: CostGraph, known: Completions, joins: Pool, vertex: int) -> None:
    for lane in range(LANES):
        work_out(graph, known, joins, vertex, lane)


@subroutine
def work_out(graph: CostGraph, known: Completions, joins: Pool, vertex: int, lane: int) -> None:
    """The vertex must lead to the target, and `joins` must have room for one route of each vertex."""
    count = 0
    while not is_worked_out(graph, known, vertex, lane):
        known.passed[count] = vertex
        vertex, count = graph.head[known.next_edge[vertex, lane]], count + 1
    for index in range(count - 1, -1, -1):
        tail = known.passed[index]
        edge = known.next_edge[tail, lane]
        onwards = known.route[graph.head[edge], lane]
        known.route[tail, lane] = followed_by(graph, joins, graph.route[edge], onwards)
        for cost in range(len(graph.base)):
            known.cost[tail, lane, cost] = graph.cost[edge, cost] + known.cost[graph.head[edge], lane, cost]

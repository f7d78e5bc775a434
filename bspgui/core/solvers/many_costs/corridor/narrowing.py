"""Dropping the vertices and edges through which no route can fall under a corner."""

import numpy as np

from bspgui.core.base.arrays import Array, Mask
from bspgui.core.kernels.jit import as_index, loop
from bspgui.core.kernels.lanes import load, plus
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER, CornerTree, find_corner
from bspgui.core.solvers.many_costs.bounds.trees import UNREACHED
from bspgui.core.solvers.many_costs.shared.graph import CostGraph, subgraph


def narrow(
    graph: CostGraph, weights: Array, from_source: Array, to_target: Array, corners: CornerTree
) -> CostGraph:
    vertices, edges = np.zeros(graph.vertex_count, np.bool_), np.zeros(len(graph.head), np.bool_)
    _mark(graph, weights, from_source, to_target, corners, vertices, edges)
    return subgraph(graph, vertices, edges)


@loop
def _mark(
    graph: CostGraph,
    weights: Array,
    from_source: Array,
    to_target: Array,
    corners: CornerTree,
    vertices: Mask,
    edges: Mask,
) -> None:
    hint = NO_CORNER
    for tail in range(len(vertices)):
        if tail == graph.target or from_source[tail, 0] == UNREACHED:
            continue
        before = load(from_source, tail)
        for edge in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head = as_index(graph.head[as_index(edge)])
            if head != graph.source and to_target[head, 0] != UNREACHED:
                corner = find_corner(
                    corners, plus(before, plus(load(weights, edge), load(to_target, head))), hint
                )
                if corner != NO_CORNER:
                    hint, vertices[tail], edges[as_index(edge)] = corner, True, True

"""Steps 2 and 3: improve a slice's staircase with routes from two trees, and cut its graph to a corridor."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices
from bspgui.core.graph import Graph
from bspgui.core.jit import as_int64, is_raised, kernel, loop
from bspgui.core.solvers.corridor.staircase import Weights, ceiling, merge, weigh, with_room
from bspgui.core.solvers.corridor.subgraph import ABSENT, Subgraph, new_graph
from bspgui.core.solvers.corridor.sweep import second_cost
from bspgui.core.solvers.corridor.tree import MARK

NO_SPLIT = 0


class Trees(NamedTuple):
    weights: Weights
    from_source: Array
    to_target: Array


class Corridor(NamedTuple):
    subgraph: Subgraph
    stairs: Array
    to_target: Array  # the backward tree's marks
    split: int  # the step that is lightest of all routes, if it is not an end; such a step is efficient
    depth: int  # by how much a route in the corridor may outweigh the lightest


@kernel
def narrow(subgraph: Subgraph, points: Array, trees: Trees, flag: Indices) -> Corridor:
    """Once the flag is raised, the trees may be unfinished and the answer means nothing."""
    stairs = with_room(points)
    lightest = trees.from_source[subgraph.target]
    z2 = second_cost(trees.weights, lightest.first, lightest.second)
    size = merge(stairs, len(points), lightest.second, z2)
    size = _merge_tree_routes(subgraph.forward, trees, stairs, size, flag)
    most = ceiling(stairs, 0, size, trees.weights)

    number = np.empty(len(subgraph.rank), np.int32)
    count = _number_vertices(trees, most, number)
    rank, to_target = np.empty(count, np.int32), np.empty(count, MARK)
    most_out = most_in = 0
    for vertex in range(len(number)):
        if number[vertex] != ABSENT:
            rank[number[vertex]], to_target[number[vertex]] = subgraph.rank[vertex], trees.to_target[vertex]
            most_out += as_int64(subgraph.forward.first_out[vertex + 1]) - subgraph.forward.first_out[vertex]
            most_in += as_int64(subgraph.backward.first_out[vertex + 1]) - subgraph.backward.first_out[vertex]
    forward, backward = new_graph(count, most_out), new_graph(count, most_in)
    _keep_edges(subgraph.forward, trees, most, number, forward)
    _keep_edges(
        subgraph.backward, Trees(trees.weights, trees.to_target, trees.from_source), most, number, backward
    )
    source, target = number[subgraph.source], number[subgraph.target]

    split = _middle_step(stairs, size, trees.weights, lightest.first)
    narrowed = Subgraph(forward, backward, rank, source, target)
    return Corridor(narrowed, stairs[:size], to_target, split, most - lightest.first)


@loop
def _merge_tree_routes(graph: Graph, trees: Trees, stairs: Array, size: int, flag: Indices) -> int:
    """Every edge gives a real route: one tree to its tail, the edge, and the other tree from its head."""
    weights = trees.weights
    most = ceiling(stairs, 0, size, weights)
    for tail in range(len(trees.from_source)):
        before = trees.from_source[tail]
        if before.first + trees.to_target[tail].first > most or is_raised(flag):
            continue
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head = graph.head[slot]
            after = trees.to_target[head]
            reach = before.first + weigh(weights, graph.cost1[slot], graph.cost2[slot])
            # An edge of the forward tree repeats the route of an edge further on.
            if (reach + after.first <= most) & (reach > trees.from_source[head].first):
                z1 = before.second + graph.cost1[slot] + after.second
                size = merge(stairs, size, z1, second_cost(weights, reach + after.first, z1))
    return size


@loop
def _number_vertices(trees: Trees, most: int, number: Indices) -> int:
    count = 0
    for vertex in range(len(number)):
        kept = trees.from_source[vertex].first + trees.to_target[vertex].first <= most
        number[vertex] = count if kept else ABSENT
        count += kept
    return count


@loop
def _keep_edges(graph: Graph, trees: Trees, most: int, number: Indices, kept: Graph) -> None:
    count = 0
    for tail in range(len(number)):
        if number[tail] == ABSENT:
            continue
        allowance = most - trees.from_source[tail].first
        for slot in range(graph.first_out[tail], graph.first_out[tail + 1]):
            head, cost1, cost2 = graph.head[slot], graph.cost1[slot], graph.cost2[slot]
            # Always written and only counted if kept, which is faster than a branch.
            kept.head[count], kept.arc[count] = number[head], graph.arc[slot]
            kept.cost1[count], kept.cost2[count] = cost1, cost2
            count += weigh(trees.weights, cost1, cost2) + trees.to_target[head].first <= allowance
        kept.first_out[number[tail] + 1] = count


@loop
def _middle_step(stairs: Array, size: int, weights: Weights, lightest: int) -> int:
    """Of the inner steps that weigh `lightest`, the one nearest the middle of the slice."""
    middle = (stairs[0].z1 + stairs[size - 1].z1) >> 1
    best = NO_SPLIT
    for step in range(1, size - 1):
        nearer = best == NO_SPLIT or abs(stairs[step].z1 - middle) < abs(stairs[best].z1 - middle)
        if nearer and weigh(weights, stairs[step].z1, stairs[step].z2) == lightest:
            best = step
    return best

"""Step 5: BOA* inside one corridor, pruned by the staircase."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.graph import Graph
from bspgui.core.jit import as_index, as_int64, inline, is_raised, kernel, loop
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.folding import Chains, fold
from bspgui.core.solvers.corridor.label_queue import LabelQueue, new_queue, next_bucket, pop, push
from bspgui.core.solvers.corridor.narrowing import corridor_of
from bspgui.core.solvers.corridor.staircase import Weights, ceiling, merge, weigh, with_room
from bspgui.core.solvers.corridor.subgraph import Bounds, Subgraph, reverse
from bspgui.core.solvers.corridor.sweep import grow_tree, second_cost

_BUCKETS_PER_VERTEX = 32
_EXPANSIONS_PER_CEILING = 128

_VERTEX = np.dtype(
    [
        ("h1", np.int64),  # the least of each cost that remains
        ("h2", np.int64),
        ("excess", np.int64),  # the least weight that remains, beyond that of (h1, h2)
        ("tree1", np.int64),  # the same for each cost along the backward tree
        ("tree2", np.int64),
        ("best_f2", np.int64),
    ]
)
_STATE = np.dtype(
    [
        (name, np.int64)
        for name in (
            "used",  # labels ever taken from the store
            "spare",  # the list of dropped labels, to use again
            "last_found",  # the list of labels at the target
            "found",
            "steps",  # the staircase's size
            "step",  # the one under the f1 in hand
            "ceiling",
            "made",
            "expanded",
            "dominated",
            "cut",
            "queued",
            "peak_queue",
        )
    ]
)


class Leaf(NamedTuple):
    graph: Graph
    source: int
    target: int
    weights: Weights
    lots: Integers
    vertices: Array
    expansions: Integers  # at each vertex
    stairs: Array
    queue: LabelQueue
    state: Array  # one record


@kernel
def new_leaf(
    wide: Subgraph, bounds: Bounds, stairs: Array, edge_lots: Integers, flag: Indices
) -> tuple[Leaf, Chains, Indices]:
    """With its chains and its vertices' ranks. All in one call, since each call must regain the GIL."""
    subgraph, chains, lots = fold(corridor_of(wide, bounds, stairs), edge_lots)
    weights, backward = bounds.weights, reverse(subgraph.graph)
    one, zero = as_int64(1), as_int64(0)
    least1 = grow_tree(backward, subgraph.target, Weights(one, zero), True, flag)
    least2 = grow_tree(backward, subgraph.target, Weights(zero, one), True, flag)
    lightest = grow_tree(backward, subgraph.target, weights, True, flag)
    vertices, expansions = np.empty(len(least1), _VERTEX), np.empty(len(least1), np.int64)
    for index in range(len(vertices)):
        vertex, along_tree = vertices[index], lightest[index]
        vertex.h1, vertex.h2 = least1[index].first, least2[index].first
        vertex.excess = along_tree.first - weigh(weights, vertex.h1, vertex.h2)
        vertex.tree1 = along_tree.second - vertex.h1
        vertex.tree2 = second_cost(weights, along_tree.first, along_tree.second) - vertex.h2
        vertex.best_f2 = stairs[0].z2 + 1
        expansions[index] = 0

    states = np.zeros(1, _STATE)
    state = states[0]
    state.spare = state.last_found = NO_LABEL
    state.steps = len(stairs)
    state.ceiling = ceiling(stairs, 0, len(stairs), weights)
    most_f1 = stairs[len(stairs) - 1].z1
    queue = new_queue(
        min(vertices[subgraph.source].h1, most_f1), most_f1, _BUCKETS_PER_VERTEX * len(vertices)
    )
    graph, source, target = subgraph.graph, subgraph.source, subgraph.target
    leaf = Leaf(graph, source, target, weights, lots, vertices, expansions, with_room(stairs), queue, states)
    return leaf, chains, subgraph.rank


@loop
def advance(leaf: Leaf, labels: Array, heap: Indices, flag: Indices) -> bool:
    """Search on. False if the flag was raised, or if `labels` and `heap`, of one length, must grow first."""
    state, queue, graph = leaf.state[0], leaf.queue, leaf.graph
    if not state.used and not is_raised(flag):
        source = leaf.vertices[leaf.source]
        _add(leaf, labels, heap, source.h1, source.h2, 0, leaf.source, NO_LABEL, NO_LABEL)
    while not is_raised(flag):
        if not queue.state[0].heap_size:
            if not _open_next_bucket(leaf, labels, heap):
                return True
            continue
        vertex = labels[heap[0]].vertex
        if state.used + graph.first_out[vertex + 1] - graph.first_out[vertex] > len(labels):
            break
        label = pop(queue, labels, heap)
        while state.step + 1 < state.steps and leaf.stairs[state.step + 1].z1 <= labels[label].f1:
            state.step += 1
        if _drop_if_useless(leaf, labels, label):
            continue
        state.queued -= 1
        leaf.vertices[vertex].best_f2 = labels[label].f2
        if vertex == leaf.target:
            labels[label].next, state.last_found = state.last_found, label
            state.found += 1
        else:
            _expand(leaf, labels, heap, label)
    return False


@inline
def _open_next_bucket(leaf: Leaf, labels: Array, heap: Indices) -> bool:
    label = next_bucket(leaf.queue)
    if label == NO_LABEL:
        return False
    while label != NO_LABEL:
        following = labels[label].next
        if not _drop_if_useless(leaf, labels, label):
            push(leaf.queue, labels, heap, label)
        label = following
    return True


@inline
def _drop_if_useless(leaf: Leaf, labels: Array, index: int) -> bool:
    state, label = leaf.state[0], labels[index]
    dominated = label.f2 >= leaf.vertices[label.vertex].best_f2
    if not (dominated | _is_cut(leaf, label.f1, label.f2, label.vertex)):
        return False
    state.dominated += dominated
    state.cut += not dominated
    state.queued -= 1
    label.next, state.spare = state.spare, index
    return True


@inline
def _is_cut(leaf: Leaf, f1: int, f2: int, vertex: int) -> bool:
    """Whether every way on is beaten. A tie with a step is not: the route to that step is still wanted."""
    state = leaf.state[0]
    step = leaf.stairs[as_index(state.step)]
    beaten = (f2 + (f1 > step.z1) > step.z2) | (f2 >= leaf.vertices[leaf.target].best_f2)
    return beaten | (weigh(leaf.weights, f1, f2) + leaf.vertices[vertex].excess > state.ceiling)


@inline
def _expand(leaf: Leaf, labels: Array, heap: Indices, index: int) -> None:
    state, graph, label = leaf.state[0], leaf.graph, labels[index]
    tail = leaf.vertices[label.vertex]
    _tighten(leaf, labels, label)
    state.expanded += 1
    leaf.expansions[label.vertex] += 1
    most_f1 = leaf.stairs[state.steps - 1].z1
    g1, g2 = label.f1 - tail.h1, label.f2 - tail.h2
    for slot in range(graph.first_out[label.vertex], graph.first_out[label.vertex + 1]):
        vertex = graph.head[slot]
        head = leaf.vertices[vertex]
        f1, f2 = g1 + graph.cost1[slot] + head.h1, g2 + graph.cost2[slot] + head.h2
        dominated = f2 >= head.best_f2
        cut = (f1 > most_f1) | _is_cut(leaf, f1, f2, vertex)
        state.made += 1
        state.dominated += dominated
        state.cut += cut > dominated
        if not (dominated | cut):
            _add(leaf, labels, heap, f1, f2, label.lot + leaf.lots[slot], vertex, slot, index)
    state.peak_queue = max(state.peak_queue, state.queued)


@inline
def _tighten(leaf: Leaf, labels: Array, label: np.record) -> None:
    """Complete the label along the backward tree, and add that route to the staircase."""
    state, vertex = leaf.state[0], leaf.vertices[label.vertex]
    state.steps = merge(leaf.stairs, state.steps, label.f1 + vertex.tree1, label.f2 + vertex.tree2)
    if state.expanded % _EXPANSIONS_PER_CEILING == 0:
        state.ceiling = ceiling(leaf.stairs, state.step, state.steps, leaf.weights)


@inline
def _add(
    leaf: Leaf, labels: Array, heap: Indices, f1: int, f2: int, lot: int, vertex: int, chain: int, parent: int
) -> None:
    state = leaf.state[0]
    index = state.spare
    if index == NO_LABEL:
        index = state.used
        state.used += 1
    else:
        state.spare = labels[index].next
    label = labels[index]
    label.f1, label.f2, label.lot = f1, f2, lot
    label.vertex, label.chain, label.parent = vertex, chain, parent
    state.queued += 1
    push(leaf.queue, labels, heap, index)

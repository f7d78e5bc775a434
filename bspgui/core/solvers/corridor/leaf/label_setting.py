"""BOA*, for a leaf with too many ways back. It pays more for a label, but expands none in vain."""

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.kernels.jit import inline, is_raised, loop
from bspgui.core.solvers.corridor.leaf.label_lists import KEPT, Store, has_room, write_entry, write_label
from bspgui.core.solvers.corridor.leaf.label_queue import LabelQueue, claim, next_bucket, pop, push, release
from bspgui.core.solvers.corridor.leaf.layout import Leaf, most_weight
from bspgui.core.solvers.corridor.shared.staircase import weigh
from bspgui.core.solvers.route_tree import NO_LABEL


@loop
def settle(leaf: Leaf, store: Store, queue: LabelQueue, best_f2: Integers, flag: Indices) -> bool:
    """Search on. False if the flag is raised, or if the store or the queue must grow first.

    `best_f2` is of the labels settled at each vertex. Only the goal gets a list in the store.
    """
    state, start = leaf.state[0], leaf.vertices[leaf.start]
    if not state.made:
        _add(queue, start.h1, start.h2, 0, leaf.start, 0, NO_LABEL)
        state.made = 1
    while not is_raised(flag):
        if not queue.state[0].heap_size:
            if not _open_next_bucket(leaf, queue, best_f2):
                return True
        elif not _can_expand(leaf, store, queue):
            break
        else:
            label = pop(queue)
            if not _is_dominated(leaf, best_f2, queue.labels[label].f2, queue.labels[label].vertex):
                _settle(leaf, store, queue, best_f2, queue.labels[label])
            release(queue, label)
    return False


@inline
def _open_next_bucket(leaf: Leaf, queue: LabelQueue, best_f2: Integers) -> bool:
    label = next_bucket(queue)
    if label == NO_LABEL:
        return False
    while label != NO_LABEL:
        following = queue.labels[label].next
        if _is_dominated(leaf, best_f2, queue.labels[label].f2, queue.labels[label].vertex):
            release(queue, label)
        else:
            push(queue, label)
        label = following
    return True


@inline
def _can_expand(leaf: Leaf, store: Store, queue: LabelQueue) -> bool:
    state, first_out, vertex = leaf.state[0], leaf.onward.first_out, queue.labels[queue.heap[0]].vertex
    state.queue_wanted = queue.state[0].used + first_out[vertex + 1] - first_out[vertex]
    state.labels_wanted, state.entries_wanted = leaf.vertices[leaf.goal].size + 1, state.entry_count + 1
    return has_room(store, state) & (state.queue_wanted <= len(queue.labels))


@inline
def _is_dominated(leaf: Leaf, best_f2: Integers, f2: int, vertex: int) -> bool:
    return f2 >= min(best_f2[vertex], best_f2[leaf.goal])


@inline
def _settle(leaf: Leaf, store: Store, queue: LabelQueue, best_f2: Integers, label: np.record) -> None:
    state, vertex = leaf.state[0], leaf.vertices[label.vertex]
    entry, best_f2[label.vertex] = state.entry_count, label.f2
    write_entry(store, entry, label.parent, label.chain)
    state.entry_count += 1
    if label.vertex == leaf.goal:
        write_label(store.labels[vertex.size], label.f1, label.f2, label.tiebreak, entry, KEPT)
        vertex.size += 1
    else:
        vertex.expanded += 1
        _expand(leaf, queue, best_f2, label, entry)
        state.peak_queue = max(state.peak_queue, queue.state[0].size)


@inline
def _expand(leaf: Leaf, queue: LabelQueue, best_f2: Integers, label: np.record, entry: int) -> None:
    state, graph, tail = leaf.state[0], leaf.onward, leaf.vertices[label.vertex]
    for slot in range(graph.first_out[label.vertex], graph.first_out[label.vertex + 1]):
        vertex, chain = graph.head[slot], graph.arc[slot]
        head = leaf.vertices[vertex]
        z1, z2 = label.f1 - tail.h1 + graph.cost1[slot], label.f2 - tail.h2 + graph.cost2[slot]
        state.made += 1
        if _is_dominated(leaf, best_f2, z2 + head.h2, vertex):
            continue
        if z1 + head.h1 > queue.most_f1 or weigh(leaf.weights, z1, z2) > most_weight(leaf, head, z1, z2):
            state.cut += 1
        else:
            tiebreak = label.tiebreak + leaf.increments[chain].tiebreak
            _add(queue, z1 + head.h1, z2 + head.h2, tiebreak, vertex, chain, entry)


@inline
def _add(queue: LabelQueue, f1: int, f2: int, tiebreak: int, vertex: int, chain: int, parent: int) -> None:
    index = claim(queue)
    label = queue.labels[index]
    label.f1, label.f2, label.tiebreak = f1, f2, tiebreak
    label.vertex, label.chain, label.parent = vertex, chain, parent
    push(queue, index)

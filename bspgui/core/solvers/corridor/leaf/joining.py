"""Finishing a bidirectional search of a leaf by adding the labels before a cut to those after it.

Near ties then multiply the labels of a few edges, and not of every vertex beyond them.
"""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.jit import as_index, inline, is_raised, kernel, subroutine
from bspgui.core.solvers.corridor.leaf.label_lists import (
    LABELS_PER_BLOCK,
    Run,
    Store,
    dominates,
    has_room,
    merge,
    write_entry,
    write_label,
)
from bspgui.core.solvers.corridor.leaf.layout import Leaf, most_weight
from bspgui.core.solvers.corridor.shared.staircase import weigh

_LEAST_RATIO = 2  # each list in the stack is over so many times as long as the next
_MOST_LISTS = 64


class BackwardLists(NamedTuple):
    """The lists of the search from the target."""

    vertices: Array
    labels: Array


@kernel
def join(
    leaf: Leaf, store: Store, backward: BackwardLists, tails: Integers, chains: Integers, flag: Indices
) -> bool:
    """Put the goal's list in the scratch. False if the flag is raised, or if the store must grow first.

    Each label before the cut gives a list of sums. They are stacked, and merged when of like length.
    """
    state, starts = leaf.state[0], np.zeros(_MOST_LISTS, np.int64)
    entry, depth, too_heavy = state.entry_count, 0, 0
    for edge in range(len(chains)):
        chain, tail = chains[edge], leaf.vertices[tails[edge]]
        head = backward.vertices[leaf.onward.head[chain]]
        state.entries_wanted = entry + tail.size
        for index in range(tail.start, tail.start + tail.size):
            state.scratch_wanted = 2 * (starts[depth] + head.size + 1)
            if is_raised(flag) or not has_room(store, state):
                return False
            write_entry(store, entry, store.labels[index].entry, chain)
            longest = Run(0, max(starts[1] - 1, 0))
            size = _write_sums(leaf, store, index, entry, backward.labels, head, longest, starts[depth])
            starts[depth + 1] = starts[depth] + size + 1
            depth = _merge_down(store.scratch, starts, depth + 1, _LEAST_RATIO, flag)
            entry, too_heavy = entry + 1, too_heavy + head.size - size
    _merge_down(store.scratch, starts, depth, len(store.scratch), flag)
    if is_raised(flag):
        return False
    goal = leaf.vertices[leaf.goal]
    goal.start, goal.size = 0, max(starts[1] - 1, 0)
    state.cut, state.joined = state.cut + too_heavy, goal.size
    return True


@inline
def _write_sums(
    leaf: Leaf, store: Store, before: int, entry: int, after: Array, head: np.record, known: Run, start: int
) -> int:
    """Of one label, the chain in its new entry, and each of the head's labels. Counts those kept."""
    label, goal = store.labels[before], leaf.vertices[leaf.goal]
    chain = store.predecessors[entry].chain
    cost1, cost2 = label.z1 + leaf.onward.cost1[chain], label.z2 + leaf.onward.cost2[chain]
    tiebreak, end = label.tiebreak + leaf.increments[chain].tiebreak, start
    for first in range(head.start, head.start + head.size, LABELS_PER_BLOCK):
        last = min(first + LABELS_PER_BLOCK, head.start + head.size) - 1
        least1, least2 = cost1 + after[as_index(first)].z1, cost2 + after[as_index(last)].z2
        if dominates(store.scratch, known, least1, least2):
            continue
        most = most_weight(leaf, goal, least1, least2)
        for index in range(first, last + 1):
            rest = after[as_index(index)]
            z1, z2 = cost1 + rest.z1, cost2 + rest.z2
            write_label(store.scratch[as_index(end)], z1, z2, tiebreak + rest.tiebreak, entry, rest.entry)
            end += weigh(leaf.weights, z1, z2) <= most
    return end - start


@subroutine
def _merge_down(scratch: Array, starts: Integers, depth: int, most_ratio: int, flag: Indices) -> int:
    """Merge the top two lists while the lower is at most so many times as long. Returns the new depth.

    List i lies from starts[i], with one spare label before the next.
    """
    while depth > 1:
        lower, upper, end = starts[depth - 2], starts[depth - 1], starts[depth]
        if upper - lower > most_ratio * (end - upper):
            break
        merged = merge(scratch, Run(lower, upper - lower - 1), Run(upper, end - upper - 1), end, flag)
        for index in range(merged.size):
            if is_raised(flag):
                break
            scratch[as_index(lower + index)] = scratch[as_index(end + index)]
        depth -= 1
        starts[depth] = lower + merged.size + 1
    return depth

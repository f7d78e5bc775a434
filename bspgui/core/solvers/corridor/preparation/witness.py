"""The witness search, for other ways that dominate an edge or a would-be shortcut, and so make it needless.

The search is short and keeps one label a vertex. A witness that it misses costs an edge, never a route.
"""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.jit import as_index, as_int64, inline, subroutine, view
from bspgui.core.network.costs import MAX_COST_TOTAL
from bspgui.core.solvers.corridor.preparation.number_heap import pop_least, push
from bspgui.core.solvers.corridor.preparation.working_graph import LINK, Adjacency, links_of
from bspgui.core.solvers.corridor.shared.staircase import shift_for

NONE = -1
MOST_CANDIDATES = 4096
_MOST_RELIED = 2**16
_MOST_QUEUED = 2**14
_KEY_BITS = 31
_KEY_MASK = 2**_KEY_BITS - 1

_CANDIDATE = np.dtype(
    [
        *LINK.descr,
        ("tiebreak", np.int64),
        ("tail", np.uint32),
        ("second_half", np.int32),
        ("next", np.int32),
        ("needed", np.bool_),
    ],
    align=True,
)
_LABEL = np.dtype(
    [(name, np.int64) for name in ("cost1", "cost2", "key")]
    + [(name, np.int32) for name in ("candidate", "parent", "edge")]
    + [("is_noted", np.bool_)],
    align=True,
)
_STATE = np.dtype(
    [
        (name, np.int64)
        for name in ("count", "searched", "needed", "most1", "most2", "work", "relied", "floor")
    ]
)


class WitnessSearch(NamedTuple):
    """Candidates for edges. Those proposed since the last search share their tail.

    Of these, the ones with the same head form a list, which starts in `labels`.
    """

    candidates: Array
    labels: Array  # one a vertex
    heap: Integers  # a key above each vertex
    tiebreaks: Integers  # of arcs, and then of shortcuts
    relied: Indices  # the edges of the witnesses found, some more than once
    shift1: int  # the search adds the costs shifted right by these, which brings them to a like size
    shift2: int
    too_dear: int  # only a way with a loop costs so much
    state: Array  # one record


def new_witness_search(vertex_count: int, tiebreaks: Integers, total1: int, total2: int) -> WitnessSearch:
    labels = np.zeros(vertex_count, _LABEL)
    labels["candidate"] = NONE
    gap = round(np.log2((total1 + 1) / (total2 + 1)))
    candidates = np.empty(MOST_CANDIDATES, _CANDIDATE)
    heap, state = np.empty(_MOST_QUEUED, np.int64), np.zeros(1, _STATE)
    relied = np.empty(_MOST_RELIED, np.int32)
    return WitnessSearch(
        candidates, labels, heap, tiebreaks, relied, max(gap, 0), max(-gap, 0), MAX_COST_TOTAL, state
    )


@inline
def forget(witnesses: WitnessSearch) -> None:
    witnesses.state[0].count = witnesses.state[0].searched = witnesses.state[0].relied = 0


@view
def candidates_of(witnesses: WitnessSearch) -> Array:
    return witnesses.candidates[: witnesses.state[0].count]


@view
def relied_edges(witnesses: WitnessSearch) -> Indices:
    return witnesses.relied[: witnesses.state[0].relied]


@subroutine
def propose(
    witnesses: WitnessSearch, head: int, cost1: int, cost2: int, tiebreak: int, edge: int, second_half: int
) -> None:
    """Add a candidate unless another dominates it. There must be room for it."""
    state = witnesses.state[0]
    if max(max(cost1, cost2), tiebreak) >= witnesses.too_dear:
        return
    new = witnesses.candidates[state.count]
    new.other, new.edge, new.second_half = head, edge, second_half
    new.cost1, new.cost2, new.tiebreak = cost1, cost2, tiebreak
    index = new.next = witnesses.labels[head].candidate
    while index != NONE:
        old = witnesses.candidates[index]
        if _dominates(old.cost1, old.cost2, old.tiebreak, new):
            return
        index = old.next
    _drop_dominated(witnesses, head, cost1, cost2, tiebreak)
    new.needed = True
    witnesses.labels[head].candidate = state.count
    state.count += 1
    state.needed += 1
    state.most1, state.most2 = max(state.most1, cost1), max(state.most2, cost2)


@subroutine
def search(witnesses: WitnessSearch, out: Adjacency, tail: int, most_steps: int) -> int:
    """Clear `needed` on the new candidates that a way from `tail` dominates. Returns how many are left."""
    state = witnesses.state[0]
    if state.needed:
        _explore(witnesses, out, tail, most_steps)
    for candidate in witnesses.candidates[state.searched : state.count]:
        candidate.tail = tail
        witnesses.labels[candidate.other].candidate = NONE
    needed, state.searched = state.needed, state.count
    state.needed = state.most1 = state.most2 = 0
    return needed


@inline
def _explore(witnesses: WitnessSearch, out: Adjacency, tail: int, most_steps: int) -> None:
    """Each search's keys lie below all those before, so no label needs clearing."""
    state, heap = witnesses.state[0], witnesses.heap
    floor = state.floor = state.floor - 2**_KEY_BITS
    shift = shift_for((state.most1 >> witnesses.shift1) + (state.most2 >> witnesses.shift2), 2**_KEY_BITS)
    _write_label(witnesses.labels[as_index(tail)], 0, 0, floor, tail, NONE)
    queued, steps = push(heap, 0, tail), 0
    while state.needed and queued and steps < most_steps:
        least, queued = heap[0], pop_least(heap, queued)
        vertex = as_index(least & _KEY_MASK)
        before, links = witnesses.labels[vertex], links_of(out, vertex)
        if before.key != floor + (least >> _KEY_BITS):
            continue
        if state.relied + most_steps + state.needed > len(witnesses.relied) or queued + len(links) > len(
            heap
        ):
            return
        state.work, steps = state.work + len(links) + 1, steps + 1
        for link in links:
            cost1, cost2 = before.cost1 + link.cost1, before.cost2 + link.cost2
            if (state.most1 - cost1) | (state.most2 - cost2) < 0:
                continue
            after = witnesses.labels[link.other]
            if after.candidate != NONE:
                _try_as_witness(witnesses, vertex, link, cost1, cost2)
            key = (cost1 >> witnesses.shift1) + (cost2 >> witnesses.shift2) >> shift
            if floor + key < after.key:
                _write_label(after, cost1, cost2, floor + key, vertex, link.edge)
                queued = push(heap, queued, key << _KEY_BITS | as_int64(link.other))


@inline
def _write_label(label: np.record, cost1: int, cost2: int, key: int, parent: int, edge: int) -> None:
    label.cost1, label.cost2, label.key = cost1, cost2, key
    label.parent, label.edge, label.is_noted = parent, edge, False


@inline
def _try_as_witness(witnesses: WitnessSearch, vertex: int, link: np.record, cost1: int, cost2: int) -> None:
    """Tiebreaks lie far apart in memory, so they are added up only for a tie."""
    needed = witnesses.state[0].needed
    if _drop_dominated(witnesses, link.other, cost1, cost2, witnesses.too_dear):
        tiebreak, edge, label = 0, link.edge, witnesses.labels[as_index(vertex)]
        while edge != NONE:
            tiebreak += witnesses.tiebreaks[as_index(edge)]
            edge, label = label.edge, witnesses.labels[as_index(label.parent)]
        _drop_dominated(witnesses, link.other, cost1, cost2, tiebreak)
    if witnesses.state[0].needed < needed:
        _note_witness(witnesses, vertex, link.edge)


@inline
def _note_witness(witnesses: WitnessSearch, vertex: int, last_edge: int) -> None:
    """Back to the tail, or to a vertex whose way from there has been noted."""
    state, edge = witnesses.state[0], last_edge
    while edge != NONE:
        witnesses.relied[state.relied] = edge
        state.relied += 1
        label = witnesses.labels[vertex]
        edge, vertex, label.is_noted = NONE if label.is_noted else label.edge, label.parent, True


@inline
def _drop_dominated(witnesses: WitnessSearch, head: int, cost1: int, cost2: int, tiebreak: int) -> bool:
    """Returns whether one that is still needed has the same costs."""
    index, is_tied = witnesses.labels[head].candidate, False
    while index != NONE:
        candidate = witnesses.candidates[as_index(index)]
        dominated = candidate.needed & _dominates(cost1, cost2, tiebreak, candidate)
        witnesses.state[0].needed -= dominated
        candidate.needed ^= dominated
        is_tied |= candidate.needed & (candidate.cost1 == cost1) & (candidate.cost2 == cost2)
        index = candidate.next
    return is_tied


@inline
def _dominates(cost1: int, cost2: int, tiebreak: int, candidate: np.record) -> bool:
    no_worse = (cost1 <= candidate.cost1) & (cost2 <= candidate.cost2)
    return no_worse & (
        (cost1 < candidate.cost1) | (cost2 < candidate.cost2) | (tiebreak < candidate.tiebreak)
    )

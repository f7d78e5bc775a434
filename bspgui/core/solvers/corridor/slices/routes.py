"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.jit import as_index, as_place, direct, inline, kernel, subroutine
from bspgui.core.solvers.corridor.leaf.solutions import LeafRoutes
from bspgui.core.solvers.corridor.shared.staircase import shift_for
from bspgui.core.solvers.route_tree import NO_LABEL

_ROUTES_AT_ONCE = 256
_ARCS_AT_ONCE = 2**16
_PASSES_PER_HALF = 8

# A half is traced until it meets an earlier one, and the rest is copied from that.
_PLAN = np.dtype([("start", np.int64), ("length", np.int64), ("meets_at", np.int32), ("meets", np.int32)])
_PASS = np.dtype([("entry", np.int32), ("half", np.int32), ("arcs_before", np.int64)])


class SliceRoutes:
    """The routes of the leaves, from left to right, as one list."""

    def __init__(self, leaves: Sequence[LeafRoutes]) -> None:
        self._leaves = leaves
        self._starts = [0, *accumulate(len(leaf.halves) // 2 for leaf in leaves)]
        self._ahead: dict[int, Indices] = {}  # each is handed out only once, since the caller may change it
        self._next_in_order = 0

    def arcs(self, route: int) -> Indices:
        arcs = self._ahead.pop(route, None)
        return self._trace_from(route) if arcs is None else arcs

    def _trace_from(self, route: int) -> Indices:
        """Calling a kernel costs more than tracing a route, so read ahead if asked in order."""
        most_routes = _ROUTES_AT_ONCE if route == self._next_in_order else 1
        index = bisect_right(self._starts, route) - 1
        predecessors, halves, first_of_chain, chain_arcs = self._leaves[index]
        place = route - self._starts[index]
        halves = halves[2 * place : 2 * (place + most_routes)]
        first_arc, arcs = direct(_trace)(predecessors, halves, first_of_chain, chain_arcs)
        wanted, *others = [arcs[first:end] for first, end in pairwise(first_arc.tolist())]
        self._ahead, self._next_in_order = dict(enumerate(others, route + 1)), route + 1 + len(others)
        return wanted


@kernel
def _trace(
    predecessors: Array, halves: Indices, first_of_chain: Integers, chain_arcs: Indices
) -> tuple[Integers, Indices]:
    """The first of these routes, and as many more as make a handy array."""
    routes, plans = LeafRoutes(predecessors, halves, first_of_chain, chain_arcs), np.empty(len(halves), _PLAN)
    passes = np.empty(1 << shift_for(_PASSES_PER_HALF * len(halves) - 1, 1), _PASS)
    planned = _plan(routes, plans, passes)
    first_arc = np.zeros(planned // 2 + 1, np.int64)
    for half in range(planned):
        first_arc[half // 2 + 1] = plans[half].start + plans[half].length
    arcs = np.empty(first_arc[planned // 2], np.int32)
    for half in range(planned):
        _write(routes, plans, half, arcs)
    return first_arc, arcs


@subroutine
def _plan(routes: LeafRoutes, plans: Array, passes: Array) -> int:
    """`passes` remembers, by a hash of each predecessor entry, a half that passed it."""
    for index in range(len(passes)):
        passes[index].entry = NO_LABEL
    start = 0
    for half in range(len(plans)):
        if start >= _ARCS_AT_ONCE and not _leads_to_target(half):
            return half
        plan, index, length = plans[half], routes.halves[half], 0
        plan.meets = half
        while index != NO_LABEL:
            entry, passed = routes.predecessors[as_index(index)], passes[as_index(index & (len(passes) - 1))]
            if passed.entry == index:
                plan.meets = passed.half
                length += plans[passed.half].length - passed.arcs_before
                break
            passed.entry, passed.half, passed.arcs_before = index, half, length
            length += _arc_count(routes, entry.chain)
            index = entry.parent
        plan.start, plan.length, plan.meets_at = start, length, index
        start += length
    return len(plans)


@subroutine
def _write(routes: LeafRoutes, plans: Array, half: int, arcs: Indices) -> None:
    plan, index, done = plans[half], routes.halves[half], 0
    while index != plan.meets_at:
        entry = routes.predecessors[as_index(index)]
        count = _arc_count(routes, entry.chain)
        place = _place(half, plan, done, count)
        _copy(routes.chain_arcs, routes.first_of_chain[as_index(entry.chain)], arcs, place, count)
        index, done = entry.parent, done + count
    earlier, count = plans[plan.meets], plan.length - done
    origin = _place(half, earlier, earlier.length - count, count)
    _copy(arcs, origin, arcs, _place(half, plan, done, count), count)


@inline
def _leads_to_target(half: int) -> bool:
    return half & 1 == 1


@inline
def _place(half: int, plan: np.record, done: int, count: int) -> int:
    """Where the `count` arcs begin that a half comes to after `done` others."""
    return plan.start + (done if _leads_to_target(half) else plan.length - done - count)


@inline
def _arc_count(routes: LeafRoutes, chain: int) -> int:
    return routes.first_of_chain[as_index(chain + 1)] - routes.first_of_chain[as_index(chain)]


@inline
def _copy(source: Indices, origin: int, arcs: Indices, place: int, count: int) -> None:
    for offset in range(count):
        arcs[as_place(place + offset)] = source[as_place(origin + offset)]

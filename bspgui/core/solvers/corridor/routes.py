"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.jit import as_index, direct, inline, kernel, subroutine
from bspgui.core.route_tree import NO_LABEL

_ROUTES_AT_ONCE = 256
_ARCS_AT_ONCE = 2**16
_PASSES_PER_ROUTE = 16

# A route is traced until it joins an earlier one, and the rest is copied from that.
_PLAN = np.dtype([("start", np.int64), ("length", np.int64), ("joins_at", np.int32), ("joins", np.int32)])
_PASS = np.dtype([("entry", np.int32), ("route", np.int32), ("arcs_before", np.int64)])


class LeafRoutes(NamedTuple):
    trail: Array
    ends: Indices  # each route's entry at the search's goal
    first_of_chain: Integers  # chain i is chain_arcs[first_of_chain[i] : first_of_chain[i + 1]]
    chain_arcs: Indices
    is_backward: bool  # then the trail leads from the source to the target


class SliceRoutes:
    """The routes of the leaves, from left to right, as one list."""

    def __init__(self, leaves: Sequence[LeafRoutes]) -> None:
        self._leaves = leaves
        self._starts = [0, *accumulate(len(leaf.ends) for leaf in leaves)]
        self._read_ahead: dict[int, Indices] = {}
        self._next_in_order = 0

    def arcs(self, route: int) -> Indices:
        arcs = self._read_ahead.pop(route, None)
        if arcs is None:
            # Calling a kernel costs more than tracing a route, so read ahead if asked in order.
            arcs, *more = self._trace_from(route, _ROUTES_AT_ONCE if route == self._next_in_order else 1)
            self._read_ahead, self._next_in_order = dict(enumerate(more, route + 1)), route + 1 + len(more)
        return arcs

    def _trace_from(self, route: int, most_routes: int) -> list[Indices]:
        index = bisect_right(self._starts, route) - 1
        trail, ends, first_of_chain, chain_arcs, is_backward = self._leaves[index]
        place = route - self._starts[index]
        ends = ends[place : place + most_routes]
        first_arc, arcs = direct(_trace)(trail, ends, first_of_chain, chain_arcs, is_backward)
        return [arcs[start:end] for start, end in pairwise(first_arc.tolist())]


@kernel
def _trace(
    trail: Array, ends: Indices, first_of_chain: Integers, chain_arcs: Indices, is_backward: bool
) -> tuple[Integers, Indices]:
    """The first of these routes, and as many more as make a handy array."""
    routes, plans = (
        LeafRoutes(trail, ends, first_of_chain, chain_arcs, is_backward),
        np.empty(len(ends), _PLAN),
    )
    passes = np.empty(_power_of_two(_PASSES_PER_ROUTE * len(ends)), _PASS)
    first_arc = np.zeros(_plan(routes, plans, passes) + 1, np.int64)
    for route in range(len(first_arc) - 1):
        first_arc[route + 1] = first_arc[route] + plans[route].length
    arcs = np.empty(first_arc[len(first_arc) - 1], np.int32)
    for route in range(len(first_arc) - 1):
        _write(routes, plans, route, arcs)
    return first_arc, arcs


@subroutine
def _plan(routes: LeafRoutes, plans: Array, passes: Array) -> int:
    """`passes` remembers, by a hash of each trail entry, a route that passed it."""
    for index in range(len(passes)):
        passes[index].entry = NO_LABEL
    start = 0
    for route in range(len(plans)):
        plan, index, length = plans[route], routes.ends[route], 0
        plan.joins = route
        while routes.trail[as_index(index)].parent != NO_LABEL:
            entry, passed = routes.trail[as_index(index)], passes[as_index(index & (len(passes) - 1))]
            if passed.entry == index:
                plan.joins = passed.route
                length += plans[passed.route].length - passed.arcs_before
                break
            passed.entry, passed.route, passed.arcs_before = index, route, length
            length += _arc_count(routes, entry.chain)
            index = entry.parent
        plan.start, plan.length, plan.joins_at = start, length, index
        start += length
        if start >= _ARCS_AT_ONCE:
            return route + 1
    return len(plans)


@subroutine
def _write(routes: LeafRoutes, plans: Array, route: int, arcs: Indices) -> None:
    plan, index, done = plans[route], routes.ends[route], 0
    while index != plan.joins_at:
        entry = routes.trail[as_index(index)]
        count = _arc_count(routes, entry.chain)
        place = _place(routes, plan, done, count)
        _copy(routes.chain_arcs, routes.first_of_chain[as_index(entry.chain)], arcs, place, count)
        index, done = entry.parent, done + count
    earlier, count = plans[plan.joins], plan.length - done
    origin = _place(routes, earlier, earlier.length - count, count)
    _copy(arcs, origin, arcs, _place(routes, plan, done, count), count)


@inline
def _place(routes: LeafRoutes, plan: np.record, done: int, count: int) -> int:
    """Where the `count` arcs begin that the trail comes to after `done` others."""
    return plan.start + (done if routes.is_backward else plan.length - done - count)


@inline
def _arc_count(routes: LeafRoutes, chain: int) -> int:
    return routes.first_of_chain[as_index(chain + 1)] - routes.first_of_chain[as_index(chain)]


@inline
def _copy(source: Indices, origin: int, arcs: Indices, place: int, count: int) -> None:
    for offset in range(count):
        arcs[np.uint64(place + offset)] = source[np.uint64(origin + offset)]


@inline
def _power_of_two(least: int) -> int:
    power = 1
    while power < least:
        power *= 2
    return power

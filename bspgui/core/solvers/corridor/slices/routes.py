"""The routes that the leaves found."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.blocks import copy_block
from bspgui.core.kernels.jit import as_index, as_wide_index, direct, inline, kernel, subroutine
from bspgui.core.solvers.corridor.leaf.solutions import LeafRoutes
from bspgui.core.solvers.corridor.shared.hierarchy import ARCS_PER_BLOCK
from bspgui.core.solvers.corridor.shared.staircase import shift_for
from bspgui.core.solvers.read_ahead import ReadAhead
from bspgui.core.solvers.route_tree import NO_LABEL

_ARCS_AT_ONCE = 2**16
_PASSES_PER_HALF = 8

# A half is traced until it meets an earlier one, and the rest is copied from that.
_PLAN = np.dtype(
    [(name, np.int64) for name in ("start", "length", "meets", "shared", "first_chain", "end_chain")]
)
_PASS = np.dtype([("entry", np.int32), ("half", np.int32), ("arcs_before", np.int64)])


class _Plans(NamedTuple):
    halves: Array
    chains: Indices  # those that each half passes before it meets another
    passes: Array  # by a hash of each predecessor entry, a half that passed it


class SliceRoutes(ReadAhead):
    """The routes of the leaves, from left to right, as one list."""

    def __init__(self, leaves: Sequence[LeafRoutes]) -> None:
        self._leaves = leaves
        self._starts = [0, *accumulate(len(leaf.halves) // 2 for leaf in leaves)]

    def trace_from(self, route: int, most_routes: int) -> tuple[Integers, Indices]:
        index = bisect_right(self._starts, route) - 1
        predecessors, halves, first_of_chain, chain_arcs = self._leaves[index]
        position = route - self._starts[index]
        halves = halves[2 * position : 2 * (position + most_routes)]
        return direct(_trace)(predecessors, halves, first_of_chain, chain_arcs)


@kernel
def _trace(
    predecessors: Array, halves: Indices, first_of_chain: Integers, chain_arcs: Indices
) -> tuple[Integers, Indices]:
    """The first of these routes, and as many more as make a handy array."""
    routes = LeafRoutes(predecessors, halves, first_of_chain, chain_arcs)
    plans = _Plans(
        np.empty(len(halves), _PLAN),
        np.empty(_ARCS_AT_ONCE + 2 * len(first_of_chain), np.int32),
        np.empty(1 << shift_for(_PASSES_PER_HALF * len(halves) - 1, 1), _PASS),
    )
    planned = _plan(routes, plans)
    bounds = np.zeros(planned // 2 + 1, np.int64)
    for half in range(planned):
        bounds[half // 2 + 1] = plans.halves[half].start + plans.halves[half].length
    arcs = np.empty(bounds[planned // 2] + ARCS_PER_BLOCK, np.int32)
    _write(routes, plans, planned, arcs)
    return bounds, arcs


@subroutine
def _plan(routes: LeafRoutes, plans: _Plans) -> int:
    """Returns how many halves make up the array."""
    passes = plans.passes
    for index in range(len(passes)):
        passes[index].entry = NO_LABEL
    start = chains = 0
    for half in range(len(plans.halves)):
        if start >= _ARCS_AT_ONCE and not _leads_to_target(half):
            return half
        plan, index, length = plans.halves[half], routes.halves[half], 0
        plan.meets, plan.shared, plan.first_chain = half, 0, chains
        while index != NO_LABEL:
            entry, passed = routes.predecessors[as_index(index)], passes[as_index(index & (len(passes) - 1))]
            if passed.entry == index:
                plan.meets, plan.shared = passed.half, plans.halves[passed.half].length - passed.arcs_before
                break
            passed.entry, passed.half, passed.arcs_before = index, half, length
            plans.chains[as_wide_index(chains)], chains = entry.chain, chains + 1
            length += _arc_count(routes, entry.chain)
            index = entry.parent
        plan.start, plan.length, plan.end_chain = start, length + plan.shared, chains
        start += plan.length
    return len(plans.halves)


@subroutine
def _write(routes: LeafRoutes, plans: _Plans, planned: int, arcs: Indices) -> None:
    """From first to last, since a copy spills over its end."""
    position = 0
    for half in range(planned):
        plan = plans.halves[half]
        earlier = plans.halves[plan.meets]
        if _leads_to_target(half):
            for index in range(plan.first_chain, plan.end_chain):
                position = _copy_chain(routes, plans.chains[as_wide_index(index)], arcs, position)
            position = _copy(arcs, earlier.start + earlier.length - plan.shared, plan.shared, arcs, position)
        else:
            position = _copy(arcs, earlier.start, plan.shared, arcs, position)
            for index in range(plan.end_chain - 1, plan.first_chain - 1, -1):
                position = _copy_chain(routes, plans.chains[as_wide_index(index)], arcs, position)


@inline
def _leads_to_target(half: int) -> bool:
    return half & 1 == 1


@inline
def _arc_count(routes: LeafRoutes, chain: int) -> int:
    return routes.first_of_chain[as_index(chain + 1)] - routes.first_of_chain[as_index(chain)]


@inline
def _copy_chain(routes: LeafRoutes, chain: int, arcs: Indices, position: int) -> int:
    origin = routes.first_of_chain[as_index(chain)]
    return _copy(routes.chain_arcs, origin, _arc_count(routes, chain), arcs, position)


@inline
def _copy(source: Indices, origin: int, length: int, arcs: Indices, position: int) -> int:
    """Returns the position after the copy."""
    offset = 0
    while offset < length:
        copy_block(arcs, position + offset, source, origin + offset)
        offset += ARCS_PER_BLOCK
    return position + length

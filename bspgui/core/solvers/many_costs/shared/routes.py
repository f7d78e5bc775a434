"""Routes as single numbers: each is an arc, or two routes one after the other.

So a label, a shortcut and a label completed along a tree are all made in one step, and share what they have
in common. An arc is the complement of its position. Any other route is an index into a pool of `JOIN`s.
A hierarchy's shortcuts count as further arcs, until a route is traced.
"""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.jit import as_index, direct, inline, kernel, loop, subroutine
from bspgui.core.kernels.pool import Pool, at, claim, empty_pool, with_room
from bspgui.core.solvers.read_ahead import ReadAhead

JOIN = np.dtype([("first", np.int32), ("second", np.int32)])
NO_ARCS = 0  # the route from a vertex to itself

_FIRST_LENGTH, _ROOM_PER_ROUTE = 2048, 256  # in arcs
_TOO_LONG = -1


class Shortcuts(NamedTuple):
    halves: Array  # a JOIN of two arcs or earlier shortcuts
    first: int  # the number of the first, which is the count of arcs


NO_SHORTCUTS = Shortcuts(np.empty(0, JOIN), 2**31)


class Joins:
    """One pool for all the steps of a solve. It only grows, so a route stays valid in any later array."""

    def __init__(self, control: Control) -> None:
        self.pool, self._control = empty_pool(JOIN), control
        self.with_room(1).size[0] = NO_ARCS + 1

    def with_room(self, count: int) -> Pool:
        self.pool = with_room(self.pool, count, self._control)
        return self.pool

    def in_a_row(self, parts: Indices) -> int:
        """The route made of one route or more."""
        return _join_all(self.with_room(len(parts)), parts)


def arc_routes(arcs: Indices) -> Indices:
    return ~arcs


@inline
def join(joins: Pool, first: int, second: int) -> int:
    route = claim(joins)
    entry = at(joins.entries, route)
    entry.first, entry.second = first, second
    return route


@loop
def _join_all(joins: Pool, parts: Indices) -> int:
    route = NO_ARCS
    for index in range(len(parts)):
        route = join(joins, route, parts[index])
    return route


class JoinedRoutes(ReadAhead):
    def __init__(self, joins: Array, routes: Indices, shortcuts: Shortcuts = NO_SHORTCUTS) -> None:
        self.joins, self.routes, self.shortcuts = joins, routes, shortcuts

    def trace_from(self, route: int, most_routes: int) -> tuple[Integers, Indices]:
        return direct(_trace)(self.joins, self.shortcuts, self.routes[route : route + most_routes])

    def only(self, chosen: Integers) -> "JoinedRoutes":
        return JoinedRoutes(self.joins, self.routes[chosen], self.shortcuts)


class LoopFreeRoutes(NamedTuple):
    """A label and the tree that completes it may cross, and so may two shortcuts."""

    walks: JoinedRoutes
    tail: Indices  # of each arc
    head: Indices

    def arcs(self, route: int) -> Indices:
        return direct(_without_loops)(self.walks.arcs(route), self.tail, self.head)

    def costs(self, cost: Integers) -> Integers:
        walks = self.walks
        points = np.zeros((len(walks.routes), cost.shape[1]), np.int64)
        _add_up(walks.joins, walks.shortcuts, walks.routes, self.tail, self.head, cost, points)
        return points


@kernel
def _add_up(
    joins: Array,
    shortcuts: Shortcuts,
    routes: Indices,
    tail: Indices,
    head: Indices,
    cost: Integers,
    points: Integers,
) -> None:
    for route in range(len(routes)):
        for arc in _without_loops(_trace(joins, shortcuts, routes[route : route + 1])[1], tail, head):
            for column in range(cost.shape[1]):
                points[route, column] += cost[as_index(arc), column]


@kernel
def _trace(joins: Array, shortcuts: Shortcuts, routes: Indices) -> tuple[Integers, Indices]:
    """The first of these routes, and as many more as fit the array that it needs."""
    bounds, capacity, count = (
        np.zeros(len(routes) + 1, np.int64),
        _FIRST_LENGTH + _ROOM_PER_ROUTE * len(routes),
        0,
    )
    while count == 0:
        arcs = np.empty(capacity, np.int32)
        while count < len(routes):
            bounds[count + 1] = _unfold(joins, shortcuts, routes[count], arcs, bounds[count])
            if bounds[count + 1] == _TOO_LONG:
                break
            count += 1
        capacity *= 4
    exact = np.empty(bounds[count], np.int32)
    for index in range(len(exact)):
        exact[index] = arcs[index]
    return bounds[: count + 1], exact


@subroutine
def _unfold(joins: Array, shortcuts: Shortcuts, route: int, arcs: Indices, length: int) -> int:
    """The arcs fill the array from `length` on, and the parts still to unfold from its end."""
    waiting = len(arcs)
    while length < waiting:
        if route > NO_ARCS or ~route >= shortcuts.first:
            parts = at(joins, route) if route > NO_ARCS else at(shortcuts.halves, ~route - shortcuts.first)
            waiting -= 1
            arcs[as_index(waiting)], route = parts.second, parts.first
            continue
        arcs[as_index(length)] = ~route
        length += route != NO_ARCS
        if waiting == len(arcs):
            return length
        route = arcs[as_index(waiting)]
        waiting += 1
    return _TOO_LONG


@kernel
def _without_loops(arcs: Indices, tail: Indices, head: Indices) -> Indices:
    """Leave each node by the last arc that leaves it."""
    last_out = np.empty(2 * len(arcs) + 1, np.int32)  # a hash table of positions in the walk, by their tails
    for cell in range(len(last_out)):
        last_out[cell] = len(arcs)
    for index in range(len(arcs)):
        last_out[_cell_of(tail[arcs[index]], last_out, arcs, tail)] = index
    kept = np.empty(len(arcs), np.int32)
    length = index = 0
    while index < len(arcs):
        index = last_out[_cell_of(tail[arcs[index]], last_out, arcs, tail)]
        kept[length] = arcs[index]
        length += 1
        index = len(arcs) if head[arcs[index]] == head[arcs[-1]] else index + 1
    return kept[:length]


@inline
def _cell_of(node: int, table: Indices, arcs: Indices, tail: Indices) -> int:
    cell = (node * 0x9E3779B1 & 0xFFFFFFFF) * len(table) >> 32
    while table[cell] != len(arcs) and tail[arcs[table[cell]]] != node:
        cell = cell + 1 if cell + 1 < len(table) else 0
    return cell

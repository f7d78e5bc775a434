"""From the edges that a solver found to the arcs of a route."""

from collections.abc import Callable
from functools import partial

import numpy as np

from bspgui.core.base.arrays import Indices
from bspgui.core.network.network import Network
from bspgui.core.network.turns import FREE, NO_ARC, unrolled_turns
from bspgui.core.solvers.outcome import Routes
from bspgui.core.solving.trips import TripRoutes

_Way = tuple[int, int, "_Way | None"]  # the count of its arcs, the last of them, and the way before that


def tracer(network: Network, routes: Routes) -> Callable[[int], Indices]:
    """From a route's place on the front to its arcs."""
    return routes.arcs if network.arc_of_edge is None else partial(_route_arcs, network, routes)


def _route_arcs(network: Network, routes: Routes, route: int) -> Indices:
    assert network.arc_of_edge is not None
    edges = routes.legs(route) if isinstance(routes, TripRoutes) else [routes.arcs(route)]
    legs = [
        arcs[:-1] if len(arcs) and arcs[-1] == NO_ARC else arcs
        for arcs in map(network.arc_of_edge.take, edges)
    ]
    arcs = legs[0] if len(legs) == 1 else np.concatenate(legs)
    if network.costless is None or not network.costless.take(arcs).any():
        return arcs
    return _without_needless_loops(network, legs)


def _without_needless_loops(network: Network, legs: list[Indices]) -> Indices:
    """A solver takes a junction's copies for different places, so it may go round a loop that costs nothing.

    Of the ways to skip such loops within each leg, take the one with the fewest arcs that breaks no ban.
    """
    bans, zones = unrolled_turns(network.table).bans, network.table.zones
    ways: dict[int, _Way] = {FREE: (0, NO_ARC, None)}  # by their state
    for leg in filter(len, legs):
        start = network.tail.item(leg[0])
        if zones is not None and zones[start]:
            ways = {FREE: min(ways.values(), key=_length)}
        since_paying = {start: ways}
        steps = leg.tolist(), network.head[leg].tolist(), map(any, network.cost[leg].tolist())
        for arc, node, is_paid in zip(*steps, strict=True):
            if is_paid:
                since_paying = {}
            arriving = dict(since_paying.get(node, {}))
            for state, way in ways.items():
                after = bans.after(state, arc)
                if after is not None and (
                    after not in arriving or _length(way) + 1 < _length(arriving[after])
                ):
                    arriving[after] = (_length(way) + 1, arc, way)
            ways = since_paying[node] = arriving
    arcs = []
    _, arc, before = min(ways.values(), key=_length)
    while before is not None:
        arcs.append(arc)
        _, arc, before = before
    return np.array(arcs[::-1], np.int32)


def _length(way: _Way) -> int:
    return way[0]

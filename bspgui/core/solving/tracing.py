"""From the edges that a solver found to the arcs of a route."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from bspgui.core.base.arrays import Floats, Indices, Integers
from bspgui.core.network.network import Network
from bspgui.core.network.places.space import Cut
from bspgui.core.network.turns import NO_ARC
from bspgui.core.solvers.outcome import Routes
from bspgui.core.solvers.read_ahead import ReadAhead
from bspgui.core.solving.trip_routes import TripRoutes

_Way = tuple[int, int, "_Way | None"]  # the count of its arcs, the last of them, and the way before that


def spans_of(arc_count: int, cuts: Sequence[Cut]) -> Floats:
    spans = np.tile([0.0, 1.0], (arc_count, 1))
    for step, *span in cuts:
        spans[step] = span
    return spans


def trace_parts(network: Network, routes: Routes, route: int) -> tuple[Indices, list[Cut]]:
    """For a trip with stops inside arcs. An arc that it goes straight on along at a via point comes once."""
    assert isinstance(routes, TripRoutes)
    runs, count, last_arc = [np.empty(0, np.int32)], 0, NO_ARC
    spans: dict[int, list[float]] = {}
    for leg, arcs in routes.legs(route):
        if network.arc_of_edge is not None:
            arcs = network.arc_of_edge.take(arcs)
            arcs = arcs[arcs != NO_ARC]
        if leg.start and leg.start.arc == last_arc:
            arcs, spans[count - 1][1] = arcs[1:], 1.0
        elif leg.start:
            spans[count] = [leg.start.share, 1.0]
        runs.append(arcs)
        count, last_arc = count + len(arcs), leg.stop.arc if leg.stop else NO_ARC
        if leg.stop:
            spans.setdefault(count - 1, [0.0, 1.0])[1] = leg.stop.share
    return np.concatenate(runs), [Cut(step, *span) for step, span in spans.items()]


def tracer(network: Network, routes: Routes) -> Callable[[int], Indices]:
    """From a route's index on the front to its arcs, for a trip between nodes."""
    if network.arc_of_edge is None:
        return routes.arcs
    if isinstance(routes, ReadAhead) and network.costless is None:
        return _ArcsOfEdges(routes, network.arc_of_edge).arcs
    return partial(_route_arcs, network, routes)


class _ArcsOfEdges(ReadAhead):
    def __init__(self, routes: ReadAhead, arc_of_edge: Indices) -> None:
        self._routes, self._arc_of_edge = routes, arc_of_edge

    def trace_from(self, route: int, most_routes: int) -> tuple[Integers, Indices]:
        bounds, edges = self._routes.trace_from(route, most_routes)
        arcs = self._arc_of_edge.take(edges[: bounds[-1]])
        no_arcs = np.flatnonzero(arcs == NO_ARC)
        return bounds - no_arcs.searchsorted(bounds), np.delete(arcs, no_arcs) if len(no_arcs) else arcs


def _route_arcs(network: Network, routes: Routes, route: int) -> Indices:
    assert network.arc_of_edge is not None
    legs = (
        [edges for _, edges in routes.legs(route)] if isinstance(routes, TripRoutes) else [routes.arcs(route)]
    )
    legs = [
        edges[:-1] if len(edges) and network.arc_of_edge[edges[-1]] == NO_ARC else edges for edges in legs
    ]
    arcs = network.arc_of_edge.take(legs[0] if len(legs) == 1 else np.concatenate(legs))
    if not len(arcs) or network.costless is None or not network.costless.take(arcs).any():
        return arcs
    return _without_needless_loops(network, [edges for edges in legs if len(edges)])


def _without_needless_loops(network: Network, legs: list[Indices]) -> Indices:
    """A solver takes a junction's copies for different nodes, so it may go round a loop that costs nothing.

    Of the ways to skip such loops within each leg, take the one with the fewest arcs that the turns allow.
    """
    searched = network.searched
    ways: dict[int, _Way] = {searched.tail.item(legs[0][0]): (0, NO_ARC, None)}  # by their last vertex
    for number, edges in enumerate(legs):
        start = network.node_of_vertex.item(searched.tail[edges[0]])
        if number:
            onward = network.ways_through(start)
            ways = {onward[vertex]: ways[vertex] for vertex in sorted(ways, key=lambda each: -ways[each][0])}
        since_paying = {start: ways}
        for edge in edges.tolist():
            node = network.node_of_vertex.item(searched.head[edge])
            if searched.cost[edge].any():
                since_paying = {}
            arriving = dict(since_paying.get(node, {}))
            for vertex, way in _extended(network, ways, edge):
                if vertex not in arriving or _length(way) < _length(arriving[vertex]):
                    arriving[vertex] = way
            ways = since_paying[node] = arriving
    arcs = []
    _, arc, before = min(ways.values(), key=_length)
    while before is not None:
        arcs.append(arc)
        _, arc, before = before
    return np.array(arcs[::-1], np.int32)


def _extended(network: Network, ways: dict[int, _Way], edge: int) -> Iterator[tuple[int, _Way]]:
    """Those ways that can go on by this edge's arc at the same cost, each with the vertex that it reaches."""
    assert network.arc_of_edge is not None
    graph, cost, arc = network.forward, network.searched.cost, network.arc_of_edge.item(edge)
    for vertex, way in ways.items():
        for slot in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
            twin = graph.arc.item(slot)
            if network.arc_of_edge[twin] == arc and cost[twin].tolist() == cost[edge].tolist():
                yield graph.head.item(slot), (_length(way) + 1, arc, way)


def _length(way: _Way) -> int:
    return way[0]

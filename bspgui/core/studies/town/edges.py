"""A network as a list of edges, with a vertex of its own for each origin and each destination."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Integers, Mask
from bspgui.core.base.ranges import ranges
from bspgui.core.network.network import Network
from bspgui.core.network.places.point import Point
from bspgui.core.network.turns.graph import NO_ARC
from bspgui.core.solving.arc_parts import up_to

_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_TIE_BITS = 24

_UpTo = Callable[[Integers, Floats | float], Integers]


class Positions(NamedTuple):
    """Where numbered ends lie. One inside a two-way street has a row for each arc; one that is lost, none."""

    end_count: int
    end_at_node: Integers
    node: Integers
    end_on_arc: Integers
    arc: Integers
    share: Floats  # of the arc, from its tail
    points: Mapping[int, Point] = MappingProxyType({})  # by end, of those that stand for one

    @classmethod
    def at_nodes(cls, nodes: Array) -> "Positions":
        """A negative node is lost."""
        ends = np.flatnonzero(nodes >= 0)
        return cls(len(nodes), ends, nodes[ends].astype(np.int64), ends[:0], ends[:0], np.empty(0))

    @property
    def is_placed(self) -> Mask:
        return np.bincount(np.append(self.end_at_node, self.end_on_arc), minlength=self.end_count) > 0

    def only(self, is_kept: Mask) -> "Positions":
        """The others keep their numbers, but are lost."""
        at_node, on_arc = is_kept[self.end_at_node], is_kept[self.end_on_arc]
        arcs = self.end_on_arc[on_arc], self.arc[on_arc], self.share[on_arc]
        points = {end: point for end, point in self.points.items() if is_kept[end]}
        return Positions(self.end_count, self.end_at_node[at_node], self.node[at_node], *arcs, points)


NOWHERE = Positions.at_nodes(np.empty(0, np.int64))


class Edges(NamedTuple):
    """Each runs along a part of an arc, or along none."""

    tail: Integers
    head: Integers
    cost: Integers  # a row an edge, with the turn into it; the last column breaks ties
    arc: Integers
    start: Floats  # shares of the arc
    stop: Floats

    def at(self, rows: Array) -> "Edges":
        return Edges._make(each.take(rows, axis=0) for each in self)


class WithEnds(NamedTuple):
    """The network's vertices come first, then the origins, then the destinations."""

    edges: Edges
    first_origin: int
    first_destination: int
    vertex_count: int


def with_ends(network: Network, factors: Integers, origins: Positions, destinations: Positions) -> WithEnds:
    """Costs are multiplied by the `factors`, so that parts of arcs lose little by rounding."""
    cost_up_to = partial(_up_to, network, factors)
    whole, first_origin = _whole_edges(network, factors), network.vertex_count
    first_destination = first_origin + origins.end_count
    parts = [
        whole,
        _leaving(network, cost_up_to, whole, origins, first_origin),
        _arriving(cost_up_to, whole, destinations, first_destination),
        _within_one_arc(network, cost_up_to, origins, destinations, first_origin),
        _at_one_point(network, origins, destinations, first_origin),
    ]
    for ends, first, is_origin in ((origins, first_origin, True), (destinations, first_destination, False)):
        # Both of a zone's vertices, so that it reaches itself.
        is_split = network.arrival_vertex[ends.node] != ends.node
        vertex = np.append(ends.node, network.arrival_vertex[ends.node[is_split]])
        own = first + np.append(ends.end_at_node, ends.end_at_node[is_split])
        parts.append(_costless(network, *((own, vertex) if is_origin else (vertex, own))))
    edges = Edges(*map(np.concatenate, zip(*parts, strict=True)))
    return WithEnds(edges, first_origin, first_destination, first_destination + destinations.end_count)


def _whole_edges(network: Network, factors: Integers) -> Edges:
    graph = network.forward
    tail = np.repeat(np.arange(network.vertex_count), np.diff(graph.first_out))
    arc = graph.arc if network.arc_of_edge is None else network.arc_of_edge[graph.arc]
    cost = np.column_stack([network.searched.cost.take(graph.arc, axis=0) * factors, _tie_breakers(arc)])
    return Edges(tail, graph.head.astype(np.int64), cost, arc.astype(np.int64), *_whole(len(arc)))


def _whole(count: int) -> tuple[Floats, Floats]:
    return np.zeros(count), np.ones(count)


def _tie_breakers(arcs: Array) -> Integers:
    """Scattered, and fixed by the arc's position, so that a change elsewhere moves no trip between equals."""
    mixed = (arcs + 1).astype(np.uint64) * _GOLDEN_RATIO
    mixed = (mixed ^ mixed >> np.uint64(32)) * _GOLDEN_RATIO
    scattered = (mixed >> np.uint64(64 - _TIE_BITS)).astype(np.int64)
    return np.where(arcs == NO_ARC, 0, 2**_TIE_BITS + scattered)


def _costless(network: Network, tail: Integers, head: Integers) -> Edges:
    cost = np.zeros((len(tail), network.cost_count + 1), np.int64)
    return Edges(tail, head, cost, np.full(len(tail), NO_ARC), *_whole(len(tail)))


def _up_to(network: Network, factors: Integers, arcs: Integers, shares: Floats | float) -> Integers:
    return up_to(
        np.column_stack([network.cost[arcs] * factors, _tie_breakers(arcs)]), np.reshape(shares, (-1, 1))
    )


def _matches(these: Integers, those: Integers) -> tuple[Integers, Integers]:
    """Every pair of indices at which the two are equal."""
    shared = np.flatnonzero(np.isin(those, these))
    order = shared[np.argsort(those[shared], kind="stable")]
    one, other = ranges(those[order].searchsorted(these), those[order].searchsorted(these, "right"))
    return one, order[other]


def is_first_of_a_route(network: Network, edges: Edges) -> Mask:
    """The copy of its arc that a route takes if it starts there."""
    return (edges.arc != NO_ARC) & (edges.tail == network.tail[edges.arc])


def _leaving(network: Network, cost_up_to: _UpTo, whole: Edges, origins: Positions, first: int) -> Edges:
    row, edge = _matches(origins.arc, whole.arc)
    is_first = is_first_of_a_route(network, whole.at(edge))
    row, edge = row[is_first], edge[is_first]
    arc, share = origins.arc[row], origins.share[row]
    cost = cost_up_to(arc, 1.0) - cost_up_to(arc, share)
    return Edges(first + origins.end_on_arc[row], whole.head[edge], cost, arc, share, np.ones(len(row)))


def _arriving(cost_up_to: _UpTo, whole: Edges, destinations: Positions, first: int) -> Edges:
    row, edge = _matches(destinations.arc, whole.arc)
    arc, share = destinations.arc[row], destinations.share[row]
    cost = whole.cost[edge] - cost_up_to(arc, 1.0) + cost_up_to(arc, share)
    return Edges(whole.tail[edge], first + destinations.end_on_arc[row], cost, arc, np.zeros(len(row)), share)


def _within_one_arc(
    network: Network, cost_up_to: _UpTo, origins: Positions, destinations: Positions, first: int
) -> Edges:
    one, other = _matches(origins.arc, destinations.arc)
    lead = destinations.share[other] - origins.share[one]
    is_ahead = (lead == 0) | ((lead > 0) & ~network.closed[origins.arc[one]])
    one, other = one[is_ahead], other[is_ahead]
    arc, start, stop = origins.arc[one], origins.share[one], destinations.share[other]
    tail, head = first + origins.end_on_arc[one], first + origins.end_count + destinations.end_on_arc[other]
    return Edges(tail, head, cost_up_to(arc, stop) - cost_up_to(arc, start), arc, start, stop)


def _at_one_point(network: Network, origins: Positions, destinations: Positions, first: int) -> Edges:
    """A point may be left by one road and reached by another, but needs no trip to itself."""
    origins_at = defaultdict(list)
    for origin, point in origins.points.items():
        origins_at[point].append(origin)
    pairs = [(each, end) for end, point in destinations.points.items() for each in origins_at.get(point, ())]
    one, other = np.array(pairs, np.int64).reshape(-1, 2).T
    return _costless(network, first + one, first + origins.end_count + other)

"""What one route reaches within all the budgets, from or towards any of some sources."""

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.node_ids import NodeId
from bspgui.core.base.arrays import Array, Floats, Integers, Mask
from bspgui.core.base.ranges import ranges
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.point import Point
from bspgui.core.network.turns import NO_ARC
from bspgui.core.solving.question import Question
from bspgui.core.solving.variants import varied
from bspgui.core.studies.town import warmup
from bspgui.core.studies.town.edges import NOWHERE, Edges, Positions, is_first_of_a_route
from bspgui.core.studies.town.setting import NO_BUDGET, Setting, cuts_arcs
from bspgui.core.studies.town.sites import Located, Sites, locate

NO_SOURCE = -1

_MOST_FIRST_LABELS = 2**17  # a search that outgrows its store begins again


class Stretches(NamedTuple):
    """The parts of arcs that are reached, in the arcs' order. They do not overlap."""

    arc: Integers
    start: Floats  # shares of the arc, from its tail
    stop: Floats
    source: Integers  # the nearest in the first cost, of those that get there within the budgets


def reach(
    network: Network,
    question: Question,
    sources: Sites,
    towards: bool = False,
    control: Control | None = None,
    beside: Network | None = None,
) -> "Reach":
    """Of the question it heeds the variant, the budgets and the limits. Raises StoppedError.

    `beside` is the scheme that this, its base, is to be compared with.
    """
    network, control = varied(network, question.variant), control or question.limits.control()
    located = locate(network, sources, Role.TARGET if towards else Role.SOURCE, beside)
    setting = Setting.of(network, question, cuts_arcs(located.positions))
    spread = Spread(setting, located.positions, towards, control)
    return Reach(question, sources, spread, located.notices("sources"), beside)


class Spread:
    """The fronts at all vertices. The network's vertices come first, then the sources, then their root."""

    def __init__(self, setting: Setting, sources: Positions, towards: bool, control: Control) -> None:
        from bspgui.core.solvers.to_many.searcher import Searcher, arranged

        warmup.load()
        self.setting, self.sources, self.towards = setting, sources, towards
        self.root = root = setting.network.vertex_count + sources.end_count
        self.edges = edges = self._outward(NOWHERE)
        tail = np.append(edges.tail, np.full(sources.end_count, root))
        head = np.append(edges.head, np.arange(root - sources.end_count, root))
        cost = np.pad(edges.cost, ((0, sources.end_count), (0, 0)))
        graph, order = arranged(root + 1, tail, head, cost, setting.budgets)
        with control.clock_running():
            searcher = Searcher(graph, control, control, min(8 * root, _MOST_FIRST_LABELS))
            searcher.search(root)
        self.first_label, self.size, self.costs, first_edges = searcher.all_fronts()
        # The root's own label has no first edge.
        self.source_of_label = np.append(order - len(edges.tail), NO_SOURCE)[first_edges]
        searcher.release()

    def points_at(self, places: Positions) -> tuple[Integers, Integers]:
        """The place and the scaled costs of routes within the budgets. Some may be dominated."""
        edges = self._outward(places)
        edges = edges.at(np.flatnonzero(edges.head >= self.root))
        edge, label = self.labels_of(edges.tail, self.size[edges.tail])
        costs = self.costs[label] + edges.cost[edge, :-1]
        is_within = (costs <= self.setting.budgets).all(axis=1)
        return edges.head[edge[is_within]] - self.root, costs[is_within]

    def includes(self, places: Positions) -> Mask:
        return np.bincount(self.points_at(places)[0], minlength=places.end_count) > 0

    def rescaled(self, finer: Setting) -> "Spread":
        if finer.digits == self.setting.digits:
            return self
        spread, factors = copy(self), finer.factors // self.setting.factors
        spread.setting, spread.costs = finer, self.costs * factors
        spread.edges = self.edges._replace(cost=self.edges.cost * np.append(factors, 1))
        return spread

    def labels_of(self, vertices: Array, counts: Array) -> tuple[Integers, Integers]:
        return ranges(self.first_label[vertices], self.first_label[vertices] + counts)

    def _outward(self, places: Positions) -> Edges:
        """Leading away from the sources. The places are numbered from the root on."""
        if not self.towards:
            return self.setting.with_ends(self.sources, places).edges
        edges, first_place, first_source, count = self.setting.with_ends(places, self.sources)
        renumbered = np.arange(count)
        renumbered[first_place:first_source] += self.sources.end_count
        renumbered[first_source:] -= places.end_count
        return edges._replace(tail=renumbered[edges.head], head=renumbered[edges.tail])


class Reach:
    """`nodes` are the ids that are reached, and `front(node)` the efficient costs of getting to one."""

    def __init__(
        self, question: Question, sources: Sites, spread: Spread, notices: list[str], beside: Network | None
    ) -> None:
        self.network, self.question, self.sources = spread.setting.network, question, sources
        self.setting, self.spread, self.towards = spread.setting, spread, spread.towards
        self.notices, self._beside = notices, beside
        self._vertex = np.arange(self.network.node_count) if self.towards else self.network.arrival_vertex
        self.is_reached: Mask = spread.size[self._vertex] > 0  # of each node

    def __repr__(self) -> str:
        return f"<Reach: {np.count_nonzero(self.is_reached):,} of {self.network.node_count:,} nodes>"

    @cached_property
    def nodes(self) -> list[NodeId]:
        return self.network.ids.values[self.is_reached].tolist()

    @cached_property
    def nearest(self) -> Integers:
        """Of each node, the source that is nearest in the first cost within the budgets, or NO_SOURCE."""
        sources = self.spread.source_of_label[self.spread.first_label[self._vertex]]
        return np.where(self.is_reached, sources, NO_SOURCE)

    def front(self, node: NodeId | Point) -> Array:
        """A row for each efficient route within the budgets, in the file's units. It may have none."""
        if isinstance(node, Point):
            return self._front_of(self.locate(Sites.of([node], self.sources.at_nodes)).positions)
        return _in_file_units(self.setting, self.points_at_nodes(np.array([self.network.node(node)]))[1])

    def front_on(self, arcs: Integers, shares: Floats) -> Array:
        """At one spot of a street, given as a share of each of its arcs."""
        return self._front_of(NOWHERE._replace(end_count=1, end_on_arc=arcs * 0, arc=arcs, share=shares))

    def points_at_nodes(self, nodes: Integers) -> tuple[Integers, Integers, Integers]:
        """For each point of their fronts: the index in `nodes`, the setting's scaled costs, the source."""
        owner, label = self.spread.labels_of(self._vertex[nodes], self.spread.size[self._vertex[nodes]])
        return owner, self.spread.costs[label], self.spread.source_of_label[label]

    def includes(self, sites: Sites) -> Mask:
        positions = self.locate(sites).positions
        return self._fit_for(positions).includes(positions)

    @cached_property
    def stretches(self) -> Stretches:
        return _stretches(self._with_fine_costs)

    def locate(self, sites: Sites) -> Located:
        return locate(self.network, sites, Role.SOURCE if self.towards else Role.TARGET, self._beside)

    def _front_of(self, place: Positions) -> Array:
        spread = self._fit_for(place)
        points = np.unique(spread.points_at(place)[1], axis=0)
        is_efficient = [not (points[:row] <= point).all(axis=1).any() for row, point in enumerate(points)]
        return _in_file_units(spread.setting, points[np.array(is_efficient, bool)])

    def _fit_for(self, places: Positions) -> Spread:
        return self._with_fine_costs if cuts_arcs(places) else self.spread

    @cached_property
    def _with_fine_costs(self) -> Spread:
        return self.spread.rescaled(Setting.of(self.network, self.question, cuts_arcs=True))


def _in_file_units(setting: Setting, points: Integers) -> Array:
    return points / setting.scales if any(setting.digits) else points


def _stretches(spread: Spread) -> Stretches:
    """Worked out in shares from the end of each arc that is nearer the sources."""
    setting, edges, network = spread.setting, spread.edges, spread.setting.network
    is_used = (edges.arc != NO_ARC) & (spread.size[edges.tail] > 0)
    if spread.towards:
        is_used &= is_first_of_a_route(network, edges._replace(tail=edges.head))
    edges = edges.at(np.flatnonzero(is_used))
    start = 1 - edges.stop if spread.towards else edges.start
    whole = network.cost.take(edges.arc, axis=0) * setting.factors
    turn = np.maximum(edges.cost[:, :-1] - whole, 0)
    quickest = spread.costs.take(spread.first_label[edges.tail], axis=0)
    is_settled = ~np.logical_or.reduce(list((quickest + edges.cost[:, :-1] > setting.budgets).T))
    edge, label = spread.labels_of(edges.tail, np.where(is_settled, 1, spread.size[edges.tail]))
    stop = np.ones(len(edge))
    for cost in np.flatnonzero(setting.budgets < NO_BUDGET):
        room, needed = setting.budgets[cost] - spread.costs[label, cost] - turn[edge, cost], whole[edge, cost]
        share = np.divide(room, needed, out=np.where(room < 0, 0.0, 1.0), where=needed > 0)
        stop = np.minimum(stop, start[edge] + share)
    stop[is_settled[edge]] = 1
    rows = np.flatnonzero(stop > start[edge])
    edge, label, stop = edge[rows], label[rows], stop[rows]
    order = np.lexsort((spread.costs[label, 0] + turn[edge, 0], start[edge], edges.arc[edge]))
    edge, source = edge[order], spread.source_of_label[label[order]]
    arc, start, stop, source = _without_overlaps(Stretches(edges.arc[edge], start[edge], stop[order], source))
    return (
        Stretches(arc, 1 - stop, 1 - start, source) if spread.towards else Stretches(arc, start, stop, source)
    )


def _without_overlaps(rising: Stretches) -> Stretches:
    """Of those with one start, each has what lies beyond the nearer ones. A later start takes over."""
    group = np.cumsum((np.diff(rising.arc, prepend=-1) > 0) | (np.diff(rising.start, prepend=-1) != 0))
    stop_rank = np.unique(rising.stop, return_inverse=True)[1]
    farthest = np.maximum.accumulate(group * len(group) + stop_rank)  # begins anew with each group
    rows = np.flatnonzero(np.diff(farthest, prepend=-1))
    is_continued = (np.diff(group[rows], append=-1) == 0) & (np.diff(rising.source[rows], append=-1) == 0)
    rows = rows[~is_continued]
    (arc, start, stop, source), group = (each[rows] for each in rising), group[rows]
    later = group.searchsorted(group, "right")
    is_taken_over = np.append(arc, NO_ARC)[later] == arc
    stop[is_taken_over] = np.minimum(stop[is_taken_over], start[later[is_taken_over]])
    start = np.where(np.diff(group, prepend=0) == 0, np.roll(stop, 1), start)
    return Stretches._make(each[start < stop] for each in (arc, start, stop, source))

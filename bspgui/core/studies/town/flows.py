"""The trips on each arc, when every pair's trips choose among its efficient routes. Nothing is congested."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Indices, Integers, Mask
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Question
from bspgui.core.studies.town import warmup
from bspgui.core.studies.town.choice import Choice
from bspgui.core.studies.town.demand import Demand, check_room_for
from bspgui.core.studies.town.influence import Influence, influence
from bspgui.core.studies.town.layout import Layout
from bspgui.core.studies.town.running import Plan, StudyGraph, by_origins, study_graph, time_limited
from bspgui.core.studies.workers import Shared, Workers

if TYPE_CHECKING:
    from bspgui.core.solvers.to_many.gathering import Chooser

_VOLUMES = 2  # an edge: of the chosen routes, and of the quickest
_MOST_AFFECTED = 0.4  # of the pairs that have a route. Past this, searching for them twice saves nothing
_NOISE = 1e-9  # of a sum whose terms were added in another order


class _Assigned(NamedTuple):
    volumes: Floats  # a row for the chosen routes, and one for the quickest
    costs: Floats
    searched_origins: int


@dataclass(frozen=True, repr=False, eq=False)
class Flows:
    """A trip that starts or ends inside an arc counts there by the share of the arc that it takes."""

    layout: Layout
    demand: Demand
    choice: Choice
    volume: Floats  # the trips on each arc
    quickest_volume: Floats  # if all took the least first cost within the budgets
    costs: Floats  # a row for each of the demand's: its trips' mean costs in the file's units, or NaN
    searched_origins: int
    _graph: StudyGraph | None  # if it has all the origins

    @property
    def network(self) -> Network:
        return self.layout.setting.network

    @cached_property
    def is_served(self) -> Mask:
        """Of each row: whether it has a route."""
        return ~np.isnan(self.costs[:, 0])

    @cached_property
    def trips_served(self) -> float:
        return float(self.demand.trips.sum(where=self.is_served))

    @cached_property
    def trips_without_route(self) -> float:
        return float(self.demand.trips.sum(where=~self.is_served))

    @cached_property
    def totals(self) -> Floats:
        """Each cost, over all trips that have a route."""
        return np.array([np.sum(self.demand.trips * each, where=self.is_served) for each in self.costs.T])

    @property
    def notices(self) -> list[str]:
        return [*self.demand.notices, *self.layout.notices]

    def __repr__(self) -> str:
        return (
            f"<Flows: {self.trips_served:,.6g} trips with a route, {self.trips_without_route:,.6g} without>"
        )


def flows(
    network: Network,
    question: Question,
    demand: Demand,
    choice: Choice,
    workers: Workers,
    base: Flows | None = None,
    beside: Network | None = None,
) -> Flows:
    """Of the question it heeds the variant, the budgets and the limits. Raises StoppedError.

    `base` is an answer for the same demand on another variant. It saves time, and changes no result.
    `beside` is the scheme that this, its base, is to be compared with.
    """
    base = base if base and base.demand is demand else None
    layout = Layout.of(
        network, question, demand.origins, demand.destinations, base.layout if base else None, beside
    )
    choice.chooser(layout.setting)  # so that bad weights are refused at once
    check_room_for(len(demand), layout.setting.network.cost_count, question.limits)
    with time_limited(workers.supervisor, question.limits):
        if (
            base
            and base.choice == choice
            and (affected := influence(base.layout, layout, workers.supervisor))
        ):
            rows = np.flatnonzero(affected.needed[demand.destination] <= affected.spare[demand.origin])
            if len(rows) <= _MOST_AFFECTED * np.count_nonzero(base.is_served):
                return _corrected(base, layout, rows, affected, workers)
        graph = _graph_for(layout, demand, workers)
        (volume, quickest), costs, searched = _assign(layout, graph, demand, choice, workers)
    return Flows(layout, demand, choice, volume, quickest, costs, searched, graph)


def difference(these: Array, those: Array) -> Array:
    """Of amounts of zero or more."""
    return np.where(abs(these - those) > _NOISE * np.maximum(these, those), these - those, 0)


def _corrected(base: Flows, layout: Layout, rows: Integers, affected: Influence, workers: Workers) -> Flows:
    """The trips of these rows are taken off their routes in the base, and put on those in the scheme."""
    part, choice = base.demand.only(rows), base.choice
    with ThreadPoolExecutor(1) as helper:
        coming = helper.submit(_graph_for, layout, part, workers)
        graph = base._graph or _graph_for(base.layout, part, workers)
        before = _assign(base.layout, graph, part, choice, workers, affected)
    after = _assign(layout, coming.result(), part, choice, workers, affected)
    (volume, quickest), costs = after.volumes, base.costs.copy()
    staying = difference(np.array([base.volume, base.quickest_volume]), before.volumes)
    after.volumes[:, : base.network.arc_count] += staying
    costs[rows] = after.costs
    return Flows(layout, base.demand, choice, volume, quickest, costs, after.searched_origins, None)


def _graph_for(layout: Layout, demand: Demand, workers: Workers) -> StudyGraph:
    starts = layout.origins.positions.only(demand.row_counts > 0)
    return study_graph(layout.setting, starts, layout.destinations.positions, workers.supervisor)


def _assign(
    layout: Layout,
    graph: StudyGraph,
    demand: Demand,
    choice: Choice,
    workers: Workers,
    affected: Influence | None = None,
) -> _Assigned:
    def arguments(origins: Integers) -> tuple[object, ...]:
        rows = demand.rows_from(origins)
        return (Shared((chooser, demand.row_counts[origins], demand.destination[rows], demand.trips[rows])),)

    setting, network, chooser = layout.setting, layout.setting.network, choice.chooser(layout.setting)
    origins = np.flatnonzero(layout.origins.positions.is_placed & (demand.row_counts > 0))
    if affected:  # those that are as far from the changes want the same destinations
        origins = origins[np.argsort(-affected.spare[origins], kind="stable")]
    plan = graph.plan(workers, layout.question.limits, is_steered=affected is not None)
    total, costs = (
        np.zeros((len(plan.graph.edges), _VOLUMES)),
        np.full((len(demand), network.cost_count), np.nan),
    )
    for group, (scaled, volumes) in by_origins(workers, plan, origins, _send, arguments):
        costs[demand.rows_from(group)] = scaled / setting.scales
        total += volumes
    return _Assigned(
        np.array([graph.on_arcs(each, network.arc_count) for each in total.T]), costs, len(origins)
    )


def _send(
    shared: Shared[Plan], origins: Integers, rows: Shared[tuple["Chooser", Integers, Indices, Floats]]
) -> tuple[Floats, Floats]:
    """On a worker."""
    warmup.load()
    plan, (chooser, row_counts, destinations, trips) = shared.value, rows.value
    targets, costs = destinations + plan.first_destination, np.empty((len(trips), len(plan.graph.budgets)))
    volumes, first = np.zeros((len(plan.graph.edges), _VOLUMES)), 0
    with plan.searcher(targets) as searcher:
        for origin, count in zip(origins.tolist(), row_counts.tolist(), strict=True):
            own, first = slice(first, first + count), first + count
            searcher.search(plan.first_origin + origin)
            searcher.send_trips(chooser, targets[own], trips[own], costs[own], volumes)
    return costs, volumes

"""Each study's answer as words, maps, a table and files. Nothing here touches Qt."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.crs import crs_of, transform
from bspgui.core.base.arrays import Array, Floats, Integers
from bspgui.core.base.wording import counted, spoken
from bspgui.core.exports.findings import Findings, Line, Listing, Marks, amount
from bspgui.core.exports.layers import ResultTable
from bspgui.core.exports.report.maps import node_positions
from bspgui.core.network.network import Network
from bspgui.core.network.places.point import Point
from bspgui.core.studies.town import tables, words
from bspgui.core.studies.town.access import Access
from bspgui.core.studies.town.changes import AccessChange, FlowChange
from bspgui.core.studies.town.flows import Flows
from bspgui.core.studies.town.ranking import ranked_streets
from bspgui.core.studies.town.reach import Reach
from bspgui.core.studies.town.sites import Sites

Totals = Mapping[str, float]  # what a scheme changes, by heading


class Counted(NamedTuple):
    sites: Sites
    column: str  # empty if each counts 1
    amounts: Array
    notices: Sequence[str]


class TownAnswer(NamedTuple):
    network: Network
    findings: Findings
    tables: Mapping[str, Callable[[], ResultTable]]  # to export, by what their rows are
    row_points: Floats | None = None  # where each row of the listing lies
    row_arcs: Sequence[Integers] = ()  # or the arcs that its upgrade would change
    reach: Reach | None = None
    sources: Sequence[Point] = ()  # those of a reach's layer, in the network's own system
    totals: Totals = MappingProxyType({})  # of the scheme in force
    other_totals: Mapping[str, Totals] = MappingProxyType({})  # by each scheme's name


def of_reach(reach: Reach, base: Reach | None, people: Counted | None, notices: Sequence[str]) -> TownAnswer:
    network, sources, (arcs, start, stop, source) = reach.network, reach.sources, reach.stretches
    lead, sentences, notices = words.describe_reach(reach), [], [*notices, *reach.notices]
    files = {"streets": partial(tables.reached_streets, reach), "nodes": partial(tables.reached_nodes, reach)}
    totals = {}
    if people:
        is_reached, what = reach.includes(people.sites), people.column or "places"
        total, sentences = people.amounts[is_reached].sum(), [lead]
        lead = (
            f"{what[:1].upper()}{what[1:]} within reach: {amount(total)} of {amount(people.amounts.sum())}."
        )
        notices += [*people.notices, *reach.locate(people.sites).notices("places")]
        files["places"] = partial(tables.reached_places, reach, people.sites, is_reached, people.amounts)
        if base:
            before = people.amounts[base.includes(people.sites)].sum()
            sentences.insert(0, f"In the base: {amount(before)}. The change: {amount(total - before, True)}.")
            totals = {f"More {what}": float(total - before)}
    nearest = np.bincount(reach.nearest[reach.is_reached].clip(0), minlength=len(sources))
    order = np.argsort(-nearest, kind="stable")
    rows = [(sources.names[each], f"{nearest[each]:,}") for each in order.tolist()]
    title, kinds = ("Nearest source", sources.names) if len(sources) > 1 else ("Within reach", ())
    marks = Marks(
        title, title, source.astype(float), None, arcs, False, np.column_stack([start, stop]), kinds
    )
    listing = Listing("Sources", ("Source", "Nodes nearest"), rows if kinds else [])
    findings = Findings("Reach", lead, sentences, _once(notices), [marks], listing)
    points = points_of(network, sources)
    marked = [
        Point(x, y, name=name)
        for (x, y), name, place in zip(points.tolist(), sources.names, sources.places, strict=True)
        if isinstance(place, Point) and np.isfinite(x + y)
    ]
    return TownAnswer(network, findings, files, points[order], reach=reach, sources=marked, totals=totals)


def of_access(access: Access, base: Access | None, people: Counted, counts: Counted) -> TownAnswer:
    network, what, change = (
        access.network,
        counts.column or "destinations",
        AccessChange(base, access) if base else None,
    )
    weights = people.amounts if people.column else None
    points, reached = points_of(network, access.origins), access.reached.astype(float)
    maps = [Marks("Access", f"Within reach: {what}", reached, points)]
    columns, ranked, sentences = {"Reaches": list(map(amount, reached.tolist()))}, reached, []
    curves = [Line("scheme" if base else "", *access.curve(weights))]
    who = "a person" if people.column else "an origin"
    lead = (
        f"On average, {who} reaches {amount(access.mean(weights))} of {amount(counts.amounts.sum())} {what}."
    )
    totals = {}
    if change:
        ranked, before = change.gain.astype(float), change.base.mean(weights)
        maps.insert(0, Marks("Who gains", f"Change in {what} within reach", ranked, points, is_change=True))
        columns["Change"] = [amount(each, True) for each in ranked.tolist()]
        curves.append(Line("base", *change.base.curve(weights)))
        sentences = [
            f"{lead} In the base: {amount(before)}.",
            *words.describe_access_change(change, weights)[1:],
        ]
        gain, lose = (float(people.amounts[each].sum()) for each in (ranked > 0, ranked < 0))
        mean, who = access.mean(weights) - before, "People" if people.column else "Origins"
        lead = f"{who} who gain: {amount(gain)}. Who lose: {amount(lose)}."
        lead += f" Mean change in {what}: {amount(mean, True)}."
        totals = {f"{who} who gain": gain, "Who lose": lose, "Mean change": mean}
    sentences.append(f"Origins that reach none: {np.count_nonzero(reached == 0):,} of {len(reached):,}.")
    order = np.argsort(-abs(ranked), kind="stable")
    rows = [(access.origins.names[row], *(each[row] for each in columns.values())) for row in order.tolist()]
    listing = Listing("Origins", ("Origin", *columns), rows)
    notices = _once([*people.notices, *counts.notices, *access.notices])
    files = tables.of_access(access, change, weights)
    findings = Findings("Access", lead, sentences, notices, maps, listing, curves, what)
    return TownAnswer(network, findings, files, points[order], totals=totals)


def of_flows(flows: Flows, base: Flows | None) -> TownAnswer:
    network, change, streets = flows.network, FlowChange(base, flows) if base else None, ranked_streets(flows)
    used = np.flatnonzero(flows.volume)
    maps = [Marks("Flows", "Trips, one way", flows.volume[used], arcs=used)]
    lead, sentences, totals = words.describe_flows(flows), [], {}
    if flows.trips_without_route and flows.layout.setting.has_budgets:
        sentences.append("Only a route within the budgets counts.")
    if change:
        moved, points = np.flatnonzero(change.volume), points_of(network, flows.demand.origins)
        maps.insert(0, Marks("Difference", "Change in trips", change.volume[moved], None, moved, True))
        served, saving, *origins = words.describe_flow_change(change)
        totals = {"Newly served": change.trips_newly_served, "Cut off": change.trips_cut_off}
        for cost, saved in enumerate(change.saving_by_origin.T):
            name, with_unit = spoken(network.cost_names[cost]), words.cost_title(network, cost)
            maps.append(Marks(f"Who saves {name}", f"Saving in {with_unit}", saved, points, is_change=True))
            totals[f"Saved {with_unit}"] = float(saved.sum())
        lead, sentences = saving, [served, lead, *sentences, *origins]
    rows = [
        (each.name or f"nameless, {counted(len(each.arcs), 'arc')}", amount(each.exposure))
        for each in streets
    ]
    title = f"Streets where the quickest trips meet the most {spoken(network.cost_names[1])}"
    listing = Listing(title, ("Street", "Trips × cost"), rows)
    findings = Findings("Flows", lead, sentences, _once(flows.notices), maps, listing)
    return TownAnswer(
        network,
        findings,
        tables.of_flows(flows, change),
        row_arcs=[each.arcs for each in streets],
        totals=totals,
    )


def schemes_listing(totals: Mapping[str, Totals]) -> Listing:
    """From each scheme's name. One that has no totals has empty cells."""
    headings = max(totals.values(), key=len, default={})
    rows = [
        (name, *(amount(totals[name][each]) if each in totals[name] else "" for each in headings))
        for name in sorted(totals, key=str.casefold)
    ]
    return Listing("Schemes against the base", ("Scheme", *headings), rows)


def points_of(network: Network, sites: Sites) -> Floats:
    """In the network's own system, or NaN. A layer's points share one system."""
    points, given = np.full((len(sites), 2), np.nan), {}
    for site, place in enumerate(sites.places):
        if isinstance(place, Point):
            given[site] = place
        elif place is not None and (node := network.ids.find(place)) is not None:
            points[site] = node_positions(network.table)[node]
    if given:
        corners = np.array([(each.x, each.y) for each in given.values()])
        source, own = next(iter(given.values())).crs, crs_of(network.table)
        points[list(given)] = transform(corners, source, own) if source and own else corners
    return np.where(np.isfinite(points), points, np.nan)


def _once(notices: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(notices))

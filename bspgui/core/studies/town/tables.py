"""Each study's results as tables. The first is the one that a CSV file holds unless another is named."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from os import PathLike

import numpy as np

from bspgui.core.arcs.crs import crs_of, transform
from bspgui.core.base.arrays import Array, Floats, Integers, Mask
from bspgui.core.exports.fronts import Field
from bspgui.core.exports.layers import ResultTable, is_geopackage, save_tables
from bspgui.core.network.network import Network
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.space import arc_line
from bspgui.core.studies.batches.tasks import NO_ROUTE, SOLVED, UNKNOWN_SOURCE, UNKNOWN_TARGET
from bspgui.core.studies.town.access import Access
from bspgui.core.studies.town.changes import AccessChange, FlowChange
from bspgui.core.studies.town.flows import Flows, difference
from bspgui.core.studies.town.ranking import MOST_RANKED, ranked_streets
from bspgui.core.studies.town.reach import Reach
from bspgui.core.studies.town.sites import Sites

Columns = list[tuple[Field, Array]]
Tables = dict[str, Callable[[], ResultTable]]  # by name; each is made only if it is wanted


def of_reach(reach: Reach) -> Tables:
    return {"nodes": partial(reached_nodes, reach), "streets": partial(reached_streets, reach)}


def of_access(access: Access, change: AccessChange | None, people: Array | None) -> Tables:
    return {
        "origins": partial(access_by_origin, access, change),
        "curve": partial(access_curve, access, change, people),
    }


def of_flows(flows: Flows, change: FlowChange | None, with_pairs: bool = False) -> Tables:
    tables: Tables = {"arcs": partial(flows_by_arc, flows, change), "ranking": partial(flows_ranking, flows)}
    if change:
        tables["origins"] = partial(savings_by_origin, change)
    if with_pairs:
        tables["pairs"] = partial(flows_by_pair, flows, change)
    return tables


def has_curve(output: str | PathLike[str] | None, table: str | None) -> bool:
    return table == "curve" or (table is None and output is not None and is_geopackage(output))


def save(path: str | PathLike[str], network: Network, tables: Tables, name: str | None) -> None:
    """The one that is named. Else a GeoPackage gets them all, and a CSV file the first."""
    wanted = list(tables.values()) if name is None else [tables[name]]
    save_tables(path, network, [make() for make in (wanted if is_geopackage(path) else wanted[:1])])


def reached_nodes(reach: Reach) -> ResultTable:
    """A row for each point of each node's front."""
    network, nodes = reach.network, np.flatnonzero(reach.is_reached)
    owner, costs, source = reach.points_at_nodes(nodes)
    nodes, places = nodes[owner], network.table.coordinates
    columns = [
        (Field("node", str), network.ids.values[nodes]),
        (Field("source", str), _names(reach.sources)[source]),
        *_costs(network, costs / reach.setting.scales),
    ]
    return ResultTable("nodes", columns, "Point", lambda row: None if places is None else places[nodes[row]])


def reached_streets(reach: Reach) -> ResultTable:
    network, (arcs, start, stop, source) = reach.network, reach.stretches
    columns = [*_arcs(network, arcs), *_numbers(start=start, stop=stop)]
    columns.append((Field("source", str), _names(reach.sources)[source]))
    return ResultTable(
        "streets",
        columns,
        "LineString",
        lambda row: arc_line(network.table, arcs[row], start[row], stop[row]),
    )


def reached_places(reach: Reach, places: Sites, is_reached: Mask, counts: Array) -> ResultTable:
    columns = [
        (Field("place", str), _names(places)),
        (Field("reached", bool), is_reached),
        *_numbers(count=counts),
    ]
    return ResultTable("places", columns, "Point", _site_corners(reach.network, places))


def access_by_origin(access: Access, change: AccessChange | None = None) -> ResultTable:
    """An origin that stands nowhere has empty cells."""
    amounts = {"reached": access.reached}
    if change:
        amounts |= {"base_reached": change.base.reached, "gain": change.gain}
    located, snap = access.layout.origins, np.full(len(access.origins), np.nan)
    snap[list(located.gaps)] = [round(gap.distance, 2) for gap in located.gaps.values()]
    amounts = {name: np.where(located.positions.is_placed, each, np.nan) for name, each in amounts.items()}
    columns = [(Field("origin", str), _names(access.origins)), *_numbers(**amounts, snap=snap)]
    return ResultTable("origins", columns, "Point", _site_corners(access.network, access.origins))


def access_curve(access: Access, change: AccessChange | None, people: Array | None) -> ResultTable:
    curves = [each.curve(people) for each in ([access, change.base] if change else [access])]
    budget = np.unique(np.concatenate([curve.budget for curve in curves]))
    means = [curve.reached[curve.budget.searchsorted(budget, "right") - 1] for curve in curves]
    columns = [
        (Field(access.network.cost_names[1], float, is_cost=True), budget),
        *_numbers(mean_reached=means[0]),
    ]
    if change:
        columns += _numbers(base_mean_reached=means[1], gain=difference(*means))
    return ResultTable("curve", columns)


def flows_by_arc(flows: Flows, change: FlowChange | None = None) -> ResultTable:
    """Every arc, by position."""
    network, arcs = flows.network, np.arange(flows.network.arc_count)
    columns = [
        *_arcs(network, arcs),
        *_costs(network, np.where(network.closed[:, None], np.nan, network.in_file_units(network.cost))),
        *_numbers(trips=flows.volume, quickest_trips=flows.quickest_volume),
    ]
    if change:
        columns += _numbers(base_trips=change.base_volume, gain=change.volume)
    return ResultTable("arcs", columns, "LineString", lambda row: arc_line(network.table, row))


def flows_by_pair(flows: Flows, change: FlowChange | None = None) -> ResultTable:
    demand, layout = flows.demand, flows.layout
    cases = {
        SOLVED: flows.is_served,
        UNKNOWN_SOURCE: ~layout.origins.positions.is_placed[demand.origin],
        UNKNOWN_TARGET: ~layout.destinations.positions.is_placed[demand.destination],
        NO_ROUTE: ~flows.is_served,
    }
    columns = [
        (Field("source", str), _names(demand.origins)[demand.origin]),
        (Field("target", str), _names(demand.destinations)[demand.destination]),
        *_numbers(trips=demand.trips),
        *_costs(flows.network, flows.costs),
        *(_costs(flows.network, change.base.costs, "base_") if change else ()),
        (Field("status", str), np.array(list(cases), object)[np.argmax(list(cases.values()), axis=0)]),
    ]
    return ResultTable("pairs", columns)


def flows_ranking(flows: Flows) -> ResultTable:
    streets = ranked_streets(flows, MOST_RANKED)
    columns = [
        (Field("rank", int), np.arange(len(streets)) + 1),
        (Field("street", str), np.array([each.name for each in streets], object)),
        *_numbers(
            exposure=[each.exposure for each in streets], peak_trips=[each.peak_trips for each in streets]
        ),
        (Field("arcs", str), np.array([",".join(map(str, each.arcs)) for each in streets], object)),
    ]
    return ResultTable("ranking", columns)


def savings_by_origin(change: FlowChange) -> ResultTable:
    network, origins = change.scheme.network, change.scheme.demand.origins
    columns = [
        (Field("origin", str), _names(origins)),
        *_costs(network, change.saving_by_origin, "saved_"),
        *_numbers(trips_gained=change.served_by_origin),
    ]
    return ResultTable("origins", columns, "Point", _site_corners(network, origins))


def totals_by_scheme(totals: Mapping[str, Mapping[str, float]]) -> ResultTable:
    """From each scheme's name, and then from a heading."""
    columns = {
        "_".join(re.findall(r"\w+", heading.lower())): [each.get(heading, np.nan) for each in totals.values()]
        for heading in max(totals.values(), key=len)
    }
    return ResultTable(
        "schemes", [(Field("scheme", str), np.array(list(totals), object)), *_numbers(**columns)]
    )


def _names(sites: Sites) -> Array:
    return np.array(sites.names, object)


def _numbers(**columns: Array | Sequence[float]) -> Columns:
    return [(Field(name, float), np.asarray(values, np.float64)) for name, values in columns.items()]


def _costs(network: Network, costs: Floats, prefix: str = "") -> Columns:
    fields = (Field(prefix + name, float, is_cost=True) for name in network.cost_names)
    return list(zip(fields, costs.T, strict=True))


def _arcs(network: Network, arcs: Integers) -> Columns:
    ids, streets = network.ids.values, network.table.street_names
    return [
        (Field("arc", int), arcs),
        (Field("from", str), ids[network.tail[arcs]]),
        (Field("to", str), ids[network.head[arcs]]),
        (Field("street", str), np.full(len(arcs), "", object) if streets is None else streets[arcs]),
    ]


def _site_corners(network: Network, sites: Sites) -> Callable[[int], Floats | None]:
    def corners(row: int) -> Floats | None:
        place, own = sites.places[row], crs_of(network.table)
        if isinstance(place, Point):
            given = np.array([[place.x, place.y]])
            return (transform(given, place.crs, own) if place.crs and own else given)[0]
        node = None if place is None else network.ids.find(place)
        return None if node is None or network.table.coordinates is None else network.table.coordinates[node]

    return corners

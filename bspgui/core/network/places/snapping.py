"""Where points stand on a network: at the nearest point of a road on which a trip can start or end."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from bspgui.core.arcs.crs import crs_of, transform
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Floats, Integers, Mask
from bspgui.core.base.errors import InputError
from bspgui.core.base.ranges import ranges
from bspgui.core.network.network import Network
from bspgui.core.network.per_table import file_label, is_known
from bspgui.core.network.places.access import Role, access_of, knows_access
from bspgui.core.network.places.nearest_node import Gap, gaps_of, nearest_node
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.road_index import Nearest, road_index, roads_of
from bspgui.core.network.places.space import arc_line, in_space, on_the_ground, typical_arc
from bspgui.core.network.places.streets import node_name

_TOUCHING_METRES = 0.1  # six decimals of a degree
_TOUCHING_ARCS = 1e-4  # of a typical arc, where the unit is unknown
_MOST_REMEMBERED = 100_000


class Snaps(NamedTuple):
    """An entry a point."""

    arc: Integers  # an open one of its road; `sides_of` gives them all
    share: Floats  # of that arc's length, from its tail; exactly 0 or 1 at a node
    distance: Floats  # metres on the ground, or else in the coordinates' unit; NaN for what is no point
    node: Integers  # the nearer end of the arc


class Side(NamedTuple):
    arc: int
    share: float


class Stand(NamedTuple):
    """Where one stop of a trip is: at a node, or inside the open arcs of one road."""

    node: int  # it, or the road's nearer end
    sides: tuple[Side, ...] = ()
    point: Point | None = None  # that it stands for
    gap: Gap | None = None

    def is_at(self, other: "Stand") -> bool:
        return (self.node, self.sides) == (other.node, other.sides)


_STANDS: WeakKeyDictionary[Network, dict[tuple[Point, Role], Stand]] = WeakKeyDictionary()


def snap_points(network: Network, points: Floats, crs: str | None = None, role: Role = Role.VIA) -> Snaps:
    """`points` are rows of x and y, in the network's own system unless `crs` names one."""
    table = network.table
    wanted = in_space(table, points, crs)
    if network.closed.all():
        raise InputError("the network has no open road for a point to stand on", file_label(table))
    roads = roads_of(table)
    if not knows_access(network) and not is_known(road_index, table):  # so find the two side by side
        with ThreadPoolExecutor(1) as helper:
            coming = helper.submit(access_of, network, role)
            road_index(table)
            coming.result()
    index, access = road_index(table), access_of(network, role)
    touching = _TOUCHING_METRES if crs_of(table) else _TOUCHING_ARCS * typical_arc(table)

    def is_at_a_node(found: Nearest) -> Mask:
        return np.minimum(found.share, 1 - found.share) * index.lengths[found.road] <= touching

    def admits(found: Nearest) -> Mask:
        return access.keeps[found.road] | (access.keeps_at_nodes[found.road] & is_at_a_node(found))

    rows = np.flatnonzero(~np.isnan(wanted).any(axis=0))
    found = index.nearest(wanted.take(rows, axis=1), access.serves, admits, touching)
    along = np.where(is_at_a_node(found), np.rint(found.share), found.share)
    owner, arcs = _open_arcs(network, found.road)
    arcs = arcs[np.diff(owner, prepend=-1) > 0]
    count = len(points)
    arc, share, distance = np.zeros(count, np.int64), np.zeros(count), np.full(count, np.nan)
    arc[rows], share[rows] = arcs, np.where(roads.runs_back[arcs], 1 - along, along)
    distance[rows] = on_the_ground(table, found.gap)
    return Snaps(
        arc, share, distance, np.where(share > 0.5, table.head[arc], table.tail[arc]).astype(np.int64)
    )


def sides_of(network: Network, snaps: Snaps) -> tuple[Integers, Integers, Floats]:
    """Every open arc of each point's road, in either direction: the point's index, the arc and the share."""
    roads = roads_of(network.table)
    owner, arcs = _open_arcs(network, roads.of_arc[snaps.arc])
    is_alike = roads.runs_back[arcs] == roads.runs_back[snaps.arc[owner]]
    return owner, arcs, np.where(is_alike, snaps.share[owner], 1 - snaps.share[owner])


def stands_at(network: Network, points: Sequence[Point], role: Role) -> list[Stand]:
    """The latest are remembered, since a batch or a window asks for the same ones again and again."""
    known = _STANDS.setdefault(network, {})
    stands = {point: known.get((point, role)) for point in points}
    missing = [point for point, stand in stands.items() if stand is None]
    if len(known) > _MOST_REMEMBERED:
        known.clear()
    for crs in {point.crs for point in missing}:
        alike = [point for point in missing if point.crs == crs]
        for point, stand in zip(alike, _stands(network, alike, role), strict=True):
            stands[point] = known[point, role] = stand
    return list(filter(None, map(stands.get, points)))


def _stands(network: Network, points: Sequence[Point], role: Role) -> list[Stand]:
    if network.closed.all():
        found = [nearest_node(network.table, point) for point in points]
        return [Stand(node, (), point, gap) for point, (node, gap) in zip(points, found, strict=True)]
    crs, rows = points[0].crs, np.array([(point.x, point.y) for point in points])
    snaps = snap_points(network, rows, crs, role)
    gaps = gaps_of(
        network.table, rows, crs, lambda some: snap_points(network, some, crs, role).distance, snaps.distance
    )
    sides: list[tuple[Side, ...]] = [()] * len(points)
    for row, arc, share in zip(*(each.tolist() for each in sides_of(network, snaps)), strict=True):
        if 0 < share < 1:
            sides[row] += (Side(arc, share),)
    return list(map(Stand, snaps.node.tolist(), sides, points, gaps))


def stand_name(table: ArcTable, stand: Stand) -> str:
    """That of its street, or of the streets that meet there; empty if there is none."""
    if not stand.sides or table.street_names is None:
        return node_name(table, stand.node)
    return " ".join(table.street_names[stand.sides[0].arc].split())


def way_to_the_road(network: Network, stand: Stand) -> Floats:
    """Two rows of x and y in the network's own system: the point, and where it stands."""
    table, point = network.table, stand.point
    assert table.coordinates is not None
    on_road = arc_line(table, *stand.sides[0])[0] if stand.sides else table.coordinates[stand.node]
    if point is None:
        return np.array([on_road, on_road])
    given, own = np.array([[point.x, point.y]]), crs_of(table)
    return np.vstack([transform(given, point.crs, own) if point.crs and own else given, on_road])


def _open_arcs(network: Network, chosen: Integers) -> tuple[Integers, Integers]:
    roads = roads_of(network.table)
    owner, slots = ranges(roads.first_arc[chosen], roads.first_arc[chosen + 1])
    is_open = ~network.closed[roads.arcs[slots]]
    return owner[is_open], roads.arcs[slots[is_open]]

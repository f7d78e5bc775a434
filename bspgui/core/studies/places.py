"""Layers of origins and destinations, each point where it stands."""

from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.coordinates import fit_degrees
from bspgui.core.arcs.crs import DEGREES, crs_of, transform
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Floats
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.formats.gis.points import Points, places_of, read_points
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.names import OwnPlaces
from bspgui.core.network.places.nearest_node import Gap, nearest_node
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.snapping import Stand
from bspgui.core.network.places.space import in_space
from bspgui.core.solving.standing import stands_of_stops
from bspgui.core.solving.waypoints import Snap


class End(NamedTuple):
    name: str
    node_id: str | None  # None: the point has no coordinates. The network need not know an id
    snap: float | None = None  # how far the point is from its road, or from that node
    point: Point | None = None  # if it stands on a road, of which that node is the nearer end


@dataclass(frozen=True)
class PlacePairs:
    """From every origin to every destination."""

    origins: list[End]
    destinations: list[End]

    def __len__(self) -> int:
        return len(self.origins) * len(self.destinations)


def place_pairs(
    network: Network, origins: str, destinations: str, crs: str | None = None, snap: Snap = Snap.STREET
) -> tuple[PlacePairs, list[str]]:
    """From two files, with notices. `crs` is that of the points, if their file does not say."""
    layers = {
        path: located_points(network.table, path, crs) for path in dict.fromkeys([origins, destinations])
    }
    ends, notices = [], [notice for layer in layers.values() for notice in layer.notices]
    for path, role in (origins, Role.SOURCE), (destinations, Role.TARGET):
        stands = _stands(network, places_of(layers[path]), role, snap, path)
        ends.append([_end(network, name, stands.get(name)) for name in layers[path].names])
        gaps = {name: stand.gap for name, stand in stands.items() if stand.gap}
        notices.append(f"{Path(path).name}: {_describe(gaps, len(ends[-1]), snap)}")
    return PlacePairs(*ends), list(dict.fromkeys(notices))


def own_places(table: ArcTable, path: str | PathLike[str]) -> tuple[OwnPlaces, list[str]]:
    """In the network's own system, with notices."""
    points = located_points(table, path)
    is_placed = ~np.isnan(in_space(table, points.coordinates, points.crs)).any(axis=0)
    if not is_placed.any():
        raise InputError("its coordinates are no points; they may be swapped", path)
    rows, own = np.where(np.c_[is_placed], points.coordinates, np.nan), crs_of(table)
    rows = transform(rows, points.crs, own) if points.crs and own else rows
    return OwnPlaces(places_of(points._replace(coordinates=rows, crs=None))), points.notices


def located_points(
    table: ArcTable, path: str | PathLike[str], crs: str | None = None, are_zones: bool = False
) -> Points:
    """With their coordinate system settled: the file's, else `crs`, else the likeliest on this network."""
    points = read_points(path, are_zones)
    is_placed = ~np.isnan(points.coordinates).any(axis=1)
    if not is_placed.any():
        raise InputError("the file holds no points", path)
    notices, file = list(points.notices), Path(path).name
    if (crs := points.crs or crs) is None and crs_of(table):
        crs = _likely_crs(table, points.coordinates[is_placed], path)
        system = "the network's own coordinates" if crs is None else "longitude and latitude"
        notices.append(f"{file}: x and y are taken as {system}; another system can be named (--points-crs).")
    return points._replace(crs=crs, notices=notices)


def _stands(network: Network, points: list[Point], role: Role, snap: Snap, path: str) -> dict[str, Stand]:
    """By name. A file that fails is gone through point by point, to name the one at fault."""
    if snap is Snap.STREET:
        with suppress(InputError):
            return dict(
                zip((point.name for point in points), stands_of_stops(network, points, role), strict=True)
            )
    stands = {}
    for point in points:
        try:
            node, gap = nearest_node(network.table, point)
        except InputError as error:
            raise (error if error.file else InputError(f"point {point.name}: {error.cause}", path)) from None
        stands[point.name] = Stand(node, gap=gap)
    return stands


def _end(network: Network, name: str, stand: Stand | None) -> End:
    if stand is None:
        return End(name, None)
    return End(name, str(network.ids[stand.node]), stand.gap and stand.gap.distance, stand.point)


def _likely_crs(table: ArcTable, points: Floats, path: str | PathLike[str]) -> str | None:
    if table.geographic and not np.all(abs(points) <= 360):
        raise InputError(
            "x and y are no degrees, as the network's are; name their system (--points-crs)", path
        )
    is_small = table.coordinates is None or fit_degrees(table.coordinates)
    return DEGREES if fit_degrees(points) and not is_small else None


def _describe(snaps: dict[str, Gap], count: int, snap: Snap) -> str:
    name, farthest = max(snaps.items(), key=lambda item: item[1].distance)
    nearest = "node" if snap is Snap.NODE else "road"
    parts = [f"{counted(count, 'point')}; the farthest from its {nearest} is {name}, at {farthest.text}."]
    if far := sum(each.is_far for each in snaps.values()):
        parts.append(f"Far from the network: {far:,}.")
    if swapped := sum(each.looks_swapped for each in snaps.values()):
        parts.append(f"The coordinates of {swapped:,} look swapped.")
    if len(snaps) < count:
        parts.append(f"Without coordinates: {count - len(snaps):,}.")
    return " ".join(parts)

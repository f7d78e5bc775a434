"""From what a user types to a waypoint, and from waypoints to where they stand on a network."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.names import NO_PLACES, OwnPlaces
from bspgui.core.network.places.parsing import find_place
from bspgui.core.network.places.snapping import Stand
from bspgui.core.solving.arc_parts import digits_of_parts
from bspgui.core.solving.question import Trip, Waypoint
from bspgui.core.solving.standing import stands_of_stops
from bspgui.core.solving.trips import TripStands


class Snap(StrEnum):
    """What a place goes to."""

    STREET = "street"
    NODE = "node"


class Found(NamedTuple):
    waypoint: Waypoint
    stand: Stand
    warnings: list[str]


def find_waypoint(
    network: Network, text: str, role: Role, snap: Snap = Snap.STREET, own: OwnPlaces = NO_PLACES
) -> Found:
    """For an id, coordinates or a name."""
    place = find_place(network.table, text, role.value, own)
    if place.point is None or snap is Snap.NODE:
        warnings = [*place.warnings, *(place.gap.warnings("node") if place.gap else ())]
        return Found(Waypoint.at(network, place.node, place.name), Stand(place.node), warnings)
    waypoint = Waypoint.of(place.point, place.name)
    (stand,) = stands_of(network, [waypoint], role)
    return Found(waypoint, stand, [*place.warnings, *(stand.gap.warnings("road") if stand.gap else ())])


def stands_of(network: Network, waypoints: Sequence[Waypoint], role: Role) -> list[Stand]:
    points = [each.point for each in waypoints if each.point]
    on_roads = iter(stands_of_stops(network, points, role) if points else ())
    return [next(on_roads) if each.point else Stand(network.node(each.id, role.value)) for each in waypoints]


def stands_of_trip(network: Network, trip: Trip) -> TripStands:
    if trip.source is None or trip.target is None:
        raise InputError("choose a source and a target")
    (last,) = stops = stands_of(network, [trip.source], Role.SOURCE)
    targets = stands_of(network, [trip.target, *trip.more_targets], Role.TARGET)
    for stand in stands_of(network, trip.via, Role.VIA):
        if not (stand.is_at(last) or _is_for_the_same_point(stand, last)):
            stops.append(last := stand)
    targets = [last if _is_for_the_same_point(stand, last) else stand for stand in targets]
    digits = digits_of_parts(network) if any(stand.sides for stand in stops + targets) else network.digits
    return TripStands(stops[0], targets[0], tuple(targets), tuple(stops[1:]), digits)


def _is_for_the_same_point(stand: Stand, other: Stand) -> bool:
    """One point may be left by one road and reached by another, but needs no trip to itself."""
    return stand.point is not None and stand.point == other.point

"""Where points stand under a scheme.

A point is not charged for its way to the road. So one that went to a new link, or off a road that a closure
has stranded, would show a gain or a loss that nobody has. It stays where it is in the base instead.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from bspgui.core.arcs.crs import crs_of
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role, access_of
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.road_index import roads_of
from bspgui.core.network.places.snapping import Side, Stand, stands_at
from bspgui.core.network.places.space import typical_arc
from bspgui.core.solving.variants import base_network

_SAME_SHARE = 1e-9
_ON_A_LINK_METRES = 5
_ON_A_LINK_ARCS = 0.001  # of a typical arc, where the unit is unknown


def ground_of(network: Network) -> Network:
    """That on which points find their roads: its base, if it can have one."""
    with suppress(InputError):
        return base_network(network)
    return network


def stands_of_places(
    network: Network, points: Sequence[Point], role: Role, beside: Network | None = None
) -> tuple[list[Stand], int]:
    """For a study, with the number whose own road is closed, and that go to the nearest open one.

    A base that is to be compared with the scheme `beside` has them where that has.
    """
    ground, scheme = ground_of(network), beside or network
    stands = stands_at(ground, points, role)
    if scheme is ground or not points:
        return stands, 0
    shut = [row for row, each in enumerate(_carried(stands, ground, scheme)) if each is None]
    if shut:
        closed = scheme.table.uncut_arcs[scheme.closed]
        rest = ground.without(closed[closed < ground.arc_count])
        for row, stand in zip(shut, stands_at(rest, [points[row] for row in shut], role), strict=True):
            stands[row] = stand
    return [new or old for old, new in zip(stands, _carried(stands, ground, network), strict=True)], len(shut)


def stands_of_stops(network: Network, points: Sequence[Point], role: Role) -> list[Stand]:
    """For single trips. A stop may be put on a new link, and leaves a road where no trip could stop."""
    stands, table = stands_at(network, points, role), network.table
    if table is table.as_read or len(table.tail) == len(table.as_read.tail):
        return stands
    ground, near = (
        ground_of(network),
        _ON_A_LINK_METRES if crs_of(table) else _ON_A_LINK_ARCS * typical_arc(table),
    )
    is_usable = access_of(network, role).keeps[roads_of(table).of_arc]

    def choose(nearest: Stand, earlier: Stand | None) -> Stand:
        if earlier is None or (nearest.gap and nearest.gap.distance <= near):
            return nearest
        return earlier if not earlier.sides or is_usable[earlier.sides[0].arc] else nearest

    return list(map(choose, stands, _carried(stands_at(ground, points, role), ground, network)))


def _carried(stands: Sequence[Stand], base: Network, scheme: Network) -> list[Stand | None]:
    """The same spots in the scheme, or None where it has no open arc."""
    roads, spans, uncut = roads_of(base.table), scheme.table.cut_spans, scheme.table.uncut_arcs
    ends = np.append(scheme.tail[~scheme.closed], scheme.head[~scheme.closed])
    has_open_arc = np.bincount(ends, minlength=scheme.node_count) > 0
    later_pieces: dict[int, list[int]] = {}
    for piece in range(base.arc_count, scheme.arc_count if spans is not None else 0):
        later_pieces.setdefault(uncut.item(piece), []).append(piece)

    def on_piece(arc: int, share: float) -> Side:
        if spans is None or arc not in later_pieces:
            return Side(arc, share)
        piece = max(
            (each for each in (arc, *later_pieces[arc]) if spans[each, 0] <= share), key=spans[:, 0].item
        )
        return Side(piece, float(np.interp(share, spans[piece], [0, 1])))

    def carried(stand: Stand) -> Stand | None:
        if not stand.sides:
            return stand if has_open_arc[stand.node] else None
        arc, share = stand.sides[0]
        road = roads.of_arc[arc]
        sides = [
            on_piece(each, share if roads.runs_back[each] == roads.runs_back[arc] else 1 - share)
            for each in roads.arcs[roads.first_arc[road] : roads.first_arc[road + 1]].tolist()
        ]
        if not (sides := [side for side in sides if not scheme.closed[side.arc]]):
            return None
        arc, share = sides[0]
        is_at_a_cut = min(share, 1 - share) < _SAME_SHARE
        node = (scheme.head if share > 0.5 else scheme.tail).item(arc)
        return stand._replace(node=node, sides=() if is_at_a_cut else tuple(sides))

    return list(map(carried, stands))

"""The origins or destinations of a study, and where they stand on a network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bspgui.core.arcs.node_ids import NodeId
from bspgui.core.base.arrays import Array
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.nearest_node import Gap, nearest_node
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.snapping import Stand
from bspgui.core.solving.standing import stands_of_places
from bspgui.core.studies.town.edges import Positions


@dataclass(frozen=True)
class Sites:
    """They belong to no network, so a base and its schemes share them."""

    names: Sequence[str]
    places: Sequence[NodeId | Point | None]  # None: it has no coordinates
    at_nodes: bool = False  # a point stands at its nearest node, not on its nearest street

    @classmethod
    def of(cls, places: Sequence[NodeId | Point], at_nodes: bool = False) -> "Sites":
        names = [
            each.name or str(number) if isinstance(each, Point) else str(each)
            for number, each in enumerate(places, 1)
        ]
        return cls(names, places, at_nodes)

    def __len__(self) -> int:
        return len(self.places)


class Located(NamedTuple):
    positions: Positions
    gaps: dict[int, Gap]  # by site: how far each point is from where it stands
    displaced: int  # the number of points whose own road is closed

    def notices(self, role: str) -> list[str]:
        """`role` is in the plural."""
        gaps, notices = self.gaps.values(), []
        farthest = max(gaps, key=lambda gap: gap.distance, default=None)
        for count, fault in (
            (np.count_nonzero(~self.positions.is_placed), "without coordinates, or unknown to the network"),
            (sum(gap.is_far for gap in gaps), f"far from the network, by up to {farthest and farthest.text}"),
            (sum(gap.looks_swapped for gap in gaps), "whose coordinates look swapped"),
            (self.displaced, "whose road is closed, and that stand on the nearest open one"),
        ):
            if count:
                notices.append(f"{role.capitalize()} {fault}: {count:,} of {self.positions.end_count:,}.")
        return notices


def locate(network: Network, sites: Sites, role: Role, beside: Network | None = None) -> Located:
    """A base that is to be compared with the scheme `beside` has its points where that has."""
    node, points = np.full(len(sites), -1), {}
    for site, place in enumerate(sites.places):
        if isinstance(place, Point):
            points[site] = place
        elif place is not None and (found := network.ids.find(place)) is not None:
            node[site] = found
    if sites.at_nodes:
        nearest = (nearest_node(network.table.as_read, point) for point in points.values())
        stands, displaced = [Stand(found, gap=gap) for found, gap in nearest], 0
    else:
        stands, displaced = stands_of_places(network, list(points.values()), role, beside)
    node[list(points)] = [-1 if stand.sides else stand.node for stand in stands]
    sides = [(site, *side) for site, stand in zip(points, stands, strict=True) for side in stand.sides]
    end_on_arc, arc, share = np.reshape(sides, (-1, 3)).T
    positions = Positions.at_nodes(node)._replace(
        end_on_arc=end_on_arc.astype(np.int64), arc=arc.astype(np.int64), share=share, points=points
    )
    gaps = {site: each.gap for site, each in zip(points, stands, strict=True) if each.gap}
    return Located(positions, gaps, displaced)


def amounts_of(given: Any, name: str, count: int) -> Array:
    """One number of zero or more for each of `count`, whole if all were given so. None stands for ones."""
    if given is None:
        return np.ones(count, np.int64)
    try:
        values = np.asarray(given if hasattr(given, "__array__") else list(given))
        if isinstance(given, Mapping) or values.dtype.kind in "SU":
            raise TypeError  # numpy would take the keys, or guess a decimal mark
        values = values.astype(np.int64 if values.dtype.kind in "biu" else np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers") from None
    if values.shape != (count,):
        raise InputError(f"{name} must be a list of {count:,} numbers, not of {values.size:,}")
    for row in np.flatnonzero(~(np.isfinite(values) & (values >= 0)))[:1]:
        raise InputError(f"{name} must be zero or more, but number {row + 1:,} is {values[row]}")
    return values

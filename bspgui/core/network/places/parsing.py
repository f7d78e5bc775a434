"""What a user types for a place: an id, coordinates, a name, or two streets that meet."""

import re
from itertools import product
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.crs import DEGREES, crs_of, transform
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.network.per_table import file_label
from bspgui.core.network.places.names import NO_PLACES, OwnPlaces, best_matches, folded, locate, near_misses
from bspgui.core.network.places.nearest_node import Gap, nearest_node
from bspgui.core.network.places.point import Point

_STREETS_TO_TRY = 10
_AXIS = r"([-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))(?:\s*°)?(?:\s*([NSEW]))?"
_POINT = re.compile(rf"\(?\s*{_AXIS}(?:\s*[,;]\s*|\s+){_AXIS}\s*\)?", re.IGNORECASE)


class Place(NamedTuple):
    node: int  # the nearest
    name: str = ""  # by which it was found
    warnings: tuple[str, ...] = ()
    point: Point | None = None  # None: it is that node
    gap: Gap | None = None  # from coordinates to the node


def find_place(table: ArcTable, text: str, role: str = "place", own: OwnPlaces = NO_PLACES) -> Place:
    """`role` names it in an error."""
    if (node := table.ids.find(text)) is not None:
        warning = f"'{text}' is taken as the id of a node, not as your place of that name."
        return Place(node, warnings=(warning,) if own.has(text) else ())
    if point := _POINT.fullmatch(text.strip().replace("−", "-")):
        return _at_point(table, point)
    if place := _named(table, text, own) or _junction(table, text):
        return place
    has_names = table.street_names is not None or table.places is not None or own.points
    cause = "no such node, street or place" if has_names else "no such node, and no names of streets"
    if alike := near_misses(table, text, own):
        cause += f"; did you mean {' or '.join(alike)}?"
    raise InputError(f"unknown {role} '{text}': the network has {cause}", file_label(table))


def written(table: ArcTable, point: Point) -> str:
    """In full, so that `find_place` gives the same point."""
    own, numbers = crs_of(table), np.array([[point.x, point.y]])
    is_own = point.crs in (None, table.crs)
    if own and (not is_own or _are_degrees(table, point.x, point.y)):
        numbers = transform(numbers, point.crs or own, DEGREES)[:, ::-1]
    return ",".join(np.format_float_positional(each, trim="-") for each in numbers[0])


def _are_degrees(table: ArcTable, first: float, second: float) -> bool:
    return table.geographic or bool(crs_of(table) and max(abs(first), abs(second)) <= 180)


def _at_point(table: ArcTable, point: re.Match[str]) -> Place:
    """Latitude comes first. Numbers that cannot be degrees, or are on no known map, are x and y."""
    sides = [side.upper() for side in point.groups("")[1::2]]
    first, second = (
        -abs(float(number)) if side in ("S", "W") else float(number)
        for number, side in zip(point.groups()[::2], sides, strict=True)
    )
    if sides[0] in ("E", "W"):
        first, second = second, first
    if _are_degrees(table, first, second):
        if abs(first) > 90:
            raise InputError(
                f"{first:g} is no latitude; the coordinates look swapped: write latitude,longitude"
            )
        found = Point(second, first, DEGREES)
    else:
        found = Point(first, second)
    node, gap = nearest_node(table, found)
    return Place(node, point=found, gap=gap)


def _named(table: ArcTable, text: str, own: OwnPlaces) -> Place | None:
    names = best_matches(table, text, own)
    # A mistyped id must not pass for a part of some name.
    if not names or (names[0].folded != folded(text) and (names[0].nodes or text.strip().isdigit())):
        return None
    best, located, warnings = names[0], locate(table, names[0]), []
    if not located.nodes:
        return None
    if len(names) > 1:
        others = f"{counted(len(names) - 1, 'other name')}, such as {names[1].text}"
        warnings.append(f"'{text}' is taken as {best.text}. It also fits {others}.")
    if located.is_scattered:
        warnings.append(f"Several places far apart are called {best.text}; coordinates name any one of them.")
    return Place(located.nodes[0], best.text, tuple(warnings), located.point)


def _junction(table: ArcTable, text: str) -> Place | None:
    """Each part may fit several streets: the best two that meet are taken."""
    parts = [best_matches(table, part)[:_STREETS_TO_TRY] for part in text.split("&", 2)]
    if len(parts) != 2 or not all(parts):
        return None
    streets = [[(name.text, locate(table, name).nodes) for name in names] for names in parts]
    for (first, along), (second, across) in product(*streets):
        if first != second and (shared := sorted(set(along) & set(across))):
            several = f"{first} and {second} meet at {len(shared)} nodes; this is one."
            return Place(shared[0], f"{first} & {second}", (several,) if len(shared) > 1 else ())
    raise InputError(f"{parts[0][0].text} and {parts[1][0].text} do not meet", file_label(table))

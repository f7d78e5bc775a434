"""Finding streets and places by name, whatever the case, accents and abbreviations."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.components import component_roots
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Integers
from bspgui.core.base.wording import unaccented
from bspgui.core.network.per_table import once_a_table
from bspgui.core.network.places.abbreviations import abbreviated
from bspgui.core.network.places.nearest_node import (
    distances,
    far_distance,
    nearest_node,
    nearest_nodes,
    scraps,
)
from bspgui.core.network.places.point import Point
from bspgui.core.network.street_texts import street_texts

_MOST_NAMED_NODES = 100_000  # beyond this, ids are codes and no names
_APART_METRES = 1000
_LEAST_LIKENESS = 0.75


class Name(NamedTuple):
    """All that goes by one name, in any spelling."""

    text: str
    folded: str
    short: str  # folded and abbreviated
    places: list[int]  # among the table's
    streets: list[int]  # codes of street_texts
    nodes: list[int]  # those whose id it is
    own: Point | None = None  # one of the user's own places, which comes before all those


class OwnPlaces:
    """A user's named points, which are looked for beside the network's names."""

    def __init__(self, points: Sequence[Point] = ()) -> None:
        self.points = points
        names = (_name(point.name)._replace(own=point) for point in reversed(points))
        self.index = {name.folded: name for name in names if name.folded}

    def has(self, text: str) -> bool:
        return _name(text).folded in self.index


NO_PLACES = OwnPlaces()


class Located(NamedTuple):
    nodes: list[int]  # the one that stands for the name comes first
    is_scattered: bool  # the name is also used far from there
    point: Point | None  # where the name is on the map, unless it is a node's id


def folded(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unaccented(text)))


def matches(table: ArcTable, text: str, own: OwnPlaces = NO_PLACES) -> list[Name]:
    """Best first: the name itself, names that hold its words, their beginnings, and then any part."""
    wanted = folded(text)
    words, short = wanted.split(), abbreviated(wanted)
    found = list(_names(table, own).values()) if words else []
    for word, short_word in zip(words, short.split(), strict=True):
        found = [name for name in found if word in name.folded or f" {short_word} " in f" {name.short} "]

    def rank(name: Name) -> tuple[object, ...]:
        padded = f" {name.folded} "
        begins_words = all(f" {word}" in padded for word in words)
        is_itself, holds_it = (name.folded == wanted, name.short == short), f" {short} " in f" {name.short} "
        fits = *is_itself, holds_it, name.folded.startswith(wanted), begins_words
        return *(not fit for fit in fits), len(name.folded), name.folded

    return sorted(found, key=rank)


def near_misses(table: ArcTable, text: str, own: OwnPlaces = NO_PLACES, most: int = 3) -> list[str]:
    """The names that are spelt most like a text."""
    by_short = {name.short: name.text for name in _names(table, own).values()}
    return [
        by_short[each]
        for each in get_close_matches(abbreviated(folded(text)), by_short, most, _LEAST_LIKENESS)
    ]


def completions(table: ArcTable, text: str, most: int = 12, own: OwnPlaces = NO_PLACES) -> list[str]:
    """The first call on a table builds its index, which belongs on a worker's thread."""
    return [name.text for name in matches(table, text, own)[:most]]


def best_matches(table: ArcTable, text: str, own: OwnPlaces = NO_PLACES) -> list[Name]:
    """The name itself if there is one, or else its other spellings, or else all that hold the text."""
    if exact := _names(table, own).get(folded(text)):
        return [exact]
    found, short = matches(table, text, own), abbreviated(folded(text))
    return [name for name in found if name.short == short] or found


def locate(table: ArcTable, name: Name) -> Located:
    """A street stands at the middle of its longest stretch. Of its namesakes, a place comes first."""
    if point := name.own:
        return Located([nearest_node(table, point)[0]], False, point)
    single, points = list(name.nodes), []
    if table.places and name.places:
        near, gaps = nearest_nodes(table, table.places.points[name.places])
        order = [
            row for row in np.argsort(gaps > far_distance(table), kind="stable") if not np.isnan(gaps[row])
        ]
        single += near[order].tolist()
        points = table.places.points[name.places][order].tolist()
    stretches = _stretches(table, name.streets)
    nodes = list(dict.fromkeys(single + [node for stretch in stretches for node in stretch.tolist()]))
    parts = [np.array([node]) for node in single] + stretches
    if table.coordinates is not None:
        points += table.coordinates[nodes[:1]].tolist()
    return Located(nodes, _lie_apart(table, parts), Point(*points[0]) if points and not name.nodes else None)


def _stretches(table: ArcTable, streets: list[int]) -> list[Integers]:
    if not streets:
        return []
    arcs = np.flatnonzero(np.isin(street_texts(table).codes, streets))
    nodes, ends = np.unique(np.concatenate([table.tail[arcs], table.head[arcs]]), return_inverse=True)
    roots, is_scrap = component_roots(len(nodes), *ends.reshape(2, -1)), scraps(table)
    stretches = []
    for root in np.unique(roots):
        stretch = nodes[roots == root]
        points = np.zeros((len(stretch), 2)) if table.coordinates is None else table.coordinates[stretch]
        off_centre = np.hypot(*(points - points.mean(axis=0)).T)
        stretches.append(stretch[np.lexsort([off_centre, is_scrap[stretch]])])
    return sorted(stretches, key=lambda stretch: (is_scrap[stretch[0]], -len(stretch)))


def _lie_apart(table: ArcTable, parts: list[Integers]) -> bool:
    """Squares and roundabouts interrupt a street, so parts count as one while each is near another."""
    near, far = parts[:1], parts[1:]
    for part in near:  # which grows meanwhile
        gaps = [distances(table, part, other).min() for other in far]
        near += [other for other, gap in zip(far, gaps, strict=True) if gap <= _APART_METRES]
        far = [other for other, gap in zip(far, gaps, strict=True) if gap > _APART_METRES]
    return bool(far)


def _name(text: str) -> Name:
    key = folded(text)
    return Name(" ".join(text.split()), key, abbreviated(key), [], [], [])


def _names(table: ArcTable, own: OwnPlaces) -> dict[str, Name]:
    return _index(table) | own.index if own.index else _index(table)


@once_a_table
def _index(table: ArcTable) -> dict[str, Name]:
    index: dict[str, Name] = {}
    has_named_nodes = table.ids.values.dtype == object and len(table.ids) <= _MOST_NAMED_NODES
    for field, texts in (
        ("places", () if table.places is None or table.coordinates is None else table.places.names),
        ("streets", () if table.street_names is None else street_texts(table).words),
        ("nodes", table.ids.values if has_named_nodes else ()),
    ):
        for number, text in enumerate(map(str, texts)):
            if key := folded(text):
                name = index[key] = index.get(key) or _name(text)
                getattr(name, field).append(number)
    return index

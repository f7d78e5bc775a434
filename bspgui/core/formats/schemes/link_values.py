"""What a new link costs: by its own columns, by its length, or by the profile and its kind."""

from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from bspgui.core.arcs.rows import column_of_rows
from bspgui.core.arcs.ruler import Ruler
from bspgui.core.arcs.table import NUMBER, ArcTable, Column, Texts
from bspgui.core.base.arrays import Floats, Integers
from bspgui.core.base.errors import InputError
from bspgui.core.base.scratch import temporary_folder
from bspgui.core.base.wording import counted
from bspgui.core.formats.hills.samples import at_bends
from bspgui.core.formats.opening import read_table
from bspgui.core.formats.osm import extract as osm
from bspgui.core.formats.registry import FORMATS
from bspgui.core.network.formulas.columns import find_name
from bspgui.core.network.places.road_index import roads_of
from bspgui.core.network.places.space import arc_line
from bspgui.core.roads.cells import as_words, is_blank, picked, rechecked
from bspgui.core.roads.default_costs import length_and_time

USUAL_KINDS = {"car": "residential", "bicycle": "cycleway", "foot": "footway"}  # by profile

_WAY_ID = "osm_id"
_MOST_SPREAD = 0.02  # of a length column's ratio to the lines' lengths, between its quartiles
_LENGTH_DIGITS = 3


def profile_of(table: ArcTable) -> str | None:
    """That by which an extract was read. None for any other network."""
    origin = table.origin
    if origin and any(row.name == origin.format and row.recognises is osm.recognises for row in FORMATS):
        return origin.options.profile or "car"
    return None


def as_travelled(table: ArcTable, drawn: ArcTable, label: str) -> tuple[ArcTable, list[str]]:
    """On an extract, the links go through its reader as ways, with their fields for tags."""
    if (profile := profile_of(table)) is None:
        return drawn, []
    assert table.origin is not None
    ways, untagged = _as_ways(drawn, USUAL_KINDS[profile])
    with temporary_folder() as folder:
        ways.write(file := Path(folder, "links.osm"), "utf-8", xml_declaration=True)
        try:
            read = read_table(file, options=replace(table.origin.options, area=None))
        except InputError as error:
            kinds = ", ".join(sorted({tag.attrib["v"] for tag in ways.iterfind("way/tag[@k='highway']")}))
            cause = f"by the profile {profile}, {error.cause}; its highway is {kinds}"
            raise InputError(cause, label) from None
    # A way has the number of its arc, and a node that of its own.
    tail, head = (read.ids.values[ends] - 1 for ends in (read.tail, read.head))
    arcs = read.columns[_WAY_ID].values - 1
    arcs = np.where(tail == drawn.tail[arcs], arcs, _reverses(drawn)[arcs])
    columns = {name: column for name, column in read.columns.items() if name != _WAY_ID}
    for name, column in drawn.columns.items():
        own, known = _of_arcs(column, arcs), find_name(name, columns)
        if known is None or not (own.is_text or columns[known].is_text):
            columns[known or name] = own if known is None else picked(~is_blank(own), columns[known], own)
    notices = (
        [f"Taken to be of the kind {USUAL_KINDS[profile]}: {counted(untagged, 'new link')}."]
        if untagged
        else []
    )
    if barred := len(set(roads_of(drawn).of_arc)) - len(set(roads_of(drawn).of_arc[arcs])):
        notices.append(f"Left out by the profile {profile}: {counted(barred, 'new link')}.")
    return replace(
        read, ids=drawn.ids, coordinates=drawn.coordinates, tail=tail, head=head, columns=columns
    ), notices


def columns_with_links(
    table: ArcTable, linked: ArcTable, links: ArcTable, label: str
) -> tuple[dict[str, Column], list[str]]:
    """Those of `linked`, whose last arcs are the links. A cell that nothing gives is empty."""
    count, columns, notices = len(table.tail), {}, []
    is_link = np.arange(len(linked.tail)) >= count
    link_of_arc = np.maximum(np.arange(len(linked.tail)) - count, 0)
    for name, column in linked.columns.items():
        own_name = find_name(name, links.columns)
        own = None if own_name is None else links.columns[own_name]
        is_measured = own is None or (own.unit is not None and own_name == "length")
        if is_measured and (rate := _units_a_metre(table, name)):
            own = Column(
                (_metres(linked)[count:] * rate).round(_LENGTH_DIGITS + max(-int(np.log10(rate)), 0))
            )
            notices.append(f"The new links' {name} is measured on the map.")
        if own is None:
            own = Column(np.zeros(1, np.int64), texts=Texts(np.zeros(1, np.int32), np.array([""], object)))
        new = _of_arcs(own, link_of_arc % len(own.values))
        files = f"{column.file} with {Path(label).name}" if column.file else label
        columns[name] = whole = picked(is_link, replace(column, file=files, lines=None), new)
        if not column.is_text and column.problem is None:
            is_missing = new.texts is not None and (new.texts.codes != NUMBER).any()
            cause = f"a new link has no number for {name}; give its line a field of that name"
            columns[name] = (
                replace(whole, problem=InputError(cause, label)) if is_missing else rechecked(name, whole)
            )
    return columns, notices


def _of_arcs(column: Column, arcs: Integers) -> Column:
    return column_of_rows(column.as_cost(), arcs)


def _metres(table: ArcTable) -> Floats:
    samples = at_bends(table, Ruler(table))
    return np.bincount(samples.arc, samples.steps).astype(np.float64)


def _units_a_metre(table: ArcTable, name: str) -> float | None:
    """If the column is the lines' length, in whatever unit."""
    if name not in (length_and_time(table.columns)[0], "geometry_length"):
        return None
    values, metres = table.columns[name].values, _metres(table)
    is_sound = np.isfinite(values) & (metres > 0)
    low, middle, high = (
        np.quantile(values[is_sound] / metres[is_sound], [0.25, 0.5, 0.75]) if is_sound.any() else (0, 0, 0)
    )
    return float(middle) if middle > 0 and high - low <= _MOST_SPREAD * middle else None


def _reverses(drawn: ArcTable) -> Integers:
    """The last arc of each arc's road: its reverse, if it has one."""
    roads = roads_of(drawn)
    return roads.arcs[roads.first_arc[roads.of_arc + 1] - 1]


def _as_ways(drawn: ArcTable, usual_kind: str) -> tuple[ElementTree.ElementTree, int]:
    """With the count of those that have no kind of their own."""
    assert drawn.coordinates is not None
    root, roads, untagged = ElementTree.Element("osm", version="0.6"), roads_of(drawn), 0
    words = {name: as_words(column) for name, column in drawn.columns.items()}
    points, ways = drawn.coordinates.tolist(), []
    for first, stop in zip(roads.first_arc[:-1].tolist(), roads.first_arc[1:].tolist(), strict=True):
        arc = roads.arcs.item(first)
        bends = arc_line(drawn, arc)[1:-1].tolist()
        nodes = [drawn.tail[arc], *range(len(points), len(points) + len(bends)), drawn.head[arc]]
        points += bends
        tags = {name.lower(): text for name, (texts, which) in words.items() if (text := texts[which[arc]])}
        untagged += "highway" not in tags
        tags["highway"] = tags.get("highway", usual_kind).lower()
        tags["oneway"] = "yes" if stop - first == 1 else "no"
        if drawn.street_names is not None and drawn.street_names[arc]:
            tags["name"] = drawn.street_names[arc]
        ways.append((arc, nodes, tags))
    for node, (x, y) in enumerate(points, 1):
        ElementTree.SubElement(root, "node", id=str(node), lon=f"{x:.7f}", lat=f"{y:.7f}")
    for arc, nodes, tags in sorted(ways, key=lambda way: way[0]):
        way = ElementTree.SubElement(root, "way", id=str(arc + 1))
        way.extend(ElementTree.Element("nd", ref=str(node + 1)) for node in nodes)
        way.extend(ElementTree.Element("tag", k=key, v=value) for key, value in tags.items())
    return ElementTree.ElementTree(root), untagged

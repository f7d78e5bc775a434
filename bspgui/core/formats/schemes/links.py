"""New links, joined to the network wherever their ends touch a road."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from bspgui.core.arcs.alterations import NewLinks
from bspgui.core.arcs.crs import crs_of, transform
from bspgui.core.arcs.options import ReadOptions
from bspgui.core.arcs.rows import values_of_rows
from bspgui.core.arcs.table import ArcTable, Shapes
from bspgui.core.base.arrays import Array, Floats, Integers
from bspgui.core.base.errors import InputError
from bspgui.core.base.scratch import temporary_folder
from bspgui.core.base.wording import counted
from bspgui.core.formats.gis.vector_layers import split_layer
from bspgui.core.formats.opening import read_table
from bspgui.core.formats.schemes.cutting import Cut, cut_arcs, with_lines_at
from bspgui.core.formats.schemes.link_values import as_travelled, columns_with_links
from bspgui.core.network.places.road_index import road_index, roads_of
from bspgui.core.network.places.space import arc_line, in_space

DEFAULT_WITHIN = 5.0  # metres

_AT_A_NODE = 0.1  # metres along a road, within which an end takes the node that is there
_DRAWING = "the drawn links"


def with_new_links(table: ArcTable, new: NewLinks) -> ArcTable:
    label = _DRAWING if isinstance(new.lines, str) else str(new.lines)
    if table.coordinates is None:
        raise InputError("the network has no coordinates, so no line can be joined to it", label)
    drawn = _drawn(table, new.lines)
    links, notices = as_travelled(table, drawn, label)
    within = DEFAULT_WITHIN if new.within is None else new.within
    nodes, points, cuts, loose = _junctions(table, links, within)
    if loose == len(np.union1d(links.tail, links.head)):
        raise InputError(f"no end of its lines is within {within:g} m of a road (--within)", label)
    wider = cut_arcs(_with_nodes(table, points), cuts)
    name = Path(label).name
    notices.insert(
        0, f"Added from {name}: {counted(len(links.tail), 'arc')}, cutting {len({c.arc for c in cuts}):,}."
    )
    degree = np.bincount(nodes[np.unique(np.sort([links.tail, links.head], axis=0), axis=1)].ravel())
    if dead_ends := np.count_nonzero(degree[len(table.ids) + len({c.node for c in cuts}) :] == 1):
        notices.append(
            f"Ends in {name} that are over {within:g} m from every road, and lead nowhere: {dead_ends:,}."
        )
    linked = _with_arcs(wider, links, nodes)
    columns, guessed = columns_with_links(wider, linked, links, label)
    files = table.files if isinstance(new.lines, str) else tuple(dict.fromkeys(table.files + drawn.files))
    return replace(linked, columns=columns, files=files, notices=[*table.notices, *notices, *guessed])


def _drawn(table: ArcTable, lines: Path | str) -> ArcTable:
    """In the table's coordinate system."""
    if isinstance(lines, str):
        with temporary_folder() as folder:
            (file := Path(folder, "links.geojson")).write_text(lines, encoding="utf-8")
            try:
                return _drawn(table, file)
            except InputError as error:
                raise InputError(error.cause, _DRAWING) from None
    path, layer = split_layer(lines)
    drawn = read_table(path, options=ReadOptions(layer=layer or None))
    if drawn.coordinates is None:
        raise InputError("new links must be lines on a map", path)
    source, target, shapes = crs_of(drawn), crs_of(table), drawn.shapes
    coordinates = transform(drawn.coordinates, source, target) if source and target else drawn.coordinates
    if shapes and source and target:
        shapes = shapes._replace(points=transform(shapes.points, source, target))
    if not np.isfinite(coordinates).all():
        raise InputError("its lines lie outside the network's coordinate system", path)
    return replace(drawn, coordinates=coordinates, shapes=shapes, crs=table.crs, geographic=table.geographic)


def _junctions(table: ArcTable, links: ArcTable, within: float) -> tuple[Integers, Floats, list[Cut], int]:
    """The table's node for each of the links'; where the new ones lie; the cuts; and how many touch no road.

    The nodes of cuts are numbered before the others.
    """
    assert links.coordinates is not None
    used, roads, index = np.union1d(links.tail, links.head), roads_of(table), road_index(table)
    is_real = roads.having(np.ones(len(table.tail), bool) if table.artificial is None else ~table.artificial)
    found = index.nearest(in_space(table, links.coordinates[used]), is_real, lambda each: each.gap < 0, 0.0)
    nodes, points, cuts = np.zeros(len(links.ids), np.int64), list[Floats](), []
    node_at: dict[tuple[int, int], int] = {}
    is_near = found.gap <= within
    for end, road, share in zip(
        *(each[is_near].tolist() for each in (used, found.road, found.share)), strict=True
    ):
        arcs, length = roads.arcs[roads.first_arc[road] : roads.first_arc[road + 1]], index.lengths[road]
        shares = np.where(roads.runs_back[arcs], 1 - share, share)
        if min(share, 1 - share) * length <= _AT_A_NODE:
            nodes[end] = (table.tail if shares[0] < 0.5 else table.head)[arcs[0]]
            continue
        spot = road, round(share * length / _AT_A_NODE)
        if spot not in node_at:
            node_at[spot] = len(table.ids) + len(points)
            points.append(arc_line(table, arcs.item(0), shares.item(0))[0])
            cuts += [Cut(*each, node_at[spot]) for each in zip(arcs.tolist(), shares.tolist(), strict=True)]
        nodes[end] = node_at[spot]
    loose = used[~is_near]
    nodes[loose] = len(table.ids) + len(points) + np.arange(len(loose))
    return nodes, np.vstack([*points, links.coordinates[loose]]), cuts, len(loose)


def _with_nodes(table: ArcTable, points: Floats) -> ArcTable:
    assert table.coordinates is not None
    return replace(
        table,
        ids=table.ids.with_more(len(points)),
        coordinates=np.vstack([table.coordinates, points]),
        zones=None if table.zones is None else np.append(table.zones, np.zeros(len(points), bool)),
        heights=None,  # they have become the profiles by now
    )


def _with_arcs(table: ArcTable, links: ArcTable, nodes: Integers) -> ArcTable:
    """Their columns are still to be filled."""
    count, added = len(table.tail), len(links.tail)

    def longer(own: Array | None, theirs: Array | None, blank: object) -> Array | None:
        return (
            None
            if own is None
            else np.append(own, np.full(added, blank, own.dtype) if theirs is None else theirs)
        )

    def longer_shapes(own: Shapes, theirs: Shapes) -> Shapes:
        return with_lines_at(own, dict(enumerate(np.split(theirs.points, theirs.first_point[1:-1]), count)))

    straight = [Shapes(np.zeros(each + 1, np.int64), np.empty((0, 2))) for each in (count, added)]
    profiles, spans = table.height_profiles, table.cut_spans
    if profiles is not None:
        unknown = Shapes(2 * np.arange(added + 1), np.tile([[0, np.nan], [0, np.nan]], (added, 1)))
        profiles = longer_shapes(profiles, links.height_profiles or unknown)
    return replace(
        values_of_rows(table, np.append(np.arange(count), np.zeros(added, np.int64))),
        tail=np.append(table.tail, nodes[links.tail]).astype(np.int32),
        head=np.append(table.head, nodes[links.head]).astype(np.int32),
        shapes=longer_shapes(table.shapes or straight[0], links.shapes or straight[1]),
        height_profiles=profiles,
        street_names=longer(table.street_names, links.street_names, ""),
        prominence=longer(table.prominence, links.prominence, 0),
        artificial=longer(table.artificial, None, False),
        is_reversed=longer(table.is_reversed, links.is_reversed, False),
        cut_from=longer(table.cut_from, count + np.arange(added), 0),
        cut_spans=None if spans is None else np.vstack([spans, np.tile([0, 1], (added, 1))]),
    )

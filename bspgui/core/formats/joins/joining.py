"""Joining any file: a raster, polygons or points by where they lie, and a table by the arcs that it names."""

from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.alterations import Join
from bspgui.core.arcs.coordinates import fit_degrees
from bspgui.core.arcs.crs import DEGREES, crs_of, transform
from bspgui.core.arcs.ruler import Ruler
from bspgui.core.arcs.table import HOPS, ArcTable, Column, Overlay, PointOverlay
from bspgui.core.base.arrays import Array, Floats
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.formats.gis.vector_layers import (
    VectorLayer,
    holds_lines,
    is_gis_file,
    read_vector_layer,
    split_layer,
)
from bspgui.core.formats.hills.rasters import is_raster, open_raster
from bspgui.core.formats.joins.on_raster import picture_of, raster_means
from bspgui.core.formats.joins.roads import RoadLines, road_lines
from bspgui.core.formats.tables.joined import (
    NO_ROW,
    NamesNoArcsError,
    column_on_arcs,
    join_columns,
    names_arcs,
)
from bspgui.core.network.formulas.columns import find_name
from bspgui.core.network.places.road_index import road_index
from bspgui.core.network.places.space import in_space, on_the_ground

DEFAULT_WITHIN = 50.0  # metres

_DIGITS = 6  # beyond which a mean or a length is noise
_METRE_DIGITS = 3
_PIECES_ACROSS = 256  # a straight edge in one system bends in another


class LayerKind(Enum):
    RASTER = auto()
    POLYGONS = auto()
    POINTS = auto()


class Layer(NamedTuple):
    """What a file offers, for a user who is still to choose."""

    kind: LayerKind
    number_fields: list[str]


class _Measured(NamedTuple):
    by_road: Floats  # NaN where the layer says nothing
    meaning: str
    overlay: Overlay
    files: list[Path]
    notices: list[str]
    unit: str | None = None
    are_counts: bool = False


def look_at(file: Path, may_be_a_network: bool) -> Layer | None:
    """None for a table that names arcs, and for lines. Where it may be a network, for any table too."""
    if is_raster(file):
        return Layer(LayerKind.RASTER, [])
    if not is_gis_file(file) and (may_be_a_network or names_arcs(file)):
        return None
    if (may_be_a_network and holds_lines(file)) or (
        kind := _kind_of(features := read_vector_layer(file))
    ) is None:
        return None
    return Layer(kind, list(features.cells.numeric()))


def usual_name(file: Path) -> str:
    path, layer = split_layer(file)
    return layer or Path(path).name.partition(".")[0]


def joined(table: ArcTable, join: Join) -> ArcTable:
    """A table is taken for a layer if it names no arcs, or if a layer's keywords are given."""
    if is_raster(join.file) or is_gis_file(join.file) or join != Join(join.file, join.both_ways):
        return _with_layer(table, join)
    try:
        return join_columns(table, join.file, join.both_ways).table
    except NamesNoArcsError as refusal:
        try:
            read_vector_layer(join.file)
        except InputError:
            raise refusal from None
    return _with_layer(table, join)


def _with_layer(table: ArcTable, join: Join) -> ArcTable:
    file, name = join.file, join.name or usual_name(join.file)
    if find_name(name, [*table.columns, HOPS]):
        raise InputError(
            f"the network has a column {name} already; give this one another name (--name)", file
        )
    if table.coordinates is None:
        raise InputError("the network has no coordinates, so no layer can be laid over it", file)
    roads = road_lines(table)
    measured = (
        _on_raster(table, roads, join, name) if is_raster(file) else _on_features(table, roads, join, name)
    )
    by_road = measured.by_road.round(_METRE_DIGITS if measured.unit else _DIGITS)
    is_bare = np.isnan(by_road)[roads.of_arc]
    numbers = np.nan_to_num(by_road)
    column = Column(
        numbers.astype(np.int64) if measured.are_counts else numbers, str(file), unit=measured.unit
    )
    notices = [f"Joined {name} from {file.name}: {measured.meaning}.", *measured.notices]
    if is_bare.any():
        notices.append(
            f"{file.name} does not cover {counted(int(is_bare.sum()), 'arc')}, whose {name} is empty."
        )
    return replace(
        table,
        columns={
            **table.columns,
            name: column_on_arcs(table, name, column, np.where(is_bare, NO_ROW, roads.of_arc)),
        },
        files=tuple(dict.fromkeys([*table.files, *measured.files])),
        notices=table.notices + notices,
        overlays=(*table.overlays, measured.overlay),
    )


def _on_raster(table: ArcTable, roads: RoadLines, join: Join, name: str) -> _Measured:
    _refuse_keywords(join, "a raster", "field", "within")
    with open_raster(join.file, holds_heights=False) as raster:
        means, spacing = raster_means(roads, raster, crs_of(table))
        if np.isnan(means).all():
            raise _lies_apart(join, table)
        picture = picture_of(name, roads, raster, crs_of(table))
        notices = _about_systems(join, table, raster.crs)
    meaning = f"the mean along each arc, taken at least every {_metres(spacing, roads.ruler)}"
    return _Measured(means, meaning, picture, [join.file], notices)


def _on_features(table: ArcTable, roads: RoadLines, join: Join, name: str) -> _Measured:
    features = read_vector_layer(join.file)
    if (kind := _kind_of(features)) is None:
        cause = "it holds no polygons and no points; the values of lines are joined as a table, by their ids"
        raise InputError(cause, join.file)
    shapes, feature, crs = _in_own_system(features, kind, table)
    values = None if join.field is None else _field(features, join)[feature]
    measure = _in_polygons if kind is LayerKind.POLYGONS else _near_points
    measured = measure(table, roads, join, name, shapes, values)
    notices = [*features.notices, *measured.notices, *_about_systems(join, table, crs)]
    if left_out := len(features.shapes) - len(np.unique(feature)):
        notices.append(
            f"Left out of {join.file.name}, as no {kind.name.lower()}: {counted(left_out, 'feature')}."
        )
    return measured._replace(files=list(features.files), notices=notices)


def _in_polygons(
    table: ArcTable, roads: RoadLines, join: Join, name: str, polygons: Array, values: Floats | None
) -> _Measured:
    from bspgui.core.formats.joins import in_polygons

    _refuse_keywords(join, "polygons", "within")
    parts = in_polygons.parts_in(roads, polygons)
    if not len(parts.inside):
        raise _lies_apart(join, table)
    overlay = in_polygons.overlay_of(name, polygons, values)
    if values is not None:
        meaning = f"the mean of {join.field} along the covered part of each arc"
        return _Measured(in_polygons.field_means(roads, parts, values), meaning, overlay, [], [])
    metres, unit = in_polygons.metres_inside(roads, parts), "m" if roads.ruler.in_metres else None
    outside = counted(int(np.count_nonzero(metres[roads.of_arc] == 0)), "arc")
    meaning = (
        f"the {'metres' if unit else 'length'} of each arc inside its polygons; wholly outside: {outside}"
    )
    return _Measured(metres, meaning, overlay, [], [], unit)


def _near_points(
    table: ArcTable, roads: RoadLines, join: Join, name: str, shapes: Array, values: Floats | None
) -> _Measured:
    import shapely

    points, within = shapely.get_coordinates(shapes), DEFAULT_WITHIN if join.within is None else join.within
    is_real = np.ones(roads.road_count, bool)
    if table.artificial is not None:
        is_real = np.bincount(roads.of_arc, ~table.artificial) > 0
    found = road_index(table).nearest(
        np.nan_to_num(in_space(table, points)), is_real, lambda each: each.gap < 0, 0
    )
    road, distance = found.road, _metres(within, roads.ruler)
    if not (is_near := on_the_ground(table, found.gap) <= within).any():
        raise _lies_apart(join, table, f"none of its points is within {distance} of a road")
    weights = None if values is None else np.nan_to_num(values[is_near])
    totals = np.bincount(road[is_near], weights, roads.road_count).astype(np.float64)
    what = "the points" if values is None else f"the sum of {join.field} over the points"
    without = counted(int(np.count_nonzero(~np.isin(roads.of_arc, road[is_near]))), "arc")
    meaning = f"{what} whose nearest road each arc is, within {distance}; without any: {without}"
    notices = [f"Points that are farther from every road: {np.count_nonzero(~is_near):,} of {len(points):,}."]
    if values is not None and (blank := np.count_nonzero(np.isnan(values))):
        notices.append(f"Points whose {join.field} is empty, and counts as 0: {blank:,}.")
    return _Measured(totals, meaning, PointOverlay(name, points), [], notices, are_counts=values is None)


def _kind_of(features: VectorLayer) -> LayerKind | None:
    """That of most of its features."""
    import shapely

    counts = np.bincount(shapely.get_dimensions(features.shapes) + 1, minlength=4)[1:]
    return (LayerKind.POINTS, None, LayerKind.POLYGONS)[counts.argmax()] if counts.any() else None


def _in_own_system(
    features: VectorLayer, kind: LayerKind, table: ArcTable
) -> tuple[Array, Array, str | None]:
    """Its single polygons or points, the feature of each, and the system that they were taken to be in."""
    import shapely

    shapes, feature = features.shapes, np.arange(len(features.shapes))
    for _ in range(2):  # a collection may hold multipolygons
        shapes, owner = shapely.get_parts(shapes, return_index=True)
        feature = feature[owner]
    wanted = shapely.GeometryType.POLYGON if kind is LayerKind.POLYGONS else shapely.GeometryType.POINT
    is_kept = (shapely.get_type_id(shapes) == wanted) & ~shapely.is_empty(shapes)
    shapes, feature, crs, target = shapes[is_kept], feature[is_kept], features.crs, crs_of(table)
    corners = shapely.total_bounds(shapes).reshape(2, 2)
    if crs == DEGREES and not fit_degrees(corners):  # GeoJSON that is not in degrees, and does not say so
        crs = None
    if crs and target and crs != target:
        shapes = shapely.segmentize(shapes, np.ptp(corners, axis=0).max() / _PIECES_ACROSS or 1)
        shapes = shapely.transform(shapes, lambda points: transform(points, crs, target))
    is_kept = np.isfinite(shapely.bounds(shapes)).all(axis=1)
    return shapes[is_kept], feature[is_kept], crs


def _field(features: VectorLayer, join: Join) -> Floats:
    if (name := find_name(str(join.field), features.cells)) is None:
        raise InputError(
            f"it has no field '{join.field}'; choose from: {', '.join(features.cells)}", join.file
        )
    return np.array(features.cells.numbers(name), np.float64)


def _refuse_keywords(join: Join, what: str, *keywords: str) -> None:
    for keyword in keywords:
        if getattr(join, keyword) is not None:
            raise InputError(f"this is {what}, for which {keyword} has no meaning (--{keyword})", join.file)


def _about_systems(join: Join, table: ArcTable, crs: str | None) -> list[str]:
    if crs is None and crs_of(table):
        return [f"{join.file.name} states no coordinate system, and is taken to be in the network's."]
    if crs and not crs_of(table):
        return [
            f"The network states no coordinate system, so it is taken as that of {join.file.name} (--crs)."
        ]
    return []


def _lies_apart(join: Join, table: ArcTable, cause: str = "it covers no part of the network") -> InputError:
    advice = "" if crs_of(table) else "; name the network's coordinate system (--crs)"
    return InputError(cause + advice, join.file)


def _metres(amount: float, ruler: Ruler) -> str:
    return f"{amount:,.4g} m" if ruler.in_metres else f"{amount:,.4g} units of the map"

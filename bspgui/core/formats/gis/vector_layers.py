"""The shapes and cells of a layer: a GIS file, GeoJSON, or a table of coordinates or well-known text."""

import json
import math
import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from bspgui.core.arcs.crs import DEGREES
from bspgui.core.arcs.table import NUMBER, Column
from bspgui.core.base.arrays import Array, Floats
from bspgui.core.base.errors import InputError
from bspgui.core.formats.files.reading import Reading
from bspgui.core.formats.files.source import Source
from bspgui.core.formats.gis import datasets, gdal, geojson
from bspgui.core.formats.gis.cells import Cells
from bspgui.core.formats.tables.sheet import read_sheet
from bspgui.core.roads import column_names
from bspgui.core.roads.columns import quoted

_AXES = [*column_names.AXES, ("stoplon", "stoplat"), ("pointx", "pointy")]
_SHAPE_KIND = re.compile(r'"(Multi)?(Point|Polygon)"')
_WKT = re.compile(r"(MULTI)?(POINT|POLYGON|LINESTRING)\b.*", re.IGNORECASE | re.DOTALL)


class VectorLayer(NamedTuple):
    shapes: Array  # shapely's, one a feature; None for a feature that has none
    cells: Cells
    crs: str | None
    files: Sequence[Path] = ()
    notices: Sequence[str] = ()


def split_layer(path: str | PathLike[str]) -> tuple[str, str]:
    """FILE:LAYER names one of a file's several layers."""
    file, _, layer = str(path).rpartition(":")
    return (file, layer) if Path(file).is_file() and not Path(path).exists() else (str(path), "")


def is_gis_file(path: str | PathLike[str]) -> bool:
    """As opposed to a table."""
    reading = Reading()
    with reading.open_files:
        source = Source(Path(split_layer(path)[0]), reading)
        return bool(_datasets_in(source)) or geojson.recognises(source)


def holds_lines(path: Path) -> bool:
    """For a GIS file. It is quick even for a large one."""
    reading = Reading()
    with reading.open_files:
        source = Source(path, reading)
        if not (files := _datasets_in(source)):
            return "linestring" in source.head_text.lower() or not _SHAPE_KIND.search(source.head_text)
        return any(
            "Line" in kind or "Curve" in kind
            for file in files.values()
            for kind in datasets.call_gdal(gdal.list_layers, file).values()
        )


def read_vector_layer(path: str | PathLike[str], prefers_points: bool = False) -> VectorLayer:
    """Of points or polygons. A file's layers of lines are passed over."""
    file, name = split_layer(path)
    reading = Reading()
    with reading.open_files:
        source = Source(Path(file), reading)
        if files := _datasets_in(source):
            chosen, inner = (_one_of(list(files), name), "") if len(files) > 1 else (next(iter(files)), name)
            layer = datasets.call_gdal(read_dataset, files[chosen], inner, "Point" if prefers_points else "")
            layer = layer._replace(cells=Cells(layer.cells, source.label))
        else:
            layer = _from_geojson(source) if geojson.recognises(source) else _from_table(source)
    return layer._replace(files=list(dict.fromkeys([Path(file), *reading.files])), notices=reading.notices)


def read_dataset(file: Path, folder: Path, driver: str, wanted: str, preferred: str) -> VectorLayer:
    """In the child."""
    import shapely

    kinds = gdal.list_layers(file, folder, driver)
    if not (layers := [name for name, kind in kinds.items() if "Line" not in kind and "Curve" not in kind]):
        raise InputError("the file holds no layer of points or polygons")
    if not wanted:
        layers = [name for name in layers if preferred in kinds[name]] or layers
    name = _one_of(layers, wanted if driver in datasets.DATABASES else "")
    about, shapes, fields = gdal.read_features(file, folder, driver, name, "")
    cells = Cells({name: _texts(field) for name, field in fields.items()})
    return VectorLayer(shapely.from_wkb(np.array(shapes, object), on_invalid="ignore"), cells, about["crs"])


def _datasets_in(source: Source) -> dict[str, Source]:
    members = source.members() if source.suffix != ".xlsx" else None
    layers = [each for each in members or [source] if datasets.driver_of(each) or datasets.is_shapefile(each)]
    return datasets.main_files(layers)


def _one_of(layers: Sequence[str], wanted: str) -> str:
    fitting = [name for name in layers if wanted.casefold() in ("", name.casefold())]
    if len(fitting) != 1:
        raise InputError(f"name a layer of points or polygons as FILE:LAYER, from: {', '.join(layers)}")
    return fitting[0]


def _texts(field: gdal.Field) -> list[str]:
    if field.words is not None:
        return [field.words[code] for code in field.values]
    return ["" if math.isnan(each) else repr(each).removesuffix(".0") for each in field.values.tolist()]


def _from_geojson(source: Source) -> VectorLayer:
    import shapely
    from shapely.geometry import shape

    try:
        document = json.loads(source.text())
        features = document.get("features", [document])
        rows = [{"id": each.get("id")} | (each.get("properties") or {}) for each in features]
        drawn: list[Any] = [
            each.get("geometry", each if "coordinates" in each else None) for each in features
        ]
        shapes = np.fromiter((shape(each) if each else None for each in drawn), object, len(drawn))
        crs = str(document["crs"]["properties"]["name"]) if document.get("crs") else DEGREES
    except json.JSONDecodeError as error:
        raise source.error(f"this is no valid JSON ({error.msg})", error.lineno) from None
    except (
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
        OverflowError,
        RecursionError,
        shapely.errors.ShapelyError,
    ):
        raise source.error("this is no GeoJSON collection of points or polygons") from None
    names = dict.fromkeys(name for row in rows for name in row)
    cells = {name: ["" if row.get(name) is None else str(row[name]) for row in rows] for name in names}
    return VectorLayer(shapes, Cells(cells, source.label), crs)


def _from_table(source: Source) -> VectorLayer:
    import shapely

    sheet, projection = read_sheet(source), source.beside(f"{source.stem}.prj")
    names, crs = list(sheet.cells), projection.text().strip() if projection else None
    cells = Cells(sheet.cells, sheet.label, sheet.columns)
    if axes := column_names.find_pair(names, _AXES):
        x, y = (_axis(names[axis], sheet.columns[names[axis]]) for axis in axes)
        in_degrees = "lat" in column_names.key(names[axes[1]])
        points = shapely.points(x, y)
        points[np.isnan(x + y)] = None
        return VectorLayer(points, cells, crs or (DEGREES if in_degrees else None))
    if (index := column_names.find(names, column_names.GEOMETRY)) is None:
        cause = f"points need the columns lon and lat, or x and y; this table has: {', '.join(names)}"
        raise source.error(cause)
    texts = np.array([cell if _WKT.fullmatch(cell) else None for cell in sheet.cells[names[index]]], object)
    try:
        return VectorLayer(shapely.from_wkt(texts), cells, crs)
    except shapely.errors.GEOSException:
        raise source.error(f"{names[index]} holds a shape whose coordinates are no numbers") from None


def _axis(name: str, column: Column) -> Floats:
    """An empty cell is a point that could not be placed. Any other word is a mistake."""
    if column.texts is None:
        if column.problem is not None:
            raise column.problem
        return column.values
    codes, words = column.texts
    for row in np.flatnonzero((codes != NUMBER) & (words != "")[codes])[:1]:
        raise column.error_at(row, f"{name} is not a number: {quoted(words[codes[row]])}")
    return np.where(codes == NUMBER, column.values, np.nan)

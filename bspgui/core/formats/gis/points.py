"""Named points, and zones at their centres: a layer of a GIS file, GeoJSON, or a table of coordinates."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats
from bspgui.core.base.errors import InputError
from bspgui.core.formats.gis.cells import Cells
from bspgui.core.formats.gis.vector_layers import read_vector_layer, split_layer
from bspgui.core.network.places.point import Point
from bspgui.core.roads import column_names, meanings

_CODE = re.compile("0[0-9]")
_NAMING = ("id", "name", ".+id", ".*name|nom|nome|nombre|label|title|code")  # keys, the likeliest first
_NAMING_ZONES = ("id", "(zone|taz)(id|no|nr|number|code)?|no|nr", *_NAMING)


class Points(NamedTuple):
    names: list[str]  # distinct
    coordinates: Floats  # x then y; NaN for a feature that has none
    crs: str | None
    notices: list[str]
    cells: Cells


def read_points(path: str | PathLike[str], are_zones: bool = False) -> Points:
    """Zones go by their numbers if they have any, as a table of trips names them."""
    layer, file = read_vector_layer(path, prefers_points=True), Path(split_layer(path)[0])
    if not len(layer.shapes):
        raise InputError("the file holds no points", file)
    column, names = _names(layer.cells, len(layer.shapes), _NAMING_ZONES if are_zones else _NAMING)
    notice = f"{file.name}: points are named by {column or 'their order, from 1'}."
    return Points(names, _places_of(layer.shapes), layer.crs, [*layer.notices, notice], layer.cells)


def places_of(points: Points) -> list[Point]:
    """Those that have coordinates, with their names and values."""
    columns = _values(points.cells)
    return [
        Point(x, y, points.crs, points.names[row], {name: values[row] for name, values in columns.items()})
        for row, (x, y) in enumerate(points.coordinates.tolist())
        if math.isfinite(x) and math.isfinite(y)
    ]


def _values(cells: Cells) -> dict[str, Sequence[object]]:
    """Numbers if the whole column is of numbers, which a code such as 007 is not. None for an empty cell."""
    numeric = {name: each for name, each in cells.numeric().items() if not any(map(_CODE.match, cells[name]))}
    return {name: numeric.get(name) or [cell or None for cell in cells[name]] for name in cells}


def _places_of(geometries: Array) -> Floats:
    """The centres of shapely's geometries; NaN for a line, and for none."""
    import shapely

    places = np.full((len(geometries), 2), np.nan)
    is_point = shapely.get_num_coordinates(geometries) == 1
    places[is_point] = shapely.get_coordinates(geometries[is_point])
    is_spread = (shapely.get_num_coordinates(geometries) > 1) & (shapely.get_dimensions(geometries) != 1)
    places[is_spread] = shapely.get_coordinates(shapely.centroid(geometries[is_spread]))
    return places


def _names(
    cells: Mapping[str, Sequence[str]], count: int, naming: Sequence[str]
) -> tuple[str | None, list[str]]:
    """The first column of ids or names that tells all points apart; failing that, one that nearly does."""
    columns = [name for pattern in naming for name in cells if re.fullmatch(pattern, column_names.key(name))]
    columns += [name for name in cells if "id" in meanings.words(name)]
    columns = [name for name in columns if any(cells[name])]
    distinct = [name for name in columns if len(set(cells[name]) - {""}) == count]
    column = next(iter(distinct or columns), None)
    texts = [""] * count if column is None else list(map(column_names.unguarded, cells[column]))
    uses = Counter(texts)
    return column, [
        text if text and uses[text] == 1 else f"{text} ({number})".strip() if column else str(number)
        for number, text in enumerate(texts, 1)
    ]

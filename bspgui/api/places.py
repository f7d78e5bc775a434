"""Places that are not nodes."""

import warnings
from os import PathLike

from bspgui.api.arguments import FILE, expect
from bspgui.core.base.errors import InputError
from bspgui.core.network.places.point import Point


def read_places(file: str | PathLike[str], crs: str | int | None = None) -> list[Point]:
    """The points of a layer or a table, and the centres of its zones, each with its `name` and `values`.

    FILE:LAYER names one of several layers. `crs` is their system if the file states none; without either,
    they are in the network's own. Features without coordinates are left out, with a warning.
    """
    from bspgui.core.formats.gis.points import places_of, read_points

    expect(FILE, file=file)
    points = read_points(file)
    if not (places := places_of(points._replace(crs=points.crs or (None if crs is None else str(crs))))):
        raise InputError("the file holds no points", file)
    if lacking := len(points.names) - len(places):
        warnings.warn(
            f"Left out of {file}, without coordinates: {lacking:,} of {len(points.names):,}.", stacklevel=2
        )
    return places

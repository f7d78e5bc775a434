"""The one table of formats in which routes are written. A name's ending chooses among them."""

from collections.abc import Callable, Iterable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from bspgui.core.base.errors import InputError
from bspgui.core.exports import directions, geojson, geopackage, tracks
from bspgui.core.exports.csv_rows import STANDARD, TABLE_ENDINGS, Notation, save_rows
from bspgui.core.exports.fronts import RouteTable
from bspgui.core.exports.outputs import check_ending, check_not_an_input, check_writable
from bspgui.core.network.network import Network


class LineFormat(NamedTuple):
    title: str
    save: Callable[[str | PathLike[str], RouteTable], None]
    obstacle: Callable[[Network], str | None] = lambda _: None  # why it cannot hold this network's routes
    is_report: bool = False  # of one trip, to be read by people: the report, or directions


def _save_report(path: str | PathLike[str], table: RouteTable) -> None:
    from bspgui.core.exports.report.trip import save_report

    assert table.front is not None
    save_report(path, table.front)


def _save_directions(path: str | PathLike[str], table: RouteTable, as_text: bool) -> None:
    assert table.front is not None
    routes = (row.route for row in table.rows)
    if as_text:
        directions.save_directions_text(path, table.front, routes)
    else:
        save_rows(path, directions.directions_table(table.front, routes))


_GEOJSON = LineFormat("GeoJSON", geojson.save, geojson.obstacle)
LINE_FORMATS = {
    ".geojson": _GEOJSON,
    ".gpkg": LineFormat("GeoPackage", geopackage.save, geopackage.obstacle),
    ".gpx": LineFormat("GPX", tracks.save_gpx, partial(geojson.obstacle, title="GPX")),
    ".kml": LineFormat("KML", tracks.save_kml, partial(geojson.obstacle, title="KML")),
    ".json": _GEOJSON,
    ".html": LineFormat("a report", _save_report, is_report=True),
    # A plain .txt or .csv is the front's table.
    ".directions.txt": LineFormat(
        "a list of directions", partial(_save_directions, as_text=True), is_report=True
    ),
    ".directions.csv": LineFormat(
        "a table of directions", partial(_save_directions, as_text=False), is_report=True
    ),
}


def line_format(path: str | PathLike[str], many_trips: bool = False) -> LineFormat | None:
    """None for a table. It refuses the ending of any other format."""
    row = LINE_FORMATS.get("".join(Path(path).suffixes[-2:]).lower()) or LINE_FORMATS.get(
        check_ending(path, [*TABLE_ENDINGS, *LINE_FORMATS])
    )
    if row and row.is_report and many_trips:
        endings = ", ".join([*TABLE_ENDINGS, *layer_endings()])
        raise InputError(f"{row.title} is of one trip, and these are many; end the name with {endings}", path)
    return row


def layer_endings() -> list[str]:
    return [ending for ending, row in LINE_FORMATS.items() if not row.is_report]


def offered_line_formats(network: Network) -> dict[str, str]:
    """The ending of each title, without its dot."""
    offered: dict[str, str] = {}
    for ending, row in LINE_FORMATS.items():
        if not (row.is_report or row.obstacle(network)):
            offered.setdefault(row.title, ending[1:])
    return offered


def check_route_file(path: str | PathLike[str], network: Network, inputs: Iterable[str | Path] = ()) -> None:
    """Lets a caller refuse before it does long work. `inputs` are those beside the network's files."""
    check_not_an_input(path, [*network.table.files, *inputs])
    if row := line_format(path):
        if cause := row.obstacle(network):
            raise InputError(cause, path)
        check_writable(path)


def save_routes(path: str | PathLike[str], table: RouteTable, notation: Notation = STANDARD) -> None:
    """Atomically. The notation is for a table."""
    check_route_file(path, table.network)
    if row := line_format(path, many_trips=table.front is None):
        row.save(path, table)
    else:
        save_rows(path, table.as_csv_rows(), notation)

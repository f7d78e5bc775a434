"""Trips from a table of pairs, or from a TNTP trip file."""

import math
import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

import numpy as np

from bspgui.core.base.arrays import Floats, Indices
from bspgui.core.base.errors import InputError
from bspgui.core.formats.files.reading import Reading
from bspgui.core.formats.files.source import Source
from bspgui.core.formats.tables.id_codes import find_node
from bspgui.core.formats.tables.sheet import Sheet, read_sheet
from bspgui.core.network.network import Network
from bspgui.core.roads import column_names, meanings
from bspgui.core.roads.columns import quoted
from bspgui.core.studies.town.demand import Demand
from bspgui.core.studies.town.sites import Sites

TRIP_ENDS = [
    *column_names.ENDS,
    *(("s", "t"), ("o", "d"), ("orig", "dest"), ("origin", "dest"), ("fromzone", "tozone")),
    *(("ozoneid", "dzoneid"), ("originzone", "destinationzone")),
]
_TRIPS = ("trips", "demand", "flow", "volume", "count", "trip", "flows", "people", "weight", "value", "n")
_TNTP_START = re.compile(r"\s*(<[^<>?!]+>|~|origin\s+[0-9]+\s*$)", re.IGNORECASE)
_TNTP_TOTAL = re.compile(r"<TOTAL OD FLOW>\s*([0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?)", re.IGNORECASE)
_TNTP_ORIGIN = re.compile(r"origin\s+(\S+)", re.IGNORECASE)
_TOTALS_AGREE = 1e-4

_Rows = tuple[Sequence[str], Sequence[str], Floats]


def read_demand(
    path: str | PathLike[str],
    network: Network,
    origins: Sites | None = None,
    destinations: Sites | None = None,
) -> Demand:
    """The file names nodes, or else the sites that are given. Those that are unknown get no route."""
    reading = Reading()
    with reading.open_files:
        source = Source(Path(path), reading)
        sources, targets, trips = _from_tntp(source) if _is_tntp(source) else _from_table(source)
    starts, origin = _sites(sources, network, origins)
    ends, destination = _sites(targets, network, destinations or origins)
    if not any(each is not None for each in starts.places) or not any(
        each is not None for each in ends.places
    ):
        known = "nodes of the network" if origins is None else "names of the places"
        raise InputError(
            f"its ends, such as {quoted(sources[0])} and {quoted(targets[0])}, are no {known}", path
        )
    return Demand(starts, ends, origin, destination, trips, reading.notices)


def _sites(cells: Sequence[str], network: Network, layer: Sites | None) -> tuple[Sites, Indices]:
    number_of = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
    names = [column_names.unguarded(cell.strip()) for cell in number_of]
    numbers = np.fromiter(map(number_of.__getitem__, cells), np.int32, len(cells))
    if layer is not None:
        place_of = dict(zip(layer.names, layer.places, strict=True))
        places = [place_of.get(name, place_of.get(name.removesuffix(".0"))) for name in names]
        return Sites(names, places, layer.at_nodes), numbers
    nodes = (find_node(network.ids, name) for name in names)
    return Sites(names, [None if node is None else network.ids[node] for node in nodes]), numbers


def _from_table(source: Source) -> _Rows:
    sheet = read_sheet(source)
    names = list(sheet.cells)
    if (ends := column_names.find_pair(names, TRIP_ENDS)) is None:
        cause = (
            f"the first row must name the columns source, target and trips; it has: {', '.join(names[:20])}"
        )
        raise source.error(cause)
    sources, targets = (sheet.cells[names[end]] for end in ends)
    others = [name for index, name in enumerate(names) if index not in ends]
    return sources, targets, _trips(source, sheet, others)


def _trips(source: Source, sheet: Sheet, others: list[str]) -> Floats:
    name = column_names.named(others, _TRIPS)
    numeric = [each for each in others if not (sheet.columns[each].is_text or _is_no_count(each))]
    if name is None and len(numeric) > 1:
        raise source.error(f"call the column of trips 'trips'; it could be any of: {', '.join(numeric[:20])}")
    if name is None and not numeric:
        source.reading.notices.append(f"{source.name} has no column of trips, so each row is one trip.")
        return np.ones(len(sheet.lines))
    if name is None:
        name = numeric[0]
        source.reading.notices.append(f"{source.name}: the column {name} is taken as the trips.")
    column = sheet.columns[name]
    if column.problem is not None:
        raise column.problem
    for row in np.flatnonzero(~(np.isfinite(column.values) & (column.values >= 0)))[:1]:
        raise column.error_at(
            row, f"{name} must be a number of zero or more, not {quoted(sheet.cells[name][row])}"
        )
    return column.values.astype(np.float64)


def _is_no_count(name: str) -> bool:
    """As an id or a distance is."""
    return meanings.role(name) is meanings.Role.LABEL or meanings.kind_of_amount(name) is not None


def _is_tntp(source: Source) -> bool:
    if source.suffix == ".xlsx":
        return False
    lines = (line for block in source.blocks() for line in block.lines)
    return bool(_TNTP_START.match(next(filter(str.strip, lines), "")))


def _from_tntp(source: Source) -> _Rows:
    sources, targets, trips = [], [], []
    origin, stated = None, None
    for block in source.blocks():
        for line, text in enumerate(block.lines, block.first_line):
            text = text.partition("~")[0].strip()
            if text.startswith("<"):
                stated = float(total[1]) if (total := _TNTP_TOTAL.match(text)) else stated
                continue
            if heading := _TNTP_ORIGIN.match(text):
                origin, text = heading[1], text[heading.end() :]
            for entry in filter(str.strip, text.split(";")):
                target, _, amount = entry.partition(":")
                if origin is None or not 0 <= (number := _number(amount)) < math.inf:
                    raise source.error(
                        f"expected 'Origin 1' or '2 : 100.0;', not {quoted(entry.strip())}", line
                    )
                sources.append(origin)
                targets.append(target.strip())
                trips.append(number)
    if not trips:
        raise source.error("the file holds no trips")
    if stated is not None and not math.isclose(sum(trips), stated, rel_tol=_TOTALS_AGREE):
        notice = (
            f"{source.name} states {stated:,.10g} trips but holds {sum(trips):,.10g}; it may be cut short."
        )
        source.reading.notices.append(notice)
    return sources, targets, np.array(trips)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan

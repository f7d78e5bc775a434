"""Fronts as CSV that a spreadsheet reads as meant."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from typing import TextIO

from bspgui.core.atomic_write import writing_text
from bspgui.core.costs import format_cost
from bspgui.core.network import Network
from bspgui.core.node_ids import NodeId
from bspgui.core.result import Result

Row = Sequence[object]

_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_NEEDS_QUOTES = re.compile(r'[\s"]|^$')
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def as_text(cell: object) -> str:
    """A user's text with an apostrophe in front if a spreadsheet would run it as a formula."""
    text = str(cell)
    return f"'{text}" if text.startswith(_FORMULA_START) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def write_rows(stream: TextIO, rows: Iterable[Row]) -> None:
    plain = csv.writer(stream, lineterminator="\n")
    quoting = csv.writer(stream, lineterminator="\n", quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [as_text(cell) for cell in row]
        # Python 3.11 leaves a carriage return unquoted, and a spreadsheet would begin a new row at it.
        (quoting if any("\r" in cell for cell in cells) else plain).writerow(cells)


def save_rows(path: str | PathLike[str], rows: Iterable[Row]) -> None:
    """Write a CSV file atomically. It begins with a byte-order mark only if Excel needs one to read it."""
    rows = list(rows)
    plain = all(str(cell).isascii() for row in rows for cell in row)
    with writing_text(path, "utf-8" if plain else "utf-8-sig") as stream:
        write_rows(stream, rows)


def front_header(network: Network) -> list[str]:
    return ["source", "target", "route", *network.cost_names, "supported", "nodes", "complete"]


def front_rows(result: Result) -> Iterator[Row]:
    """One row a route, numbered from 1, without the header."""
    for route, point in enumerate(result.points):
        costs = map(format_cost, point, result.network.places)
        nodes = " ".join(map(_in_list, result.path(route)))
        supported, complete = flag(result.supported[route]), flag(result.complete)
        yield [result.source, result.target, route + 1, *costs, supported, nodes, complete]


def front_table(result: Result) -> Iterator[Row]:
    yield front_header(result.network)
    yield from front_rows(result)


def flag(value: object) -> str:
    return "true" if value else "false"


def _in_list(node_id: NodeId) -> str:
    text = str(node_id)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

"""Reading networks. Each format is one module that returns an arc table, and one row of the registry."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from bspgui.core.arc_table import ArcTable
from bspgui.core.control import Control
from bspgui.core.costs import DEFAULT_DECIMALS
from bspgui.core.errors import InputError
from bspgui.core.formats.directions import with_reverse_arcs
from bspgui.core.formats.options import AmbiguousInput, ReadOptions
from bspgui.core.formats.reading import ReadCancelled, Reading
from bspgui.core.formats.registry import ARCHIVE_PATTERNS, FORMATS, Format, format_of
from bspgui.core.formats.source import Source
from bspgui.core.network import Network

__all__ = ["FILE_PATTERNS", "AmbiguousInput", "ReadCancelled", "ReadOptions", "read", "read_table"]

FILE_PATTERNS = (*(pattern for row in FORMATS for pattern in row.patterns), *ARCHIVE_PATTERNS)


def read(
    *files: str | PathLike[str],
    costs: Sequence[str] | None = None,
    decimals: int = DEFAULT_DECIMALS,
    **options: Any,
) -> Network:
    """Read a network in any format; companion files are found.

    `costs` names two columns, and `decimals` is how many places they keep. Where a file does not settle
    how to read it, the options do: undirected, ends, header, separator, decimal_mark and encoding.
    """
    return Network(read_table(*files, options=ReadOptions(**options)), costs, decimals)


def read_table(
    *files: str | PathLike[str], options: ReadOptions | None = None, control: Control | None = None
) -> ArcTable:
    """Read every column, for a caller that chooses the costs later.

    `control.progress` follows the file being read, and `control.cancel()` makes this raise ReadCancelled.
    """
    if not files:
        raise InputError("name at least one file to read")
    reading = Reading(options or ReadOptions(), control or Control())
    try:
        with reading.open_files:
            row, sources = _recognise([Path(file) for file in files], reading)
            table = row.read(sources)
        if reading.options.undirected and row.takes_undirected:
            table = with_reverse_arcs(table)
    except MemoryError:
        raise InputError("there is not enough memory to read this network", files[0]) from None
    if not len(table.ids):
        raise sources[0].error("the file holds no nodes and no arcs")
    reading.check_cancelled()
    notices = list(dict.fromkeys(reading.notices + table.notices))
    given = [source.path for source in sources]
    return replace(table, files=tuple(dict.fromkeys(given + reading.files)), notices=notices)


def _recognise(paths: Sequence[Path], reading: Reading) -> tuple[Format, list[Source]]:
    found = [_recognise_file(path, reading) for path in paths]
    first_format = found[0][0]
    for path, (row, _) in zip(paths, found, strict=True):
        if row is not first_format:
            cause = f"its format is {row.name}, but that of {paths[0].name} is {first_format.name}"
            raise InputError(f"{cause}; open one network at a time", path)
    return first_format, [source for _, sources in found for source in sources]


def _recognise_file(path: Path, reading: Reading) -> tuple[Format, list[Source]]:
    file = Source(path, reading)
    members = file.members()
    formats = {source: format_of(source) for source in ([file] if members is None else members)}
    # An archive's read-me and the like are passed over.
    for row in FORMATS:
        if sources := [source for source in formats if formats[source] is row]:
            return row, sources
    if members is None and not file.head.strip():
        raise file.error("the file is empty")
    what = "this is not a network" if members is None else "the archive holds no network"
    raise file.error(f"{what} in a known format ({', '.join(row.name for row in FORMATS)})")

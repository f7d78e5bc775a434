"""The one table of formats. The first row that recognises a file reads it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bspgui.core.arc_table import ArcTable
from bspgui.core.formats import delimited, dimacs, raith, tiger
from bspgui.core.formats.source import Source

Reader = Callable[[Sequence[Source]], ArcTable]


class Format(NamedTuple):
    name: str
    recognises: Callable[[Source], bool]  # by content; it accepts the format's companion files too
    read: Reader
    patterns: tuple[str, ...]  # usual file names, for file dialogs only
    takes_undirected: bool = True  # False if the format itself says which arcs go both ways


def one_file(read: Callable[[Source], ArcTable]) -> Reader:
    def read_only_source(sources: Sequence[Source]) -> ArcTable:
        if len(sources) > 1:
            raise sources[1].error(f"a second network, after {sources[0].name}; open one at a time")
        return read(sources[0])

    return read_only_source


FORMATS = (
    Format("DIMACS", dimacs.recognises, dimacs.read, ("*.gr", "*.co")),
    Format("Raith", raith.recognises, one_file(raith.read), ()),
    Format("TIGER", tiger.recognises, one_file(tiger.read), ("*.tmp",), takes_undirected=False),
    # Last, since much else could pass for a table.
    Format("CSV", delimited.recognises, delimited.read, ("*.csv", "*.tsv", "*.txt")),
)

ARCHIVE_PATTERNS = ("*.gz", "*.bz2", "*.xz", "*.zip", "*.tar", "*.tgz")


def format_of(source: Source) -> Format | None:
    return next((row for row in FORMATS if row.recognises(source)), None)

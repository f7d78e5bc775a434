"""Rows of text cells, from whatever format, as a table with named columns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs import limits
from bspgui.core.arcs.options import AmbiguousInput, ReadOptions
from bspgui.core.arcs.table import Column
from bspgui.core.base.arrays import Array, Integers
from bspgui.core.formats.files.source import Source
from bspgui.core.roads import column_names
from bspgui.core.roads.columns import quoted
from bspgui.core.roads.written_numbers import NAME_THE_MARK, WrittenColumn, is_number

SAMPLE_ROWS = 60
_BATCH_CELLS = 4_000
_LEAST_MATRIX_ROWS = 3


class Row(NamedTuple):
    line: int
    cells: list[str]  # stripped


class Batch(NamedTuple):
    columns: list[tuple[str, ...]]
    lines: Integers


@dataclass
class Table:
    """Its rows can be gone through once. A format that knows its own header makes one directly."""

    source: Source
    names: list[str]
    rows: Iterable[Row]
    header_line: int | None = None  # None: the file names no columns
    decimal_mark: str | None = None  # if the format fixes it
    usual_mark: str | None = None  # for 1.234 where no other number in the file shows the decimal mark
    usual_mark_is_sure: bool = True  # if not, using it is worth a notice
    advice_on_marks: str = NAME_THE_MARK

    def batches(self) -> Iterator[Batch]:
        """Short rows are filled up with empty cells."""
        width, rows, count = len(self.names), iter(self.rows), 0
        while batch := list(islice(rows, _BATCH_CELLS // width)):
            self.source.reading.check_cancelled()
            count += len(batch)
            if count > limits.MAX_ARCS:
                limits.check_size(0, count, self.source.label, batch[-1].line)
            cells = [row.cells if len(row.cells) == width else self.fitted(row) for row in batch]
            yield Batch(list(zip(*cells, strict=True)), np.array([row.line for row in batch]))

    def number_column(self, index: int) -> WrittenColumn:
        mark = self.decimal_mark or self.source.reading.options.decimal_mark
        return WrittenColumn(self.names[index], self.source.label, mark)

    def finish_columns(self, columns: Sequence[WrittenColumn], lines: Array) -> dict[str, Column]:
        """Settle numbers such as 1,234 by the decimal mark that the other columns show."""
        shown = {column.mark for column in columns if column.mark and not column.is_text}
        finished = {}
        for column in columns:
            mark = next(iter(shown)) if len(shown) == 1 else None
            if not shown and not column.has_undecided(","):
                mark = self.usual_mark
                if mark and column.first_undecided and not column.is_text and not self.usual_mark_is_sure:
                    self.source.reading.notices.append(
                        f"{column.first_undecided[0]} in {column.name} is read as a decimal fraction; "
                        f"if the point groups thousands, {self.advice_on_marks}."
                    )
            finished[column.name] = column.finish(lines, mark, self.advice_on_marks)
        return finished

    def fitted(self, row: Row) -> list[str]:
        width = len(self.names)
        if extra := next(filter(None, row.cells[width:]), None):
            cause = f"the row has more cells than the table's {width} columns: {quoted(extra)} is left over"
            raise self.source.error(f"{cause}; a cell that holds the separator needs quotes", row.line)
        return row.cells[:width] + [""] * (width - len(row.cells))


def find_table(source: Source, rows: Iterable[Row]) -> Table:
    """Pass over titles, comments and empty rows, and find the header if there is one."""
    options = source.reading.options
    filled = (row for row in rows if any(row.cells))
    sample = list(islice(filled, SAMPLE_ROWS))
    if options.ends is None:
        _refuse_matrix(source, [row for row in sample if not _is_comment(row)])
    named = (index for index, row in enumerate(sample) if is_known_header(row.cells, options))
    start = None if options.header is False else next(named, None)
    has_header = start is not None
    if start is None:
        start = _first_full_row(source, sample)
        has_header = _is_header(source, sample[start]) if options.header is None else options.header
    first = sample[start]
    limits.check_columns(len(first.cells), source.label, first.line)
    for row in sample[:start]:
        if (
            not _is_comment(row)
            and _filled_count(row) >= _filled_count(first)
            and _has_numbers(row.cells[2:])
        ):
            raise source.error(f"this row of data comes before the header on line {first.line}", row.line)

    body = (row for row in chain(sample[start + has_header :], filled) if not _is_comment(row))
    if has_header:
        names = [first.cells[0].removeprefix("# "), *first.cells[1:]]
        return Table(source, column_names.distinct(names), body, first.line)
    return Table(source, column_names.distinct([""] * len(first.cells)), body)


def is_known_header(cells: Sequence[str], options: ReadOptions) -> bool:
    """Whether the cells name an arc's ends, a node's coordinates or a geometry."""
    ends = list(column_names.ENDS)
    if options.ends is not None and not all(end.isdigit() for end in options.ends):
        ends.append((column_names.key(options.ends[0]), column_names.key(options.ends[1])))
    pair = column_names.find_pair(cells, [*ends, *column_names.AXES])
    if pair is None:
        return column_names.find(cells, column_names.GEOMETRY) is not None and not _has_numbers(cells)
    first = column_names.key(cells[pair[0]])
    if options.header or first.startswith("from"):
        return True
    # Nodes may well be called a and b, or start and end.
    others = [cell for index, cell in enumerate(cells) if cell and index not in pair]
    return not _has_numbers(others) if others else len(first) > 1 or first == "u"


def _refuse_matrix(source: Source, sample: Sequence[Row]) -> None:
    """Read as an edge list, its first two columns of distances would pass for ids."""
    rows = [row.cells for row in sample]
    if len(rows) < _LEAST_MATRIX_ROWS:
        return
    top, labels = rows[0], [cells[0] for cells in rows[1:]]
    are_distinct = len(set(labels)) == len(labels)
    is_labelled = are_distinct and any(top[corner:][: len(labels)] == labels for corner in (0, 1))
    inner = [cells[1:] for cells in rows[1:]]
    bodies = [rows, rows[1:], inner]
    if is_known_header(top, ReadOptions()):
        bodies = [inner] if is_labelled else []
    is_cut = len(sample) >= SAMPLE_ROWS - 2
    for body in bodies:
        width = len(body[0])
        is_square = (width == len(body) or (is_cut and width > len(body))) and width >= _LEAST_MATRIX_ROWS
        if is_square and ((is_labelled and body is inner) or _has_empty_diagonal(body)):
            cause = "this looks like a matrix of costs between all places, not a list of arcs"
            advice = (
                "write a row for each arc, with its two ends and its costs, or name the ends (--ends A,B)"
            )
            raise source.error(f"{cause}; {advice}", sample[0].line)


def _has_empty_diagonal(rows: Sequence[Sequence[str]]) -> bool:
    diagonal = ("".join(cells[index : index + 1]) for index, cells in enumerate(rows))
    return all(cell.strip("0.,") in ("", "-", "NA", "nan", "inf", "Inf") for cell in diagonal)


def _first_full_row(source: Source, sample: Sequence[Row]) -> int:
    widest = max((_filled_count(row) for row in sample if not _is_comment(row)), default=0)
    for index, row in enumerate(sample):
        is_title = _filled_count(row) < widest and not _has_numbers(row.cells) and len(row.cells) < widest
        if not _is_comment(row) and not is_title and _filled_count(row) > 1:
            return index
    raise source.error("no row has the two cells that an arc needs; name the separator (--separator)")


def _is_header(source: Source, row: Row) -> bool:
    if _has_numbers(row.cells):
        return False
    if _filled_count(row) > 2 or column_names.key(row.cells[0]) in column_names.NODE_ID[:3]:
        return True
    cause = "this row may be a header or an arc; say which (--header or --no-header)"
    raise AmbiguousInput(cause, source.label, row.line, "header")


def _has_numbers(cells: Sequence[str]) -> bool:
    return any(map(is_number, cells))


def _filled_count(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_comment(row: Row) -> bool:
    # "#7" may be a node.
    first = row.cells[0]
    return first[:1] == "#" and (first[1:2] in " #" or _filled_count(row) == 1)

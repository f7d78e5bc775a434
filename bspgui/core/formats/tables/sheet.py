"""A table that goes with a network but is none, read whole: further columns, or points."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.table import Column
from bspgui.core.base.arrays import Integers
from bspgui.core.formats.files.source import Source
from bspgui.core.formats.tables import delimited, workbook
from bspgui.core.roads import column_names


class Sheet(NamedTuple):
    label: str
    cells: dict[str, Sequence[str]]  # by column, as written
    columns: dict[str, Column]
    lines: Integers


def read_sheet(source: Source) -> Sheet:
    """Its first row names the columns."""
    # Left to itself, the reader would look for a network's header, and might take a row of data for one.
    # Without ends, it would refuse a square table as a matrix of costs.
    source.reading.options = replace(source.reading.options, header=False, ends=("1", "2"))
    table = workbook.open_tables(source)[0] if workbook.recognises(source) else delimited.open_table(source)
    table.rows = iter(table.rows)
    table.advice_on_marks = "write thousands without a mark, and fractions with a fourth decimal"
    header = next(table.rows)
    table.names, table.header_line = column_names.distinct(header.cells), header.line
    batches = list(table.batches())
    if not batches:
        raise source.error("the table has a header but no rows", table.header_line)
    lines = np.concatenate([batch.lines for batch in batches])
    cells: dict[str, Sequence[str]] = {}
    numbers = [table.number_column(index) for index in range(len(table.names))]
    for index, column in enumerate(numbers):
        cells[column.name] = list(chain.from_iterable(batch.columns[index] for batch in batches))
        column.add(cells[column.name], lines)
    return Sheet(source.label, cells, table.finish_columns(numbers, lines), lines)

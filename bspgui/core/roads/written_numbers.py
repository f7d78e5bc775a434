"""Numbers as people write them: with a decimal point or comma, and perhaps with grouped thousands."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bspgui.core.arcs.options import AmbiguousInput
from bspgui.core.arcs.table import Column
from bspgui.core.base.arrays import Array
from bspgui.core.base.errors import InputError
from bspgui.core.roads import column_names
from bspgui.core.roads.cells import holds_text, rechecked, single_value
from bspgui.core.roads.columns import GrowingArray, NumberColumn, parse_number, quoted

NAME_THE_MARK = "name the decimal mark (--decimal-mark)"

_SIGNS = str.maketrans({"−": "-", "∞": "inf", "’": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_SIGNS |= {0xFEE0 + code: chr(code) for code in b"0123456789+-.,"}  # the full-width forms of East Asia
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\1[0-9]{{3}})*([{mark}][0-9]*)?")
    for mark, other in (".,", ",.")
}
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_UNGROUPED = {".": re.compile(r"[0-9.eE+-]*"), ",": re.compile(r"[0-9,eE+-]*")}
_UNMARKED = re.compile(r"[0-9eE+-]*")


class StoredNumber(str):
    """A number that a file stores as a number: its point is a decimal point, whatever text cells use."""

    def without_mark(self) -> str:
        """1.234 as 1234e-3, which reads the same under either decimal mark."""
        digits, _, exponent = self.lower().partition("e")
        whole, _, fraction = digits.partition(".")
        return f"{whole}{fraction}e{int(exponent[:9] or 0) - len(fraction)}" if fraction else self


def plain(cell: str, mark: str) -> str | None:
    """The cell with a decimal point and no grouping, or None if it is no number under this decimal mark."""
    cell = cell if cell.isascii() else cell.translate(_SIGNS)
    if grouped := _GROUPED[mark].fullmatch(cell):
        cell = cell.replace(grouped[1], "")
    elif ("," if mark == "." else ".") in cell:
        return None
    cell = cell.replace(",", ".")
    return None if parse_number(cell) is None else cell


def is_number(cell: str) -> bool:
    return plain(cell, ".") is not None or plain(cell, ",") is not None


class WrittenColumn:
    """Collects a column whose decimal mark may show only late: 1,234 is held as 1234 until then."""

    def __init__(self, name: str, file: str, mark: str | None) -> None:
        self.name = name
        self.mark = mark
        self.first_undecided: tuple[str, int] | None = None
        self._file = file
        self._is_geometry = column_names.key(name) in column_names.GEOMETRY
        self._numbers = NumberColumn(file, keeps_words=not self._is_geometry)
        self._undecided_rows = {mark: GrowingArray(np.int32) for mark in ".,"}
        self._mixed: InputError | None = None
        self._count = 0

    @cached_property
    def is_text(self) -> bool:
        """Ask only once all cells are in."""
        column = self._numbers.finish(self.name, None)
        return (
            bool(column.problem) if self._is_geometry else not self._mixed and holds_text(self.name, column)
        )

    def has_undecided(self, mark: str) -> bool:
        return len(self._undecided_rows[mark]) > 0

    def add(self, cells: Sequence[str], lines: Array) -> None:
        if StoredNumber in map(type, cells):
            cells = [cell.without_mark() if isinstance(cell, StoredNumber) else cell for cell in cells]
        joined = "".join(cells)
        if self.mark == "," and _UNGROUPED[","].fullmatch(joined):
            cells = [cell.replace(",", ".") if cell.count(",") == 1 else cell for cell in cells]
        elif not (_UNGROUPED["."] if self.mark == "." else _UNMARKED).fullmatch(joined):
            cells = self._plain_cells(cells, lines)
        self._numbers.add_text(cells, lines)
        self._count += len(cells)

    def finish(self, lines: Array, file_mark: str | None, advice: str = NAME_THE_MARK) -> Column:
        """`file_mark` is what the rest of the file shows, for a column that shows nothing itself."""
        column = self._numbers.finish(self.name, lines)
        mark = self.mark or file_mark
        problems = [column.problem, self._mixed]
        if mark is None and self.first_undecided is not None:
            cell, line = self.first_undecided
            either = f"{cell.replace(',', '').replace('.', '')} or {cell.replace(',', '.')}"
            cause = f"{self.name} is ambiguous: {quoted(cell)} may be {either}; {advice}"
            # Before any other, since the cells that can be read have no sure value.
            problems = [AmbiguousInput(cause, self._file, line, "decimal_mark")]
        elif mark is not None and self.has_undecided(mark):
            values = column.values.astype(np.float64, copy=False)
            values[self._undecided_rows[mark].finish()] /= 1000
            column = replace(column, values=values)
        first = min(filter(None, reversed(problems)), key=lambda problem: problem.line or 0, default=None)
        return replace(column, problem=first, is_text=self.is_text)

    def _plain_cells(self, cells: Sequence[str], lines: Array) -> list[str]:
        result = []
        undecided: dict[str, list[int]] = {".": [], ",": []}
        for row, cell in enumerate(cells):
            if self.mark is None and _EITHER_WAY.fullmatch(cell):
                self.first_undecided = self.first_undecided or (cell, int(lines[row]))
                undecided[cell[-4]].append(self._count + row)
                result.append(cell[:-4] + cell[-3:])
            else:
                result.append(self._plain_cell(cell, lines[row]) or cell)
        for mark, rows in undecided.items():
            self._undecided_rows[mark].extend(np.array(rows, np.int32))
        return result

    def _plain_cell(self, cell: str, line: int) -> str | None:
        if not cell or cell[0].isalpha():
            return None
        if self.mark is None:
            with_point, with_comma = plain(cell, "."), plain(cell, ",")
            if (with_point is None) != (with_comma is None):
                self.mark = "." if with_point else ","
            return with_point or with_comma
        number = plain(cell, self.mark)
        if number is None and self._mixed is None and is_number(cell):
            cause = f"{self.name} has the decimal mark '{self.mark}', which {quoted(cell)} does not fit"
            self._mixed = InputError(cause, self._file, int(line))
        return number


def column_of_words(
    name: str, words: Sequence[str], which: Array, file: str, lines: Array, decimal_mark: str | None = None
) -> Column:
    """Row i holds words[which[i]]. Text may hold numbers, and each different word is read once."""
    first_lines = np.zeros(len(words), np.int64)
    first_lines[which[::-1]] = lines[::-1]
    written = WrittenColumn(name, file, None)
    written.add(list(map(single_value, words)), first_lines)
    once = written.finish(first_lines, decimal_mark if written.has_undecided(",") else ".")
    texts = once.texts and once.texts._replace(codes=once.texts.codes[which])
    column = rechecked(name, replace(once, values=once.values[which], lines=lines, texts=texts))
    return column if column.texts is None else replace(column, is_text=holds_text(name, column))

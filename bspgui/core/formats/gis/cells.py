"""The columns of a layer, and the numbers in them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy

from bspgui.core.arcs.options import AmbiguousInput
from bspgui.core.arcs.table import NUMBER, Column
from bspgui.core.base.errors import InputError
from bspgui.core.roads.columns import parse_number, quoted

Numbers = list[int | float | None]  # None for an empty cell


class Cells(dict[str, Sequence[str]]):
    """As written. A table gives its `columns` too, since only its reader knows its decimal mark."""

    def __init__(
        self,
        cells: Mapping[str, Sequence[str]],
        file: str | None = None,
        columns: Mapping[str, Column] | None = None,
    ) -> None:
        super().__init__(cells)
        self._file, self._columns = file, columns or {}

    def numbers(self, name: str) -> Numbers:
        """Refuses a column with any other word."""
        cells, column = self[name], self._columns.get(name)
        if column is None:
            parsed = {cell: parse_number(cell.strip()) for cell in set(cells)}
            numbers = list(map(parsed.get, cells))
        else:
            numbers = _numbers_of(column)
        for row, (cell, number) in enumerate(zip(cells, numbers, strict=True)):
            if number is None and cell.strip():
                cause = f"{name} of feature {row + 1} is not a number: {quoted(cell)}"
                raise column.error_at(row, cause) if column else InputError(cause, self._file)
        return numbers

    def numeric(self) -> dict[str, Numbers]:
        """The columns of numbers, but for those that are wholly empty."""
        found = {}
        for name in filter(lambda name: any(self[name]), self):
            with suppress(InputError):
                found[name] = self.numbers(name)
        return found


def _numbers_of(column: Column) -> Numbers:
    if column.problem and (column.texts is None or isinstance(column.problem, AmbiguousInput)):
        raise copy(column.problem)
    values = column.values.astype(object)
    if column.texts is not None:
        values[column.texts.codes != NUMBER] = None
    return list(values)

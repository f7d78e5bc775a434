"""New values on chosen arcs."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bspgui.core.arcs.alterations import NewValues
from bspgui.core.arcs.table import ArcTable, Column, Texts
from bspgui.core.base.arrays import Mask
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted, listed
from bspgui.core.network.edits import arc_positions, arcs_now
from bspgui.core.network.formulas.columns import Columns, find_name
from bspgui.core.roads.cells import picked, rechecked


def with_new_values(table: ArcTable, change: NewValues, formulas: Mapping[str, str]) -> ArcTable:
    """Every new value is worked out from the old ones. `formulas` are the user's own costs."""
    reader, chosen = Columns(table, formulas), np.zeros(len(table.tail), bool)
    if isinstance(change.arcs, str):
        chosen = reader.where(change.arcs, chosen)
    elif change.ends:
        found = [arcs_now(table, *each) for each in zip(change.arcs, change.ends, strict=True)]
        chosen[[arc for arcs in found for arc in arcs]] = True
        if lost := found.count([]):
            reader.notices.append(f"The network no longer has {counted(lost, 'arc')} that a scheme changes.")
    else:
        chosen[arc_positions(change.arcs, len(chosen))] = True
    if not change.formulas:
        raise InputError("name a column and its new value, as in time=0")
    columns, names = dict(table.columns), []
    for wanted, formula in change.formulas:
        names.append(name := _column_named(table, wanted, formulas))
        old = table.columns[name]
        new = (
            _words(formula, len(chosen)) if old.is_text else _numbers(table, formulas, name, formula, chosen)
        )
        columns[name] = picked(chosen, old, new) if old.is_text else rechecked(name, picked(chosen, old, new))
    if count := np.count_nonzero(chosen):
        notice = f"Changed as asked: {listed(names)} on {counted(int(count), 'arc')}."
    else:
        notice = f"No arc is chosen by {change.arcs}, so none is changed."
    changed = chosen if table.has_new_values is None else chosen | table.has_new_values
    notices = [*table.notices, *reader.notices, notice]
    return replace(table, columns=columns, has_new_values=changed, notices=notices)


def _column_named(table: ArcTable, wanted: str, formulas: Mapping[str, str]) -> str:
    if (name := find_name(wanted, table.columns)) is not None:
        return name
    if find_name(wanted, formulas):
        raise InputError(f"{wanted} is a formula; change the columns that it uses")
    raise InputError(f"no column '{wanted}' to change; choose from: {', '.join(table.columns)}")


def _words(text: str, count: int) -> Column:
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    words = np.array([text[1:-1] if is_quoted else text], object)
    return Column(np.zeros(count, np.int64), texts=Texts(np.zeros(count, np.int32), words))


def _numbers(table: ArcTable, formulas: Mapping[str, str], name: str, formula: str, chosen: Mask) -> Column:
    new, old = Columns(table, {**formulas, name: formula}).cost(name, ~chosen), table.columns[name]
    values = new.values
    if (
        old.values.dtype.kind == "i"
        and (values[chosen] % 1 == 0).all()
        and values[chosen].max(initial=0) < 2**53
    ):
        values = np.where(chosen, values, 0).astype(np.int64)
    if old.shares is None:
        return Column(values)
    # The value is that of a whole line, of which the arc still bears its part.
    parts = np.divide(old.shares, old.values, out=np.ones(len(values)), where=old.values != 0)
    return Column(values, shares=values * parts)

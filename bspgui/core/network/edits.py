"""What a user has changed about a network. It is plain data, so that it can be undone and stored."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from bspgui.core.arcs.alterations import Alteration, ArcEnds, Join
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Mask
from bspgui.core.base.errors import InputError
from bspgui.core.network.formulas.columns import Columns


@dataclass(frozen=True)
class Edits:
    formulas: Mapping[str, str] = field(default_factory=dict)  # by name, whether chosen as costs or not
    units: Mapping[str, str] = field(default_factory=dict)  # by column; "" says that it has none
    closed_arcs: tuple[int, ...] = ()  # arc positions
    conditions: tuple[str, ...] = ()  # each closes the arcs for which it holds

    def closing(self, arcs: str | Iterable[int] | int, arc_count: int) -> "Edits":
        if isinstance(arcs, str):
            return replace(self, conditions=tuple(dict.fromkeys([*self.conditions, arcs])))
        return replace(self, closed_arcs=tuple(sorted({*self.closed_arcs, *arc_positions(arcs, arc_count)})))

    def closed(self, columns: Columns) -> Mask:
        closed = np.zeros(len(columns.table.tail), bool)
        closed[arc_positions(self.closed_arcs, len(closed))] = True
        for condition in self.conditions:
            holds = columns.where(condition, closed)
            if not holds.any():
                columns.notices.append(f"No arc meets the condition {condition}, so it closes none.")
            closed |= holds
        return closed


@dataclass(frozen=True)
class Variant:
    """What the user has made of the table that was read."""

    costs: tuple[str, ...]  # names
    edits: Edits = field(default_factory=Edits)
    alterations: tuple[Alteration, ...] = ()

    @property
    def base(self) -> "Variant":
        """Without its scheme: the closures, new values and new links."""
        joins = tuple(each for each in self.alterations if isinstance(each, Join))
        return Variant(self.costs, replace(self.edits, closed_arcs=(), conditions=()), joins)

    @property
    def has_scheme(self) -> bool:
        return self != self.base

    def has_the_costs_of(self, other: "Variant") -> bool:
        """Whether an amount of a cost means the same on both."""
        return (self.costs, self.edits.formulas) == (other.costs, other.edits.formulas)


def arc_positions(given: Any, arc_count: int) -> list[int]:
    arcs = np.asarray(list(given) if isinstance(given, Iterable) else [given], object)
    if len(arcs) == arc_count and all(isinstance(each, bool | np.bool_) for each in arcs):
        return np.flatnonzero(arcs).tolist()
    for arc in arcs:
        if isinstance(arc, bool) or not isinstance(arc, int | np.integer) or not 0 <= arc < arc_count:
            raise InputError(
                f"no arc {arc}: arcs are counted from 0 to {arc_count - 1:,}, in the file's order"
            )
    return list(map(int, arcs))


def arc_ends(table: ArcTable, arc: int) -> ArcEnds:
    return str(table.ids[table.tail.item(arc)]), str(table.ids[table.head.item(arc)])


def arcs_now(table: ArcTable, arc: int, ends: ArcEnds) -> list[int]:
    if arc < len(table.tail) and arc_ends(table, arc) == ends:
        return [arc]
    tail, head = map(table.ids.find, ends)
    if tail is None or head is None:
        return []
    return np.flatnonzero((table.tail == tail) & (table.head == head)).tolist() or _along_a_way(
        table, tail, head
    )


def _along_a_way(table: ArcTable, tail: int, head: int) -> list[int]:
    """The pieces of an extract's arc that a new junction or barrier has cut."""
    if "osm_id" not in table.columns or table.is_reversed is None:
        return []
    way = table.columns["osm_id"].values
    runs = []
    for first in np.flatnonzero(table.tail == tail).tolist():
        arcs = np.flatnonzero((way == way[first]) & (table.is_reversed == table.is_reversed[first]))
        arcs = arcs[arcs <= first][::-1] if table.is_reversed[first] else arcs[arcs >= first]
        runs += [arcs[: last + 1].tolist() for last in np.flatnonzero(table.head[arcs] == head)[:1]]
    return min(runs, key=len, default=[])

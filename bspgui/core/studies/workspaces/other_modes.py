"""A scheme on an extract that is read for another mode of travel, which has other junctions and arcs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bspgui.core.arcs.alterations import NewValues
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Array, Integers
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.network.edits import Variant, arc_ends, arcs_now
from bspgui.core.network.places.space import corners_of
from bspgui.core.solving.variants import with_alterations


def on_the_same_streets(
    variant: Variant, old: ArcTable, new: ArcTable
) -> tuple[Variant, ArcTable, list[str]]:
    """With `new` as that alters it, and a sentence on what it lacks."""
    formulas, before, lost = variant.edits.formulas, old.as_read, 0
    for index, each in enumerate(variant.alterations):
        if isinstance(each, NewValues) and each.ends and not isinstance(each.arcs, str):
            before = with_alterations(before, variant.alterations[:index], formulas)
            pairs = zip(each.arcs, each.ends, strict=True)
            arcs, missing = _along([arc for pair in pairs for arc in arcs_now(before, *pair)], before, new)
            lost += missing
            if arcs:  # else it stays as it is, for the way back
                each = replace(each, arcs=arcs, ends=tuple(arc_ends(new, arc) for arc in arcs))
        try:
            new = with_alterations(new, (*new.alterations, each), formulas)
        except InputError:
            if not isinstance(each, NewValues):
                raise
            cause = f"the scheme sets {each}, which would not fit; put it aside with New in the Town tab"
            raise InputError(cause) from None
    old = with_alterations(old, variant.alterations, formulas)
    closed, missing = _along(variant.edits.closed_arcs, old, new)
    edits, lost = replace(variant.edits, closed_arcs=closed), lost + missing
    notes = [f"Closed or changed, but no way for this mode: {counted(lost, 'arc')}."] if lost else []
    return replace(variant, edits=edits, alterations=new.alterations), new, notes


def _along(arcs: Sequence[int], old: ArcTable, new: ArcTable) -> tuple[tuple[int, ...], int]:
    """The new arcs that share a step between two points with these, and how many of these share none."""
    if not arcs:
        return (), 0
    (own, owner), (other, arc) = _steps(old, np.array(arcs)), _steps(new, np.arange(len(new.tail)))
    near = np.flatnonzero(np.isin(other[:, 0], own[:, 0]))
    step = np.unique(np.vstack([own, other[near]]), axis=0, return_inverse=True)[1]
    ours, theirs = step[: len(own)], step[len(own) :]
    found = np.unique(arc[near[np.isin(theirs, ours)]])
    return tuple(found.tolist()), len(arcs) - len(np.unique(owner[np.isin(ours, theirs)]))


def _steps(table: ArcTable, arcs: Integers) -> tuple[Array, Integers]:
    """Rows of two points, and the index in `arcs` of each."""
    assert table.coordinates is not None
    corners, owners = corners_of(table, table.coordinates, arcs)
    is_step = np.diff(owners) == 0
    return np.hstack([corners[:-1], corners[1:]])[is_step], owners[1:][is_step]

"""Carrying a question over to a network that has changed since it was asked."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bspgui.core.arcs.alterations import ArcEnds
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.network.edits import arc_ends, arcs_now
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.space import in_space
from bspgui.core.solving.question import Question, Trip, Waypoint


def closed_ends(question: Question, table: ArcTable) -> tuple[ArcEnds, ...]:
    """Of each arc that is closed by its position."""
    return tuple(arc_ends(table, arc) for arc in question.variant.edits.closed_arcs)


def carried_over(question: Question, ends: Sequence[ArcEnds], table: ArcTable) -> tuple[Question, list[str]]:
    """For a table that may not be the one that was asked, with a sentence on each kind of loss.

    `ends` are the `closed_ends` of the earlier network.
    """
    trip, variant, losses = question.trip, question.variant, []
    if lost := [stop for stop in trip.waypoints if not stop.point and table.ids.find(stop.id) is None]:
        names = ", ".join(f"{stop.id} ({stop.name})" if stop.name else stop.id for stop in lost)
        losses.append(f"The network no longer has the {'nodes' if len(lost) > 1 else 'node'} {names}.")
    if astray := [stop for stop in trip.waypoints if stop.point and not _is_on_the_map(table, stop.point)]:
        losses.append(f"The network's coordinates no longer fit {'; '.join(map(str, astray))}.")
    if lost := lost + astray:
        source, target = (None if end in lost else end for end in (trip.source, trip.target))
        via, more = (tuple(each for each in row if each not in lost) for row in (trip.via, trip.more_targets))
        trip = Trip(source, target, via, more)
    found = [arcs_now(table, *closed) for closed in zip(variant.edits.closed_arcs, ends, strict=True)]
    if count := found.count([]):
        tail, head = ends[found.index([])]
        losses.append(f"The network no longer has {counted(count, 'closed arc')}, such as {tail} → {head}.")
    edits = replace(variant.edits, closed_arcs=tuple(sorted({arc for arcs in found for arc in arcs})))
    return replace(question, variant=replace(variant, edits=edits), trip=trip), losses


def with_lost_nodes_as_points(trip: Trip, old: ArcTable, new: ArcTable) -> Trip:
    """Where a node is gone, its place finds the nearest road. The id of a link's node may go to another."""

    def kept(stop: Waypoint) -> Waypoint:
        node = old.ids.find(stop.id)
        if stop.point or node is None or old.coordinates is None or new.coordinates is None:
            return stop
        now, is_of_the_file = new.ids.find(stop.id), node < len(old.as_read.ids)
        if now is not None and (
            is_of_the_file or np.array_equal(old.coordinates[node], new.coordinates[now])
        ):
            return stop
        return Waypoint.of(Point(*old.coordinates[node]), stop.name)

    source, target = (end and kept(end) for end in (trip.source, trip.target))
    via, more = (tuple(map(kept, row)) for row in (trip.via, trip.more_targets))
    return Trip(source, target, via, more)


def _is_on_the_map(table: ArcTable, point: Point) -> bool:
    try:
        return not np.isnan(in_space(table, np.array([[point.x, point.y]]), point.crs)).any()
    except InputError:
        return False

"""Where distances are measured: on the globe in metres, or else in the plane of the coordinates.

On the globe, the nearest in a straight line is also the nearest on the ground. Arrays have a row an axis.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.crs import DEGREES, crs_of, transform
from bspgui.core.arcs.shapes import EARTH_RADIUS
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.base.errors import InputError
from bspgui.core.base.ranges import offsets, ranges
from bspgui.core.network.per_table import file_label, once_a_table

_LARGEST = 1e150  # whose square is still a number
_SAMPLE_ARCS = 10_000


class Cut(NamedTuple):
    """A route takes one of its arcs only between two shares of its length."""

    step: int  # the arc's index in the route
    start: float
    stop: float


def in_space(table: ArcTable, points: Floats, crs: str | None = None) -> Floats:
    """Of rows of x and y, in the table's own system unless `crs` names one. NaN for what is no point."""
    if table.coordinates is None or not len(table.ids):
        raise InputError("this network has no coordinates, so name a node by its id", file_label(table))
    own = crs_of(table)
    if own is None and crs not in (None, table.crs):
        cause = "the network's coordinate system is unknown, so a point must be in its own; name it (--crs)"
        raise InputError(cause, file_label(table))
    if own is None:
        return np.ascontiguousarray(np.where(abs(points) < _LARGEST, points, np.nan).T)
    degrees = transform(points, crs or own, DEGREES)
    longitude, latitude = np.radians(np.where(abs(degrees) <= (360, 90), degrees, np.nan).T, order="C")
    across = EARTH_RADIUS * np.cos(latitude)
    return np.array([across * np.cos(longitude), across * np.sin(longitude), EARTH_RADIUS * np.sin(latitude)])


@once_a_table
def nodes_in_space(table: ArcTable) -> Floats:
    return in_space(table, np.empty((0, 2)) if table.coordinates is None else table.coordinates)


def on_the_ground(table: ArcTable, gaps: Array) -> Floats:
    """From distances in space."""
    if crs_of(table) is None:
        return gaps
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(gaps / (2 * EARTH_RADIUS), 1))


def lengths_of(steps: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->j", steps, steps))


def steps_between(table: ArcTable, starts: Floats, ends: Floats) -> Floats:
    """Of rows of x and y. Degrees go the short way round the globe."""
    steps = ends - starts
    if table.geographic:
        steps[:, 0] -= 360 * np.rint(steps[:, 0] / 360)
    return steps


@once_a_table
def typical_arc(table: ArcTable) -> float:
    nodes, step = nodes_in_space(table), len(table.tail) // _SAMPLE_ARCS + 1
    lengths = lengths_of(nodes[:, table.tail[::step]] - nodes[:, table.head[::step]])
    return float(np.median(lengths)) if len(lengths) else 0.0


def arc_line(table: ArcTable, arc: int, start: float = 0.0, stop: float = 1.0) -> Floats:
    """Rows of x and y: the corners of an arc between two shares of its length."""
    assert table.coordinates is not None
    corners = table.coordinates[[table.tail[arc], table.head[arc]]].astype(np.float64)
    if table.shapes is not None:
        bends = table.shapes.points[table.shapes.first_point[arc] : table.shapes.first_point[arc + 1]]
        corners = np.vstack([corners[0], bends, corners[1]])
    if (start, stop) == (0, 1):
        return corners
    along = np.append(0, lengths_of(np.diff(in_space(table, corners))).cumsum())
    cuts = np.array([start, stop]) * along[-1]
    segment = np.minimum(along.searchsorted(cuts, "right"), len(along) - 1) - 1
    shares = (cuts - along[segment]) / np.maximum(np.diff(along)[segment], np.finfo(float).tiny)
    steps = steps_between(table, corners[segment], corners[segment + 1])
    first, last = corners[segment] + shares[:, None] * steps
    return np.vstack(
        [first, corners[(cuts[0] < along) & (along < cuts[1])], corners[-1] if stop == 1 else last]
    )


def corners_of(table: ArcTable, nodes: Floats, arcs: Integers) -> tuple[Floats, Integers]:
    """Each arc's ends and bends in turn, with its index in `arcs`. The nodes lie at `nodes`."""
    corners = np.stack([nodes[table.tail[arcs]], nodes[table.head[arcs]]], axis=1).reshape(-1, 2)
    owners = np.repeat(np.arange(len(arcs)), 2)
    if table.shapes is None:
        return corners, owners
    bent, bends = ranges(table.shapes.first_point[arcs], table.shapes.first_point[arcs + 1])
    inside = 2 * bent + 1
    return np.insert(corners, inside, table.shapes.points[bends], axis=0), np.insert(owners, inside, bent)


def line_along(table: ArcTable, arcs: Indices, cuts: Sequence[Cut] = ()) -> tuple[Floats, Integers]:
    """The corners of a route that has an arc, and among them where each arc begins and the last ends."""
    assert table.coordinates is not None
    corners = table.coordinates[np.append(table.tail[arcs[0]], table.head[arcs])].astype(np.float64)
    limits = np.arange(len(corners))
    if table.shapes is not None:
        first, stop = table.shapes.first_point[arcs], table.shapes.first_point[arcs + 1]
        owners, bends = ranges(first, stop)
        corners = np.insert(corners, owners + 1, table.shapes.points[bends], axis=0)
        limits += offsets(stop - first)
    for step, start, end in cuts:
        part = arc_line(table, arcs.item(step), start, end)
        before, after = corners[: limits[step]], corners[limits[step + 1] + 1 :]
        corners = np.vstack([before, part, after])
        limits[step + 1 :] += len(before) + len(part) - 1 - limits[step + 1]
    return corners, limits

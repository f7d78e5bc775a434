"""What every reader and generator returns: arcs with all their columns, before its costs are chosen."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.alterations import Alteration
from bspgui.core.arcs.node_ids import NodeIds
from bspgui.core.arcs.options import ReadOptions
from bspgui.core.base.arrays import Array, Floats, Indices, Integers, Mask
from bspgui.core.base.errors import InputError

HOPS = "hops"  # the cost that every table has: 1 an arc


NUMBER = -1  # the code of a cell that holds a number


class Texts(NamedTuple):
    """The cells of a column that are no numbers: arc i has words[codes[i]]. An empty cell is the word ""."""

    codes: Indices  # NUMBER where the cell is one
    words: Array  # distinct text


@dataclass(frozen=True)
class Column:
    """One number an arc: int64 if the file's numbers are all whole, else float64. Infinity closes an arc.

    A reader never refuses a file over a column, since it may go unused. It records the first unreadable
    cell as `problem`, which is raised if the column is chosen as a cost.
    """

    values: Array
    file: str | None = None
    lines: Array | None = None  # each arc's line in that file
    problem: InputError | None = None
    is_text: bool = False  # not offered as a cost; `problem` says why to whoever asks for it by name
    texts: Texts | None = None  # None: every cell is a number. Where one is not, `values` holds 0
    unit: str | None = None  # only if the format states it: m, km, ft, mi, s, min or h
    # Where `values` repeats a cut line's value on each of its stretches: their shares of it, by length.
    shares: Array | None = None
    at_turns: Floats | None = None  # what each of the table's `turns` adds to the arc that it leads into

    def as_cost(self) -> "Column":
        return self if self.shares is None else replace(self, values=self.shares, shares=None)

    def error_at(self, arc: int, cause: str) -> InputError:
        if self.lines is None:
            return InputError(f"arc {arc}: {cause}", self.file)
        return InputError(cause, self.file, int(self.lines[arc]))


class Shapes(NamedTuple):
    """Where arcs bend: between its ends, arc i passes points[first_point[i] : first_point[i + 1]]."""

    first_point: Integers
    points: Floats


class Heights(NamedTuple):
    """In metres, as the network's own file gives them; NaN where it does not."""

    nodes: Floats
    bends: Floats | None = None  # one for each point of the table's shapes


class Places(NamedTuple):
    """Named points beside the network, such as schools and stations."""

    names: Array  # text
    points: Floats  # (places, 2), in the system of the table's coordinates


class Features(NamedTuple):
    """Lines or areas. Feature i has lines first_line[i] : first_line[i + 1], each with both its ends."""

    first_line: Integers
    lines: Shapes  # an area's outline runs anticlockwise, and its holes clockwise
    boxes: Floats  # (features, 4): west, south, east and north


class Scenery(NamedTuple):
    """What only maps need, in the system of the table's coordinates."""

    water: Features
    parks: Features
    buildings: Features
    streams: Features  # lines, shores among them
    railways: Features  # lines


OVERLAY_SHADES = 6


class RasterOverlay(NamedTuple):
    name: str
    span: tuple[float, float] | None  # the values of the lightest and the darkest shade
    shades: Array  # uint8, in rows from the north; OVERLAY_SHADES where there is no value
    bounds: Floats  # two corners


class PolygonOverlay(NamedTuple):
    name: str
    span: tuple[float, float] | None  # None: they have no values, and one shade
    by_shade: tuple[Features, ...]


class PointOverlay(NamedTuple):
    name: str
    points: Floats


Overlay = RasterOverlay | PolygonOverlay | PointOverlay


class Origin(NamedTuple):
    """What it takes to read a table again."""

    format: str
    files: tuple[Path, ...]  # as the user named them, but absolute
    options: ReadOptions


class Recipe(NamedTuple):
    """What it takes to generate a table again."""

    generator: str
    parameters: dict[str, bool | int | float]


@dataclass(frozen=True)
class ArcTable:
    """Arcs in the file's order; an index in that order is an arc position. Nodes are indices of `ids`."""

    name: str
    ids: NodeIds
    tail: Indices
    head: Indices
    columns: dict[str, Column]
    default_costs: tuple[str, ...] | None = None  # None: the first two columns
    budgets: dict[str, int] = field(default_factory=dict)  # that the file itself sets, by column
    default_cost_notices: tuple[str, ...] = ()  # true only while the user has not chosen the costs
    coordinates: Floats | None = None  # (nodes, 2), x then y, all finite
    geographic: bool = False  # the coordinates are longitude and latitude in degrees
    crs: str | None = None  # their system, in words that pyproj knows, if it is stated
    shapes: Shapes | None = None
    heights: Heights | None = None
    height_profiles: Shapes | None = None  # each arc's (metres from its tail, height), with both ends
    turn_bans: tuple[tuple[int, ...], ...] = ()  # runs of two or more arcs that no route may take in a row
    turns: Indices | None = None  # (turns, 2), in rising order: the pairs of arcs that add to some column
    local_arcs: Indices | None = None  # the positions of those that serve only to start or end a trip
    street_names: Array | None = None  # text, one an arc
    places: Places | None = None
    scenery: Scenery | None = None
    prominence: Array | None = None  # uint8, one an arc: 0 side street, 1 arterial, 2 motorway
    zones: Mask | None = None  # nodes that may start or end a route but never lie inside one
    artificial: Mask | None = None  # arcs that only keep the network connected; maps leave them out
    is_reversed: Mask | None = None  # arcs that run against the row or way that they are from
    unheeded_direction: str | None = None  # a column that looks like one of directions, to ask about
    credit: str = ""  # whom a map of this network must name
    files: tuple[Path, ...] = ()  # all that were read, companions included
    origin: Origin | None = None  # None: it was not read from files
    recipe: Recipe | None = None  # None: it was not generated
    notices: list[str] = field(default_factory=list)  # what was left out or assumed, a sentence each
    alterations: tuple[Alteration, ...] = ()  # in the order in which they were made
    unaltered: "ArcTable | None" = None  # None: there are none
    overlays: tuple[Overlay, ...] = ()  # the layers that were joined
    cut_from: Integers | None = None  # the arc of which a new link has left this one a piece, or else itself
    cut_spans: Floats | None = None  # where each starts and stops, as shares of its `uncut_arcs`
    has_new_values: Mask | None = None  # the arcs that a scheme has changed

    @property
    def as_read(self) -> "ArcTable":
        return self.unaltered or self

    @property
    def scheme_arcs(self) -> Integers:
        """The new links, and the arcs with new values."""
        is_link = self.uncut_arcs >= len(self.as_read.tail)
        return np.flatnonzero(is_link if self.has_new_values is None else is_link | self.has_new_values)

    @property
    def uncut_arcs(self) -> Integers:
        """The arc that each is a piece of, however many links have cut it."""
        arcs = np.arange(len(self.tail)) if self.cut_from is None else self.cut_from
        while (arcs[arcs] != arcs).any():
            arcs = arcs[arcs]
        return arcs

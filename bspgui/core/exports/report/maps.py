"""A network's ground as SVG, for a report to draw its findings on."""

import math

import numpy as np

from bspgui.core.arcs.crs import crs_of
from bspgui.core.arcs.ruler import Ruler
from bspgui.core.arcs.scenery import visible
from bspgui.core.arcs.table import ArcTable, Features
from bspgui.core.base.arrays import Floats, Integers
from bspgui.core.exports.markup import Markup, joined, tag
from bspgui.core.exports.report.charts import polyline, stroke
from bspgui.core.exports.report.page import MUTED, RULE, WIDTH, drawing
from bspgui.core.network.layout import layout
from bspgui.core.network.network import Network
from bspgui.core.network.per_table import once_a_table
from bspgui.core.network.places.space import corners_of
from bspgui.core.roads.road_kinds import Way, ways

_LAND, _WATER, _PARK, _BUILDING, _RAILWAY = "#fbfaf7", "#d3e5f2", "#e4efda", "#eeebe4", "#bdb9b3"
_ROADS = (("#c3c6cc", 0.9), ("#a7acb6", 1.6), ("#8b93a1", 2.2))  # by prominence
_PATHS = {Way.PATH: ("#c9b08c", 0.7), Way.CYCLEWAY: ("#4fb0ae", 1.1)}
_CLOSED = "#e0202c"
_FEW_CLOSED_ARCS = 8
_MARGIN = 44
_LEAST_HEIGHT, _MOST_HEIGHT = 380, 760
_LONGEST_SCALE = 120
_MOST_METRES_A_PIXEL_FOR_BUILDINGS = 3


@once_a_table
def node_positions(table: ArcTable) -> Floats:
    return layout(table) if table.coordinates is None else table.coordinates


class Map:
    def __init__(self, network: Network, points: Floats) -> None:
        """The points, which are like `node_positions`, fill it."""
        self._network, self._table = network, network.table
        if not np.ptp(points, axis=0).any():
            points = node_positions(self._table)
        low, high = points.min(axis=0), points.max(axis=0)
        self._middle = (low + high) / 2
        aspect = np.array([math.cos(math.radians(self._middle[1])) if self._table.geographic else 1, 1])
        extent = (high - low) * aspect
        scale = 1 / ((extent / (np.array([WIDTH, _MOST_HEIGHT]) - 2 * _MARGIN)).max() or 1)
        self._size = np.array([WIDTH, max(round(extent[1] * scale) + 2 * _MARGIN, _LEAST_HEIGHT)])
        self._stretch = aspect * (scale, -scale)
        self.key: list[tuple[str, str]] = []  # of the ground, once it is drawn

    def to_pixels(self, points: Floats) -> Floats:
        return (points - self._middle) * self._stretch + self._size / 2

    def arcs_path(self, arcs: Integers) -> str:
        """Path data for those in view, with each stretch between two pixels once."""
        corners, owners = corners_of(self._table, node_positions(self._table), arcs)
        pixels = (2 * self.to_pixels(corners)).round() / 2
        starts, ends = pixels[:-1], pixels[1:]
        is_seen = ((np.maximum(starts, ends) >= 0) & (np.minimum(starts, ends) <= self._size)).all(axis=1)
        is_seen &= (np.diff(owners) == 0) & (starts != ends).any(axis=1)
        pairs = np.sort(np.column_stack([starts[is_seen] @ [1, 1j], ends[is_seen] @ [1, 1j]]), axis=1)
        steps = dict.fromkeys(zip(pairs[:, 0].tolist(), np.diff(pairs)[:, 0].tolist(), strict=True))
        return "".join(f"M{start.real:g} {start.imag:g}l{way.real:g} {way.imag:g}" for start, way in steps)

    def drawn(self, description: str, *shapes: Markup) -> Markup:
        width, height = self._size.tolist()
        closed = self.arcs_path(np.flatnonzero(self._network.avoided))
        ground = joined([self._scenery(), self._streets(), stroke(closed, _CLOSED, self._closed_width)])
        if closed:
            self.key.append((_CLOSED, "closed"))
        return drawing(
            height,
            description,
            tag("rect", width=width, height=height, fill=_LAND),
            ground,
            *shapes,
            self._scale(),
            _haloed(self._table.credit, x=width - 8, y=height - 8, text_anchor="end"),
            tag("rect", width=width, height=height, fill="none", stroke=RULE, stroke_width=2),
        )

    @property
    def _closed_width(self) -> int:
        """A few closed arcs must show from under a route that takes a tunnel or a bridge there."""
        return 14 if np.count_nonzero(self._network.avoided) <= _FEW_CLOSED_ARCS else 3

    @property
    def _metres_a_pixel(self) -> float | None:
        if self._table.coordinates is None or crs_of(self._table) is None:
            return None
        beside = self._middle + np.array([1 / self._stretch[0], 0])
        metres = Ruler(self._table).between(self._middle[None], beside[None]).item()
        return metres if 0 < metres < math.inf else None

    def _streets(self) -> Markup:
        table, kinds, lines = self._table, ways(self._table), []
        is_real = np.ones(len(kinds), bool) if table.artificial is None else ~table.artificial
        for way, (colour, width) in _PATHS.items():
            if path := self.arcs_path(np.flatnonzero(is_real & (kinds == way))):
                lines.append(stroke(path, colour, width))
                self.key.append((colour, way.name.lower()))
        prominence = 0 if table.prominence is None else table.prominence
        for level, style in enumerate(_ROADS):
            arcs = np.flatnonzero(is_real & (kinds == Way.ROAD) & (prominence == level))
            lines.append(stroke(self.arcs_path(arcs), *style))
        return joined(lines)

    def _scenery(self) -> Markup:
        if (scenery := self._table.scenery) is None:
            return Markup()
        areas = [(scenery.parks, _PARK), (scenery.water, _WATER)]
        if (self._metres_a_pixel or math.inf) <= _MOST_METRES_A_PIXEL_FOR_BUILDINGS:
            areas.append((scenery.buildings, _BUILDING))
        fills = (tag("path", d=self._outlines(features), fill=colour) for features, colour in areas)
        lines = ((scenery.streams, _WATER), (scenery.railways, _RAILWAY))
        return joined(
            [*fills, *(stroke(self._outlines(features), colour, 1.5) for features, colour in lines)]
        )

    def _outlines(self, features: Features) -> str:
        corners = self._middle + np.array([[-0.5], [0.5]]) * self._size / self._stretch
        first_point, points = visible(features, corners, 1 / abs(self._stretch)).lines
        return polyline(np.insert(self.to_pixels(points), first_point[1:-1], np.nan, axis=0))

    def _scale(self) -> Markup:
        if (metres_a_pixel := self._metres_a_pixel) is None:
            return Markup()
        most = _LONGEST_SCALE * metres_a_pixel
        power = 10.0 ** math.floor(math.log10(most))
        metres = max((step * power for step in (2, 5) if step * power <= most), default=power)
        foot, text = self._size[1] - 12, f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
        bar = stroke(f"M12 {foot}h{metres / metres_a_pixel:.1f}", MUTED, 1.5)
        return joined([bar, _haloed(text, x=12, y=foot - 7)])


def _haloed(text: str, **place: object) -> Markup:
    return tag(
        "text", text, fill=MUTED, stroke=_LAND, stroke_width=4, paint_order="stroke", font_size=12, **place
    )

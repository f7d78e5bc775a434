"""What the town's map draws: a study's marks, the scheme, and a link that is being drawn."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from bspgui.core.base.arrays import Floats, Integers
from bspgui.core.exports.findings import Band, Marks, bands
from bspgui.core.network.places.road_index import roads_of
from bspgui.ui.map.layer import Drawing, Layer, Scene, Swatches
from bspgui.ui.map.strokes import draw_segments, pen
from bspgui.ui.model.geometry import MapGeometry
from bspgui.ui.widgets.right_of_way import give_way
from bspgui.ui.widgets.theme import Colours, faded

_MOST_NAMED = 6
_DOTS_PER_CALL = 128
_LEAST_DOT, _MOST_DOT = 4, 22  # pixels across


class MarksLayer(Layer):
    depth = 14
    in_background = keeps_pace = True

    def __init__(self) -> None:
        super().__init__()
        self.marks: Marks | None = None
        self._bands: list[Band] = []
        self._drawing: Drawing | None = None

    def show_marks(self, marks: Marks | None) -> None:
        self.marks, self._bands, self._drawing = marks, [], None
        if marks and marks.shares is not None:
            self._drawing = partial(_draw_stretches, marks)
        elif marks:
            self._bands = bands(marks)
            self._drawing = partial(_draw_dots if marks.arcs is None else _draw_widths, marks, self._bands)
        self.changed.emit()

    def show_geometry(self, geometry: MapGeometry | None) -> None:
        self.show_marks(None)

    def drawing(self) -> Drawing | None:
        return self._drawing

    def key(self, colours: Colours) -> Swatches | None:
        if (marks := self.marks) is None:
            return None
        if marks.shares is None:
            falling = sorted(self._bands, key=lambda band: -band.strength)
            return Swatches(marks.title, [(_colour(marks, each, colours), each.words) for each in falling])
        if not marks.kinds:
            return Swatches("", [(QColor(colours.reached), marks.title)])
        if len(marks.kinds) > _MOST_NAMED:
            return Swatches("Coloured by the nearest source", [])
        return Swatches(marks.title, list(zip(map(QColor, colours.kinds), marks.kinds, strict=False)))


class ArcsLayer(Layer):
    """Some streets, in bold."""

    in_background = True

    def __init__(self, depth: int, words: str = "") -> None:
        """With words for the legend, they are the scheme's."""
        super().__init__()
        self.depth, self._words = depth, words
        self._drawing: Drawing | None = None

    def show_arcs(self, arcs: Integers | None) -> None:
        self._drawing = partial(self._draw, arcs) if arcs is not None and len(arcs) else None
        self.changed.emit()

    def show_geometry(self, geometry: MapGeometry | None) -> None:
        self.show_arcs(None)

    def drawing(self) -> Drawing | None:
        return self._drawing

    def key(self, colours: Colours) -> Swatches | None:
        return (
            Swatches("", [(_scheme_colour(colours), self._words)]) if self._drawing and self._words else None
        )

    def _draw(self, arcs: Integers, painter: QPainter, scene: Scene) -> None:
        segments, colours = scene.geometry.segments(arcs)[0], scene.colours
        # The scheme is thin, so that the trips that it gains show on either side.
        thin, cased = [pen(_scheme_colour(colours), 2.4)], [pen(colours.land, 6), pen(colours.text, 3)]
        for line in thin if self._words else cased:
            painter.setPen(line)
            draw_segments(painter, scene.viewport, segments)


class SketchLayer(Layer):
    """A line in map units, or a ring if it has one corner."""

    depth = 62

    def __init__(self) -> None:
        super().__init__()
        self._corners: list[Floats] = []

    def show_corners(self, corners: list[Floats]) -> None:
        self._corners = corners
        self.changed.emit()

    def drawing(self) -> Drawing | None:
        return self._draw if self._corners else None

    def drawing_for_print(self) -> None:
        return None

    def _draw(self, painter: QPainter, scene: Scene) -> None:
        points = [scene.viewport.to_position(each) for each in self._corners]
        painter.setPen(pen(_scheme_colour(scene.colours), 3))
        painter.drawPolyline(QPolygonF(points))
        for end in (points[0], points[-1]):
            painter.drawEllipse(end, 7, 7)


def cut_segments(geometry: MapGeometry, arcs: Integers, shares: Floats) -> tuple[Floats, Integers]:
    """As `geometry.segments`, but only between each arc's start and stop."""
    segments, owners = geometry.segments(arcs)
    steps = segments[:, 2:] - segments[:, :2]
    lengths = np.hypot(*steps.T)
    totals = np.bincount(owners, lengths, len(arcs))
    before = lengths.cumsum() - lengths - (totals.cumsum() - totals)[owners]
    along = shares[owners] * totals[owners, None] - before[:, None]
    start, stop = (along / np.maximum(lengths, 1e-300)[:, None]).clip(0, 1).T
    cut = np.hstack([segments[:, :2] + share[:, None] * steps for share in (start, stop)])
    return cut[stop > start], owners[stop > start]


def _scheme_colour(colours: Colours) -> QColor:
    return QColor(colours.ramp_stops[2])


def _colour(marks: Marks, band: Band, colours: Colours) -> QColor:
    if not band.strength:
        return faded(colours.muted, 0.45)
    if not marks.is_change:
        return QColor(colours.grades[round(band.strength * (len(colours.grades) - 1))])
    # Opaque, since the ends of a street's segments overlap.
    full, land = (QColor(each).getRgb() for each in (colours.pinned[band.strength < 0], colours.land))
    share = 0.25 + 0.75 * abs(band.strength)
    return QColor(*(share * np.array(full) + (1 - share) * np.array(land)).round().astype(int).tolist())


def _draw_stretches(marks: Marks, painter: QPainter, scene: Scene) -> None:
    assert marks.arcs is not None and marks.shares is not None
    geometry, viewport, colours = scene
    # A street that is reached whole both ways is drawn once.
    is_whole, road = np.diff(marks.shares)[:, 0] == 1, roads_of(geometry.table).of_arc[marks.arcs]
    whole, parts = np.flatnonzero(is_whole), np.flatnonzero(~is_whole)
    whole = whole[np.unique(road[whole], return_index=True)[1]]
    uncut, of_whole = geometry.segments(marks.arcs[whole])
    cut, of_part = cut_segments(geometry, marks.arcs[parts], marks.shares[parts])
    segments, rows = np.vstack([uncut, cut]), np.append(whole[of_whole], parts[of_part])
    shades = colours.kinds if marks.kinds else (colours.reached,)
    shade = marks.values[rows].astype(int) % len(shades)
    width = float(np.clip(0.9 * (geometry.spacing * viewport.scale) ** 0.4, 1, 4))
    for number, colour in enumerate(shades):
        painter.setPen(pen(colour, width, Qt.PenCapStyle.SquareCap))
        draw_segments(painter, viewport, segments.compress(shade == number, axis=0))


def _draw_widths(marks: Marks, drawn: list[Band], painter: QPainter, scene: Scene) -> None:
    assert marks.arcs is not None
    for band in drawn:
        width = 0.6 + 7.4 * band.strength**2
        cap = Qt.PenCapStyle.RoundCap if width > 2 else Qt.PenCapStyle.SquareCap
        painter.setPen(pen(_colour(marks, band, scene.colours), width, cap))
        draw_segments(painter, scene.viewport, scene.geometry.segments(marks.arcs[band.rows])[0])


def _draw_dots(marks: Marks, drawn: list[Band], painter: QPainter, scene: Scene) -> None:
    assert marks.points is not None
    points, viewport = scene.geometry.from_file(marks.points), scene.viewport
    if not len(placed := points[np.isfinite(points).all(axis=1)]):
        return
    low, high = np.quantile(placed, [0.1, 0.9], axis=0)
    spacing = np.sqrt((high - low).prod() / len(placed)) or np.inf
    size = float(np.clip(1.1 * spacing * viewport.scale, _LEAST_DOT, _MOST_DOT))
    for band in drawn:
        painter.setPen(pen(_colour(marks, band, scene.colours), size if band.strength else 0.4 * size))
        own = points[band.rows]
        pixels = viewport.to_pixels(own[viewport.holds(own)]).tolist()
        for first in range(0, len(pixels), _DOTS_PER_CALL):
            give_way()
            painter.drawPoints(QPolygonF([QPointF(*each) for each in pixels[first : first + _DOTS_PER_CALL]]))

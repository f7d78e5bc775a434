"""The user's own places, with their names where there is room."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from bspgui.core.base.arrays import Floats
from bspgui.core.network.places.point import Point
from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.legend import fitted
from bspgui.ui.map.strokes import pen
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import MapGeometry
from bspgui.ui.widgets.right_of_way import give_way

_MARK = QRectF(-4, -4, 8, 8)
_REACH_PIXELS = 7
_MOST_NAMED = 200  # in view; among more, a name would hide its neighbours
_WIDEST_NAME = 180


class OwnPlacesLayer(Layer):
    depth = 41
    in_background = True

    def __init__(self) -> None:
        super().__init__()
        self._places: Sequence[Point] = ()
        self._points = np.empty((0, 2))

    def show_places(self, places: Sequence[Point]) -> None:
        """They are in the network's own system."""
        if not (places or self._places):
            return
        self._places, self._points = places, np.array([(each.x, each.y) for each in places]).reshape(-1, 2)
        self.changed.emit()

    def place_at(self, position: QPointF, geometry: MapGeometry, viewport: Viewport) -> Point | None:
        pixels = np.hypot(*(geometry.from_file(self._points) - viewport.to_map(position)).T) * viewport.scale
        return self._places[pixels.argmin()] if pixels.min(initial=np.inf) <= _REACH_PIXELS else None

    def drawing(self) -> Drawing | None:
        return partial(_draw, self._places, self._points) if self._places else None


def _draw(places: Sequence[Point], points: Floats, painter: QPainter, scene: Scene) -> None:
    geometry, viewport, colours = scene
    points = geometry.from_file(points)
    (seen,) = viewport.holds(points).nonzero()
    pixels = viewport.to_pixels(points[seen])
    distinct = np.sort(np.unique(pixels // _MARK.width(), axis=0, return_index=True)[1])
    marks = [_MARK.translated(x, y) for x, y in pixels[distinct].tolist()]
    painter.setPen(pen(colours.land, 1.2))
    painter.setBrush(QColor(colours.text))
    for mark in marks:
        give_way()
        painter.drawRoundedRect(mark, 2, 2)
    if len(marks) > _MOST_NAMED:
        return
    metrics, taken = painter.fontMetrics(), list(marks)
    for row, mark in zip(seen[distinct].tolist(), marks, strict=True):
        text = fitted(painter, places[row].name, _WIDEST_NAME)
        box = QRectF(
            mark.right() + 4,
            mark.center().y() - metrics.height() / 2,
            metrics.horizontalAdvance(text),
            metrics.height(),
        )
        if not any(map(box.intersects, taken)):
            taken.append(box)
            start, outline = QPointF(box.left(), box.top() + metrics.ascent()), QPainterPath()
            outline.addText(start, painter.font(), text)
            painter.strokePath(outline, pen(colours.land, 4))
            painter.setPen(QColor(colours.text))
            painter.drawText(start, text)

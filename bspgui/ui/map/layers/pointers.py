"""What points at a place for a moment: the arc chosen in the table, and the sight for the keyboard."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.strokes import draw_segments, pen


class PointersLayer(Layer):
    depth = 55

    def __init__(self) -> None:
        super().__init__()
        self._arc: int | None = None
        self._has_sight = False

    def show_arc(self, arc: int | None) -> None:
        self._arc = arc
        self.changed.emit()

    def show_sight(self, shown: bool) -> None:
        self._has_sight = shown
        self.changed.emit()

    def drawing(self) -> Drawing:
        return self._draw

    def drawing_for_print(self) -> None:
        return None

    def _draw(self, painter: QPainter, scene: Scene) -> None:
        geometry, viewport, colours = scene
        if self._arc is not None:
            segments, _ = geometry.segments(np.array([self._arc]))
            painter.setPen(pen(colours.surface, 3))
            draw_segments(painter, viewport, segments)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for stroke in (pen(colours.land, 5), pen(colours.text, 2)):
                painter.setPen(stroke)
                painter.drawEllipse(viewport.to_position(segments[-1, 2:]), 10, 10)
        if self._has_sight:
            painter.translate(QPointF(viewport.width, viewport.height) / 2)
            for stroke in (pen(colours.land, 5), pen(colours.text, 2)):
                painter.setPen(stroke)
                painter.drawLines([QLineF(-9, 0, 9, 0), QLineF(0, -9, 0, 9)])

"""One route, bold."""

from functools import partial

import numpy as np
from PySide6.QtGui import QPainter

from bspgui.core.arrays import Indices
from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.strokes import draw_line_through, draw_segments, pen
from bspgui.ui.shown_front import ShownFront


class HighlightLayer(Layer):
    depth = 40
    in_background = changes_at_once = True

    def __init__(self, width: float, outlined: bool) -> None:
        super().__init__()
        self._width = width
        self._outlined = outlined
        self._drawing: Drawing | None = None

    def show_route(self, front: ShownFront | None, route: int | None) -> None:
        self._drawing = None
        if front and route is not None:
            self._drawing = partial(self._draw, front.result.arcs(route), front.shade(route))
        self.changed.emit()

    def drawing(self) -> Drawing | None:
        return self._drawing

    def _draw(self, arcs: Indices, shade: int, painter: QPainter, scene: Scene) -> None:
        geometry, viewport, colours = scene
        segments, owners = geometry.segments(arcs)
        artificial = geometry.is_artificial(arcs)[owners]
        painter.setPen(pen(colours.ramp[shade], 1.0))
        draw_segments(painter, viewport, segments[artificial])

        (gaps,) = artificial.nonzero()
        runs = [segments[a:b] for a, b in zip([0, *gaps + 1], [*gaps, len(segments)], strict=True) if a < b]
        lines = [np.vstack([run[:, :2], run[-1, 2:]]) for run in runs]
        casing = pen(colours.text if self._outlined else colours.land, self._width + 3)
        for stroke in (casing, pen(colours.ramp[shade], self._width)):
            painter.setPen(stroke)
            for line in lines:
                draw_line_through(painter, viewport, line)

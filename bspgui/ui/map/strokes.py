"""Drawing many lines from arrays, with no Python object for each."""

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from bspgui.core.arrays import Floats
from bspgui.ui.map.viewport import Viewport

# Qt draws with the GIL held, so each call must be short.
_LINES_PER_CALL = 256
_SEGMENTS_PER_BATCH = 32_768
_CORNERS_PER_RUN = 32


def pen(colour: QColor | str, width: float, cap: Qt.PenCapStyle = Qt.PenCapStyle.RoundCap) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)


def draw_segments(painter: QPainter, viewport: Viewport, segments: Floats) -> None:
    """Square and flat caps are several times faster than round ones."""
    for start in range(0, len(segments), _SEGMENTS_PER_BATCH):
        pixels = viewport.to_pixels(viewport.visible(segments[start : start + _SEGMENTS_PER_BATCH]))
        for first in range(0, len(pixels), _LINES_PER_CALL):
            lines = np.ascontiguousarray(pixels[first : first + _LINES_PER_CALL], np.float64)
            painter.drawLines(shiboken6.wrapInstance(lines.ctypes.data, QLineF), len(lines))  # type: ignore


def draw_line_through(painter: QPainter, viewport: Viewport, points: Floats) -> None:
    """Joined, in short runs: the time to stroke one wide line grows faster than its length."""
    pixels = viewport.to_pixels(points)
    in_new_cell = np.diff(pixels[:-1] // 2, axis=0, prepend=np.inf).any(axis=1)
    corners = [QPointF(x, y) for x, y in pixels[np.append(in_new_cell, True)].tolist()]
    for first in range(0, len(corners) - 1, _CORNERS_PER_RUN):
        painter.drawPolyline(corners[first : first + _CORNERS_PER_RUN + 1])

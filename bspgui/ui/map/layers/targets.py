"""A ring on each further target."""

from functools import partial

from PySide6.QtGui import QColor, QPainter

from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.strokes import pen

_RING_PIXELS = 6


class TargetsLayer(Layer):
    depth = 55

    def __init__(self) -> None:
        super().__init__()
        self._nodes: tuple[int, ...] = ()

    def show_targets(self, nodes: tuple[int, ...]) -> None:
        self._nodes = nodes
        self.changed.emit()

    def drawing(self) -> Drawing:
        return partial(_draw_rings, self._nodes)


def _draw_rings(nodes: tuple[int, ...], painter: QPainter, scene: Scene) -> None:
    painter.setPen(pen(scene.colours.target, 3))
    painter.setBrush(QColor(scene.colours.land))
    for node in nodes:
        painter.drawEllipse(
            scene.viewport.to_position(scene.geometry.nodes[node]), _RING_PIXELS, _RING_PIXELS
        )

"""Where a map's routes, pins, badges, legend and buttons lie, for names to keep off."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QColor, QImage, QPainter

from bspgui.core.base.arrays import Mask
from bspgui.ui.map.layer import Drawing, Scene
from bspgui.ui.map.legend import buttons_area


def covered_pixels(drawings: Sequence[Drawing], scene: Scene) -> Mask:
    """By row and column. Drawing them once more serves for any layer, whatever it shows."""
    width, height = scene.viewport.width, scene.viewport.height
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        painter.fillRect(buttons_area(scene.viewport), QColor("black"))
        for drawing in drawings:
            painter.save()
            drawing(painter, scene)
            painter.restore()
    return np.frombuffer(image.constBits(), np.uint32).reshape(height, width) != 0

"""A slow layer's last picture, which the map moves and stretches until a sharp one is ready."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from bspgui.ui.jobs import JobRunner
from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.viewport import Viewport

_MARGIN = 64  # pixels drawn past each edge, for the start of a pan


class Picture:
    def __init__(self, layer: Layer, jobs: JobRunner, on_ready: Callable[[], None]) -> None:
        self._layer = layer
        self._jobs = jobs
        self._on_ready = on_ready
        self._image: QImage | None = None
        self._area = Viewport()
        self.is_sharp = False  # the last paint needed no newer picture
        self._asked_for: tuple[Scene, float] | None = None

    def outdate(self) -> None:
        self._asked_for = None

    def discard(self) -> None:
        self._jobs.abandon(self)
        self._image = self._asked_for = None
        self.is_sharp = False

    def paint(self, painter: QPainter, scene: Scene, pixel_ratio: float) -> None:
        drawing, viewport = self._layer.drawing(), scene.viewport
        if drawing is None:
            self.discard()
        elif (scene, pixel_ratio) != self._asked_for and not self._jobs.find(self):
            self._asked_for = scene, pixel_ratio
            area = viewport.resized(viewport.width + 2 * _MARGIN, viewport.height + 2 * _MARGIN)
            render = partial(_render, drawing, scene._replace(viewport=area), pixel_ratio)
            self._jobs.start(self, lambda _: render(), partial(self._adopt, area))
        self.is_sharp = not self._jobs.find(self)
        if self._image is not None:
            top_left, bottom_right = map(viewport.to_position, self._area.corners)
            if self._area.scale == viewport.scale:
                painter.drawImage(top_left.toPoint(), self._image)
            else:
                painter.drawImage(QRectF(top_left, bottom_right), self._image)

    def _adopt(self, area: Viewport, image: QImage) -> None:
        self._area, self._image = area, image
        self._on_ready()


def _render(drawing: Drawing, scene: Scene, pixel_ratio: float) -> QImage:
    width, height = round(scene.viewport.width * pixel_ratio), round(scene.viewport.height * pixel_ratio)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        drawing(painter, scene)
    return image

"""A slow layer's last picture, which the map moves and stretches until a sharp one is ready."""

import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QImage, QPainter

from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.jobs import JobRunner

# Qt draws with the GIL held, so drawing while the map moves costs frames. A picture therefore waits for the
# map to rest, or until it is this many times older than it took to draw.
_REST_MILLISECONDS = 70
_AGE_PER_DRAWING_TIME = 25
_AGE_PER_DRAWING_TIME_IF_OUTDATED = 3
_MOST_SECONDS_AT_ONCE = 0.012


class _Rendered(NamedTuple):
    drawing: Drawing
    area: Viewport
    image: QImage
    finished: float
    seconds: float  # that drawing took
    busy_seconds: float  # without its waits for the GIL


class Picture:
    def __init__(self, layer: Layer, jobs: JobRunner, on_ready: Callable[[], None]) -> None:
        self._layer = layer
        self._jobs = jobs
        self._on_ready = on_ready
        self._rendered: _Rendered | None = None
        self.is_sharp = False  # the last paint needed no newer picture
        self._asked_for: tuple[Scene, float] | None = None
        self._last_viewport = Viewport()
        self._was_resized = False
        self._last_seconds = 0.0
        self._moving = QTimer(layer, singleShot=True, interval=_REST_MILLISECONDS)
        self._moving.timeout.connect(on_ready)

    @property
    def on_show(self) -> Drawing | None:
        return self._rendered.drawing if self._rendered else None

    def outdate(self) -> None:
        self._asked_for, self.is_sharp = None, False
        self._moving.start()
        if self._draws_at_once:
            self.discard()

    def discard(self) -> None:
        self._jobs.abandon(self)
        self._rendered = self._asked_for = None
        self.is_sharp = False

    def paint(self, painter: QPainter, scene: Scene, pixel_ratio: float) -> None:
        drawing, viewport = self._layer.drawing(), scene.viewport
        if drawing is None:
            self.discard()
            self.is_sharp = True
            return
        if viewport != self._last_viewport:
            last, self._last_viewport = self._last_viewport, viewport
            self._was_resized = (last.width, last.height) != (viewport.width, viewport.height)
            self._moving.start()
        if (scene, pixel_ratio) != self._asked_for and self._may_draw_now():
            self._renew(drawing, scene, pixel_ratio)
        self.is_sharp = (scene, pixel_ratio) == self._asked_for and not self._jobs.find(self)
        if self._rendered is not None:
            area, image = self._rendered.area, self._rendered.image
            top_left, bottom_right = map(viewport.to_position, area.corners)
            if area.scale == viewport.scale:
                painter.drawImage(top_left.toPoint(), image)
            else:
                painter.drawImage(QRectF(top_left, bottom_right), image)

    @property
    def _draws_at_once(self) -> bool:
        return self._layer.changes_at_once and self._last_seconds < _MOST_SECONDS_AT_ONCE

    def _may_draw_now(self) -> bool:
        if self._jobs.find(self):
            return False
        if self._rendered is None or not self._moving.isActive():
            return True
        if self._was_resized and self._asked_for:  # as by the card of a closure, whose solve comes first
            return False
        if self._layer.keeps_pace and not self._asked_for:
            return True
        will_do = self._asked_for or self._layer.can_wait
        patience = _AGE_PER_DRAWING_TIME if will_do else _AGE_PER_DRAWING_TIME_IF_OUTDATED
        return time.monotonic() - self._rendered.finished > patience * self._rendered.seconds

    def _renew(self, drawing: Drawing, scene: Scene, pixel_ratio: float) -> None:
        self._asked_for = scene, pixel_ratio
        viewport, margins = scene.viewport, 2 * self._layer.margin
        area = viewport.resized(viewport.width + margins, viewport.height + margins)
        render = partial(_render, drawing, scene._replace(viewport=area), pixel_ratio)
        if self._rendered is None and self._draws_at_once:
            self._keep(render())
        else:
            self._jobs.start(self, lambda _: render(), self._adopt)

    def _keep(self, rendered: _Rendered) -> None:
        self._rendered, self._last_seconds = rendered, rendered.busy_seconds

    def _adopt(self, rendered: _Rendered) -> None:
        self._keep(rendered)
        self._on_ready()


def _render(drawing: Drawing, scene: Scene, pixel_ratio: float) -> _Rendered:
    start, busy_start = time.monotonic(), time.thread_time()
    width, height = round(scene.viewport.width * pixel_ratio), round(scene.viewport.height * pixel_ratio)
    image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        drawing(painter, scene)
    end = time.monotonic()
    return _Rendered(drawing, scene.viewport, image, end, end - start, time.thread_time() - busy_start)

"""Two pinned routes: what they share, what each has alone, and where they part and meet."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from bspgui.core.base.arrays import Floats
from bspgui.core.solving.route_pair import RoutePair
from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.layers.pins import way_on_map
from bspgui.ui.map.strokes import draw_cased, joined_runs, pen
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import bounds_of, distances_to_segments, lengths_along, may_cross, points_along
from bspgui.ui.widgets.theme import Colours

_WIDTH = 5
_BADGE_PLACES = 0.33, 0.67  # along a route's own part; apart, since the two may run side by side
_BADGE = QRectF(-9, -9, 18, 18)
_BADGE_REACHES = np.array([26.0, 40.0, 60.0])  # pixels from the route
_AROUND = np.array([(np.sin(turn), -np.cos(turn)) for turn in np.arange(8) * np.pi / 4])
_CLEARANCE = 20  # from a badge's centre
_PIN_HEIGHT = 30
_FEW_ARCS = 600


class PairLayer(Layer):
    depth = 45
    in_background = changes_at_once = True

    def __init__(self) -> None:
        super().__init__()
        self.pair: RoutePair | None = None

    def show_pair(self, pair: RoutePair | None) -> None:
        self.pair = pair
        self.changes_at_once = pair is None or sum(map(len, pair.arcs)) <= _FEW_ARCS
        self.changed.emit()

    def drawing(self) -> Drawing | None:
        return partial(_draw, self.pair) if self.pair else None


def draw_badge(painter: QPainter, centre: QPointF, side: int, colours: Colours) -> None:
    """The letter of a pinned route, so that colour is never the only sign."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(colours.surface, 1.2))
    painter.setBrush(QColor(colours.pinned[side]))
    painter.drawRoundedRect(_BADGE.translated(centre), 4, 4)
    font = painter.font()
    font.setBold(True)
    font.setPixelSize(12)
    painter.setFont(font)
    painter.drawText(_BADGE.translated(centre), Qt.AlignmentFlag.AlignCenter, "AB"[side])
    painter.restore()


def _draw(pair: RoutePair, painter: QPainter, scene: Scene) -> None:
    geometry, viewport, colours = scene
    for side, colour in enumerate(colours.pinned):
        draw_cased(painter, viewport, _lines(pair, side, scene), pen(colour, _WIDTH), colours.land)
    shared = _lines(pair, 1, scene, shared=True)
    draw_cased(painter, viewport, shared, pen(colours.text, _WIDTH), colours.land)

    painter.setPen(pen(colours.text, 2))
    painter.setBrush(QColor(colours.land))
    for x, y in viewport.to_pixels(geometry.nodes[np.union1d(pair.partings, pair.meetings)]).tolist():
        painter.drawEllipse(QPointF(x, y), 4.5, 4.5)
    for side, anchor, centre in _badges(pair, scene):
        painter.setPen(pen(colours.pinned[side], 1.5))
        painter.drawLine(anchor, centre)
        draw_badge(painter, centre, side, colours)


def badge_areas(pair: RoutePair, scene: Scene) -> list[QRectF]:
    return [_BADGE.translated(centre) for _, _, centre in _badges(pair, scene)]


def _lines(pair: RoutePair, side: int, scene: Scene, shared: bool = False) -> list[Floats]:
    """The stretches that one route has alone, or those that it shares."""
    segments, owners = scene.geometry.segments(*pair.result.traced(pair.routes[side]))
    return joined_runs(segments, pair.is_shared[side][owners] == shared)


def place_badge(own: Floats, share: float, obstacles: Floats, viewport: Viewport) -> tuple[Floats, Floats]:
    """A point of a route's own line, and the centre of a badge beside it that is clear of the obstacles.

    All are in pixels. It takes the first clear place, trying the nearest first, or else the clearest.
    """
    along = lengths_along(own)
    anchors = points_along(own, along, along[-1] * np.array([share, 0.5, 1 - share, 0.15, 0.85]))
    centres = (anchors[None, :, None] + _BADGE_REACHES[:, None, None, None] * _AROUND).reshape(-1, 2)
    near = obstacles[may_cross(obstacles, bounds_of(centres) + np.array([[-_CLEARANCE], [_CLEARANCE]]))]
    in_view = ((centres > _CLEARANCE) & (centres + _CLEARANCE < (viewport.width, viewport.height))).all(
        axis=1
    )
    best, most_room = 0, -1.0
    for index in np.argsort(~in_view, kind="stable").tolist():
        room = distances_to_segments(centres[index], near).min(initial=_CLEARANCE)
        if room > most_room:
            best, most_room = index, room
        if room >= _CLEARANCE:
            break
    return anchors[best // len(_AROUND) % len(anchors)], centres[best]


def _badges(pair: RoutePair, scene: Scene) -> Iterator[tuple[int, QPointF, QPointF]]:
    """Each one's side, its point on the route, and its centre."""
    geometry, viewport, _ = scene
    routes = viewport.to_pixels(geometry.segments(np.union1d(*pair.arcs))[0])
    stands = pair.result.stands
    ends = viewport.to_pixels(
        np.array(
            [way_on_map(geometry, pair.result.network, each)[0] for each in (stands.source, stands.target)]
        )
    )
    obstacles = np.vstack([routes, np.hstack([ends, ends - (0, _PIN_HEIGHT)])])
    for side, share in enumerate(_BADGE_PLACES):
        if own := _lines(pair, side, scene):
            longest = max(own, key=lambda corners: lengths_along(corners)[-1])
            anchor, centre = place_badge(viewport.to_pixels(longest), share, obstacles, viewport)
            obstacles = np.vstack([obstacles, np.append(anchor, centre + (centre - anchor) / 4)])
            yield side, QPointF(*anchor), QPointF(*centre)

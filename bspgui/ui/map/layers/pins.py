"""The pins on the source, the target and the via points."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from bspgui.core.base.arrays import Floats, Indices
from bspgui.core.network.network import Network
from bspgui.core.network.places.snapping import Stand, way_to_the_road
from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.legend import buttons_area, draw_card, fitted
from bspgui.ui.map.strokes import pen
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import MapGeometry, may_cross
from bspgui.ui.widgets.theme import Colours

SOURCE, TARGET, FIRST_VIA = 0, 1, 2

Badges = Callable[[Scene], list[QRectF]]  # where they lie

_HEAD = QRectF(-11, -33, 22, 22)  # from the pin's point
_GRIP = QRectF(-13, -35, 26, 39)
_NAME_PADDING = 6
_NAME_REACH = 90  # above or below the pin's point
_MOST_AVOIDED_ARCS = 2000  # since the pins are drawn at every paint
_FOOT_PIXELS = 3.5
_MOST_DOTTED_PIXELS = 20_000  # Qt works out every dot, in view or not


def way_on_map(geometry: MapGeometry, network: Network, stand: Stand) -> Floats:
    """Two points: where a stop is, and where a trip meets the road."""
    return Pin.at(network, stand).way(geometry)


class Pin(NamedTuple):
    node: int
    name: str = ""
    way_in_file: Floats | None = None  # from its point to the road; None if it is on that node

    @classmethod
    def at(cls, network: Network, stand: Stand, name: str = "") -> "Pin":
        return cls(stand.node, name, way_to_the_road(network, stand) if stand.point else None)

    def way(self, geometry: MapGeometry) -> Floats:
        return (
            geometry.nodes[[self.node, self.node]]
            if self.way_in_file is None
            else geometry.from_file(self.way_in_file)
        )


class PinsLayer(Layer):
    depth = 60

    def __init__(self) -> None:
        super().__init__()
        self.pins: dict[int, Pin] = {}
        self._route_arcs: Indices = np.empty(0, np.int32)
        self._badges: Badges | None = None

    def keep_off(self, route_arcs: Indices, badges: Badges | None) -> None:
        """The pins' names go where they cover the least of these."""
        self._route_arcs, self._badges = route_arcs, badges
        if any(pin.name for pin in self.pins.values()):
            self.changed.emit()

    def show_geometry(self, geometry: MapGeometry | None) -> None:
        self._route_arcs, self._badges = self._route_arcs[:0], None

    def show_pins(self, pins: Sequence[Pin | None]) -> None:
        """The source, the target, and then the via points."""
        self.pins = {number: pin for number, pin in enumerate(pins) if pin is not None}
        self.changed.emit()

    def show_stops(self, nodes: Sequence[int | None], names: Mapping[int, str]) -> None:
        """`names` are by node."""
        self.show_pins([None if node is None else Pin(node, names.get(node, "")) for node in nodes])

    def pin_at(
        self, position: QPointF, geometry: MapGeometry, viewport: Viewport
    ) -> tuple[int, QPointF] | None:
        """The pin under `position`, and how far that is from the pin's point."""
        for number, pin in reversed(self.pins.items()):
            offset = position - viewport.to_position(pin.way(geometry)[0])
            if _GRIP.contains(offset):
                return number, offset
        return None

    def drawing(self) -> Drawing:
        return partial(_draw, self.pins, self._route_arcs, self._badges)


def _draw(
    pins: dict[int, Pin], route_arcs: Indices, badges: Badges | None, painter: QPainter, scene: Scene
) -> None:
    ways = {
        number: QLineF(*map(scene.viewport.to_position, pin.way(scene.geometry)))
        for number, pin in pins.items()
    }
    for number, way in ways.items():
        if way.length() > _FOOT_PIXELS:
            _draw_way(painter, way, _look(number, scene.colours)[0], scene.colours)
    if named := {number: pin.name for number, pin in pins.items() if pin.name}:
        some = route_arcs[:: len(route_arcs) // _MOST_AVOIDED_ARCS + 1]
        routes = scene.viewport.to_pixels(scene.geometry.segments(some)[0])
        taken = [_HEAD.translated(way.p1()) for way in ways.values()]
        taken += [buttons_area(scene.viewport), *(badges(scene) if badges else ())]
        for number, name in named.items():
            if 0 <= (point := ways[number].p1()).x() <= scene.viewport.width:
                taken.append(_draw_name(painter, point, name, routes, taken, scene))
    for number, way in ways.items():
        draw_pin(painter, way.p1(), number, scene.colours)


def _draw_way(painter: QPainter, line: QLineF, colour: str, colours: Colours) -> None:
    """Dotted, since it costs nothing and follows no road."""
    painter.save()
    dots = pen(colour, 2.5)
    if line.length() < _MOST_DOTTED_PIXELS:
        dots.setDashPattern([0.01, 2])
    painter.setPen(dots)
    painter.drawLine(line)
    painter.setPen(pen(colour, 2))
    painter.setBrush(QColor(colours.land))
    painter.drawEllipse(line.p2(), _FOOT_PIXELS, _FOOT_PIXELS)
    painter.restore()


def _look(pin: int, colours: Colours) -> tuple[str, str]:
    """Its colour and its letter."""
    ends = {SOURCE: (colours.source, "S"), TARGET: (colours.target, "T")}
    return ends.get(pin, (colours.muted, str(pin - FIRST_VIA + 1)))


def _draw_name(
    painter: QPainter, point: QPointF, name: str, routes: Floats, taken: Sequence[QRectF], scene: Scene
) -> QRectF:
    """Where it covers the least of the routes, and none of what is `taken`. Returns its card."""
    whole = QRectF(0, 0, scene.viewport.width, scene.viewport.height)
    band = np.array([(0, point.y() - _NAME_REACH), (whole.width(), point.y() + _NAME_REACH)])
    routes = routes[may_cross(routes, band)]

    def harm(card: QRectF) -> tuple[bool, int]:
        corners = np.array(card.adjusted(-3, -3, 3, 3).getCoords()).reshape(2, 2)
        is_unfit = not whole.contains(card) or any(map(card.intersects, taken))
        return is_unfit, int(np.count_nonzero(may_cross(routes, corners)))

    tried = []
    for text, card in _cards(painter, point, name, scene.viewport):
        tried.append((harm(card), text, card))
        if not any(tried[-1][0]):
            break
    _, text, card = min(tried, key=itemgetter(0))
    draw_card(painter, card, scene.colours)
    painter.drawText(card, Qt.AlignmentFlag.AlignCenter, text)
    return card


def _cards(painter: QPainter, point: QPointF, name: str, viewport: Viewport) -> Iterator[tuple[str, QRectF]]:
    """Around a pin, beginning above it: first on one line, then on two."""
    line = fitted(painter, name, viewport.width - 4 * _NAME_PADDING)
    spaces = [index for index, letter in enumerate(line) if letter == " "]
    middle = sorted(spaces, key=lambda index: abs(2 * index - len(line)))[:1]
    for text in (line, *(f"{line[:index]}\n{line[index + 1 :]}" for index in middle)):
        size = painter.fontMetrics().size(0, text)
        width, height = size.width() + 2 * _NAME_PADDING, size.height() + 3
        above, beside, below = _HEAD.top() - 4 - height, _HEAD.center().y() - height / 2, 2 * _NAME_PADDING
        offsets = [(-width / 2, above), (-width / 2, below), (_GRIP.right() + 3, beside)]
        offsets += [
            (_GRIP.left() - 3 - width, beside),
            (0, above),
            (-width, above),
            (0, below),
            (-width, below),
        ]
        for x, y in offsets:
            left = min(max(point.x() + x, _NAME_PADDING), viewport.width - _NAME_PADDING - width)
            yield text, QRectF(round(left), round(point.y() + y), width, height)


def draw_pin(painter: QPainter, point: QPointF, pin: int, colours: Colours) -> None:
    outline = QPainterPath(QPointF(0, 0))
    outline.arcTo(_HEAD, -30, 240)
    outline.closeSubpath()
    colour, letter = _look(pin, colours)
    painter.save()
    painter.translate(point)
    painter.setPen(pen(colours.land, 1.6))
    painter.setBrush(QColor(colour))
    painter.drawPath(outline)
    font = painter.font()
    font.setBold(True)
    font.setPixelSize(13)
    painter.setFont(font)
    painter.drawText(_HEAD, Qt.AlignmentFlag.AlignCenter, letter)
    painter.restore()

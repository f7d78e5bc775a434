"""What is written at the edges of every map: the meaning of the colours, a scale, and the data's credit."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPainterPath

from bspgui.ui.map.layer import Key, Ramp, Scene, Swatches
from bspgui.ui.map.strokes import pen
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.widgets.theme import Colours, faded

INSET = 10
PADDING = 10

_GAP = 5
_RAMP_WIDTH = 84
_SWATCH_WIDTH = 16
_LONGEST_SCALE = 100
_CREDIT_PIXELS = 11
_BUTTONS_WIDTH, _BUTTONS_HEIGHT = 40, 102
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight


def draw_legend(keys: Sequence[Key], painter: QPainter, scene: Scene) -> None:
    table, foot = scene.geometry.table, float(scene.viewport.height)
    foot -= _draw_credit(painter, scene, table.credit) + _GAP if table.credit else INSET
    if metres_a_unit := scene.geometry.metres_a_unit:
        _draw_scale(painter, scene, scene.viewport.scale / metres_a_unit, foot)
    for key in keys:
        if isinstance(key, Ramp):
            foot = _draw_ramp(painter, scene, key, foot) - _GAP
        else:
            foot = _draw_swatches(painter, scene, key, foot) - _GAP


def buttons_area(viewport: Viewport) -> QRectF:
    """The corner that the map's buttons take on screen."""
    return QRectF(viewport.width - _BUTTONS_WIDTH, 0, _BUTTONS_WIDTH, _BUTTONS_HEIGHT)


def draw_card(painter: QPainter, card: QRectF, colours: Colours) -> None:
    painter.setPen(pen(colours.border, 1))
    painter.setBrush(faded(colours.surface, 0.92))
    painter.drawRoundedRect(card.translated(0.5, 0.5), 5, 5)
    painter.setPen(QColor(colours.text))


def fitted(painter: QPainter, text: str, width: float) -> str:
    return painter.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, int(width))


def _draw_ramp(painter: QPainter, scene: Scene, ramp: Ramp, foot: float) -> float:
    """Returns the card's top."""
    metrics, room = painter.fontMetrics(), scene.viewport.width - _RAMP_WIDTH - _LONGEST_SCALE - 7 * PADDING
    low = fitted(painter, ramp.low, max(room / 2, room - metrics.horizontalAdvance(ramp.high)))
    high = fitted(painter, ramp.high, room - metrics.horizontalAdvance(low))
    width = metrics.horizontalAdvance(low + high) + _RAMP_WIDTH + 4 * PADDING
    height = metrics.height() + PADDING
    card = QRectF(INSET, foot - height, width, height)
    draw_card(painter, card, scene.colours)
    inside = card.adjusted(PADDING, 0, -PADDING, 0)
    painter.drawText(inside, _LEFT, low)
    painter.drawText(inside, _RIGHT, high)

    left = inside.left() + metrics.horizontalAdvance(low) + PADDING
    bar = QRectF(left, card.center().y() - 2.5, _RAMP_WIDTH, 6)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for index, colour in enumerate(ramp.colours):
        gradient.setColorAt(index / (len(ramp.colours) - 1), colour)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(gradient)
    painter.drawRoundedRect(bar, 3, 3)
    return card.top()


def _draw_swatches(painter: QPainter, scene: Scene, swatches: Swatches, foot: float) -> float:
    """Returns the card's top."""
    metrics, indent = painter.fontMetrics(), _SWATCH_WIDTH + PADDING
    room = scene.viewport.width - _LONGEST_SCALE - 5 * PADDING
    rows: list[tuple[QColor | None, int, str]] = [(None, 0, swatches.title)] if swatches.title else []
    rows += [(colour, indent, text) for colour, text in swatches.entries]
    rows = [(colour, left, fitted(painter, text, room - left)) for colour, left, text in rows]
    width = max(left + metrics.horizontalAdvance(text) for _, left, text in rows) + 2 * PADDING
    height = len(rows) * metrics.height() + PADDING
    draw_card(painter, QRectF(INSET, foot - height, width, height), scene.colours)
    row = QRectF(INSET + PADDING, foot - height + PADDING / 2, width, metrics.height())
    for colour, left, text in rows:
        painter.setPen(QColor(scene.colours.muted if colour is None else scene.colours.text))
        painter.drawText(row.translated(left, 0), _LEFT, text)
        if colour is not None:
            painter.setPen(pen(colour, 5))
            middle = row.center().y() + 0.5
            painter.drawLine(QLineF(row.left() + 2, middle, row.left() + _SWATCH_WIDTH, middle))
        row.translate(0, metrics.height())
    return foot - height


def _draw_credit(painter: QPainter, scene: Scene, credit: str) -> float:
    """Whole, on as many lines as it takes. Returns its height."""
    painter.save()
    font = painter.font()
    font.setPixelSize(_CREDIT_PIXELS)
    painter.setFont(font)
    flags = Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight | Qt.TextFlag.TextWordWrap
    room = QRectF(_GAP, 0, scene.viewport.width - 2 * _GAP, scene.viewport.height - 1)
    strip = painter.boundingRect(room, flags, credit).adjusted(-_GAP, -1, _GAP, 1)
    painter.fillRect(strip, faded(scene.colours.land, 0.85))
    painter.setPen(QColor(scene.colours.muted))
    painter.drawText(room, flags, credit)
    painter.restore()
    return strip.height()


def _draw_scale(painter: QPainter, scene: Scene, pixels_a_metre: float, foot: float) -> None:
    viewport = scene.viewport
    most_metres = _LONGEST_SCALE / pixels_a_metre
    power = 10.0 ** math.floor(math.log10(most_metres))
    metres = max((step * power for step in (2, 5) if step * power <= most_metres), default=power)
    text = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    right = QPointF(viewport.width - INSET - 4, foot - 3.5)
    bar = QLineF(right - QPointF(metres * pixels_a_metre, 0), right)
    start = right - QPointF(painter.fontMetrics().horizontalAdvance(text), 6)
    halo = QPainterPath(bar.p1())
    halo.lineTo(right)
    halo.addText(start, painter.font(), text)
    painter.strokePath(halo, pen(faded(scene.colours.land, 0.9), 5))
    painter.setPen(pen(scene.colours.muted, 1.5))
    painter.drawLine(bar)
    painter.drawText(start, text)

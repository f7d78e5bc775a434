"""Labels as points, and the region that the target's labels dominate."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from bspgui.core.network.costs import format_cost
from bspgui.core.network.network import Network
from bspgui.core.steps.narration import costs_text
from bspgui.core.steps.replay import Frame, Replay
from bspgui.core.steps.trace import Point, Trace
from bspgui.ui.map.strokes import pen
from bspgui.ui.steps.drawing.ink import CHIP_HEIGHT, RIGHT, Ink, Role, role_of
from bspgui.ui.widgets.theme import faded

Extent = tuple[Point, Point]  # the least and the greatest costs that are ever shown

_TITLE = "Objective space"
_LINE = 14
_PIXELS_A_TICK = 40
_MOST_DOTS = 400


def extent_of(points: Sequence[Point]) -> Extent:
    first, second = zip(*points or [(0, 0)], strict=True)
    return (min(first), min(second)), (max(first), max(second))


def draw_step_space(ink: Ink, area: QRectF, trace: Trace, number: int, extent: Extent) -> None:
    """BOA* compares estimates with the target's labels, so it is those that are drawn."""
    step, colours = trace.steps[number], ink.colours
    room = ink.heading(area, _TITLE, "estimates" if trace.is_guided else "")
    plane = _Plane(ink, room, trace.network, extent)
    front = trace.front_at(number)
    plane.shade([label.costs for label in (*front, *trace.seeds)])
    held = [label for vertex in trace.labels for label in trace.labels_at(vertex, number)]
    for label in held[:: len(held) // _MOST_DOTS + 1]:
        fill = colours.outline if label.taken_at <= number else colours.surface
        ink.dot(plane.mark(label.point), 2.4, fill, colours.outline, 1)
    for seed in trace.seeds:
        ink.dot(plane.mark(seed.costs), 3.6, colours.surface, colours.pinned[1], 1.5)
    for label in front:
        ink.dot(plane.mark(label.costs), 3.6, colours.text, colours.text)
    for label in step.taken:
        ink.dot(plane.mark(label.point), 4.2, colours.accent, colours.accent)
    if step.rival:
        ink.dot(plane.mark(step.rival.point), 7, faded(colours.surface, 0), ink.colour(Role.RIVAL), 2)
    if (subject := step.label) and (subject.estimate or not trace.is_guided):
        role, centre = role_of(subject, step, number), plane.pixel(subject.point)
        if subject.parent and subject.parent in step.taken:
            ink.line(plane.pixel(subject.parent.point), centre, faded(ink.colour(role), 0.6), 1.2)
        plane.point_out(centre, costs_text(trace.network, subject.point), role)


def draw_frame_space(ink: Ink, area: QRectF, replay: Replay, frame: Frame, extent: Extent) -> None:
    plane = _Plane(ink, ink.heading(area, _TITLE, "the target’s labels"), replay.network, extent)
    points = list(map(tuple, frame.points.tolist()))
    plane.shade(points)
    for point in points:
        ink.dot(plane.mark(point), 1.6, ink.colours.text, ink.colours.text)


class _Plane:
    """Making one draws its axes."""

    def __init__(self, ink: Ink, area: QRectF, network: Network, extent: Extent) -> None:
        self._ink, (least, most) = ink, extent
        self._marked: list[QPointF] = []
        margins = [max((high - low) * 0.08, 1) for low, high in zip(least, most, strict=True)]
        self._low = [max(low - margin, 0) for low, margin in zip(least, margins, strict=True)]
        self._span = [high + margin - low for high, margin, low in zip(most, margins, self._low, strict=True)]
        up = self._ticks(1, area.height() - 2 * _LINE, network.digits[1])
        indent = _LINE + 8 + max(map(ink.width, up.values()), default=0)
        self._box = box = area.adjusted(indent, 2, -4, -2 * _LINE - 4)
        widest = ink.width(format_cost(most[0], network.digits[0]))
        across = self._ticks(
            0, box.width() * _PIXELS_A_TICK / max(widest + 16, _PIXELS_A_TICK), network.digits[0]
        )
        muted, grid = ink.colours.muted, faded(ink.colours.border, 0.55)
        for value, text in across.items():
            x = self.pixel((value, 0)).x()
            ink.line(QPointF(x, box.top()), QPointF(x, box.bottom()), grid)
            ink.text(QRectF(x, box.bottom() + 3, 0, _LINE), text, muted)
        for value, text in up.items():
            y = self.pixel((0, value)).y()
            ink.line(QPointF(box.left(), y), QPointF(box.right(), y), grid)
            ink.text(QRectF(box.left() - 5, y, 0, 0), text, muted, RIGHT)
        for corner in (box.topLeft(), box.bottomRight()):
            ink.line(box.bottomLeft(), corner, ink.colours.outline)
        first, second = network.cost_names[:2]
        ink.text(
            QRectF(box.left(), area.bottom() - _LINE, box.width(), _LINE),
            ink.short(first, box.width()),
            muted,
        )
        ink.painter.save()
        ink.painter.translate(area.left() + _LINE / 2, box.center().y())
        ink.painter.rotate(-90)
        ink.text(QRectF(), ink.short(second, box.height()), muted)
        ink.painter.restore()

    def pixel(self, point: Point) -> QPointF:
        box, (x, y) = self._box, [(point[axis] - self._low[axis]) / self._span[axis] for axis in (0, 1)]
        return QPointF(box.left() + x * box.width(), box.bottom() - y * box.height())

    def mark(self, point: Point) -> QPointF:
        """As `pixel`, for a point that no tag should cover."""
        self._marked.append(self.pixel(point))
        return self._marked[-1]

    def shade(self, points: list[Point]) -> None:
        """All that is no better in either cost than one of these."""
        if not points:
            return
        box, corners, colour = self._box, list[QPointF](), self._ink.colours.pinned[1]
        level = box.top()
        for pixel in map(self.pixel, sorted(points)):
            if pixel.y() > level:
                corners += QPointF(pixel.x(), level), pixel
                level = pixel.y()
        path = QPainterPath()
        path.addPolygon(QPolygonF([*corners, QPointF(box.right(), level)]))
        self._ink.painter.strokePath(path, pen(colour, 1.2))
        path.lineTo(box.topRight())
        self._ink.painter.fillPath(path, faded(colour, 0.15))

    def point_out(self, centre: QPointF, text: str, role: Role) -> None:
        ink, colour = self._ink, self._ink.colour(role)
        if role is Role.LOST:
            for arm in (QPointF(4, 4), QPointF(4, -4)):
                ink.line(centre - arm, centre + arm, colour, 2.2)
        else:
            ink.dot(centre, 4.2, colour, colour)
        width, room = ink.chip_width(text), self._box.adjusted(0, -4, 0, 0)
        around = [
            QRectF(centre.x() + x, centre.y() + y, width, CHIP_HEIGHT)
            for y in (-CHIP_HEIGHT - 4, 4)
            for x in (8, -8 - width)
        ]

        def harm(area: QRectF) -> tuple[bool, int]:
            return not room.contains(area), sum(map(area.adjusted(-3, -3, 3, 3).contains, self._marked))

        ink.chip(min(around, key=harm).topLeft(), text, role)

    def _ticks(self, axis: int, pixels: float, digits: int) -> dict[int, str]:
        low, span = self._low[axis], self._span[axis]
        least = max(span * _PIXELS_A_TICK / max(pixels, 2 * _PIXELS_A_TICK), 1)
        power = 10 ** math.floor(math.log10(least))
        gap = next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)
        values = range(math.ceil(low / gap) * gap, math.floor(low + span) + 1, gap)
        return {value: format_cost(value, digits) for value in values}

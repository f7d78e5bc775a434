"""The pinned routes and the trade between them, in words."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from bspgui.core.base.wording import spoken
from bspgui.core.solving.result import Result
from bspgui.core.studies.workspaces.preference import RouteCosts
from bspgui.ui.map.layers.pair import draw_badge
from bspgui.ui.model.amounts import rough_text
from bspgui.ui.model.choice import Choice
from bspgui.ui.widgets.basic import as_markup, button, label
from bspgui.ui.widgets.theme import theme

_BADGE_ROOM = 24


class PinCard(QFrame):
    def __init__(self, choice: Choice) -> None:
        super().__init__()
        self._choice = choice
        self.setObjectName("card")
        self.routes = label(role="note", wrap=True), label(role="note", wrap=True)
        self.trade, self.overlap = label(role="heading", wrap=True), label(role="note", wrap=True)
        self.unpin_button = button("Unpin", "Stop comparing (Ctrl+Shift+D)", choice.clear_pins)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 6, 10, 5)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.trade, 0, 0, 1, 2)
        grid.addWidget(self.overlap, 1, 0, 1, 2)
        grid.addWidget(self.unpin_button, 0, 2, 2, 1)
        for row, route in enumerate(self.routes, 2):
            route.setContentsMargins(_BADGE_ROOM, 2, 0, 2)
            grid.addWidget(route, row, 0, 1, 3)
        grid.setColumnStretch(0, 1)
        self.hide()
        choice.pins_changed.connect(self._show_pins)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            for side, route in enumerate(self.routes):
                draw_badge(painter, _badge_centre(route), side, theme().colours)

    def _show_pins(self) -> None:
        front, pinned, pair, lost = (
            self._choice.front,
            self._choice.pinned,
            self._choice.pair,
            self._choice.lost_pins,
        )
        self.setVisible(bool(pinned or lost))
        if front is None:
            return
        texts = [*map(front.describe, pinned), *(_describe_lost(front.result, each) for each in lost)]
        for route, text in zip(self.routes, [*texts, "Not chosen yet", ""], strict=False):
            route.setText(text)
            route.setToolTip("")
        for route, number in zip(self.routes, pinned, strict=False):
            route.setToolTip(as_markup(front.describe(number, exactly=True)))
        if pair:
            trade, overlap = f"B against A: {pair.describe_trade()}", pair.describe_overlap()
        elif lost:
            subject = "A pinned route is" if len(lost) == 1 else "Both pinned routes are"
            trade, overlap = (
                f"{subject} no longer on the front",
                "The network or the tolerance is not as it was when you pinned.",
            )
        else:
            trade, overlap = "Pin another route to compare", "Select it, and press Pin again."
        self.trade.setText(trade)
        self.overlap.setText(overlap)
        self.update()


def _describe_lost(result: Result, point: RouteCosts) -> str:
    network = result.network
    scaled = (round(amount.scaleb(digits)) for amount, digits in zip(point, result.digits, strict=False))
    amounts = (rough_text(result, cost, amount) for cost, amount in enumerate(scaled))
    return f"Gone: {', '.join(map('{} {}'.format, map(spoken, network.cost_names), amounts))}"


def _badge_centre(beside: QWidget) -> QPointF:
    area = QRectF(beside.geometry())
    return QPointF(area.left() + 9, area.center().y())

"""The map, the plot and the tables, under the controls that choose among the routes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSplitter, QWidget

from bspgui.ui.model.changes.what_if import WhatIf
from bspgui.ui.model.choice import Choice
from bspgui.ui.model.state import State
from bspgui.ui.panels.changes.card import ChangeCard, CostChangeCard
from bspgui.ui.panels.changes.editor import FormulaEditor
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.height_profile import HeightProfile
from bspgui.ui.panels.routes.pin_card import PinCard
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.tables.panel import TablesPanel
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.widgets.cards import Cards, stack
from bspgui.ui.widgets.focus_ring import FocusRing

_TO_THE_END = 2**62
_STEPS = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
    Qt.Key.Key_Home: -_TO_THE_END,
    Qt.Key.Key_End: _TO_THE_END,
}


class RoutesTab(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.choice = choice = Choice(state)
        what_if = WhatIf(state)
        route_map, left = RouteMap(state, choice), QWidget()
        cards = {
            "Heights": HeightProfile(state),
            "Scheme and via points": ChangeCard(state, what_if),
            "Change of costs": CostChangeCard(what_if),
            "Pinned routes": PinCard(choice),
            "Formula": FormulaEditor(state, route_map),
        }
        stack(left, route_map, Cards(left, cards)).setStretch(0, 1)
        plot, tables = FrontPanel(state, choice, what_if), TablesPanel(state, choice)
        right = _splitter("plotAndTables", Qt.Orientation.Vertical, {plot: 5200, tables: 4800})
        both = _splitter("mapAndFront", Qt.Orientation.Horizontal, {left: 6200, right: 3800})
        stack(self, ChoiceBar(state, choice), both).setStretch(1, 1)
        FocusRing(self, [route_map, plot.plot, plot.parallel, *tables.tables])
        self._state, self._budgets = state, list(choice.budgets)
        choice.settings_changed.connect(self._follow_budgets)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The map, the plot and the table all pass these keys up."""
        if count := _STEPS.get(Qt.Key(event.key())):
            self.choice.step(count)
        else:
            super().keyPressEvent(event)

    def _follow_budgets(self) -> None:
        if self.choice.budgets != self._budgets:
            self._budgets = list(self.choice.budgets)
            self._state.input_accepted.emit()


def _splitter(name: str, orientation: Qt.Orientation, shares: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    splitter.setObjectName(name)  # under which the window remembers it
    for widget in shares:
        splitter.addWidget(widget)
    splitter.setSizes(list(shares.values()))
    return splitter

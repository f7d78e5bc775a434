"""The map, the plot and the table, side by side."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSplitter

from bspgui.ui.panels.route_map import RouteMap
from bspgui.ui.panels.route_table import RouteTable
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.state import State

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


class RoutesTab(QSplitter):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        route_map, side = RouteMap(state), QSplitter(Qt.Orientation.Vertical)
        side.addWidget(FrontPanel(state))
        side.addWidget(RouteTable(state))
        self.addWidget(route_map)
        self.addWidget(side)
        for splitter, sizes in ((self, [6400, 3600]), (side, [5200, 4800])):
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            splitter.setSizes(sizes)
        self.setFocusProxy(route_map)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The map, the plot and the table all pass these keys up."""
        if count := _STEPS.get(Qt.Key(event.key())):
            self._state.step(count)
        else:
            super().keyPressEvent(event)

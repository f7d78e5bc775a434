"""The plot with its heading, its key, and words in its place when there is nothing to draw."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.state import DRAW, PREPARE, SOLVE, State
from bspgui.ui.widgets import label


class FrontPanel(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.heading, key = label(role="heading"), label("● supported   ○ unsupported", "note")
        self.heading.setContentsMargins(12, 10, 0, 2)
        key.setContentsMargins(0, 10, 14, 2)
        key.setToolTip("A supported route is the best for some weighted sum of the two costs.")
        self.message = label(role="note", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setContentsMargins(60, 0, 30, 40)
        self.message.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.heading, 0, 0)
        grid.addWidget(key, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(FrontPlot(state), 1, 0, 1, 2)
        grid.addWidget(self.message, 1, 0, 1, 2)
        grid.setRowStretch(1, 1)
        self._has_points = False
        state.front_changed.connect(self._show_front)
        state.ends_changed.connect(self._show_message)
        state.jobs.changed.connect(self._show_message)
        self._show_front()

    def _show_front(self) -> None:
        front = self._state.front
        self._has_points = bool(front)
        self.heading.setText("Incomplete front" if front and not front.result.complete else "Pareto front")
        self._show_message()

    def _show_message(self) -> None:
        self.message.setText("" if self._has_points else self._why_empty())

    def _why_empty(self) -> str:
        state = self._state
        if job := state.jobs.find(SOLVE):
            return "" if job.control.found_so_far else "Solving…"
        if state.jobs.find(PREPARE):
            return "Preparing the solver…"
        if state.jobs.find(DRAW):
            return ""
        if (result := state.result) is not None:
            no_route = f"No route leads from {result.source} to {result.target}."
            return no_route if result.complete else "Stopped before any route was found."
        if state.can_solve:
            return "Press Solve to find the efficient routes."
        return "Choose a source and a target to see every best trade-off between the two costs."

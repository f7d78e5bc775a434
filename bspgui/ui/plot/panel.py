"""The plot with its heading, its key, and words in its place when there is nothing to draw."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from bspgui.core.exports.descriptions import describe_closeness
from bspgui.core.solving.result import Result
from bspgui.ui.model.changes.what_if import WhatIf
from bspgui.ui.model.choice import Choice
from bspgui.ui.model.state import DRAW, PREPARE, SOLVE, State
from bspgui.ui.pictures.saving import Figure, plot_figure
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.plot.parallel_plot import MOST_LINES, ParallelPlot
from bspgui.ui.widgets.basic import button, icon_button, label

_KEY, _SHORT_KEY = "● supported   ○ unsupported   ◆ knee", "● supported   ◆ knee"
_MOST_SCATTERED = 3  # costs
_MANY_KEY_TIP = "The knee is the best route when all costs weigh the same. Colour shows a third cost."
_KEY_TIP = """A supported route is the best for some weighted sum of the two costs.
At the knee, giving up more of either cost begins to gain little of the other."""


class FrontPanel(QWidget):
    kind_changed = Signal()

    def __init__(self, state: State, choice: Choice, what_if: WhatIf) -> None:
        super().__init__()
        self._state, self._choice, self._what_if = state, choice, what_if
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.heading, self.key = label(role="heading"), label(_KEY, "note")
        self.heading.setMinimumWidth(1)
        self.key.setObjectName("key")  # framed, so that its signs are not taken for points
        self.key.setToolTip(_KEY_TIP)
        self.message = label(role="note", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setContentsMargins(60, 0, 30, 40)
        self.message.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        self._wants_parallel = False
        self.kind_button = button("", "Show the front in the other way", self.toggle_kind, "small")
        self.turn_button = icon_button("swap", "Plot another pair of the costs", state.answer.turn_axes)
        top = QHBoxLayout()
        top.setContentsMargins(12, 6, 10, 2)
        top.setSpacing(4)
        top.addWidget(self.heading, 1)
        for widget in (self.key, self.turn_button, self.kind_button):
            top.addWidget(widget, 0, Qt.AlignmentFlag.AlignVCenter)
        grid.addLayout(top, 0, 0)
        self.parallel = ParallelPlot(state, choice, what_if)
        self.plot = FrontPlot(state, choice, what_if)
        self.remark = label(role="note", wrap=True)
        self.remark.setContentsMargins(12, 0, 14, 0)
        grid.addWidget(self.remark, 1, 0)
        for layer in (self.plot, self.parallel, self.message):
            grid.addWidget(layer, 2, 0)
        grid.setRowStretch(2, 1)
        what_if.changed.connect(self._show_front)
        self._has_points = False
        choice.routes_changed.connect(self._show_front)
        state.trip.changed.connect(self._show_message)
        state.jobs.changed.connect(self._show_message)
        state.network_changed.connect(self._show_kind)
        state.study_begun.connect(self._begin_with_scatter)
        self._show_kind()

    @property
    def can_scatter(self) -> bool:
        return self._state.cost_count <= _MOST_SCATTERED

    @property
    def is_parallel(self) -> bool:
        return self._wants_parallel or not self.can_scatter

    def toggle_kind(self) -> None:
        self._wants_parallel = not self._wants_parallel
        self._show_kind()

    def figure(self) -> Figure:
        return self.parallel.figure() if self.is_parallel else plot_figure(self.plot)

    def _begin_with_scatter(self) -> None:
        if self._wants_parallel:
            self.toggle_kind()

    def _show_kind(self) -> None:
        self.plot.setVisible(not self.is_parallel)
        self.parallel.setVisible(self.is_parallel)
        has_choice = self.can_scatter and (self._state.cost_count > 2 or self.is_parallel)
        self.kind_button.setVisible(has_choice)
        self.kind_button.setText("Scatter" if self.is_parallel else "Parallel axes")
        self.turn_button.setVisible(self._state.cost_count > 2 and not self.is_parallel)
        self._show_front()
        self.kind_changed.emit()

    def _show_front(self) -> None:
        front = self._choice.front
        self._has_points = bool(front)
        result = front.result if front else None
        if result and describe_closeness(result):
            self.heading.setText("Approximate front")
        else:
            self.heading.setText("Incomplete front" if result and not result.complete else "Pareto front")
        is_plain = self._state.cost_count == 2 and not self.is_parallel
        is_thinned = self.is_parallel and len(self._choice.shown) > MOST_LINES
        if is_plain:
            is_whole = result is None or (result.complete and not result.tolerance)
            self.key.setText(_KEY if is_whole else _SHORT_KEY)  # to leave a longer heading its room
        else:
            self.key.setText(f"about {MOST_LINES} drawn   ◆ knee" if is_thinned else "◆ knee")
        self.key.setToolTip(_KEY_TIP if self._state.cost_count == 2 else _MANY_KEY_TIP)
        self._show_message()

    def _show_message(self) -> None:
        front = self._choice.front
        is_exact = front is not None and front.result.complete and not front.result.tolerance
        over_budget = f"No route {'' if is_exact else 'found '}is within the budget."
        if not self._has_points:
            message = self._why_empty()
        else:
            message = "" if len(self._choice.affordable) else over_budget
        remarks = self._remarks(front.result, is_exact) if front else []
        if len(self._what_if.before or ()) and (
            self._has_points or not self.is_parallel
        ):  # the message would lie over it
            before = f"{'Dotted' if self.is_parallel else '×'} is the front before the change."
            remarks, message = [*filter(None, [message]), *remarks, before], ""
        self.message.setText(message)
        self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(remarks))

    def _remarks(self, result: Result, is_exact: bool) -> list[str]:
        remarks = []
        if result.aim.budgets:
            whose = "the budgets" if result.question.budgets else "the file’s own limits"
            remarks.append(f"Only routes within {whose} are sought.")
        if is_exact and len(result) == 1:
            remarks.append(
                f"One route is best in {'both' if result.network.cost_count == 2 else 'all'} costs."
            )
        if closeness := describe_closeness(result):
            lead = "These come" if result.complete else "Stopped," if result.stopped_by else "Sharpening: now"
            remarks.append(f"{lead} {closeness}.")
        return remarks

    def _why_empty(self) -> str:
        state = self._state
        if job := state.jobs.find(SOLVE):
            return "" if job.control.found_so_far else "Solving…"
        if state.jobs.find(PREPARE):
            return "Preparing the solver…"
        if state.jobs.find(DRAW):
            return ""
        if (result := state.answer.result) is not None:
            if not result.complete:
                return "Stopped before any route was found."
            source, target = map(state.trip.name_of, (result.stands.source, result.stands.target))
            return f"No route leads from {source} to {target}: {result.no_route_cause}."
        if state.can_solve:
            return "Press Solve to find the efficient routes."
        first_step = "Choose a source and a target" if state.network else "Open a network"
        return f"{first_step} to see every best trade-off between its costs."

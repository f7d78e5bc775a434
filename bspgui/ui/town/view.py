"""The tab's parts, put together."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from bspgui.core.studies.workspaces.town_setup import Study
from bspgui.ui.model.changes import schemes
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.panels.sidebar.column import Sidebar
from bspgui.ui.town.exporting import ask_to_export
from bspgui.ui.town.results import ResultsPanel
from bspgui.ui.town.runner import Runner
from bspgui.ui.town.scheme_card import SchemeCard
from bspgui.ui.town.setup_panel import SetupPanel
from bspgui.ui.town.town_map import TownMap
from bspgui.ui.widgets.basic import button, combo_box, label

_STUDIES = {
    Study.REACH: "The streets that one route reaches within all the budgets",
    Study.ACCESS: "What each origin reaches within the budgets",
    Study.FLOWS: "The trips on each street. There is no congestion",
}


class TownView(QWidget):
    def __init__(self, state: State, asked: TownAsked, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._asked = state, asked
        self.runner = runner = Runner(state, asked, self)
        self.map, self.results = TownMap(state, asked), ResultsPanel()
        self.scheme, self.setup = SchemeCard(state, asked, self.map, runner), SetupPanel(state, asked, runner)
        self.study_buttons = {
            study: button(study.capitalize(), tip, partial(asked.set, study=study), "small")
            for study, tip in _STUDIES.items()
        }
        self.maps, self._maps_title = combo_box(), label("Map")
        self.maps.setAccessibleName("What the map shows")
        self.maps.setMinimumContentsLength(18)
        policy = self.maps.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or the map would shift as it comes and goes
        self.maps.setSizePolicy(policy)
        self.run_button = button("Run", "Try the study again", runner.run_again, "small")
        self.stop_button = button("Stop", "Stop the study (Esc)", runner.stop, "small")
        self.export_button = button(
            "Export…", "Save as CSV, a GeoPackage or a report", lambda: self.export(), "small"
        )
        self._lay_out()
        self.maps.activated.connect(self._show_map)
        self.map.dragging_changed.connect(runner.set_dragging)
        self.results.row_chosen.connect(self._point_out)
        self.results.upgrade_asked.connect(self._upgrade)
        runner.changed.connect(self._show_answer)
        asked.changed.connect(self._show_buttons)
        state.jobs.changed.connect(self._show_buttons)
        state.drag_ended.connect(self._show_buttons)
        self._show_answer()

    def export(self, is_report: bool = False) -> None:
        if answer := self.runner.answer:
            ask_to_export(self, self._state, self._asked, answer, is_report)

    def showEvent(self, event: QShowEvent) -> None:
        self.setup.show()
        self.runner.set_watched(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.setup.hide()
        self.runner.set_watched(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.runner.stop()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        sidebar = self.window().findChild(Sidebar)
        assert sidebar is not None
        sidebar.add_section(self.setup)
        bar, group = QHBoxLayout(), QButtonGroup(self)
        bar.setContentsMargins(12, 6, 10, 6)
        bar.setSpacing(6)
        for each in self.study_buttons.values():
            each.setCheckable(True)
            group.addButton(each)
            bar.addWidget(each)
        bar.addSpacing(16)
        bar.addWidget(self._maps_title)
        bar.addWidget(self.maps)
        bar.addStretch()
        for each in (self.run_button, self.stop_button, self.export_button):
            bar.addWidget(each)
        left, both = QWidget(), QSplitter(handleWidth=1, childrenCollapsible=False)
        stack, column = QVBoxLayout(left), QVBoxLayout(self)
        for layout in (stack, column):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        stack.addWidget(self.map, 1)
        stack.addWidget(self.scheme)
        both.addWidget(left)
        both.addWidget(self.results)
        both.setSizes([6300, 3700])
        column.addLayout(bar)
        column.addWidget(both, 1)

    def _show_buttons(self) -> None:
        runner = self.runner
        if self._state.is_dragging:  # they would flicker
            return
        self.study_buttons[self._asked.setup.study].setChecked(True)
        self.run_button.setVisible(runner.is_stopped and not runner.is_running)
        self.stop_button.setEnabled(runner.is_running)
        self.export_button.setEnabled(runner.answer is not None and not runner.is_running)

    def _show_answer(self) -> None:
        answer = self.runner.answer
        self.results.show_answer(answer, self.runner.obstacle or "Working…")
        names = [each.name for each in answer.findings.maps] if answer else []
        if answer and names != [self.maps.itemText(row) for row in range(self.maps.count())]:
            self.maps.clear()
            self.maps.addItems(names)
        for each in (self.maps, self._maps_title):
            each.setVisible(len(names) > 1)
        self._show_map()
        self._show_buttons()

    def _show_map(self) -> None:
        if answer := self.runner.answer:
            self.map.show_marks(answer.findings.maps[self.maps.currentIndex()], answer.reach)
        else:
            self.map.show_marks(None, None)
        self.map.sources_layer.show_places(answer.sources if answer else ())

    def _point_out(self, row: int) -> None:
        if (answer := self.runner.answer) and answer.row_points is not None:
            self.map.point_out(answer.row_points[row])
        elif answer:
            self.map.point_out_arcs(answer.row_arcs[row])

    def _upgrade(self, row: int) -> None:
        if answer := self.runner.answer:
            name = self._asked.setup.scheme_name or f"Upgrade {answer.findings.listing.rows[row][0]}"
            schemes.upgrade(self._state, answer.row_arcs[row], lambda: self._asked.set(scheme_name=name))

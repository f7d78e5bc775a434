"""What was read, or why it could not be, with a preview and the means to read it another way."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QTabWidget, QVBoxLayout, QWidget

from bspgui.core.arcs.options import PROFILES, UNSTATED
from bspgui.core.base.errors import InputError
from bspgui.core.formats.preview import Preview, preview
from bspgui.core.formats.survey import Survey, survey
from bspgui.core.network import summary
from bspgui.core.network.network import Network
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.dialogs.area_form import AreaForm
from bspgui.ui.dialogs.columns_form import ColumnsForm
from bspgui.ui.dialogs.preview_table import PreviewTable
from bspgui.ui.dialogs.reading_form import ReadingForm
from bspgui.ui.model import work
from bspgui.ui.model.state import State
from bspgui.ui.widgets.basic import button, button_row, label

Outcome = Network | work.RefusedRequest | None  # what came of a request, if it was tried

_JOB, _SURVEY = "preview", "survey"
_LONGEST_MESSAGE = 400
_MOST_LINES_OF_FACTS = 10
# After a change to these the table has other columns, and earlier choices among them mean nothing.
_NEW_TABLE = ("layer", "sheet", "header", "separator", "encoding")
_NEW_COLUMNS = ("profile", *_NEW_TABLE)


def show_details(parent: QWidget, state: State) -> None:
    if network := state.network:
        request = FileRequest.of(network) or FileRequest(
            [], costs=network.cost_names, decimals=network.decimals
        )
        _open_dialog(parent, state, request, network)


def ask_how_to_read(
    parent: QWidget, state: State, request: FileRequest, refusal: work.RefusedRequest | None = None
) -> None:
    _open_dialog(parent, state, request, refusal)


def _open_dialog(parent: QWidget, state: State, request: FileRequest, outcome: Outcome) -> None:
    """Only once the preview is there, since that decides the dialog's size."""
    _start_preview(
        state, request, lambda found: ReadingDialog(parent.window(), state, request, outcome, found).open()
    )


def _start_preview(state: State, request: FileRequest, on_done: Callable[[Preview], object]) -> None:
    state.jobs.start(
        _JOB,
        lambda job: preview(request.files, request.options, request.costs, request.decimals, job.control),
        on_done,
        title="Looking at the file",
    )


class ReadingDialog(QDialog):
    def __init__(
        self, parent: QWidget, state: State, request: FileRequest, outcome: Outcome, found: Preview
    ) -> None:
        super().__init__(parent)
        self._state, self._outcome = state, outcome
        if outcome is None:  # the first choice stands until the user makes another
            choices = {"profile": PROFILES if "profile" in found.settings else (), "layer": found.layers}
            firsts: dict[str, Any] = {name: each[0] for name, each in choices.items() if each}
            request = replace(request, options=replace(request.options, **firsts))
        self._first_request = self._request = request
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.table = PreviewTable()
        self.form = ReadingForm(request.options, request.decimals)
        self.area = AreaForm(state.jobs, request.files, request.options.area)
        self.columns = ColumnsForm()
        self.pages = QTabWidget(documentMode=True, tabBarAutoHide=True)
        self._unheeded = outcome.table.unheeded_direction if isinstance(outcome, Network) else None
        self._is_surveyed = False
        self.problem = label(wrap=True)
        self.problem.setObjectName("banner")
        self.problem.setMargin(8)
        self.facts = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.facts.setAccessibleName("What was read")
        is_open = isinstance(outcome, Network)
        self.open_button = button(
            "Apply" if is_open else "Open", "Read the network this way", self._open, "primary"
        )
        self.open_button.setDefault(True)
        self.cancel_button = button("Close" if is_open else "Cancel", "Change nothing", self.reject)
        self._lay_out()
        self.form.option_chosen.connect(lambda name, value: self._set_options({name: value}))
        self.form.costs_chosen.connect(self._take_costs)
        self.form.decimals.valueChanged.connect(self._take_costs)
        self.columns.options_chosen.connect(self._set_options)
        self.area.chosen.connect(lambda text: self._set_options({"area": text}))
        self.area.refused.connect(self._refuse)
        self.finished.connect(self.area.stop)
        self.pages.currentChanged.connect(self._survey)
        self.finished.connect(lambda: state.jobs.abandon(_JOB, _SURVEY))
        self.table.setVisible("ends" in found.settings)
        self.area.setVisible("area" in found.settings)
        self.form.column_side.setVisible(outcome is not None)
        self._show(found)
        if outcome is not None and "direction" in found.settings:
            self.pages.addTab(self.columns, "What the columns mean")
            if self._unheeded:
                self.pages.setCurrentWidget(self.columns)

    def _lay_out(self) -> None:
        if isinstance(self._outcome, Network):
            self.setWindowTitle("Network details")
            title = self._outcome.name
            self.facts.setPlainText("\n".join(_facts(self._outcome)))
        else:
            self.setWindowTitle("Reading options")
            title = f"How should {Path(self._request.files[0]).name} be read?"
            self.facts.hide()
        lines = min(self.facts.blockCount() + 1, _MOST_LINES_OF_FACTS)
        self.facts.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 12)
        column = QVBoxLayout(self)
        column.setContentsMargins(16, 14, 16, 14)
        column.setSpacing(10)
        page = QWidget()
        reading = QVBoxLayout(page)
        reading.setContentsMargins(0, 10, 0, 0)
        reading.addWidget(self.table, 1)
        reading.addWidget(self.form, 0, Qt.AlignmentFlag.AlignTop)
        reading.addWidget(self.area, 1, Qt.AlignmentFlag.AlignTop)
        self.pages.addTab(page, "File and costs")
        self.pages.tabBar().setDrawBase(False)
        for widget in (label(title, "title", wrap=True), self.facts, self.problem, self.pages):
            column.addWidget(widget, widget is self.pages)
        column.addLayout(button_row(self.cancel_button, self.open_button))
        self.setMinimumWidth(680 if self._outcome else 440)

    def _set_options(self, changes: dict[str, Any]) -> None:
        if changes.keys() & {"directed", "undirected"}:
            changes = {"directed": False, "undirected": False} | changes
        if changes.get("profile", self._request.options.profile) != self._request.options.profile:
            changes = {"speed": None, "pushing": False} | changes
        if changes.keys() & _NEW_TABLE:
            changes = UNSTATED | {"ends": None} | changes
        if changes.keys() & {"ends", *_NEW_TABLE}:
            self._is_surveyed = False
        costs = None if changes.keys() & {"ends", *_NEW_COLUMNS} else self._request.costs
        try:
            options = replace(self._request.options, **changes)
        except InputError as error:
            self._show_problem(error)
        else:
            self._request = replace(self._request, options=options, costs=costs)
            self._look()

    def _survey(self) -> None:
        """It reads the whole file, so only once its page is asked for."""
        request = self._request
        if self.pages.currentWidget() is self.columns and not self._is_surveyed:
            self.columns.setEnabled(False)
            self._state.jobs.start(
                _SURVEY,
                lambda job: survey(request.files, request.options, job.control),
                self._show_survey,
                title="Looking at the columns",
                on_failed=self._refuse,
            )

    def _show_survey(self, found: Survey) -> None:
        self._is_surveyed = True
        self.columns.show_survey(found, self._request.options)
        if self._unheeded and self._request == self._first_request:
            self.columns.suggest_direction(self._unheeded)

    def _refuse(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self._show_problem(error)
        else:
            self._state.failed.emit(error)

    def _take_costs(self) -> None:
        self._request = replace(
            self._request, costs=self.form.chosen_costs, decimals=self.form.decimals.value()
        )
        self._look()

    def _look(self) -> None:
        if self._request.files:
            _start_preview(self._state, self._request, self._show)

    def _show(self, found: Preview) -> None:
        offered, costs = self._cost_choices(found)
        self.form.show_settings(found.settings, {"sheet": found.sheets, "layer": found.layers})
        self.form.show_travel({*found.settings, *self._offered_delays()}, self._request.options)
        self.form.show_ends(found.names, found.ends)
        self.form.show_costs(offered, costs)
        self.table.show_rows(found, _roles(found, costs or ()))
        # What came of the whole file says more than its first rows can.
        self._show_problem(self._outcome if self._request == self._first_request else found.problem)

    def _offered_delays(self) -> list[str]:
        """A table has them only if it is GMNS's, with penalties, which the reader then mentions."""
        notices = self._outcome.table.notices if isinstance(self._outcome, Network) else []
        has_them = self._first_request.options.delays or any("--delays" in notice for notice in notices)
        return ["delays"] if has_them else []

    def _show_problem(self, problem: object) -> None:
        self.problem.setVisible(isinstance(problem, InputError) or bool(self._unheeded))
        self.open_button.setEnabled(not work.is_ambiguous(problem))
        if isinstance(problem, InputError):
            line = "" if problem.line is None else f"Line {problem.line}: "
            text = summary.without_flags(line + problem.cause)[:_LONGEST_MESSAGE]
            self.problem.setText(text[:1].upper() + text[1:])
        elif self._unheeded:
            self.problem.setText(
                f"Does {self._unheeded} give one-way roads? If so, say what its values mean."
            )

    def _cost_choices(self, found: Preview) -> tuple[Sequence[str], Sequence[str] | None]:
        now, first = self._request.options, self._first_request.options
        if self._outcome is None or any(
            getattr(now, name) != getattr(first, name) for name in ("ends", *_NEW_COLUMNS)
        ):
            return found.offered_costs, found.costs
        if isinstance(self._outcome, Network):
            return self._outcome.columns, self._request.costs or self._outcome.cost_names
        offered = self._outcome.offered_costs or found.offered_costs
        likely = (self._request.costs, found.costs, self._outcome.default_costs)
        return offered, next((costs for costs in likely if costs and set(costs) <= set(offered)), None)

    def _open(self) -> None:
        self.form.commit()
        if self.area.awaits_town:
            self.area.find_town()
            return
        try:
            self._request = replace(
                self._request, options=replace(self._request.options, area=self.area.area)
            )
        except InputError as error:
            self._show_problem(error)
            return
        state, request = self._state, self._request
        if not state.jobs.find(_JOB):  # otherwise the pickers are those of an earlier preview
            request = replace(request, costs=self.form.chosen_costs)
        if not isinstance(self._outcome, Network):
            state.read(request)
        elif self._request != self._first_request:
            state.read_again(request)
        self.accept()


def _roles(found: Preview, costs: Sequence[str]) -> dict[int, str]:
    roles = dict(zip(found.ends or (), ("From", "To"), strict=False))
    for name, role in zip(costs, ("First cost", "Second cost"), strict=False):
        if name in found.titles:
            roles[found.titles.index(name)] = role
    return roles


def _facts(network: Network) -> list[str]:
    origin = network.table.origin
    files = ", ".join(file.name for file in network.table.files)
    return [
        f"{summary.size(network)} · {summary.pieces(network)}"
        + (f" · {origin.format}: {files}" if origin else ""),
        f"The costs are {' and '.join(network.cost_names)}, {summary.rounding(network)}.",
        *map(summary.without_flags, network.notices),
    ]

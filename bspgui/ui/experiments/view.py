"""The Experiments tab's setup over the paper's tables, and the run that fills them."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from bspgui.core.base.wording import counted
from bspgui.core.exports.latex import LATEX_ENDING, save_latex
from bspgui.core.exports.outputs import check_ending
from bspgui.core.formats.files.reading import ReadCancelled
from bspgui.core.solving.question import Limits
from bspgui.core.studies.cluster import open_workers
from bspgui.core.studies.experiments.paper import CORRIDOR
from bspgui.core.studies.experiments.results import Measurement, read_results
from bspgui.core.studies.experiments.runner import Experiment
from bspgui.core.studies.experiments.suites import OpenNetwork, Road, subjects_of
from bspgui.core.studies.experiments.tables import as_latex, as_markdown, build_report
from bspgui.core.studies.supervision import Supervisor
from bspgui.ui.compare.alarm import Verdict
from bspgui.ui.experiments.setup import SetupBar
from bspgui.ui.experiments.sheet import SheetTable
from bspgui.ui.model.jobs import Job
from bspgui.ui.model.state import State
from bspgui.ui.model.timed_work import EXPERIMENT, Pacer
from bspgui.ui.model.work import prepare_solvers
from bspgui.ui.pickers.files import ask_to_save
from bspgui.ui.widgets.basic import button, label

_READ = "read results"


class ExperimentsView(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._measurements: list[Measurement] | None = None  # read when the tab is first shown
        self._pacer = Pacer(state.jobs, self._show, self)
        self.setup = SetupBar(state)
        self.run_button = button("Run", "Measure what the results file still lacks", self._start, "primary")
        self.stop_button = button(
            "Stop", "Stop; finished rows are kept", partial(state.jobs.stop, EXPERIMENT)
        )
        self.copy_button = button("Copy as Markdown", "Copy both tables and their notes", self._copy)
        self.latex_button = button("Export for LaTeX…", "Save both tables as tabulars", self._ask_for_latex)
        self.verdict, self.notes = Verdict(), label(role="note", wrap=True)
        self.tables = SheetTable(), SheetTable()
        self._titles = label(role="heading", wrap=True), label(role="heading", wrap=True)
        self._lay_out()
        self.setup.file_changed.connect(self._read_file)
        self.setup.cut_off.valueChanged.connect(self._show_tables)
        state.jobs.changed.connect(self._enable_buttons)
        self._enable_buttons()

    def showEvent(self, event: QShowEvent) -> None:
        if self._measurements is None:
            self._read_file()

    def _lay_out(self) -> None:
        page, scroller = QWidget(), QScrollArea(widgetResizable=True)
        column = QVBoxLayout(page)
        column.setContentsMargins(14, 4, 14, 12)
        column.addWidget(self.verdict)
        for title, table in zip(self._titles, self.tables, strict=True):
            column.addWidget(title)
            column.addWidget(table)
            column.addSpacing(10)
        column.addWidget(self.notes)
        column.addStretch()
        scroller.setWidget(page)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        top, whole = QGridLayout(), QVBoxLayout(self)
        top.setContentsMargins(14, 12, 14, 0)
        top.addWidget(self.setup, 0, 0, 3, 1)
        top.setColumnMinimumWidth(1, 12)
        top.addWidget(self.run_button, 0, 2)
        top.addWidget(self.stop_button, 0, 3)
        top.addWidget(self.copy_button, 1, 2, 1, 2)
        top.addWidget(self.latex_button, 2, 2, 1, 2)
        top.setColumnStretch(0, 1)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addLayout(top)
        whole.addWidget(scroller, 1)

    def _enable_buttons(self) -> None:
        is_running, setup = self._state.jobs.find(EXPERIMENT) is not None, self.setup
        self.stop_button.setEnabled(is_running)
        for widget in (self.run_button, setup.suite, setup.time_limit, setup.file_button):
            widget.setEnabled(not is_running)

    def _read_file(self) -> None:
        file = self.setup.file
        self._show([])
        self._state.jobs.start(_READ, lambda _: list(read_results(file).values()), self._show)

    def _start(self) -> None:
        setup, supervisor = self.setup, Supervisor()
        setup.remember()
        limits = Limits(setup.time_limit.value() or None, self._state.settings.limits.megabytes)
        work = partial(
            _run, setup.suite.currentData(), [*setup.roads], limits, setup.file, supervisor, self._pacer
        )
        self._state.jobs.start(
            EXPERIMENT, work, self._finish, title="Reading the networks", control=supervisor
        )

    def _finish(self, experiment: Experiment | None) -> None:
        if experiment:
            self._show(list(experiment.results.values()))
            rows = f"{experiment.done:,} of {counted(experiment.total, 'row')}"
            self._state.announced.emit(f"{rows} are in {self.setup.file.name}")

    def _show(self, measurements: list[Measurement]) -> None:
        self._measurements = measurements
        self._show_tables()

    def _show_tables(self) -> None:
        self._report = report = build_report(self._measurements or [], self.setup.cut_off.value() / 1000)
        self.verdict.say(report.disagreement, bool(report.disagreement))
        self.verdict.setVisible(bool(report.disagreement))
        for title, table, sheet in zip(self._titles, self.tables, report.sheets, strict=True):
            title.setText(sheet.title)
            table.show_sheet(sheet)
        self.notes.setText("\n".join(report.notes))

    def _copy(self) -> None:
        QApplication.clipboard().setText(as_markdown(self._report))
        self._state.announced.emit("Copied the tables as Markdown")

    def _ask_for_latex(self) -> None:
        export = partial(self._export, as_latex(self._report))
        ask_to_save(self, "Export the tables", self.setup.file.stem + LATEX_ENDING, "LaTeX", export)

    def _export(self, text: str, path: str) -> None:
        def write(_: Job) -> None:
            check_ending(path, [LATEX_ENDING])
            save_latex(path, text)

        self._state.jobs.write(path, write, lambda _: self._state.announced.emit(f"Saved {Path(path).name}"))


def _run(
    suite: str,
    roads: Sequence[Road | OpenNetwork],
    limits: Limits,
    file: Path,
    supervisor: Supervisor,
    pacer: Pacer,
    job: Job,
) -> Experiment | None:
    try:
        experiment = Experiment(subjects_of(suite, roads, supervisor), limits, file)
    except ReadCancelled:
        return None
    prepare_solvers(experiment.methods, job)

    def pause(has_news: bool) -> None:
        job.title = f"Experiment: {experiment.describe_next()}"
        if has_news:
            pacer.show(job, list(experiment.results.values()))
        pacer.wait_for_quiet(job)

    with open_workers(supervisor, threads=1) as workers:
        pause(True)
        for found in experiment.run(workers):
            pause(pacer.is_due or found.method == CORRIDOR)  # an instance's last
    return experiment

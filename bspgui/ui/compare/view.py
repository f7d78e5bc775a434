"""The Compare tab's setup beside its results, and the run that leads from one to the other."""

from contextlib import closing
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QWidget

from bspgui.core.base.errors import InputError
from bspgui.core.exports.descriptions import describe_demands
from bspgui.core.solving.question import Question
from bspgui.core.studies.comparing.record import Comparison
from bspgui.core.studies.comparing.runner import WARM_UP, Runner
from bspgui.core.studies.pairs import check_known
from bspgui.ui.compare.results import ResultsView
from bspgui.ui.compare.searches import SearchCache
from bspgui.ui.compare.setup import SetupPanel
from bspgui.ui.model.jobs import Job
from bspgui.ui.model.state import State
from bspgui.ui.model.timed_work import COMPARE, Pacer
from bspgui.ui.model.work import prepare_solvers
from bspgui.ui.widgets.basic import label

_INVITATION = (
    "Tick some methods and press Run.\n\nThey take turns, one run at a time, after a warm-up. "
    "You will see their times, their counters, whether their fronts agree, and where each one searched."
)


class CompareView(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.runner: Runner | None = None
        self._pacer = Pacer(state.jobs, self._show, self)
        self.setup = SetupPanel(state)
        self.results: ResultsView | None = None
        invitation = label(_INVITATION, "note", wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        invitation.setContentsMargins(90, 0, 90, 40)
        self._pages = QStackedWidget()
        self._pages.addWidget(invitation)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(self.setup)
        row.addWidget(self._pages, 1)
        self.setup.run_asked.connect(self._start)
        self.setup.skip_asked.connect(self._skip)
        state.network_opened.connect(partial(state.jobs.stop, COMPARE))

    @property
    def comparison(self) -> Comparison | None:
        """The one on show, which no run will change. `record.to_json` makes it fit to store."""
        return self.results.comparison if self.results and self._pages.currentIndex() else None

    def show_comparison(self, comparison: Comparison | None) -> None:
        """Take back a stored one. For its searches to be shown, open its network first."""
        self._state.jobs.abandon(COMPARE)
        network = self._state.network
        if comparison is None:
            self._pages.setCurrentIndex(0)
        else:
            self.setup.show_settings(comparison)
            question = self._state.question if network and network.name == comparison.network else None
            if network and question and describe_demands(network, question) == comparison.demands:
                self._show((comparison, SearchCache(network, question)))
            elif network and question and not comparison.demands:
                self._show((comparison, SearchCache(network, Question(question.variant))))
            else:
                self._show((comparison, SearchCache()))

    def _start(self) -> None:
        state, setup = self._state, self.setup
        if (network := state.network) is None:
            return
        try:
            make_pairs = setup.pairs.request()
        except InputError as error:
            state.failed.emit(error)
            return
        state.input_accepted.emit()
        limits = replace(state.settings.limits, seconds=setup.time_limit.value() or None)
        question = replace(state.question, limits=limits)
        methods, repetitions, file = setup.tree.methods, setup.repetitions.value(), setup.pairs.file

        def make_runner(_job: Job) -> Runner:
            pairs = make_pairs(network)
            check_known(pairs, network, file)
            return Runner(network, question, pairs, methods, repetitions or None)

        state.jobs.start(COMPARE, make_runner, self._run, title="Finding the pairs")

    def _run(self, runner: Runner) -> None:
        self.runner = runner
        work = partial(_compare, runner, self._pacer)
        self._state.jobs.start(COMPARE, work, self._show, title="Comparing", control=runner)

    def _skip(self) -> None:
        if self.runner and (entry := self.runner.running) is not None:
            self.runner.skip(entry)

    def _show(self, shown: tuple[Comparison, SearchCache]) -> None:
        if self.results is None:
            self.results = ResultsView(self._state, *shown)
            self._pages.addWidget(self.results)
        else:
            self.results.show_comparison(*shown)
        self._pages.setCurrentIndex(1)


def _compare(runner: Runner, pacer: Pacer, job: Job) -> tuple[Comparison, SearchCache]:
    comparison, kept = runner.comparison, SearchCache(runner.network, runner.question)
    runner.on_result = lambda step, result: kept.offer((result.method, comparison.pairs[step.pair]), result)
    prepare_solvers([*runner.fitted_methods, runner.exact_method], job)
    with closing(runner.steps()) as steps:
        for step in steps:
            job.title = runner.describe(step)
            # A first run may be long, and must not keep the results before it from view.
            if pacer.is_due or (step.pair, step.round) == (0, WARM_UP):
                pacer.show(job, (comparison.snapshot(), kept))
            pacer.wait_for_quiet(job)
    return comparison, kept

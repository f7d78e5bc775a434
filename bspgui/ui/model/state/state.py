"""The open network, and the parts that put a question to it and show the answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from bspgui.core.arcs.alterations import Alteration, NewLinks
from bspgui.core.kernels.control import Control
from bspgui.core.network.edits import Edits, Variant
from bspgui.core.network.network import Network
from bspgui.core.solvers.algorithms import DEFAULT_ALGORITHM
from bspgui.core.solving.answering import trip_stands
from bspgui.core.solving.question import Question, Trip
from bspgui.core.solving.result import Result
from bspgui.core.solving.variants import altered, varied
from bspgui.core.studies.workspaces.carrying import with_lost_nodes_as_points
from bspgui.core.studies.workspaces.record import is_workspace
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.model import work
from bspgui.ui.model.geometry import MapGeometry, build_geometry
from bspgui.ui.model.jobs import Job, JobRunner
from bspgui.ui.model.state.answer import Answer
from bspgui.ui.model.state.settings import Settings
from bspgui.ui.model.state.solver import PREPARE, SOLVE, Solver
from bspgui.ui.model.state.trip import TripEditor

OPEN, VARY, LAYOUT = "open", "vary", "layout"  # jobs


class State(QObject):
    network_opened = Signal()  # another network, not just a variant; `network_changed` comes first
    study_begun = Signal()  # after that, unless the same network was only read again
    network_changed = Signal()
    geometry_changed = Signal()
    drag_ended = Signal()
    workspace_asked = Signal(object)  # its path
    reading_asked = Signal(object, object)  # a request that the user must complete, and its refusal or None
    details_asked = Signal()
    formula_asked = Signal(int)  # for that cost
    units_asked = Signal()
    join_asked = Signal()
    failed = Signal(object)  # an exception to show
    warned = Signal(str)  # stays until the next question
    announced = Signal(str)  # a passing message for the status bar
    input_accepted = Signal()  # what was refused before it no longer applies
    pointer_moved = Signal(str)  # the coordinates under the mouse, or nothing
    stretch_pointed = Signal(object, bool)  # arcs in a row or None, and whether to bring them into view
    spot_pointed = Signal(object)  # None, or how many arcs along the selected route, such as 2.5

    def __init__(self, jobs: JobRunner, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.jobs = jobs
        self.network: Network | None = None
        self.geometry: MapGeometry | None = None
        self.settings = Settings(self, self._follow_settings)
        self.trip = TripEditor(self, jobs, self.settings, self._follow_trip)
        self.answer = Answer(self, jobs)
        self.solver = Solver(self, jobs, self.answer)
        self.is_dragging = False  # all that changes meanwhile is one step to undo
        # Whether the user is now being asked about unsaved work. If they agree, it calls what it was given.
        self.asks_before: Callable[[Callable[[], object]], bool] = lambda _leave: False
        self._coming: Variant | None = None  # while VARY runs
        self._searched_with = self._search_settings()
        jobs.failed.connect(self.failed)

    @property
    def cost_count(self) -> int:
        return self.network.cost_count if self.network else 2

    @property
    def variant(self) -> Variant:
        """That of the open network, or the one that is about to take its place."""
        assert self.network is not None
        return self._coming if self._coming and self.jobs.find(VARY) else self.network.variant

    @property
    def question(self) -> Question:
        """All that is asked on screen."""
        assert self.network is not None
        variant, settings = self.variant, self.settings
        budgets = settings.budgets if variant.has_the_costs_of(self.network.variant) else {}
        return Question(
            variant, self.trip.value, budgets, None, settings.tolerance, settings.method, settings.limits
        )

    def ask(self, question: Question, then: Callable[[], object] = lambda: None) -> None:
        """Put all of a question on screen. If its network cannot be had, `then` is not called."""

        def take() -> None:
            self.settings.take(question)
            self.trip.set_value(question.trip)
            then()

        self.vary(question.variant, take)

    @property
    def can_solve(self) -> bool:
        return None not in (self.network, self.trip.value.source, self.trip.value.target)

    @property
    def can_stop(self) -> bool:
        return any(map(self.jobs.find, (OPEN, PREPARE, SOLVE)))

    def solve(self) -> None:
        if self.network and self.can_solve:
            self.solver.solve(self.network, self._question_to_search(self.network))

    def stop(self) -> None:
        self.jobs.abandon(OPEN)
        self.solver.stop()

    def set_dragging(self, is_dragging: bool) -> None:
        was_dragging, self.is_dragging = self.is_dragging, is_dragging
        if was_dragging and not is_dragging:
            self._follow_settings()
            self.drag_ended.emit()

    def open(self, title: str, make: Callable[[Control], work.Opened]) -> None:
        """Call `make` in the background. If it fails, the open network stays."""
        self._start_opening(title, make, self.begin_study)

    def read_again(self, request: FileRequest) -> None:
        """The open network in another way, keeping what is asked of it."""
        if network := self.network:
            read = partial(work.read_again, network, self.question, request)
            self._start_opening(f"Reading {network.name}", read, self.adopt)

    def begin_study(self, opened: work.Opened, then: Callable[[], object] = lambda: None) -> None:
        """Every way of opening ends here, so that none drops unsaved work without asking."""

        def begin() -> None:
            self.adopt(opened)
            self.study_begun.emit()
            then()

        if not self.asks_before(begin):
            begin()

    def _start_opening(
        self, title: str, make: Callable[[Control], work.Opened], on_done: Callable[[work.Opened], object]
    ) -> None:
        def make_whole(job: Job) -> work.Opened:
            opened = make(job.control)
            work.ready_to_show(opened.network, opened.trip)
            return opened

        self.jobs.start(OPEN, make_whole, on_done, title=title)

    def adopt(self, opened: work.Opened) -> None:
        self.jobs.abandon(VARY)
        self.solver.forget(linger=False)
        self.settings.budgets = {}
        self._take(opened.network, opened.trip)
        self.network_opened.emit()
        if opened.notes:
            self.warned.emit(" ".join(opened.notes))

    def _take(self, network: Network, trip: Trip) -> None:
        self.network, self.geometry = network, None
        self.trip.reset(network, trip)
        self._searched_with = self._search_settings()
        self.jobs.start(
            LAYOUT, lambda _: build_geometry(network.table), self._adopt_geometry, title="Drawing the map"
        )
        for signal in (self.geometry_changed, self.network_changed, self.trip.changed):
            signal.emit()

    def read(self, request: FileRequest, is_new: bool = False) -> None:
        first = Path(request.files[0])
        if is_workspace(first):
            self.workspace_asked.emit(first)
            return
        title = f"Reading {first.name}"

        def go_on(found: tuple[FileRequest, bool]) -> None:
            request, must_ask = found
            if must_ask:
                self.reading_asked.emit(request, None)
            else:
                self.open(title, partial(work.read_files, request))

        self.jobs.start(OPEN, lambda job: work.looked_at(request, is_new, job.control), go_on, title=title)

    def open_files(self, files: Sequence[str | Path]) -> None:
        self.read(FileRequest(files), is_new=True)

    def open_city(self) -> None:
        self.open("Building the city", partial(work.build, "city", {}))

    def vary(self, variant: Variant, then: Callable[[], object] = lambda: None) -> None:
        """In the background. If it fails, the network stays as it is, and `then` is not called."""
        if (network := self.network) is None:
            return
        self.jobs.abandon(VARY)
        if variant == self.variant:
            then()
            return
        self._rebuild(variant, lambda: varied(network, variant), then)

    def alter(self, alteration: Alteration, then: Callable[[], object] = lambda: None) -> None:
        """Join a file, change values or add links, as `vary` does."""
        if network := self.network:
            base = self.variant
            variant = replace(base, alterations=(*base.alterations, alteration))
            self._rebuild(variant, lambda: altered(varied(network, base), alteration), then)

    def _rebuild(self, variant: Variant, make: Callable[[], Network], then: Callable[[], object]) -> None:
        self._coming, trip = variant, self.trip.value
        self.jobs.start(
            VARY,
            lambda _: work.ready_to_show(make(), trip),
            partial(self._adopt_variant, then),
            title="Changing the network",
            on_failed=self._refuse_variant,
        )

    def set_costs(self, *names: str) -> None:
        if self.network:
            self.vary(replace(self.variant, costs=names))

    def set_edits(self, edits: Edits) -> None:
        self.vary(replace(self.variant, edits=edits))

    def _adopt_geometry(self, geometry: MapGeometry) -> None:
        assert self.network is not None
        self.geometry, geometry.table = geometry, self.network.table  # columns may have been joined meanwhile
        self.geometry_changed.emit()
        # Only now, as loading a solver would hold up the first picture.
        if self._solves_unasked and self.answer.result is None and not self.jobs.find(SOLVE):
            self.solve()

    def _adopt_variant(self, then: Callable[[], object], network: Network) -> None:
        assert self.network is not None
        if _links_of(network) != _links_of(self.network):
            self._adopt_links(network)
            then()
            return
        self.solver.forget(linger=self.network.cost_names == network.cost_names)
        if not network.variant.has_the_costs_of(self.network.variant):
            self.settings.budgets = {}
        self.network = self.trip.network = network
        if self.geometry:
            self.geometry.table = network.table
        self.network_changed.emit()
        self._search_again()
        then()

    def _adopt_links(self, network: Network) -> None:
        """There are other nodes and arcs, so the map is made again, and a stop keeps its place."""
        assert self.network is not None
        trip = with_lost_nodes_as_points(self.trip.value, self.network.table, network.table)
        self.solver.forget(linger=False)
        if not network.variant.has_the_costs_of(self.network.variant):
            self.settings.budgets = {}
        self._take(network, trip)

    def _refuse_variant(self, error: Exception) -> None:
        self.network_changed.emit()  # puts the pickers back
        self.failed.emit(error)

    @property
    def _solves_unasked(self) -> bool:
        return self.settings.method.algorithm == DEFAULT_ALGORITHM

    def _search_settings(self) -> dict[str, Any]:
        """An exact search leaves out the budgets that only narrow its front: routes over them stay, faded."""
        settings, own = self.settings, self.network.table.budgets if self.network else {}
        budgets = {
            name: amount
            for name, amount in settings.budgets.items()
            if settings.tolerance or amount > own.get(name, amount)
        }
        return {"method": settings.method, "tolerance": settings.tolerance, "budgets": budgets}

    def _question_to_search(self, network: Network) -> Question:
        question = replace(self.question, variant=network.variant, **self._search_settings())
        return question.without_idle_targets()

    def _follow_settings(self) -> None:
        """A dragged budget waits for its release, or the plot would shift under it."""
        if not self.is_dragging and (settings := self._search_settings()) != self._searched_with:
            if settings["method"] != self._searched_with["method"]:
                self.jobs.abandon(PREPARE)
            self._search_again()

    def _follow_trip(self) -> None:
        if (known := self._front_from_last_run()) is None:
            self._search_again()
        else:
            self.solver.forget(linger=True)
            self.answer.show(known)

    def _front_from_last_run(self) -> Result | None:
        """For another target, if that run found the fronts to all that are now wanted."""
        result = self.answer.result
        if result is None or self.network is None or not self.can_solve:
            return None
        question = self._question_to_search(self.network)
        now, then = trip_stands(self.network, question), result.stands
        is_same_run = (now.source, now.via) == (then.source, then.via) and not now.target.is_at(then.target)
        if is_same_run and question.trip.target and all(map(result.covers, now.targets)):
            return result.to_waypoint(question.trip.target)
        return None

    def _search_again(self) -> None:
        self._searched_with = self._search_settings()
        if self.can_solve and self._solves_unasked:
            self.solve()
        else:
            self.solver.forget(linger=False)


def _links_of(network: Network) -> list[NewLinks]:
    return [each for each in network.table.alterations if isinstance(each, NewLinks)]

"""The front that the trip would have without its scheme and via points, or had with its earlier costs."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from bspgui.core.exports.changes import Change, change_of_costs, change_since
from bspgui.core.solving.answering import StandInUse
from bspgui.core.solving.question import Question, Trip
from bspgui.core.solving.result import Result
from bspgui.ui.model.state import SOLVE, State

_JOB, _COSTS_JOB = "before the change", "before the change of costs"


class WhatIf(QObject):
    changed = Signal()

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self._of_scheme = self.of_costs = Change()
        self._latest: Result | None = None  # whole answer
        self._with_earlier_costs: Result | None = None
        self._unchanged: Result | None = None  # the latest front of a trip without changes
        self._is_put_off = False
        state.drag_ended.connect(self._catch_up)
        state.answer.front_changed.connect(self._follow_front)
        state.network_opened.connect(self._forget)
        state.study_begun.connect(self._forget_study)

    @property
    def before(self) -> Result | None:
        """The earlier front to draw, which has the present costs."""
        return self.of_costs.before if self._of_scheme.before is None else self._of_scheme.before

    @property
    def words(self) -> str:
        return self._of_scheme.words

    def forget_costs(self) -> None:
        self._state.jobs.abandon(_COSTS_JOB)
        self._show_costs(Change())

    def _forget_study(self) -> None:
        self._latest = self._with_earlier_costs = None

    def _forget(self) -> None:
        self._unchanged = None

    def _catch_up(self) -> None:
        if self._is_put_off:
            self._follow_front()

    def _follow_front(self) -> None:
        state = self._state
        state.jobs.abandon(_JOB)
        self._show(Change())
        self.forget_costs()
        self._is_put_off = state.is_dragging  # a second solve would halve the drag's pace
        if state.answer.front is None or state.jobs.find(SOLVE) or self._is_put_off:
            return
        result = state.answer.front.result
        self._compare_costs(result)
        if result.via_nodes or result.question.variant.has_scheme:
            trip, known = result.question.trip, self._unchanged
            before = replace(result.question.in_the_base(), trip=Trip(trip.source, trip.target))
            state.jobs.start(
                _JOB,
                lambda job: change_since(before, result, StandInUse.WHILE_COMPILING, job.control, known),
                self._show,
                title="Solving without the change",
                control=state.settings.limits.control(),
            )
        else:
            self._unchanged = result

    def _compare_costs(self, result: Result) -> None:
        """With the answer that is at hand, so that it takes no second solve."""
        if not result.complete:
            return
        earlier, self._latest = self._latest, result
        if earlier is result:  # shown anew
            earlier = self._with_earlier_costs
        elif self._with_earlier_costs and result.question == self._with_earlier_costs.question:  # undone
            earlier = None
        self._with_earlier_costs = None
        if (
            earlier is not None
            and earlier.network is not result.network
            and _differ_only_in_costs(earlier, result)
        ):
            self._with_earlier_costs = earlier
            self._state.jobs.start(_COSTS_JOB, lambda _: change_of_costs(earlier, result), self._show_costs)

    def _show_costs(self, found: Change) -> None:
        if found != self.of_costs:
            self.of_costs = found
            self.changed.emit()

    def _show(self, found: Change) -> None:
        if found != self._of_scheme:
            self._of_scheme = found
            self._unchanged = found.before or self._unchanged
            self.changed.emit()


def _differ_only_in_costs(one: Result, other: Result) -> bool:
    def rest(question: Question) -> object:
        edits, alterations = question.variant.edits, question.variant.alterations
        scheme = [each for each in alterations if each not in question.variant.base.alterations]
        return question.trip, question.tolerance, edits.closed_arcs, edits.conditions, scheme

    return rest(one.question) == rest(other.question)

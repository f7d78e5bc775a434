"""Undo and redo: the questions that the user has asked of the open network."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from bspgui.core.solving.question import Question
from bspgui.core.studies.workspaces.preference import RouteCosts
from bspgui.core.studies.workspaces.town_setup import TownSetup
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.choice import Choice
from bspgui.ui.model.state import VARY, State

_MOST_STEPS = 500


class _Step(NamedTuple):
    question: Question
    pinned: tuple[RouteCosts, ...]
    town: TownSetup

    def is_like(self, other: "_Step") -> bool:
        """Typing a scheme's name makes no step, and nor does looking at another study."""
        town = replace(self.town, scheme_name=other.town.scheme_name, study=other.town.study)
        return self._replace(town=town) == other


class History(QObject):
    """All that one event or one drag changes is one step, as when a new source also drops the pins."""

    changed = Signal()

    def __init__(self, state: State, choice: Choice, town: TownAsked) -> None:
        super().__init__(state)
        self._state, self._choice, self._town = state, choice, town
        self._present: _Step | None = None
        self._going_to: _Step | None = None  # while its network is built
        self.past: deque[_Step] = deque(maxlen=_MOST_STEPS)
        self.future: deque[_Step] = deque()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._record)
        state.network_opened.connect(self._forget)
        for signal in (state.network_changed, state.trip.changed, state.trip.names_changed, state.drag_ended):
            signal.connect(self._soon.start)
        settings = state.settings
        for signal in (
            settings.budgets_changed,
            settings.method_changed,
            settings.limits_changed,
            choice.pins_changed,
            town.changed,
        ):
            signal.connect(self._soon.start)

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def _step(self, ahead: deque[_Step], behind: deque[_Step]) -> None:
        self._record(even_if_busy=True)
        if not ahead or self._present is None or self._state.is_dragging:
            return
        behind.append(self._present)
        self._present = self._going_to = step = ahead.pop()

        def arrive() -> None:
            self._going_to = None
            self._choice.restore(step.pinned)
            self._town.take(step.town)

        self._state.ask(step.question, arrive)
        self.changed.emit()

    def _record(self, even_if_busy: bool = False) -> None:
        state = self._state
        is_busy = state.jobs.find(VARY) and (self._going_to is not None or not even_if_busy)
        if state.network is None or state.is_dragging or is_busy:
            return
        earlier, self._going_to = self._present, None
        self._present = _Step(state.question, self._choice.pinned_costs, self._town.setup)
        if earlier is not None and not earlier.is_like(self._present):
            self.past.append(earlier)
            self.future.clear()
            self.changed.emit()

    def _forget(self) -> None:
        self._present = None
        self.past.clear()
        self.future.clear()
        self.changed.emit()

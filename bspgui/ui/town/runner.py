"""Keeps the answer in step with the settings and the scheme, while the tab is on show."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from bspgui.core.base.errors import InputError
from bspgui.core.network.summary import without_flags
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.workspaces.town_setup import Study
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.town.answers import TownAnswer
from bspgui.ui.town.studies import Studies, what_is_lacking

STUDY = "town study"  # a job


class Runner(QObject):
    changed = Signal()

    def __init__(self, state: State, asked: TownAsked, parent: QObject) -> None:
        super().__init__(parent)
        self._state, self._asked = state, asked
        self.studies = Studies()
        self.answer: TownAnswer | None = None
        self.obstacle = ""  # why there is no answer, and none on its way
        self.is_stopped = False
        self._is_watched = False
        self._begun: object = None
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._follow)
        asked.changed.connect(self._soon.start)
        state.network_changed.connect(self._drop)
        state.network_opened.connect(self._forget)

    @property
    def is_running(self) -> bool:
        return self._state.jobs.find(STUDY) is not None

    def set_watched(self, is_watched: bool) -> None:
        self._is_watched = is_watched
        self._soon.start()

    def set_dragging(self, is_dragging: bool) -> None:
        self._state.set_dragging(is_dragging)
        self._soon.start()

    def stop(self) -> None:
        if self.is_running:
            self._state.jobs.abandon(STUDY)
            self._give_up("Stopped.", is_stopped=True)

    def run_again(self) -> None:
        self._begun = None
        self._follow()

    def _forget(self) -> None:
        self.studies = Studies()

    def _drop(self) -> None:
        if self._is_watched:
            self._state.set_dragging(False)  # the budgets' sliders are made anew, so none will be released
        if self.answer is None or self.answer.network is not self._state.network:
            self._state.jobs.abandon(STUDY)
            self._begun = None
            self._give_up("")
        self._soon.start()

    def _follow(self) -> None:
        """A dragged reach lets each answer arrive before the next. Other studies await the release."""
        network, setup, budgets = self._state.network, self._asked.setup, self._asked.budgets
        if (is_reach := setup.study is Study.REACH) and self._state.is_dragging:
            setup = replace(setup, origins=None)  # counting the people would slow the map
        cluster = self._asked.cluster
        wanted = replace(setup, scheme_name=""), budgets, cluster
        is_put_off = self._state.is_dragging and (self.is_running or not is_reach)
        if not self._is_watched or is_put_off or wanted == self._begun:
            return
        self._begun, studies = wanted, self.studies
        self._state.jobs.abandon(STUDY)
        if network is None or (lacking := what_is_lacking(network, setup)):
            self._give_up(lacking if network else "Open a network first.")
            return
        self._state.jobs.start(
            STUDY,
            lambda job: studies.answer(network, setup, budgets, cluster, job),
            self._adopt,
            title=f"Finding the {setup.study}",
            control=Supervisor(),
            on_failed=self._fail,
        )
        if not (is_reach and self.answer and self.answer.reach):
            self._give_up("")

    def _adopt(self, answer: TownAnswer) -> None:
        # The base's answer may have been kept from an equal network.
        self.answer, self.obstacle = answer._replace(network=self._state.network or answer.network), ""
        self.changed.emit()
        self._follow()  # at once, so that a drag's next answer is found while this one is painted

    def _fail(self, error: Exception) -> None:
        if isinstance(error, InputError):
            text = without_flags(str(error))
            self._give_up(text if error.file else f"{text[:1].upper()}{text[1:]}.", is_stopped=True)
        else:
            self._give_up("The study failed.", is_stopped=True)
            self._state.failed.emit(error)
        self._soon.start()

    def _give_up(self, obstacle: str, is_stopped: bool = False) -> None:
        self.answer, self.obstacle, self.is_stopped = None, obstacle, is_stopped
        self.changed.emit()

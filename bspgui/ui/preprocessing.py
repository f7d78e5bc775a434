"""Doing a solver's once-a-network work in the background, after its first answer is on show."""

from PySide6.QtCore import QObject

from bspgui.core import solving
from bspgui.core.network import Network
from bspgui.core.solvers import DEFAULT_ALGORITHM
from bspgui.ui.state import State

PREPROCESS = "preprocess"


class Preprocessing(QObject):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self._network: Network | None = None  # the one that is prepared, or on its way
        state.front_changed.connect(self._begin)
        state.network_changed.connect(self._drop_outdated)

    def _begin(self) -> None:
        if (front := self._state.front) is None:
            return
        network, method = front.result.network, front.result.method
        if network is not self._network and method.algorithm == DEFAULT_ALGORITHM:
            self._network = network
            self._state.jobs.start(
                PREPROCESS,
                lambda job: solving.prepare(network, method, job.control),
                lambda _seconds: None,
                title="Preparing for faster queries",
            )

    def _drop_outdated(self) -> None:
        if self._state.network is not self._network:
            self._network = None
            self._state.jobs.abandon(PREPROCESS)

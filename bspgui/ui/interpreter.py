"""Tuning the interpreter so that background work neither stalls nor crashes the window."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

# Every call from Qt into Python waits this long for a busy worker to yield the GIL.
_SWITCH_SECONDS = 0.0003
_COLLECT_MILLISECONDS = 200


class InterpreterTuning(QObject):
    """Collects garbage on the window's thread alone: a Qt object freed on a worker's can crash."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        sys.setswitchinterval(_SWITCH_SECONDS)
        gc.disable()
        self._module_count = 0
        timer = QTimer(self)
        timer.timeout.connect(self._collect)
        timer.start(_COLLECT_MILLISECONDS)

    def _collect(self) -> None:
        if len(sys.modules) != self._module_count:
            # What imports make lives for good, and walking numba's share takes a tenth of a second.
            self._module_count = len(sys.modules)
            gc.freeze()
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(max(age for age in range(3) if age == 0 or counts[age] > limits[age]))

"""The status bar: the last result on the left; the mouse's place and work in progress on the right."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from bspgui.core.base.wording import counted
from bspgui.core.exports.descriptions import describe_counters, describe_result
from bspgui.ui.model.state import State
from bspgui.ui.widgets.basic import as_markup, label

# Work that ends sooner than this never shows, so that the bar does not flicker.
_POLL_MILLISECONDS = 120
_ANNOUNCEMENT_MILLISECONDS = 6000


class StatusBar(QStatusBar):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.summary, self.activity = label(), label(role="note")
        self.summary.setContentsMargins(12, 3, 0, 3)
        self.summary.setMinimumWidth(1)  # a long message must not widen the window
        self.coordinates = label(role="note")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(150, 10)
        self.addWidget(self.summary, 1)
        self.addPermanentWidget(self.coordinates)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.progress)
        self.progress.hide()
        self._poll = QTimer(self, interval=_POLL_MILLISECONDS)
        self._poll.timeout.connect(self._show_activity)
        state.jobs.changed.connect(self._follow_jobs)
        state.answer.front_changed.connect(self._show_summary)
        state.answer.result_changed.connect(self._result_changed)
        state.pointer_moved.connect(self.coordinates.setText)
        state.announced.connect(self._announce)

    def _result_changed(self) -> None:
        if self._state.answer.result is not None:
            self.clearMessage()
            self._show_summary()

    def _show_summary(self) -> None:
        text = tip = ""
        if (result := self._state.answer.result) is not None:
            labels = counted(result.counters.labels_expanded, "label")
            stands = () if len(result) else (result.stands.source, result.stands.target)
            ends = list(map(self._state.trip.name_of, stands))
            text = describe_result(result, ends).removesuffix(f" · {labels}")
            tip = as_markup(f"{text}\n{labels} expanded, {describe_counters(result.counters)}")
        self.summary.setText(text)
        self.summary.setToolTip(tip)

    def _announce(self, message: str) -> None:
        self.showMessage(f"   {message}", _ANNOUNCEMENT_MILLISECONDS)

    def _follow_jobs(self) -> None:
        if not any(job.title for job in self._state.jobs.running):
            self._poll.stop()
            self.activity.clear()
            self.progress.hide()
        elif not self._poll.isActive():
            self._poll.start()

    def _show_activity(self) -> None:
        job = next((job for job in reversed(self._state.jobs.running) if job.title), None)
        if job is None:
            return
        seconds, progress = time.monotonic() - job.started, job.control.progress
        self.activity.setText(f"{job.title}…" + (f" {seconds:.0f} s" if seconds >= 2 else ""))
        self.progress.setMaximum(0 if progress is None else 1000)
        self.progress.setValue(round(1000 * (progress or 0)))
        self.progress.show()

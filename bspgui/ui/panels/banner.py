"""A strip that says what went wrong, without getting in the way, for as long as it is true."""

import traceback
from collections.abc import Hashable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QLineEdit

from bspgui.core.base.errors import InputError
from bspgui.core.network.summary import without_flags
from bspgui.ui.model import work
from bspgui.ui.model.state import State
from bspgui.ui.widgets.basic import button, label

_LONGEST_MESSAGE = 700


class Banner(QFrame):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._state = state
        self._details = ""
        self._running: set[Hashable] = set()  # the keys of jobs
        self._failed_kinds: set[Hashable] = set()
        self._refusal: work.RefusedRequest | None = None
        self.options_button = button(
            "Reading options…", "Preview the file, and say how to read it", self._ask
        )
        self.units_button = button("Units…", "Say what the costs are in", state.units_asked.emit)
        self.copy_button = button("Copy details", "Copy what a bug report needs", self._copy_details)
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 7, 10, 7)
        row.addWidget(self.message, 1)
        row.addWidget(self.options_button)
        row.addWidget(self.units_button)
        row.addWidget(self.copy_button)
        row.addWidget(button("Dismiss", "Hide this message", self.hide))
        self.hide()
        state.failed.connect(self._show_error)
        state.warned.connect(self._warn)
        state.network_opened.connect(self.hide)
        state.network_changed.connect(self._hide_refusal)
        state.trip.changed.connect(self.hide)
        state.input_accepted.connect(self._hide_refusal)
        state.jobs.changed.connect(self._follow_jobs)

    def _follow_jobs(self) -> None:
        """Work that failed is being tried again. If it fails again, it will say so."""
        before, self._running = self._running, {job.key for job in self._state.jobs.running}
        if self._failed_kinds.intersection(map(_kind, self._running - before)):
            self._failed_kinds = set()
            self.hide()

    def _hide_refusal(self) -> None:
        if not self._failed_kinds:
            self.hide()

    def _note_cause(self) -> None:
        """A job that fails has left the running ones, though `changed` has yet to say so."""
        ended = self._running - {job.key for job in self._state.jobs.running}
        self._failed_kinds = set(map(_kind, ended))
        field = QApplication.focusWidget()
        if isinstance(field, QLineEdit) and not ended:
            # This comes before the field's next commit, which may be refused in turn.
            field.returnPressed.connect(self._hide_refusal, Qt.ConnectionType.UniqueConnection)

    def _warn(self, text: str) -> None:
        self._failed_kinds = set()
        self.message.setText(without_flags(text))
        for each in (self.options_button, self.units_button, self.copy_button):
            each.hide()
        self.show()

    def _show_error(self, error: BaseException) -> None:
        self._note_cause()
        self.units_button.setVisible(isinstance(error, InputError) and "(--unit)" in error.cause)
        if isinstance(error, InputError):
            text = str(error) if error.file else error.cause[:1].upper() + error.cause[1:]
            text = without_flags(text)
        elif isinstance(error, MemoryError):
            text = "There is not enough free memory for that."
        else:
            text = f"Something unexpected went wrong: {error}"
        self._details = "".join(traceback.format_exception(error))
        self.message.setText(text if len(text) <= _LONGEST_MESSAGE else f"{text[:_LONGEST_MESSAGE]}…")
        self.copy_button.setVisible(not isinstance(error, InputError | MemoryError))
        # A traceback would hold on to all that was read.
        self._refusal = error.with_traceback(None) if isinstance(error, work.RefusedRequest) else None
        is_about_content = self._refusal is not None and (self._refusal.line or self._refusal.offered_costs)
        self.options_button.setVisible(bool(is_about_content) or work.is_ambiguous(error))
        self.show()
        if work.is_ambiguous(error):
            self._ask()

    def _ask(self) -> None:
        if self._refusal is None:
            self._state.details_asked.emit()
        else:
            self._state.reading_asked.emit(self._refusal.request, self._refusal)

    def _copy_details(self) -> None:
        QApplication.clipboard().setText(self._details)


def _kind(key: Hashable) -> Hashable:
    """Writing one file makes up for failing to write another."""
    return key[0] if isinstance(key, tuple) else key

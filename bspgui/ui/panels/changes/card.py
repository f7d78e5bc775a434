"""Before and after: what the scheme and the via points do, and what a change of costs did."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton

from bspgui.core.base.wording import counted
from bspgui.ui.model.changes import closures, schemes
from bspgui.ui.model.changes.what_if import WhatIf
from bspgui.ui.model.state import State
from bspgui.ui.widgets.basic import button, label

_LONGEST_HEADING = 200


class _Card(QFrame):
    def __init__(self, beside: QPushButton) -> None:
        super().__init__()
        self.setObjectName("card")
        self.heading, self.cost = label(role="heading", wrap=True), label(wrap=True)
        self.cost.setAlignment(Qt.AlignmentFlag.AlignTop)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 6, 10, 6)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.heading, 0, 0)
        grid.addWidget(self.cost, 1, 0)
        grid.addWidget(beside, 0, 1, 2, 1)
        grid.setColumnStretch(0, 1)
        self.hide()

    def _say(self, words: str) -> None:
        self.cost.setText(words.replace(". ", ".\n"))

    @property
    def caption(self) -> str:
        return f"{self.heading.text()}\n{self.cost.text()}".strip()


class CostChangeCard(_Card):
    def __init__(self, what_if: WhatIf) -> None:
        self.dismiss_button = button("Dismiss", "Forget the earlier costs’ front", what_if.forget_costs)
        super().__init__(self.dismiss_button)
        self._what_if = what_if
        what_if.changed.connect(self._show_change)

    def _show_change(self) -> None:
        change = self._what_if.of_costs
        self.heading.setText(_cut(change.heading))
        self._say(change.words)
        self.setVisible(bool(change.words))


class ChangeCard(_Card):
    def __init__(self, state: State, what_if: WhatIf) -> None:
        self.reopen_button = button("Reopen", "Reopen all roads", partial(closures.reopen_all, state))
        super().__init__(self.reopen_button)
        self._state, self._what_if = state, what_if
        state.network_changed.connect(self._show_changes)
        state.trip.changed.connect(self._show_changes)
        what_if.changed.connect(self._show_cost)

    def _show_changes(self) -> None:
        state = self._state
        changes = schemes.describe(state.network) if state.network else []
        if state.network and state.network.table.alterations != state.network.variant.base.alterations:
            changes[0] = f"Scheme: {changes[0]}"
        if state.trip.via:
            changes.append(counted(len(state.trip.via), "via point"))
        self.heading.setText(_cut(" · ".join(changes)))
        # So that the map keeps its size while the words come and go with each solve.
        self.cost.setMinimumHeight((state.cost_count + 1) * self.fontMetrics().lineSpacing())
        self.reopen_button.setVisible(closures.has_any(state))
        self.setVisible(bool(changes))

    def _show_cost(self) -> None:
        self._say(self._what_if.words)


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_HEADING else f"{text[:_LONGEST_HEADING]}…"

"""Watching a method work."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent

from bspgui.ui.tabs.lazy import LazyTab

if TYPE_CHECKING:
    from bspgui.ui.steps.view import StepsView


class StepsTab(LazyTab["StepsView"]):
    def showEvent(self, event: QShowEvent) -> None:
        if not self.has_view:
            self.view.setFocus()

    def _make_view(self) -> "StepsView":
        from bspgui.ui.steps.view import StepsView

        return StepsView(self._state)

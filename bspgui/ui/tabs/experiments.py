"""Rebuilding the paper's tables."""

from typing import TYPE_CHECKING

from bspgui.ui.tabs.lazy import LazyTab

if TYPE_CHECKING:
    from bspgui.ui.experiments.view import ExperimentsView


class ExperimentsTab(LazyTab["ExperimentsView"]):
    def _make_view(self) -> "ExperimentsView":
        from bspgui.ui.experiments.view import ExperimentsView

        return ExperimentsView(self._state)

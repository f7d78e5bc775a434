"""Timing methods against each other."""

from typing import TYPE_CHECKING

from bspgui.core.studies.comparing.record import Comparison
from bspgui.ui.tabs.lazy import LazyTab

if TYPE_CHECKING:
    from bspgui.ui.compare.view import CompareView


class CompareTab(LazyTab["CompareView"]):
    @property
    def comparison(self) -> Comparison | None:
        return self.view.comparison if self.has_view else None

    def show_comparison(self, comparison: Comparison | None) -> None:
        if comparison is not None or self.has_view:
            self.view.show_comparison(comparison)

    def _make_view(self) -> "CompareView":
        from bspgui.ui.compare.view import CompareView

        return CompareView(self._state)

"""Reach, access and flows, and what a scheme changes in them."""

from typing import TYPE_CHECKING

from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.tabs.lazy import LazyTab

if TYPE_CHECKING:
    from bspgui.ui.town.view import TownView


class TownTab(LazyTab["TownView"]):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.asked = TownAsked(state)

    def _make_view(self) -> "TownView":
        from bspgui.ui.town.view import TownView

        return TownView(self._state, self.asked, self)

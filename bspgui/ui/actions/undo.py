"""Undo and redo."""

from PySide6.QtGui import QKeySequence

from bspgui.ui.frame import Frame
from bspgui.ui.model.changes.history import History
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.tabs.town import TownTab


def install(window: Frame) -> None:
    history = History(window.state, window.part(RoutesTab).choice, window.part(TownTab).asked)
    window.add_action("Edit", "&Undo", history.undo, QKeySequence.StandardKey.Undo, lambda: history.past)
    redo = window.add_action("Edit", "&Redo", history.redo, "Ctrl+Shift+Z", lambda: history.future)
    redo.setShortcuts([redo.shortcut(), QKeySequence("Ctrl+Y")])
    history.changed.connect(window.refresh_actions)

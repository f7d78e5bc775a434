"""Opening a network from the menu, the recent files or a drop."""

import json
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from bspgui.ui.dialogs.files import ask_to_open
from bspgui.ui.settings import settings
from bspgui.ui.state import State

if TYPE_CHECKING:
    from bspgui.ui.window import MainWindow

_RECENT = "files/recent"
_MOST_RECENT = 10


def install(window: "MainWindow") -> None:
    state = window.state
    ask = partial(ask_to_open, window, "Open a network", state.open_files)
    window.add_action("File", "&Open…", ask, QKeySequence.StandardKey.Open)
    recent = window.menus["File"].addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, recent, state))
    window.add_action("File", "Open the sample &city", state.open_city)
    window.files_dropped.connect(state.open_files)
    state.network_opened.connect(partial(_remember, state))


def _recent_files() -> list[list[str]]:
    """The files of each network, the latest first."""
    try:
        return [list(map(str, files)) for files in json.loads(str(settings().value(_RECENT))) if files]
    except (ValueError, TypeError):
        return []


def _remember(state: State) -> None:
    if state.network and (files := [str(file.resolve()) for file in state.network.table.files]):
        others = [each for each in _recent_files() if each != files]
        settings().setValue(_RECENT, json.dumps([files, *others][:_MOST_RECENT]))


def _list_recent(menu: QMenu, state: State) -> None:
    menu.clear()
    for files in _recent_files():
        first = Path(files[0])
        text = f"{first.name}  –  {first.parent.name}".replace("&", "&&")
        menu.addAction(text).triggered.connect(lambda _=False, files=files: state.open_files(files))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)

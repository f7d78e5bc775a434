"""Opening a network from the menu, the recent files or a drop."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.frame import Frame
from bspgui.ui.model.recent import recent_requests, remember
from bspgui.ui.model.state import State
from bspgui.ui.model.work import RefusedRequest
from bspgui.ui.pickers.files import ask_to_open


def install(window: Frame) -> None:
    state = window.state
    window.add_action("File", "&Open…", partial(_ask_for_files, window), QKeySequence.StandardKey.Open)
    recent = window.menus["File"].addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, recent, state))
    window.add_action("File", "Open the sample &city", state.open_city)
    details = partial(_show_details, window)
    window.add_action("Network", "&Details and reading options…", details, "Ctrl+I", lambda: state.network)
    state.details_asked.connect(details)
    state.reading_asked.connect(partial(_ask_how_to_read, window))
    state.network_opened.connect(partial(_remember, state))
    state.network_opened.connect(partial(_ask_about_directions, window, set()))


def _ask_for_files(window: Frame) -> None:
    from bspgui.core.formats.opening import FILE_PATTERNS

    # All files come first, since a format is recognised by its content.
    kinds = f"All files (*);;Networks ({' '.join(FILE_PATTERNS)})"
    ask_to_open(window, "Open a network", window.state.open_files, kinds)


def _show_details(window: Frame) -> None:
    from bspgui.ui.dialogs.reading import show_details

    show_details(window, window.state)


def _ask_how_to_read(window: Frame, request: FileRequest, refusal: RefusedRequest | None) -> None:
    from bspgui.ui.dialogs.reading import ask_how_to_read

    ask_how_to_read(window, window.state, request, refusal)


def _ask_about_directions(window: Frame, asked: set[tuple[Path, ...]]) -> None:
    """Where a column looks like one of directions, and these files are not among those `asked` about."""
    table = window.state.network.table if window.state.network else None
    if table and table.unheeded_direction and table.origin and table.origin.files not in asked:
        asked.add(table.origin.files)
        _show_details(window)


def _remember(state: State) -> None:
    if state.network and (request := FileRequest.of(state.network)):
        is_own = (
            state.network.table.alterations or state.network.edits.formulas
        )  # such costs are kept by a workspace
        remember(replace(request, costs=None) if is_own else request)


def _list_recent(menu: QMenu, state: State) -> None:
    menu.clear()
    for request in recent_requests():
        first = Path(request.files[0])
        text = f"{first.name}  –  {first.parent.name}".replace("&", "&&")
        menu.addAction(text).triggered.connect(lambda _=False, request=request: state.read(request))
    if menu.isEmpty():
        menu.addAction("Nothing yet").setEnabled(False)

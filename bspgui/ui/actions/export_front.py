"""Exporting the front as CSV."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bspgui.core.export import front_table, save_rows
from bspgui.core.result import Result
from bspgui.core.wording import counted
from bspgui.ui.dialogs.files import ask_to_save
from bspgui.ui.state import State

if TYPE_CHECKING:
    from bspgui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    window.menus["File"].addSeparator()
    window.add_action(
        "File", "&Export front as CSV…", partial(_ask, window), "Ctrl+E", lambda: window.state.result
    )


def _ask(window: "MainWindow") -> None:
    if result := window.state.result:
        name = f"front-{result.source}-{result.target}.csv"
        ask_to_save(window, "Export the front", name, "CSV table", partial(_export, window.state, result))


def _export(state: State, result: Result, path: str) -> None:
    name = Path(path).name
    state.jobs.start(
        ("write", path),
        lambda _: save_rows(path, front_table(result)),
        lambda _: state.announced.emit(f"Saved {counted(len(result), 'route')} to {name}"),
        title=f"Writing {name}",
    )

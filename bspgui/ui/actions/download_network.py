"""Getting a benchmark network."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bspgui.ui.window import MainWindow


def install(window: "MainWindow") -> None:
    pass

"""Starting the application."""

import gc
import signal
import sys
import threading
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from bspgui.core.base.termination import Terminated, on_termination
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving.first_answer import begin_compiling
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.interpreter import InterpreterTuning
from bspgui.ui.widgets.theme import icon, theme

if TYPE_CHECKING:
    from bspgui.ui.actions.file.recovery import Recovery
    from bspgui.ui.window import MainWindow

_READERS_PATIENCE = 10  # seconds


def create_window() -> "MainWindow":
    """Make the application and show its window, with no network yet."""
    gc.disable()  # collecting slows the imports, and InterpreterTuning takes it over after them
    begin_compiling(choose_method())
    from bspgui.ui.model.work import load_readers
    from bspgui.ui.window import MainWindow  # only now, since it takes a second that the compiler can use

    application = QApplication(sys.argv[:1])
    application.setApplicationName("bspgui")
    application.setWindowIcon(icon("icon"))
    InterpreterTuning(application)
    theme().follow_system()
    window = MainWindow()
    catch_errors(window)
    window.show()
    window.jobs.start("load the readers", load_readers, lambda _: None, patience=_READERS_PATIENCE)
    return window


def catch_errors(window: "MainWindow") -> None:
    """Show in the window what would otherwise be a traceback in the terminal."""
    sys.excepthook = lambda _kind, error, _traceback: window.state.failed.emit(error)
    threading.excepthook = lambda raised: window.state.failed.emit(raised.exc_value)


def guard_work(window: "MainWindow") -> "Recovery":
    """For a window with a person at it: ask before unsaved work is dropped, and keep a copy of it."""
    from bspgui.ui.actions.file.recovery import Recovery
    from bspgui.ui.actions.file.workspace import Workspaces

    spaces = window.part(Workspaces)
    window.state.asks_before = spaces.ask_before
    recovery = Recovery(window, spaces)
    QTimer.singleShot(0, recovery, recovery.offer)
    return recovery


def run(request: FileRequest | None) -> None:
    """Show the files, or else the city, until the window is closed."""
    window = create_window()
    recovery = guard_work(window)

    def close_unasked() -> None:
        window.state.asks_before = lambda _leave: False
        window.close()

    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, close_unasked))
    # Closing the window may ask a question, and nobody is there to answer it.
    with on_termination(lambda: QTimer.singleShot(0, lambda: QApplication.exit(1))):
        if request:
            window.state.read(request, is_new=True)
        else:
            window.state.open_city()
        try:
            if QApplication.exec():
                raise Terminated
        finally:
            for error in window.jobs.finish_writing():  # if it is not the user who has ended the window
                print(f"bspgui: {error}", file=sys.stderr)
            window.jobs.close()
            recovery.end()
            sys.excepthook, threading.excepthook = sys.__excepthook__, threading.__excepthook__

"""Starting the application."""

import signal
import sys

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from bspgui.ui.interpreter import InterpreterTuning
from bspgui.ui.theme import icon, theme
from bspgui.ui.window import MainWindow
from bspgui.ui.work import FileRequest


def create_window() -> MainWindow:
    """Make the application and show its window, with no network yet."""
    application = QApplication(sys.argv[:1])
    application.setApplicationName("bspgui")
    application.setWindowIcon(icon("icon"))
    InterpreterTuning(application)
    theme().follow_system()
    window = MainWindow()
    sys.excepthook = lambda _kind, error, _traceback: window.state.failed.emit(error)
    window.show()
    return window


def run(request: FileRequest | None) -> None:
    """Show the files, or else the city, until the window is closed."""
    window = create_window()
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    if request:
        window.state.read(request)
    else:
        window.state.open_city()
    try:
        QApplication.exec()
    finally:
        window.jobs.close()
        sys.excepthook = sys.__excepthook__

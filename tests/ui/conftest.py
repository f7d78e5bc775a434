import gc
import os
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QSettings
from PySide6.QtGui import QFont

from bspgui.core.kernels.thread_pool import end_idle_helpers
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving import warmup
from bspgui.ui.widgets.theme import theme
from bspgui.ui.window import MainWindow
from tests.support import IS_WINE
from tests.ui import driving

if os.name == "nt":  # where Qt finds no font without a screen, and would measure every letter as a wide box
    _FONTS = "Z:/usr/share/fonts/truetype/dejavu" if IS_WINE else os.path.expandvars("%WINDIR%/Fonts")
    os.environ.setdefault("QT_QPA_FONTDIR", _FONTS)


@pytest.fixture(autouse=True)
def own_settings(tmp_path):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))


@pytest.fixture(autouse=True)
def no_leaked_thread():
    """Also keeps garbage collection off worker threads, as the application does."""
    before = set(threading.enumerate())
    gc.disable()
    yield
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.enable()
    end_idle_helpers()
    assert not set(threading.enumerate()) - before


@pytest.fixture(scope="session")
def prepared(qapp):
    if os.name == "nt":
        qapp.setFont(QFont("DejaVu Sans" if IS_WINE else "Segoe UI", 9))
    theme().follow_system()
    warmup.load(choose_method())


@pytest.fixture
def window(no_leaked_thread, prepared, qtbot):
    window = MainWindow()
    window.resize(1280, 720)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.close()
    window.deleteLater()


@pytest.fixture
def town(window, tmp_path):
    """The window, showing the three efficient routes of a small town."""
    driving.open_files(window, driving.write_town(tmp_path), 1, 5)
    driving.settle(window)
    return window

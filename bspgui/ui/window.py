"""The main window: a frame for the side bar, the tabs and the menus."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QByteArray, QSize, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from bspgui.ui.actions import INSTALLERS
from bspgui.ui.jobs import JobRunner
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.sidebar import Sidebar
from bspgui.ui.panels.status import StatusBar
from bspgui.ui.settings import settings
from bspgui.ui.state import State
from bspgui.ui.tabs import TABS

Part = TypeVar("Part", bound=QWidget)

MENUS = ("&File", "&Network", "&View", "&Help")
_FIRST_SIZE = QSize(1440, 860)


class MainWindow(QMainWindow):
    files_dropped = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.jobs = JobRunner(self)
        self.state = State(self.jobs, self)
        self.tabs = QTabWidget(tabBarAutoHide=True)
        for title, make_tab in TABS.items():
            self.tabs.addTab(make_tab(self.state), title)
        self._lay_out()
        self.menus = {title.replace("&", ""): self.menuBar().addMenu(title) for title in MENUS}
        for install in INSTALLERS:
            install(self)
        self.setAcceptDrops(True)
        self.state.network_changed.connect(self._show_title)
        self._show_title()
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize()))
        if isinstance(saved := settings().value("window/geometry"), QByteArray):
            self.restoreGeometry(saved)

    def part(self, kind: type[Part]) -> Part:
        """The first widget of a class, for an action that works on it."""
        found = self.findChild(kind)
        assert found is not None
        return found

    def add_action(
        self,
        menu: str,
        text: str,
        on_trigger: Callable[[], object],
        shortcut: str | QKeySequence.StandardKey = "",
        enabled: Callable[[], object] | None = None,
    ) -> QAction:
        """Add to the end of a menu. `enabled` is asked again whenever the query, result or jobs change."""
        action = self.menus[menu].addAction(text)
        if isinstance(shortcut, str):
            action.setShortcut(shortcut)
        else:
            action.setShortcuts(shortcut)
        action.triggered.connect(lambda: on_trigger())
        if enabled is not None:
            state = self.state
            for signal in (state.ends_changed, state.result_changed, state.front_changed, self.jobs.changed):
                signal.connect(lambda: action.setEnabled(bool(enabled())))
            action.setEnabled(bool(enabled()))
        return action

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if files := _files_in(event):
            event.acceptProposedAction()
            self.files_dropped.emit(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        settings().setValue("window/geometry", self.saveGeometry())
        self.hide()  # first, since a file being written is finished before the program ends
        self.jobs.close()

    def _lay_out(self) -> None:
        centre = QWidget()
        self.setCentralWidget(centre)
        row, column = QHBoxLayout(centre), QVBoxLayout()
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(Sidebar(self.state))
        row.addLayout(column, 1)
        column.addWidget(Banner(self.state))
        column.addWidget(self.tabs, 1)
        self.setStatusBar(StatusBar(self.state))
        self.tabs.currentWidget().setFocus()

    def _show_title(self) -> None:
        network = self.state.network
        self.setWindowTitle(f"{network.name} – bspgui" if network else "bspgui")


def _files_in(event: QDropEvent) -> list[str]:
    return [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]

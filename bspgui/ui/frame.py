"""The frame that holds the side bar, the tabs and the menus, and to which actions are added."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QByteArray, QDir, QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QSplitter, QTabWidget, QVBoxLayout, QWidget

from bspgui.ui.model.jobs import JobRunner
from bspgui.ui.model.preprocessing import Preprocessing
from bspgui.ui.model.settings import settings
from bspgui.ui.model.state import State
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.error_watch import ErrorWatch
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.column import Sidebar
from bspgui.ui.panels.status import StatusBar
from bspgui.ui.tabs import TABS, TABS_OF_SECTION, TABS_WITH_OWN_SIDEBAR
from bspgui.ui.widgets.right_of_way import right_of_way
from bspgui.ui.widgets.wheel import guard_active_window

Part = TypeVar("Part", bound=QObject)

MENUS = ("&File", "&Edit", "&Network", "&Routes", "&View", "&Help")
_FIRST_SIZE = QSize(1440, 860)
_ROOM_FOR_FRAME = QSize(8, 40)  # its true size is not known until the window is shown


class Frame(QMainWindow):
    files_dropped = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.jobs = JobRunner(self)
        self.state = State(self.jobs, self)
        Preprocessing(self.state)
        self.tabs, self._indent = QTabWidget(), QWidget()
        for title, make_tab in TABS.items():
            self.tabs.addTab(make_tab(self.state), title)
        self._lay_out()
        self.menus = {title.replace("&", ""): self.menuBar().addMenu(title) for title in MENUS}
        self._conditions: dict[QAction, Callable[[], object]] = {}
        state = self.state
        for signal in (
            state.trip.changed,
            state.answer.result_changed,
            state.answer.selection_changed,
            self.jobs.changed,
        ):
            signal.connect(self.refresh_actions)
        state.drag_ended.connect(self.refresh_actions)
        self.tabs.currentChanged.connect(self.refresh_actions)
        self.tabs.currentChanged.connect(self._fit_sidebar)
        ErrorWatch(self, state).dismissed.connect(self.part(Banner).hide)
        self.setAcceptDrops(True)
        self.setWindowTitle("bspgui")
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - _ROOM_FOR_FRAME))
        self._restore_layout()

    def part(self, kind: type[Part]) -> Part:
        """The first child of a class, for an action that works on it."""
        found = self.findChild(kind)
        assert found is not None
        return found

    def add_submenu(self, menu: str, title: str) -> str:
        """Add to the end of a menu, and return the name by which to add actions to it."""
        name = title.replace("&", "")
        self.menus[name] = self.menus[menu].addMenu(title)
        return name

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
            self._conditions[action] = enabled
            action.setEnabled(bool(enabled()))
        return action

    def refresh_actions(self) -> None:
        if self.state.is_dragging:  # no menu can open, and each front would ask a dozen times
            return
        for action, enabled in self._conditions.items():
            action.setEnabled(bool(enabled()))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ActivationChange:  # to this window, or to one of its dialogs
            guard_active_window()
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():
            return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if files := _files_in(event):
            event.acceptProposedAction()
            self.files_dropped.emit(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.state.asks_before(self.close):
            event.ignore()
            return
        if self.isVisible():
            self._save_layout()
        self.hide()  # first, since a file being written is finished before the program ends
        if self.jobs.finish_writing():  # the banner says why, and the work is still here to save elsewhere
            self.show()
            event.ignore()
        else:
            self.jobs.close()

    def _named_splitters(self) -> dict[str, QSplitter]:
        """The window remembers each splitter that has an object name."""
        named = (each for each in self.tabs.findChildren(QSplitter) if each.objectName())
        return {f"window/{splitter.objectName()}": splitter for splitter in named}

    def _save_layout(self) -> None:
        saved = settings()
        saved.setValue("window/geometry", self.saveGeometry())
        for key, splitter in self._named_splitters().items():
            saved.setValue(key, splitter.saveState())

    def _restore_layout(self) -> None:
        saved = settings()
        restorers = {key: splitter.restoreState for key, splitter in self._named_splitters().items()}
        for key, restore in {"window/geometry": self.restoreGeometry, **restorers}.items():
            if isinstance(value := saved.value(key), QByteArray):
                restore(value)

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
        QHBoxLayout(self._indent).setContentsMargins(self.part(Sidebar).width(), 0, 0, 0)
        self.tabs.setCornerWidget(self._indent, Qt.Corner.TopLeftCorner)
        self._indent.hide()
        self.setStatusBar(StatusBar(self.state))
        self.part(RouteMap).setFocus()

    def _fit_sidebar(self, tab: int) -> None:
        sidebar = self.part(Sidebar)
        sidebar.setHidden(self.tabs.tabText(tab) in TABS_WITH_OWN_SIDEBAR)
        # The tabs stay where they were, under the pointer.
        self._indent.setVisible(sidebar.isHidden())
        for section, tabs in TABS_OF_SECTION.items():
            self.part(section).setVisible(self.tabs.tabText(tab) in tabs)


def _files_in(event: QDropEvent) -> list[str]:
    urls = event.mimeData().urls()
    return [QDir.toNativeSeparators(url.toLocalFile()) for url in urls if url.isLocalFile()]

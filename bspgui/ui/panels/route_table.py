"""The table of routes."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from bspgui.ui.shown_front import ShownFront
from bspgui.ui.state import State
from bspgui.ui.theme import faded, theme
from bspgui.ui.widgets import as_markup

Index = QModelIndex | QPersistentModelIndex

ROUTE, FIRST_COST, SECOND_COST, SUPPORTED = COLUMNS = range(4)

# Plain numbers, as Qt asks for every role of every cell and comparing enums is slow.
_TEXT, _TIP, _ALIGNMENT = (
    int(Qt.ItemDataRole[name]) for name in ("DisplayRole", "ToolTipRole", "TextAlignmentRole")
)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_CENTRE = int(Qt.AlignmentFlag.AlignCenter)
_NO_PARENT = QModelIndex()


class RouteModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.front: ShownFront | None = None
        self._row_count = 0
        self._titles = ["Route", "", "", "Supported"]

    def show_front(self, front: ShownFront | None, cost_names: tuple[str, str]) -> None:
        self.beginResetModel()
        self.front, self._row_count = front, len(front or ())
        self._titles[FIRST_COST], self._titles[SECOND_COST] = cost_names
        self.endResetModel()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _TIP:
            meaning = "Whether the route is the best for some weighted sum of the two costs"
            return meaning if section == SUPPORTED else as_markup(self._titles[section])
        return self._titles[section] if role == _TEXT else _alignment(section) if role == _ALIGNMENT else None

    def data(self, index: Index, role: int = _TEXT) -> Any:
        if role == _ALIGNMENT:
            return _alignment(index.column())
        if role != _TEXT or self.front is None:
            return None
        route, column = index.row(), index.column()
        if column == ROUTE:
            return f"{route + 1:,}"
        if column == SUPPORTED:
            return "yes" if self.front.result.supported[route] else "–"
        return self.front.cost_text(route, column - FIRST_COST)


def _alignment(column: int) -> int:
    return _CENTRE if column in (ROUTE, SUPPORTED) else _RIGHT


class RouteTable(QTableView):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._model = RouteModel(self)
        self._hovered: int | None = None
        self.setModel(self._model)
        self.setAccessibleName("Routes")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self._set_up_headers()
        self.selectionModel().selectionChanged.connect(self._choose_row)
        state.network_changed.connect(self._show_front)
        state.front_changed.connect(self._show_front)
        state.selection_changed.connect(self._show_selection)
        state.hover_changed.connect(self._show_hover)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not (front := self._model.front):
            return
        colours, height = theme().colours, self.verticalHeader().defaultSectionSize()
        with QPainter(self.viewport()) as painter:
            if self._hovered is not None:
                top = self.rowViewportPosition(self._hovered)
                painter.fillRect(0, top, self.width(), height, faded(colours.accent, 0.12))
            first = max(self.rowAt(0), 0)
            for row in range(first, min(first + self.height() // height + 2, len(front))):
                colour = colours.ramp[front.shade(row)]
                painter.fillRect(0, self.rowViewportPosition(row), 5, height, colour)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._state.hover(self.rowAt(round(event.position().y())))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()  # the tab steps along the front

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._state.hover(None)
        return super().viewportEvent(event)

    def _set_up_headers(self) -> None:
        rows, columns, metrics = self.verticalHeader(), self.horizontalHeader(), self.fontMetrics()
        rows.hide()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(metrics.height() + 9)
        columns.setSectionsClickable(False)
        columns.setHighlightSections(False)
        columns.setTextElideMode(Qt.TextElideMode.ElideRight)
        columns.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column, widest in ((ROUTE, "000,000"), (SUPPORTED, "Supported  ")):
            columns.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            columns.resizeSection(column, metrics.horizontalAdvance(widest) + 22)

    def _choose_row(self) -> None:
        if ranges := self.selectionModel().selection().toList():
            self._state.select(ranges[0].top())

    def _show_front(self) -> None:
        network = self._state.network
        self._model.show_front(self._state.front, network.cost_names if network else ("", ""))

    def _show_selection(self) -> None:
        if self._state.selected is None:
            self.clearSelection()
        else:
            index = self._model.index(self._state.selected, ROUTE)
            if not self.viewport().rect().intersects(self.visualRect(index)):
                self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)
            self.setCurrentIndex(index)

    def _show_hover(self) -> None:
        self._hovered = self._state.hovered
        if self._hovered is not None and not self.underMouse():
            self.scrollTo(self._model.index(self._hovered, ROUTE))
        self.viewport().update()

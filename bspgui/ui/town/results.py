"""Beside the map: what the study found, its curve and its table."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QVBoxLayout, QWidget

from bspgui.core.base.wording import spoken
from bspgui.core.exports.findings import Line, Listing
from bspgui.core.studies.town.words import cost_title
from bspgui.ui.plot.axes import ThemedPlot
from bspgui.ui.town.answers import TownAnswer
from bspgui.ui.widgets.basic import label
from bspgui.ui.widgets.row_table import CENTRE, LEFT, RIGHT, Heading, Index, RowModel, RowTable
from bspgui.ui.widgets.theme import theme

_UPGRADE = "Upgrade"


class ListingRows(RowModel):
    listing = Listing("", (), ())

    def text(self, row: int, column: int) -> str:
        return (*self.listing.rows[row], _UPGRADE)[column]

    def tip(self, row: int) -> str:
        return self.listing.rows[row][0]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.ForegroundRole and index.column() == len(self.listing.header):
            return QColor(theme().colours.accent)
        return super().data(index, role)


class CurvePlot(ThemedPlot):
    def __init__(self) -> None:
        super().__init__()
        self.curves: Sequence[Line] = ()
        self._legend = self.addLegend(offset=(-4, -4))
        self.setAccessibleName("What more of the second cost would buy")
        self.setMinimumHeight(120)
        theme().changed.connect(self.draw)

    def draw(self) -> None:
        colours = theme().colours
        self.clear()
        self._legend.setLabelTextColor(colours.text)
        for line, colour in reversed(list(zip(self.curves, (colours.accent, colours.muted), strict=False))):
            dot = {"symbol": "o", "symbolBrush": colour} if len(line.budgets) == 1 else {}
            self.plot(*line[1:], name=line.name or None, pen={"color": colour, "width": 2}, **dot)
        self.enableAutoRange()


class ResultsPanel(QSplitter):
    row_chosen = Signal(int)
    upgrade_asked = Signal(int)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=1, childrenCollapsible=False)
        self.lead, self.details = label(role="heading", wrap=True), label(wrap=True)
        self.notices, self.caption = label(role="note", wrap=True), label(role="note", wrap=True)
        self.caption.setContentsMargins(12, 6, 12, 4)
        self.plot, self.table = CurvePlot(), RowTable("The study's table", "")
        self._rows = ListingRows(self.table)
        self.table.setModel(self._rows)
        self.table.setSelectionMode(RowTable.SelectionMode.SingleSelection)
        self.table.selectionModel().currentRowChanged.connect(self._choose)
        self.table.clicked.connect(self._act)
        words, self._listing = QWidget(), QWidget()
        column = QVBoxLayout(words)
        column.setContentsMargins(12, 10, 12, 8)
        for each in (self.lead, self.details, self.notices):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            column.addWidget(each)
        column.addStretch()
        column = QVBoxLayout(self._listing)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.caption)
        column.addWidget(self.table, 1)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(words)
        for part in (area, self.plot, self._listing):
            self.addWidget(part)
        self.setSizes([3400, 3100, 3500])

    def show_answer(self, answer: TownAnswer | None, otherwise: str) -> None:
        findings = answer.findings if answer else None
        self.lead.setText(findings.lead if findings else "")
        self.lead.setVisible(findings is not None)
        self.details.setText("\n".join(findings.sentences) if findings else otherwise)
        self.details.setVisible(bool(self.details.text()))
        self.notices.setText("\n".join(findings.notices) if findings else "")
        self.plot.setVisible(bool(findings and findings.curves))
        self._listing.setVisible(bool(findings and findings.listing.rows))
        if answer is None or findings is None:
            self._rows.reset((), 0)
            return
        if findings.curves:
            self.plot.name_axes(f"budget for {cost_title(answer.network, 1)}", findings.counted)
            self.plot.curves = findings.curves
            self.plot.draw()
        listing = self._rows.listing = findings.listing
        headings = [Heading(title, RIGHT if column else LEFT) for column, title in enumerate(listing.header)]
        if answer.row_arcs:
            headings.append(
                Heading(
                    "", CENTRE, f"One click takes all {spoken(answer.network.cost_names[1])} off a street"
                )
            )
        self._rows.reset(headings, len(listing.rows))
        self.caption.setText(listing.title)
        self.caption.setVisible(bool(answer.row_arcs))
        for column, heading in enumerate(headings[1:], 1):
            self.table.fix_width(column, max(heading.title or _UPGRADE, "+000,000", key=len) + "0")

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid():
            self.row_chosen.emit(index.row())

    def _act(self, index: QModelIndex) -> None:
        if index.column() == len(self._rows.listing.header):
            self.upgrade_asked.emit(index.row())

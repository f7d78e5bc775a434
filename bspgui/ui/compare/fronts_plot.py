"""One pair's fronts, overlaid in any two costs. Methods that found the same front share its marks."""

from collections import defaultdict
from itertools import cycle
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

# isort: split
import pyqtgraph as pg

from bspgui.core.base.wording import counted
from bspgui.core.studies.comparing.record import Comparison, Front
from bspgui.core.studies.comparing.selections import short_title
from bspgui.ui.compare.alarm import ALARM
from bspgui.ui.plot.axes import ThemedPlot
from bspgui.ui.widgets.basic import as_markup, combo_box, label
from bspgui.ui.widgets.theme import faded, theme

_SYMBOLS = ("o", "s", "t", "d", "+", "star")
_MISSING, _EXTRA = "missing", "extra"
_MOST_NAMED = 5
_MOST_FRONTS = 6
_FEW_POINTS = 120


class _Series(NamedTuple):
    name: str
    front: Front
    fault: str = ""


def _series_of(comparison: Comparison, pair: int) -> list[_Series]:
    """The exact front comes first. A wrong one is shown by how it differs from that."""
    exact, faults = comparison.exact.get(pair), []
    finders: dict[str, list[str]] = defaultdict(list)
    if exact:
        finders[exact] = []
    for entry, agrees in zip(comparison.entries, comparison.agreement(pair), strict=True):
        trial, title = entry.trials[pair], short_title(entry.method)
        if agrees is False and trial.score:
            for fault, front in ((_MISSING, trial.score.missing), (_EXTRA, trial.score.extra)):
                faults.append(_Series(f"{title}: {front.size:,} {fault}", front, fault))
        elif trial.stopped_front:
            finders[trial.stopped_front].append(f"{title} (stopped)")
        else:
            for key in trial.fronts:
                finders[key].append(title)
    series = []
    for key, titles in sorted(finders.items(), key=lambda item: (item[0] != exact, -len(item[1]))):
        front = comparison.fronts[key]
        names = ", ".join(titles) if len(titles) <= _MOST_NAMED else counted(len(titles), "method")
        series.append(_Series(f"{names or 'Exact'}: {counted(front.size, 'route')}", front))
    return [*series[:_MOST_FRONTS], *[each for each in faults if each.front.size][:_MOST_FRONTS]]


class FrontsView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._series: list[_Series] = []
        self._cost_names: tuple[str, ...] = ()
        self.plot, self.axes, self._bar = ThemedPlot(), (combo_box(), combo_box()), QWidget()
        self.plot.setAccessibleName("Fronts")
        self._legend = self.plot.addLegend(offset=(-10, 10), verSpacing=-4)
        row, column = QHBoxLayout(self._bar), QVBoxLayout(self)
        row.setContentsMargins(12, 6, 12, 6)
        for title, box in zip(("Across", "Up"), self.axes, strict=True):
            box.setAccessibleName(title)
            box.setToolTip("The cost on this axis")
            box.activated.connect(self._draw_anew)
            row.addWidget(label(title))
            row.addWidget(box, 1)
        row.addStretch(2)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._bar)
        column.addWidget(self.plot, 1)
        theme().changed.connect(self._draw)

    def show_pair(self, comparison: Comparison, pair: int) -> None:
        shown = _series_of(comparison, pair), comparison.cost_names
        if comparison.cost_names != self._cost_names:
            for index, box in enumerate(self.axes):
                box.clear()
                box.addItems(comparison.cost_names)
                box.setCurrentIndex(index)
            self._bar.setVisible(len(comparison.cost_names) > 2)
        if shown != (self._series, self._cost_names):
            self._series, self._cost_names = shown
            self._draw_anew()

    def _draw_anew(self) -> None:
        self.plot.name_axes(*(box.currentText() for box in self.axes))
        self._draw()
        self.plot.enableAutoRange()

    def _draw(self) -> None:
        colours, count = theme().colours, len(self._cost_names)
        palette = [colours.accent, colours.pinned[1], colours.reached, colours.text, *colours.kinds[2:4]]
        size = 9 if all(each.front.size <= _FEW_POINTS for each in self._series) else 5
        self.plot.clear()
        self._legend.setLabelTextColor(colours.text)
        self._legend.setBrush(faded(colours.window, 0.9))
        self._legend.setPen(colours.outline)  # framed, so that its signs are not taken for points
        for (name, front, fault), symbol, colour in zip(self._series, cycle(_SYMBOLS), cycle(palette)):
            x, y = np.reshape(front.points, (-1, count)).T[[box.currentIndex() for box in self.axes]]
            marks = {"symbol": symbol, "symbolSize": size, "symbolPen": None, "symbolBrush": colour}
            if fault == _MISSING:
                ring = pg.mkPen(ALARM, width=1.5)
                marks = {"symbol": "o", "symbolSize": size + 6, "symbolPen": ring, "symbolBrush": None}
            elif fault == _EXTRA:
                marks |= {"symbol": "x", "symbolSize": size + 4, "symbolBrush": ALARM}
            self.plot.plot(x, y, name=as_markup(name), pen=None, **marks)
            if front.size and count == 2 and not fault:
                self.plot.plot(x.repeat(2)[1:], y.repeat(2)[:-1], pen=faded(colour, 0.5))

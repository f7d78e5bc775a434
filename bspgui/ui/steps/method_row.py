"""Choosing a method in one line: the algorithm, its structure, and a menu of its other options."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from bspgui.core.solvers.algorithms import ALGORITHMS, OPTIONS, Method, choose_method, valid_options
from bspgui.core.steps.trace import WATCHED_ALGORITHMS
from bspgui.core.studies.comparing.selections import explain
from bspgui.ui.widgets.basic import as_markup, combo_box

_LEAST_WIDTH = 110  # so that two rows side by side do not widen the window


class MethodRow(QWidget):
    chosen = Signal()

    def __init__(self, name: str, method: Method) -> None:
        super().__init__()
        self.algorithm, self.structure = combo_box(), combo_box()
        self.options, self._menu = QPushButton("Options"), QMenu(self)
        self.options.setProperty("role", "small")
        self.options.setToolTip("The selection rule, the bound’s check and its seeds")
        self.options.setMenu(self._menu)
        self.structure.setToolTip("What holds the labels that wait")
        self.structure.setPlaceholderText("Queue")
        for algorithm in WATCHED_ALGORITHMS:
            self.algorithm.addItem(ALGORITHMS[algorithm].title, algorithm)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for box, what, letters in ((self.algorithm, "algorithm", 21), (self.structure, "structure", 12)):
            box.setAccessibleName(f"The {name} {what}")
            box.setMinimumContentsLength(letters)
            box.setMinimumWidth(_LEAST_WIDTH)
            row.addWidget(box)
        row.addWidget(self.options)
        row.addStretch()
        self.algorithm.activated.connect(lambda: self._choose(self.algorithm.currentData()))
        self.structure.activated.connect(lambda: self._set("queue", self.structure.currentData()))
        self.show_method(method)

    def show_method(self, method: Method) -> None:
        self.method = method
        valid = valid_options(method.algorithm, method.options.get("bound"))
        self.algorithm.setCurrentIndex(self.algorithm.findData(method.algorithm))
        self.algorithm.setToolTip(as_markup(explain(method)))
        self.structure.clear()
        for queue in valid.pop("queue", ()):
            self.structure.addItem(OPTIONS["queue"].choices[queue].title, queue)
        self.structure.setCurrentIndex(self.structure.findData(method.queue))
        self.structure.setEnabled(method.queue is not None)
        self.options.setEnabled(bool(valid))
        for group in self._menu.findChildren(QActionGroup):
            group.deleteLater()
        self._menu.clear()
        for option, values in valid.items():
            self._menu.addSeparator()
            group = QActionGroup(self._menu)
            for value in values:
                action = group.addAction(f"{OPTIONS[option].title}: {OPTIONS[option].choices[value].title}")
                action.setCheckable(True)
                action.setChecked(value == method.options[option])
                action.triggered.connect(partial(self._set, option, value))
            self._menu.addActions(group.actions())

    def _set(self, option: str, value: str, _is_checked: bool = True) -> None:
        self._choose(self.method.algorithm, **{option: value})

    def _choose(self, algorithm: str, **changes: str) -> None:
        """Options are kept where the new algorithm has them."""
        wanted = self.method.options | changes
        valid = valid_options(algorithm, wanted.get("bound"))
        self.show_method(
            choose_method(algorithm, **{k: v for k, v in wanted.items() if v in valid.get(k, ())})
        )
        self.chosen.emit()

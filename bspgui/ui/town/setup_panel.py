"""The side bar's section for a study of the town: its layers, its budgets and how trips choose."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QSizePolicy,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import spoken
from bspgui.core.network.network import Network
from bspgui.core.network.units import parse_amount
from bspgui.core.studies.workspaces.town_setup import MOST_DETOUR, Rule, Study, TownSetup
from bspgui.ui.model.amounts import typed_text
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.pickers.files import ask_to_open
from bspgui.ui.town.runner import Runner
from bspgui.ui.widgets.basic import as_markup, button, combo_box, icon_button, label, shortened
from bspgui.ui.widgets.form import Form
from bspgui.ui.widgets.spin_boxes import spin_box
from bspgui.ui.widgets.wheel import guarded

_FILES = {  # a part of the setup: its title, what stands for none, and what it is
    "sources": ("Sources", "the pin", "A layer of places, such as schools"),
    "origins": ("Origins", "Choose…", "Where people live: points, zones, or a table with lon and lat"),
    "destinations": ("Destinations", "the origins", "A layer of jobs, schools or other places"),
    "trips": ("Trips", "from the layers", "A TNTP trip file, or a table of source, target and trips"),
}
_USUAL_COLUMNS = {"people": ("population", "pop", "people", "residents"), "counts": ("jobs",)}
_RULES = {Rule.SHARES: "all routes alike", Rule.DETOUR: "within a detour", Rule.WEIGHTS: "by weights"}
_STEPS = 100  # of a slider, whose last lifts the budget
_TITLE_LETTERS = 13


class FileField(QWidget):
    def __init__(self, part: str, panel: "SetupPanel") -> None:
        super().__init__()
        title, self._none, self._tip = _FILES[part]
        ask = partial(ask_to_open, panel, f"Choose the {title.lower()}")
        self.button = button("", "", lambda: ask(lambda files: panel.choose(part, Path(files[0]))), "small")
        self.button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.button.setAccessibleName(title)
        self.clear_button = icon_button("remove", "Do without this file", partial(panel.choose, part, None))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        row.addWidget(self.button, 1)
        row.addWidget(self.clear_button)

    def show_file(self, file: Path | None) -> None:
        self.button.setText(shortened(file.name, self, 17).replace("&", "&&") if file else self._none)
        self.button.setToolTip(as_markup(f"{file}\n{self._tip}" if file else self._tip))
        self.clear_button.setVisible(file is not None)


class BudgetField(QWidget):
    """The slider is finer at its low end, and runs to about the cost of crossing the network."""

    chosen = Signal(object)
    refused = Signal(object)

    def __init__(self, network: Network, cost: int) -> None:
        super().__init__()
        self._unit = network.units[cost]
        mean = network.cost[:, cost].mean() / 10 ** network.digits[cost] if network.arc_count else 0
        self._most = float(mean * 2 * network.node_count**0.5) or 1.0
        self.text = QLineEdit(placeholderText="none")
        self.text.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 10))
        self.slider = guarded(QSlider(Qt.Orientation.Horizontal))
        self.slider.setMaximum(_STEPS)
        for each in (self.text, self.slider):
            each.setAccessibleName(f"Budget for {network.cost_names[cost]}")
        self.text.editingFinished.connect(self._read)
        self.slider.valueChanged.connect(self._slide)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.text)
        row.addWidget(self.slider, 1)

    def show_budget(self, budget: Decimal | None) -> None:
        self.text.setText("" if budget is None else typed_text(budget, self._unit).replace(",", ""))
        if not self.slider.isSliderDown():
            share = 1 if budget is None else min(float(budget) / self._most, 0.98) ** 0.5
            self.slider.blockSignals(True)
            self.slider.setValue(round(share * _STEPS))
            self.slider.blockSignals(False)

    def _slide(self, step: int) -> None:
        self.chosen.emit(None if step == _STEPS else Decimal(f"{self._most * (step / _STEPS) ** 2:.2g}"))

    def _read(self) -> None:
        if self.text.isModified():
            self.text.setModified(False)
            try:
                typed = self.text.text().strip()
                self.chosen.emit(parse_amount(typed, self._unit) if typed else None)
            except InputError as error:
                self.refused.emit(error)


class SetupPanel(QWidget):
    def __init__(self, state: State, asked: TownAsked, runner: Runner) -> None:
        super().__init__()
        self._state, self._asked, self._runner = state, asked, runner
        self._columns: dict[Path, list[str]] = {}
        self.files = {part: FileField(part, self) for part in _FILES}
        self.people, self.counts, self.rule = combo_box(), combo_box(), combo_box()
        self.towards = QCheckBox("Routes end there")
        self.towards.setToolTip("Who can get to the source, as to a school")
        self.detour = spin_box(
            "All take the least second cost within this of the least first", 25, 0, MOST_DETOUR, " %"
        )
        self.detour.setKeyboardTracking(False)
        self.weights = QLineEdit(placeholderText="1, 0; 1, 2")
        self.weights.setToolTip("A weight for each cost. Semicolons part equal classes of travellers")
        self.cluster = QLineEdit(placeholderText="this machine")
        self.cluster.setToolTip("The address of a Dask scheduler, such as tcp://host:8786")
        self.cluster.editingFinished.connect(lambda: asked.set_cluster(self.cluster.text().strip()))
        self.rule.addItems(list(_RULES.values()))
        self.budgets: dict[str, BudgetField] = {}
        self._shown: TownSetup | None = None
        self._lay_out()
        self.people.activated.connect(lambda: asked.set(people=self.people.currentData()))
        self.counts.activated.connect(lambda: asked.set(counts=self.counts.currentData()))
        self.rule.activated.connect(lambda row: asked.set(rule=list(_RULES)[row]))
        self.towards.clicked.connect(lambda is_on: asked.set(towards=is_on))
        self.detour.valueChanged.connect(lambda share: asked.set(detour=share))
        self.weights.editingFinished.connect(lambda: asked.set(weights=self.weights.text()))
        asked.changed.connect(self._follow)
        state.network_changed.connect(self._show_costs)
        self._show_costs()

    def choose(self, part: str, file: Path | None) -> None:
        """A layer is taken once it has been read, with the columns that its names suggest."""

        def take(columns: list[str]) -> None:
            guesses = {
                role: next((each for each in columns if each.lower() in names), "")
                for role, names in _USUAL_COLUMNS.items()
            }
            if part == "destinations":
                del guesses["people"]
            elif self._asked.setup.destinations:
                del guesses["counts"]
            self._state.input_accepted.emit()
            self._asked.set(**{part: file}, **guesses)

        if part not in ("origins", "destinations"):
            self._asked.set(**{part: file})
        elif file:
            self._read_columns(file, take)
        else:
            take([])

    def _read_columns(self, file: Path, then: Callable[[list[str]], object], is_quiet: bool = False) -> None:
        def adopt(columns: list[str]) -> None:
            self._columns[file] = columns
            then(columns)

        studies = self._runner.studies
        if network := self._state.network:
            self._state.jobs.start(
                ("town layer", file),
                lambda _: studies.layer(network, file).numeric_columns,
                adopt,
                title=f"Reading {file.name}",
                on_failed=(lambda _: None) if is_quiet else None,
            )

    def _lay_out(self) -> None:
        rows, budgets, column = QWidget(), QWidget(), QVBoxLayout(self)
        self._form, self._budget_form = Form(rows), Form(budgets)
        for title, field in (
            ("Sources", self.files["sources"]),
            ("", self.towards),
            ("Origins", self.files["origins"]),
            ("People", self.people),
            ("Destinations", self.files["destinations"]),
            ("Count", self.counts),
            ("Trips", self.files["trips"]),
            ("They choose", self.rule),
            ("Detour", self.detour),
            ("Weights", self.weights),
            ("Run on", self.cluster),
        ):
            self._form.add_field(title, field)
        column.setContentsMargins(0, 0, 0, 0)
        for title, fields in (("Places", rows), ("Budgets for a trip", budgets)):
            column.addWidget(label(title, "heading"))
            column.addWidget(fields)
            column.addSpacing(8)

    def _show_costs(self) -> None:
        while self._budget_form.rowCount():
            self._budget_form.removeRow(0)
        network, self.budgets = self._state.network, {}
        for cost, name in enumerate(network.cost_names if network else ()):
            assert network
            field = self.budgets[name] = BudgetField(network, cost)
            field.chosen.connect(partial(self._set_budget, name))
            field.refused.connect(self._state.failed)
            field.refused.connect(self._show)
            field.slider.sliderPressed.connect(partial(self._runner.set_dragging, True))
            field.slider.sliderReleased.connect(partial(self._runner.set_dragging, False))
            self._budget_form.add_field(shortened(spoken(name), self, _TITLE_LETTERS), field)
        self.setEnabled(network is not None)
        self._show()

    def _set_budget(self, name: str, budget: Decimal | None) -> None:
        self._state.input_accepted.emit()
        self._asked.set(budgets={**self._asked.setup.budgets, name: budget})

    def _follow(self) -> None:
        """Not a dragged pin, whose map needs the time."""
        if replace(self._asked.setup, pin="") != self._shown:
            self._show()

    def _show(self) -> None:
        setup, files = self._asked.setup, self.files
        self._shown = replace(setup, pin="")
        is_reach, is_flows = setup.study is Study.REACH, setup.study is Study.FLOWS
        is_weighed = bool(setup.origins) and not (is_flows and setup.trips)
        for field, is_shown in (
            (files["sources"], is_reach),
            (self.towards, is_reach),
            (self.people, is_weighed),
            (files["destinations"], bool(setup.origins) and not is_reach),
            (self.counts, is_weighed and not is_reach),
            (files["trips"], is_flows),
            (self.rule, is_flows),
            (self.detour, is_flows and setup.rule is Rule.DETOUR),
            (self.weights, is_flows and setup.rule is Rule.WEIGHTS),
            (self.cluster, not is_reach),
        ):
            self._form.setRowVisible(field, is_shown)
        for part, each in files.items():
            each.show_file(getattr(setup, part))
        self._offer_columns(self.people, setup.origins, setup.people)
        self._offer_columns(self.counts, setup.destinations or setup.origins, setup.counts)
        self.towards.setChecked(setup.towards)
        self.rule.setCurrentIndex(list(_RULES).index(setup.rule))
        self.detour.setValue(setup.detour)
        self.weights.setText(setup.weights)
        for name, budget in self._asked.budgets.items():
            if name in self.budgets:
                self.budgets[name].show_budget(budget)

    def _offer_columns(self, box: QComboBox, file: Path | None, chosen: str) -> None:
        if file and file not in self._columns:  # from a workspace; the study will say what is wrong with it
            self._columns[file] = []
            self._read_columns(file, lambda _: self._show(), is_quiet=True)
        box.clear()
        for name in dict.fromkeys(["", *(self._columns[file] if file else ()), chosen]):
            box.addItem(name or "1 each", name)
        box.setCurrentIndex(box.findData(chosen))

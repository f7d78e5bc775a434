"""The open network, its mode of travel, and the choice of its costs."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from bspgui.core.arcs.options import PROFILES
from bspgui.core.base.wording import spoken
from bspgui.core.network import summary
from bspgui.core.network.network import Network
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.model.changes import costs
from bspgui.ui.model.cost_meanings import is_extract, likely_costs, meaning
from bspgui.ui.model.state import OPEN, State
from bspgui.ui.widgets.basic import as_markup, button, combo_box, icon_button, label
from bspgui.ui.widgets.note import Note

_COUNTS = ("Of ", "Ways: ", "Joined: ", "Left out", "The network is in")  # how the notices of counts begin
_WIDEST_LIST = 600
_LONGEST_LIST = 24
_FORMULA, _JOIN, _UNITS = "Own formula…", "Join a table or a layer…", "Set the units…"


class CostRow(QWidget):
    def __init__(self, state: State, cost: int) -> None:
        super().__init__()
        self._state, self._cost = state, cost
        self.box, self.meaning = combo_box(), Note(1)
        self.box.setAccessibleName(f"Cost {cost + 1}")
        self.box.setMaxVisibleItems(_LONGEST_LIST)
        self.box.activated.connect(self._choose)
        self.remove_button = icon_button("remove", "Remove this cost", partial(costs.remove, state, cost))
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        grid.addWidget(self.box, 0, 0)
        grid.addWidget(self.remove_button, 0, 1)
        grid.addWidget(self.meaning, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        self.remove_button.hide()

    def show_cost(self, network: Network, groups: tuple[list[str], ...]) -> None:
        box, chosen = self.box, network.cost_names[self._cost]
        box.clear()
        for names in filter(None, groups):
            for name in names:
                box.addItem(spoken(name), name)
                tip = as_markup(f"{name}\n{meaning(network, name)}")
                box.setItemData(box.count() - 1, tip, Qt.ItemDataRole.ToolTipRole)
            box.insertSeparator(box.count())
        box.addItems([_FORMULA, _JOIN, _UNITS])
        box.setCurrentIndex(box.findData(chosen))
        box.setToolTip(as_markup(network.cost_definitions[self._cost]))
        box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 40, _WIDEST_LIST))
        self.meaning.say(meaning(network, chosen))
        self.remove_button.setVisible(network.cost_count > 2)

    def _choose(self) -> None:
        state, cost = self._state, self._cost
        if not (network := state.network):
            return
        if (chosen := self.box.currentData()) is None:
            entry = self.box.currentText()
            self.box.setCurrentIndex(self.box.findData(network.cost_names[cost]))
            if entry == _FORMULA:
                state.formula_asked.emit(cost)
            else:
                (state.join_asked if entry == _JOIN else state.units_asked).emit()
            return
        names = list(state.variant.costs)
        if chosen in names:  # choosing another picker's cost exchanges the two
            names[names.index(chosen)] = names[cost]
        names[cost] = chosen
        state.set_costs(*names)


class NetworkPanel(QWidget):
    """Every line keeps its height, so that nothing moves when a cost changes."""

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.title, self.summary, self.notices = Note(1, "title"), Note(1), Note(2)
        self.mode = combo_box()
        self.mode.setAccessibleName("Mode of travel")
        self.mode.setToolTip("The mode of travel. Another reads the map again, and keeps the trip")
        for profile in PROFILES:
            self.mode.addItem(f"{'On' if profile == 'foot' else 'By'} {profile}", profile)
        self.mode.activated.connect(self._choose_mode)
        tip = "See what was read, and change the rounding, the directions or the columns"
        self.details_button = button("Details…", tip, state.details_asked.emit, "small")
        self.rounding = label(role="note")
        self.add_button = icon_button("zoom-in", "Add a cost", partial(costs.add, state))
        self.rows: list[CostRow] = []  # those beyond the costs are hidden
        self._lay_out()
        state.network_changed.connect(self._show_network)
        state.jobs.changed.connect(self._show_mode)
        self._show_network()

    @property
    def costs(self) -> list[QComboBox]:
        return [row.box for row in self.rows[: self._state.cost_count]]

    @property
    def remove_buttons(self) -> list[QToolButton]:
        return [row.remove_button for row in self.rows[: self._state.cost_count]]

    def _lay_out(self) -> None:
        self._column = column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        top, heading = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.details_button)
        heading.setSpacing(6)
        heading.addWidget(label("Costs"), 1)
        heading.addWidget(self.rounding)
        heading.addWidget(self.add_button)
        column.addLayout(top)
        for widget in (self.mode, self.summary, self.notices):
            column.addWidget(widget)
        column.addSpacing(6)
        column.addLayout(heading)

    def _show_network(self) -> None:
        network, count = self._state.network, self._state.cost_count
        for cost in range(len(self.rows), count):
            self._column.addWidget(row := CostRow(self._state, cost))
            QWidget.setTabOrder(self.rows[-1].remove_button if self.rows else self.add_button, row.box)
            QWidget.setTabOrder(row.box, row.remove_button)
            self.rows.append(row)
        for cost, row in enumerate(self.rows):
            row.setVisible(cost < count)
        self.setEnabled(network is not None)
        self.add_button.setEnabled(count < costs.MOST_ADDED)
        self._show_mode()
        if network is None:
            self.title.setText("No network")
            self.summary.setText("Open one from the File menu.")
            return
        self.title.setText(network.name)
        self.title.setToolTip(as_markup("\n".join(map(str, network.table.files)) or network.name))
        self.summary.say(summary.size(network))
        self.rounding.setText("rounded" if network.is_rounded else "exact")
        self.rounding.setToolTip(f"The file’s values are {summary.rounding(network)}")
        notices = summary.without_flags("\n".join(sorted(network.notices, key=_counts_first)))
        self.notices.say(notices or "Nothing was left out or assumed.")
        groups = likely_costs(network)
        for row in self.rows[:count]:
            row.show_cost(network, groups)

    def _show_mode(self) -> None:
        """While another is being read, the list stays on that."""
        network = self._state.network
        if not (network and self._state.jobs.find(OPEN)):
            profile = network and _profile(network)
            self.mode.setVisible(profile is not None)
            self.mode.setCurrentIndex(self.mode.findData(profile))

    def _choose_mode(self) -> None:
        state, profile = self._state, self.mode.currentData()
        if (network := state.network) and (request := FileRequest.of(network)):
            if profile == _profile(network):
                state.jobs.abandon(OPEN)
                return
            # A speed and the default costs belong to one traveller.
            options = replace(request.options, profile=profile, speed=None, pushing=False)
            state.read_again(replace(request, options=options, costs=None))


def _profile(network: Network) -> str | None:
    origin = network.table.origin
    return origin and (origin.options.profile or (PROFILES[0] if is_extract(network) else None))


def _counts_first(notice: str) -> bool:
    return not notice.startswith(_COUNTS)

"""The open network, and the choice of its two costs."""

from PySide6.QtWidgets import QWidget

from bspgui.core.wording import counted
from bspgui.ui.panels.form import Form
from bspgui.ui.state import State
from bspgui.ui.widgets import as_markup, combo_box, label


class NetworkPanel(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.title, self.summary = label(role="title", wrap=True), label(role="note", wrap=True)
        self.notices = label(role="note", wrap=True)
        self.costs = combo_box(), combo_box()
        form = Form(self)
        form.addRow(self.title)
        form.addRow(self.summary)
        self.summary.setContentsMargins(0, 0, 0, 10)
        for title, box in zip(("First cost", "Second cost"), self.costs, strict=True):
            form.add_field(title, box)
            box.activated.connect(self._choose_costs)
        form.addRow(self.notices)
        state.network_changed.connect(self._show_network)
        self._show_network()

    def _show_network(self) -> None:
        network = self._state.network
        self.notices.setVisible(bool(network and network.notices))
        for box in self.costs:
            box.setEnabled(network is not None)
        if network is None:
            self.title.setText("No network")
            self.summary.setText("Open one from the File menu.")
            return
        self.title.setText(network.name)
        self.title.setToolTip(as_markup("\n".join(map(str, network.table.files)) or network.name))
        self.summary.setText(f"{counted(network.node_count, 'node')} · {counted(network.arc_count, 'arc')}")
        self.notices.setText("\n".join(network.notices))
        for box, name in zip(self.costs, network.cost_names, strict=True):
            box.clear()
            box.addItems(network.columns)
            box.setCurrentIndex(network.columns.index(name))

    def _choose_costs(self) -> None:
        if not (network := self._state.network):
            return
        first, second = (box.currentText() for box in self.costs)
        if first == second:  # choosing the other picker's cost exchanges the two
            second, first = network.cost_names
        self._state.set_costs(first, second)

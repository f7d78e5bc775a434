"""The scheme in force, the ways to add to it, and the other schemes."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QDialog, QFrame, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from bspgui.core.arcs.alterations import NewLinks, NewValues
from bspgui.core.base.arrays import Array, Floats
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted, listed
from bspgui.core.network.units import parse_amount
from bspgui.core.solving.variants import with_alterations
from bspgui.ui.model.changes import schemes
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.state import State
from bspgui.ui.pickers.files import ask_to_open
from bspgui.ui.town.answers import schemes_listing
from bspgui.ui.town.results import ListingRows
from bspgui.ui.town.runner import Runner
from bspgui.ui.town.town_map import TownMap
from bspgui.ui.widgets.basic import button, button_row, label
from bspgui.ui.widgets.form import Form
from bspgui.ui.widgets.note import Note
from bspgui.ui.widgets.row_table import LEFT, RIGHT, Heading, RowTable

_LINK = "new link"  # a job
_DIALOG_WIDTH = 440
_MOST_ROWS = 4


class SchemeCard(QFrame):
    def __init__(self, state: State, asked: TownAsked, view: TownMap, runner: Runner) -> None:
        super().__init__()
        self._state, self._asked, self._runner = state, asked, runner
        self.setObjectName("card")
        self.name, self.changes = QLineEdit(placeholderText="Name the scheme"), Note(1)
        self.name.setAccessibleName("The scheme's name")
        self.name.textEdited.connect(lambda text: asked.set(scheme_name=text))
        self.draw_button = button(
            "Draw a link",
            "Draw a new street, track or bridge. Its two ends join the nearest roads",
            lambda: view.set_drawing(self.draw_button.isChecked()),
            "small",
        )
        self.draw_button.setCheckable(True)
        self.read_button = button("Read links…", "Add the lines of a layer", self._ask_for_links, "small")
        self.new_button = button(
            "New", "Keep this scheme, and begin another from the base", lambda: asked.begin_scheme(), "small"
        )
        self.copy_button = button(
            "Copy", "Keep this scheme, and go on with a copy", lambda: asked.begin_scheme(True), "small"
        )
        self.delete_button = button(
            "Delete", "Drop this scheme, and go back to the base", asked.drop_scheme, "small"
        )
        self.table = RowTable("The schemes, each against the base", "")
        self._rows = ListingRows(self.table)
        self.table.setModel(self._rows)
        self.table.setSelectionMode(RowTable.SelectionMode.SingleSelection)
        self.table.clicked.connect(self._choose)
        self.table.activated.connect(self._choose)
        top, row, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for each in (
            label("Scheme", "heading"),
            self.name,
            self.new_button,
            self.copy_button,
            self.delete_button,
        ):
            top.addWidget(each)
        row.addWidget(self.changes, 1)
        row.addWidget(self.draw_button)
        row.addWidget(self.read_button)
        column.setContentsMargins(12, 8, 10, 8)
        column.addLayout(top)
        column.addLayout(row)
        column.addWidget(self.table)
        view.drawing_changed.connect(self.draw_button.setChecked)
        view.link_drawn.connect(self._add_link)
        view.values_asked.connect(self._ask_for_values)
        state.network_changed.connect(self._show)
        asked.changed.connect(self._show)
        runner.changed.connect(self._show_table)
        self._show()

    def _show(self) -> None:
        network = self._state.network
        changes = schemes.describe(network) if network else []
        self.changes.say(" · ".join(changes) or "No change yet, so this is the base.")
        for each in (self.new_button, self.copy_button, self.delete_button):
            each.setEnabled(bool(changes))
        for each in (self.draw_button, self.read_button):
            each.setEnabled(network is not None and network.table.coordinates is not None)
        if self.name.text() != self._asked.setup.scheme_name:
            self.name.setText(self._asked.setup.scheme_name)
        self._show_table()

    def _show_table(self) -> None:
        asked, answer, network = self._asked, self._runner.answer, self._state.network
        totals = {
            each.name: answer.other_totals.get(each.name, {}) if answer else {}
            for each in asked.setup.other_schemes
        }
        self.table.setVisible(bool(totals))
        if not totals:
            return
        if network and network.variant.has_scheme:
            totals[asked.name_in_force] = answer.totals if answer else {}
        listing = self._rows.listing = schemes_listing(totals)
        tip = "Against the base. Click a scheme to put it in force"
        self._rows.reset(
            [Heading(title, RIGHT if column else LEFT, tip) for column, title in enumerate(listing.header)],
            len(totals),
        )
        for column, title in enumerate(listing.header[1:], 1):
            self.table.fix_width(column, max(title, "-000,000,000", key=len))
        for row, (name, *_) in enumerate(listing.rows):
            if name == asked.name_in_force:
                self.table.selectRow(row)
        rows = min(len(totals), _MOST_ROWS) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(
            rows + self.table.horizontalHeader().sizeHint().height() + 2 * self.table.frameWidth()
        )

    def _choose(self, index: QModelIndex) -> None:
        for each in self._asked.setup.other_schemes:
            if each.name == self._rows.listing.rows[index.row()][0]:
                self._asked.put_in_force(each)

    def _ask_for_links(self) -> None:
        ask_to_open(
            self, "Choose a layer of new links", lambda files: self._state.alter(NewLinks(Path(files[0])))
        )

    def _add_link(self, corners: Floats) -> None:
        if (network := self._state.network) is None:
            return

        def add(texts: Mapping[str, str]) -> None:
            values = {name: float(parse_amount(text, network.unit_of(name))) for name, text in texts.items()}
            if self._state.network and self._state.network.table.as_read is network.table.as_read:
                self._state.alter(schemes.drawn_link(network.table, corners, values))

        def complete(lacking: list[str]) -> None:
            if not lacking:
                add({})
                return
            text = f"Nothing gives its {listed(lacking)}. Type what the whole link costs, in each direction."
            hints = {name: network.unit_of(name) or "" for name in lacking}
            ValuesDialog(self, "The new link's costs", text, hints, add).open()

        link = schemes.drawn_link(network.table, corners, {})
        self._state.jobs.start(
            _LINK, lambda _: schemes.lacking_columns(network, link), complete, title="Joining the link"
        )

    def _ask_for_values(self, arcs: Array) -> None:
        def change(texts: Mapping[str, str]) -> None:
            assert network
            formulas = tuple(
                (name, _as_formula(text, network.unit_of(name))) for name, text in texts.items() if text
            )
            if not formulas:
                raise InputError("type at least one new value")
            values = NewValues(tuple(arcs.tolist()), formulas)
            # Tried here, so that the dialog stays open on a mistake.
            with_alterations(network.table, (*network.table.alterations, values), network.edits.formulas)
            self._state.alter(values)

        if network := self._state.network:
            own = [name for name in network.cost_names if name in network.table.columns]
            names = (
                own
                if len(own) == network.cost_count
                else [n for n in network.columns if n in network.table.columns]
            )
            text = (
                f"For each of {counted(len(arcs), 'arc')}: a number, or a formula such as {names[0]} * 0.9."
            )
            ValuesDialog(self, "New values", text, dict.fromkeys(names, "as it is"), change).open()


def _as_formula(text: str, unit: str | None) -> str:
    """An amount such as 5 min becomes a number."""
    try:
        return f"{parse_amount(text, unit):f}" if unit else text
    except InputError:
        return text


class ValuesDialog(QDialog):
    """It stays open, and says why, if `take` refuses what was typed."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        text: str,
        hints: Mapping[str, str],
        take: Callable[[Mapping[str, str]], None],
    ) -> None:
        super().__init__(parent)
        self._take = take
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(_DIALOG_WIDTH)
        self.fields = {name: QLineEdit(placeholderText=hint) for name, hint in hints.items()}
        self.refusal, rows = Note(2), QWidget()
        form, column = Form(rows), QVBoxLayout(self)
        for name, field in self.fields.items():
            form.add_field(name, field)
        self.add_button = button("Add to the scheme", "", self._submit, "primary")
        for each in (label(title, "title"), label(text, wrap=True), rows, self.refusal):
            column.addWidget(each)
        column.addLayout(
            button_row(button("Cancel", "Leave the scheme as it is", self.reject), self.add_button)
        )
        self.add_button.setDefault(True)

    def _submit(self) -> None:
        try:
            self._take({name: field.text().strip() for name, field in self.fields.items()})
        except InputError as error:
            self.refusal.say(f"{error.cause[:1].upper()}{error.cause[1:]}.")
        else:
            self.accept()

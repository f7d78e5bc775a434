"""A box for a place: a street's or a place's name, coordinates, or a node's id."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QStringListModel, Qt, QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCompleter

from bspgui.core.base.errors import InputError
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.names import completions
from bspgui.core.solving.question import Waypoint
from bspgui.core.solving.waypoints import Found, find_waypoint
from bspgui.ui.model.state import State
from bspgui.ui.model.state.trip import Stop
from bspgui.ui.widgets.basic import as_markup
from bspgui.ui.widgets.field import Field

_MOST_COMPLETIONS = 10
_WIDEST_LIST = 600


class PlaceField(Field):
    def __init__(self, state: State, role: Role, on_stop: Callable[[Stop | None], None]) -> None:
        super().__init__()
        self._state, self._role, self._on_stop = state, role, on_stop
        self._shown = ""
        self._completing, self._finding = ("complete", id(self)), ("find", id(self))
        self._names = QStringListModel(self)
        self.names = QCompleter(self._names, self)
        self.names.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.names.setMaxVisibleItems(_MOST_COMPLETIONS)
        self.names.setWidget(self)
        self.names.activated.connect(self._take_name)
        self.textEdited.connect(self._complete)
        self.editingFinished.connect(self._commit)
        state.network_opened.connect(self._abandon)

    def show_waypoint(self, waypoint: Waypoint | None) -> None:
        """What is being typed stays."""
        network, self._shown = self._state.network, ""
        tip = f"Type the {self._role.value}’s street, place, latitude and longitude, or id. Or click the map."
        if network and waypoint:
            stand = self._state.trip.stand_of(waypoint, self._role)
            self._shown, where = self._state.trip.name_of(stand), f"node {network.ids[stand.node]}"
            if stand.gap and (stand.sides or stand.gap.distance):
                where = f"{stand.gap.text} from the road, near {where}"
            tip = f"{self._shown} ({where})\n{tip}"
        has_names = network and (network.table.street_names is not None or network.table.places is not None)
        self.setPlaceholderText("name, coordinates or id" if has_names else "node id")
        self.setToolTip(as_markup(tip))
        if not (self.hasFocus() and self.isModified()):
            self._reset()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:  # after the click has placed the cursor
            QTimer.singleShot(0, self, self._select_shown)

    def hideEvent(self, event: QEvent) -> None:
        self._abandon()

    def _select_shown(self) -> None:
        if not self.isModified():
            self.selectAll()

    def _reset(self) -> None:
        self.setText(self._shown)
        self.setCursorPosition(0)

    def _abandon(self) -> None:
        self._state.jobs.abandon(self._completing, self._finding)

    def _complete(self, text: str) -> None:
        if network := self._state.network:
            table, own = network.table, self._state.trip.places
            self._state.jobs.start(
                self._completing, lambda _: completions(table, text, _MOST_COMPLETIONS, own), self._offer
            )

    def _offer(self, names: list[str]) -> None:
        popup = self.names.popup()
        assert popup is not None
        self._names.setStringList(names)
        if names and self.hasFocus():
            area = self.rect()
            area.setWidth(min(max(popup.sizeHintForColumn(0) + 16, self.width()), _WIDEST_LIST))
            self.names.complete(area)
            popup.setCurrentIndex(self._names.index(-1))
        else:
            popup.hide()

    def _take_name(self, name: str) -> None:
        self.setText(name)
        self.setModified(True)
        self._commit()

    def _commit(self) -> None:
        network, text, popup = self._state.network, self.text(), self.names.popup()
        assert popup is not None
        # Enter on a name in the list comes here first, and then to `_take_name`.
        if network is None or not self.isModified() or (popup.isVisible() and popup.currentIndex().isValid()):
            return
        self._abandon()
        popup.hide()
        self._state.input_accepted.emit()
        role, own = self._role, self._state.trip.places
        if not text.strip() or (network.ids.find(text) is not None and not own.has(text)):
            self._reset()
            self._on_stop(network.ids.find(text) if text.strip() else None)
            return
        self.setModified(False)
        self._state.jobs.start(
            self._finding,
            lambda _: find_waypoint(network, text, role, own=own),
            self._adopt,
            title="Finding the place",
            on_failed=self._refuse,
        )

    def _adopt(self, found: Found) -> None:
        self._on_stop(found.waypoint)
        if not self.isModified():
            self._reset()
        if found.warnings:
            self._state.warned.emit(" ".join(found.warnings))

    def _refuse(self, error: Exception) -> None:
        if not self.isModified():
            self._reset()
        if isinstance(error, InputError):
            self._state.warned.emit(f"{error.cause[:1].upper()}{error.cause[1:]}")
        else:
            self._state.failed.emit(error)

"""The Town tab's settings, which a workspace keeps even if the tab was never shown."""

from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import Any

from PySide6.QtCore import QObject, Signal

from bspgui.core.base.errors import InputError
from bspgui.core.network.edits import Variant
from bspgui.core.network.units import parse_amount
from bspgui.core.studies.workspaces.schemes import Scheme
from bspgui.core.studies.workspaces.town_setup import TownSetup
from bspgui.ui.model.state import State

_FIRST_BUDGETS = ("15 min", "3 km")
_SCHEME = "another scheme"  # a job


class TownAsked(QObject):
    changed = Signal()

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self._state = state
        self.setup = TownSetup()
        self.cluster = ""  # a Dask scheduler's address, which no workspace may name
        state.study_begun.connect(lambda: self.take(TownSetup(self.setup.study)))

    @property
    def budgets(self) -> dict[str, Decimal | None]:
        """For each cost: the user's, else the file's, else a short trip's in the first."""
        if (network := self._state.network) is None:
            return {}
        usual = {network.cost_names[0]: _short_trip(network.units[0])}
        own = {name: Decimal(str(each)) for name, each in network.table.budgets.items()}
        budgets = {**usual, **own, **self.setup.budgets}
        return {name: budgets.get(name) for name in network.cost_names}

    def take(self, setup: TownSetup) -> None:
        if setup != self.setup:
            self.setup = setup
            self.changed.emit()

    def set(self, **parts: Any) -> None:
        self.take(replace(self.setup, **parts))

    def set_cluster(self, address: str) -> None:
        self.cluster = address
        self.changed.emit()

    def begin_scheme(self, is_copy: bool = False) -> None:
        """The one in force is kept aside."""
        others = self._with_the_present()
        name = _unused_name(self.setup.scheme_name, others) if is_copy else ""
        variant = self._state.variant
        self._state.vary(
            variant if is_copy else variant.base, lambda: self.set(scheme_name=name, other_schemes=others)
        )

    def drop_scheme(self) -> None:
        self._state.vary(self._state.variant.base, lambda: self.set(scheme_name=""))

    def put_in_force(self, scheme: Scheme) -> None:
        state = self._state
        if (network := state.network) is None:
            return

        def take(found: tuple[Variant, list[str]]) -> None:
            if state.network is network:
                others = tuple(each for each in self._with_the_present() if each.name != scheme.name)
                state.vary(found[0], lambda: settle(others, found[1]))

        def settle(others: tuple[Scheme, ...], losses: list[str]) -> None:
            self.set(scheme_name=scheme.name, other_schemes=others)
            if losses:
                state.warned.emit(" ".join(losses))

        state.jobs.start(_SCHEME, lambda _: scheme.on(network), take, title="Changing the network")

    @property
    def name_in_force(self) -> str:
        """Unlike that of any other scheme."""
        return _unused_name(self.setup.scheme_name, self.setup.other_schemes)

    def _with_the_present(self) -> tuple[Scheme, ...]:
        network, others = self._state.network, self.setup.other_schemes
        if network is None or not network.variant.has_scheme:
            return others
        return *others, Scheme.of(self.name_in_force, network)


def _unused_name(wanted: str, schemes: tuple[Scheme, ...]) -> str:
    wanted, taken = wanted.strip(), {each.name for each in schemes}
    numbered = (f"{wanted or 'Scheme'} {number}" for number in count(2 if wanted else 1))
    return wanted if wanted and wanted not in taken else next(each for each in numbered if each not in taken)


def _short_trip(unit: str | None) -> Decimal | None:
    for text in _FIRST_BUDGETS:
        try:
            return parse_amount(text, unit)
        except InputError:
            continue
    return None

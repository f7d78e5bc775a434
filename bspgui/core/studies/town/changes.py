"""What a scheme changes for a whole town: two answers to one study, side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Integers, Mask
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Question
from bspgui.core.studies.town.access import Access
from bspgui.core.studies.town.edges import Positions
from bspgui.core.studies.town.flows import Flows, difference
from bspgui.core.studies.town.setting import cuts_arcs

Answer = TypeVar("Answer", Access, Flows)
# From a question, an answer to save time with, and the scheme that a base is to be compared with.
Study = Callable[[Question, Answer | None, Network | None], Answer]

_ROUNDINGS = 2  # of the parts of arcs at a route's ends
_ROUNDING_OF_PIECES = 0.003  # a cut arc's costs are shared out to three decimals or more


def against_base(study: Study[Answer], question: Question, base: Answer) -> tuple[Answer, Answer]:
    """The scheme's answer, and the base's with every point where the scheme has it."""
    answer = study(question, base, None)
    return answer, study(base.layout.question, base, answer.network) if answer.layout.displaces else base


def check_has_scheme(question: Question, asked_by: str) -> None:
    if not question.variant.has_scheme:
        raise InputError(f"{asked_by} needs a scheme: closed roads, new values or new links")


class Extremes(NamedTuple):
    """Origins, with the greatest change first."""

    gaining: Integers
    losing: Integers


def extremes(gain: Array, count: int) -> Extremes:
    best, worst = (np.argsort(each, kind="stable")[:count] for each in (-gain, gain))
    return Extremes(best[gain[best] > 0], worst[gain[worst] < 0])


@dataclass(frozen=True, eq=False)
class AccessChange:
    base: Access
    scheme: Access

    @cached_property
    def gain(self) -> Array:
        """Of each origin."""
        return difference(self.scheme.reached, self.base.reached)


@dataclass(frozen=True, eq=False)
class FlowChange:
    base: Flows
    scheme: Flows

    def __post_init__(self) -> None:
        old, new = self.base.network, self.scheme.network
        if old.cost_names != new.cost_names or old.arc_count > new.arc_count:
            raise InputError("a scheme must have the costs of its base, and all its arcs")

    @cached_property
    def base_volume(self) -> Floats:
        """On each arc of the scheme: a piece of a cut arc has that arc's, and a new link none."""
        network = self.scheme.network
        return np.pad(self.base.volume, (0, network.arc_count - self.base.network.arc_count))[
            network.table.uncut_arcs
        ]

    @cached_property
    def volume(self) -> Floats:
        """The trips that each arc of the scheme gains."""
        return difference(self.scheme.volume, self.base_volume)

    @cached_property
    def is_cut_off(self) -> Mask:
        """Of each row of the demand."""
        return self.base.is_served & ~self.scheme.is_served

    @cached_property
    def is_newly_served(self) -> Mask:
        return self.scheme.is_served & ~self.base.is_served

    @cached_property
    def trips_cut_off(self) -> float:
        return float(self.base.demand.trips[self.is_cut_off].sum())

    @cached_property
    def trips_newly_served(self) -> float:
        return float(self.base.demand.trips[self.is_newly_served].sum())

    @cached_property
    def saving_by_origin(self) -> Floats:
        """A row an origin and a column a cost, summed over the trips that have a route in both."""
        demand, savings, layout = self.base.demand, [], self.scheme.layout
        from_a_piece, to_a_piece = (
            self._is_on_a_piece(each.positions) for each in (layout.origins, layout.destinations)
        )
        digits = zip(self.base.layout.setting.digits, self.scheme.layout.setting.digits, strict=True)
        for before, after, (old, new) in zip(self.base.costs.T, self.scheme.costs.T, digits, strict=True):
            rounding = _ROUNDINGS * 10.0 ** -min(old, new) if old != new and self._cuts_arcs else 0
            rows = np.flatnonzero(abs(before - after) > rounding)
            ends_on_a_piece = from_a_piece[demand.origin[rows]] | to_a_piece[demand.destination[rows]]
            rows = rows[~ends_on_a_piece | (abs(before[rows] - after[rows]) > _ROUNDING_OF_PIECES)]
            saving = difference(before[rows], after[rows]) * demand.trips[rows]
            savings.append(np.bincount(demand.origin[rows], saving, len(demand.origins)))
        return np.column_stack(savings).astype(np.float64)

    @property
    def saving(self) -> Floats:
        return self.saving_by_origin.sum(axis=0)

    @cached_property
    def served_by_origin(self) -> Floats:
        """The trips that are newly served, less those that are cut off."""
        demand, rows = self.base.demand, np.flatnonzero(self.is_cut_off | self.is_newly_served)
        trips = np.where(self.is_cut_off[rows], -demand.trips[rows], demand.trips[rows])
        return np.bincount(demand.origin[rows], trips, len(demand.origins)).astype(np.float64)

    def _is_on_a_piece(self, ends: Positions) -> Mask:
        """Of an arc that a new link has cut."""
        spans = self.scheme.network.table.cut_spans
        rows = slice(0) if spans is None else np.diff(spans[ends.arc])[:, 0] < 1
        return np.bincount(ends.end_on_arc[rows], minlength=ends.end_count) > 0

    @property
    def _cuts_arcs(self) -> bool:
        return cuts_arcs(self.base.layout.origins.positions, self.base.layout.destinations.positions)

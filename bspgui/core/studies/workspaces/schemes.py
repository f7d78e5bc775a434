"""A named scheme that is kept aside while another, or the base, is in force."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from bspgui.core.arcs.alterations import ArcEnds, Join
from bspgui.core.network.edits import Variant
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Question
from bspgui.core.solving.variants import with_alterations
from bspgui.core.studies.workspaces import parts
from bspgui.core.studies.workspaces.carrying import carried_over, closed_ends


class Scheme(NamedTuple):
    name: str
    variant: Variant  # as it was last in force
    closed_ends: tuple[ArcEnds, ...]

    @classmethod
    def of(cls, name: str, network: Network) -> "Scheme":
        return cls(name, network.variant, closed_ends(Question(network.variant), network.table))

    def on(self, network: Network) -> tuple[Variant, list[str]]:
        """In place of the network's scheme, with the network's costs and joins; and what is lost. Slow."""
        base, own = network.variant.base, self.variant
        # In their own order, since a join after a link gives that its values.
        kept = [each for each in own.alterations if not isinstance(each, Join) or each in base.alterations]
        alterations = (*kept, *(each for each in base.alterations if each not in kept))
        edits = replace(base.edits, closed_arcs=own.edits.closed_arcs, conditions=own.edits.conditions)
        variant = Variant(base.costs, edits, alterations)
        if not edits.closed_arcs:
            return variant, []
        table = with_alterations(network.table, alterations, edits.formulas)
        question, losses = carried_over(Question(variant), self.closed_ends, table)
        return question.variant, losses

    def as_json(self, name_of: Callable[[Path], str]) -> dict[str, Any]:
        return {"name": self.name, "variant": parts.variant_as_json(self.variant, self.closed_ends, name_of)}

    @classmethod
    def from_json(cls, stored: Any, path_of: Callable[[str], Path]) -> "Scheme":
        if not isinstance(stored["name"], str):
            raise TypeError
        return cls(stored["name"], *parts.variant_from_json(stored["variant"], path_of))

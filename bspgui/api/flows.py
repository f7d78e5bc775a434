"""What `flows` returns."""

from dataclasses import dataclass
from functools import cached_property

from bspgui.core.studies.town import flows as core
from bspgui.core.studies.town.changes import FlowChange
from bspgui.core.studies.town.ranking import MOST_RANKED, RankedStreet, ranked_streets


@dataclass(frozen=True, repr=False, eq=False)
class Flows(core.Flows):
    change: FlowChange | None  # against the base, if that was asked for

    @cached_property
    def ranking(self) -> list[RankedStreet]:
        """Each has a `name`, an `exposure`, and the `arcs` that `Network.changed` would upgrade."""
        return ranked_streets(self, MOST_RANKED)

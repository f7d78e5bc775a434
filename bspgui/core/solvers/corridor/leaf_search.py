"""Running a leaf's search, from whichever end promises fewer labels."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Integers
from bspgui.core.control import Control
from bspgui.core.pool import RunStopped, grown
from bspgui.core.solvers.corridor.label_lists import LABEL, TRAIL, Store
from bspgui.core.solvers.corridor.leaf import new_leaf
from bspgui.core.solvers.corridor.subgraph import Bounds, Subgraph, edge_count
from bspgui.core.solvers.corridor.visiting import UNLIMITED, Limits, advance

_USUAL_LABELS_PER_STEP = 2  # at a vertex
_LEAST_TURN = 16_384  # labels stored
_PROMPT_VISITS_PER_VERTEX = 8
_MOST_FIRST_LABELS = 2**17
_FIRST_SCRATCH_PER_STEP = 64
_GROWTH = 3
_MOST_SAMPLED_ROUTES = 256
_MOST_SAMPLED_LABELS = 100_000
_SCRATCH_PER_SAMPLED_ROUTE = 16
_NEVER_RAISED = np.zeros(1, np.int32)


class Corridor(NamedTuple):
    subgraph: Subgraph
    bounds: Bounds
    stairs: Array
    edge_lots: Integers


class LeafSearch:
    """The search from one end. Its store counts against the memory limit until `close`."""

    def __init__(self, corridor: Corridor, is_backward: bool, control: Control) -> None:
        self.leaf, self.chains, self.ranks = new_leaf(*corridor, is_backward, control.flag)
        self.is_finished = False
        self._corridor = corridor
        self._control = control
        steps = len(corridor.stairs)
        self.usual_labels = self.labels_to_come = _USUAL_LABELS_PER_STEP * steps * len(self.ranks)
        labels, scratch = 1 + min(self.usual_labels, _MOST_FIRST_LABELS), _FIRST_SCRATCH_PER_STEP * steps
        self.store = Store(np.empty(labels, LABEL), np.empty(labels, TRAIL), np.empty(scratch, LABEL))
        if control.stop or not control.reserve(self._byte_count()):
            raise RunStopped

    def take_turn(self) -> None:
        """Search for a while, and reckon the labels still to come from the length of the latest lists."""
        state = self.leaf.state[0]
        used, reached = int(state["used"]), int(state["vertices_reached"])
        limits = Limits(
            used + max(used // 2, _LEAST_TURN), UNLIMITED, _PROMPT_VISITS_PER_VERTEX * len(self.ranks)
        )
        while not advance(self.leaf, self.store, limits, self._control.flag):
            if self._control.stop:
                raise RunStopped
            if state["used"] >= limits.used:
                length = (int(state["used"]) - used) // max(int(state["vertices_reached"]) - reached, 1)
                self.labels_to_come = length * (len(self.ranks) - int(state["vertices_reached"]))
                return
            self._grow(int(state["labels_wanted"]), int(state["scratch_wanted"]))
        self.is_finished = True

    def sample(self) -> None:
        """After a stop, start again with lists so short that it takes a moment and no more room."""
        labels, _, scratch = self.store
        length = min(
            _MOST_SAMPLED_ROUTES,
            _MOST_SAMPLED_LABELS // (edge_count(self._corridor.subgraph) + 1),
            len(labels) // len(self.ranks),
            len(scratch) // _SCRATCH_PER_SAMPLED_ROUTE,
        )
        if length:
            self.leaf, *_ = new_leaf(*self._corridor, self.leaf.is_backward, _NEVER_RAISED)
            advance(self.leaf, self.store, Limits(UNLIMITED, length, UNLIMITED), _NEVER_RAISED)

    def close(self) -> None:
        self._control.release(self._byte_count())

    def _grow(self, labels_wanted: int, scratch_wanted: int) -> None:
        for name, wanted in (
            ("trail", labels_wanted),
            ("labels", labels_wanted),
            ("scratch", scratch_wanted),
        ):
            if wanted > len(old := getattr(self.store, name)):
                self.store = self.store._replace(**{name: grown(old, _GROWTH * wanted, self._control)})

    def _byte_count(self) -> int:
        return sum(array.nbytes for array in self.store)


def search_leaf(corridor: Corridor, control: Control) -> list[LeafSearch]:
    """The searches made. The first has finished or, after a stop, holds a sample. Empty if it came too soon.

    Near ties multiply every label beyond them, so a search that meets them last is far shorter.
    """
    searches: list[LeafSearch] = []
    try:
        searches.append(LeafSearch(corridor, False, control))
        while not (best := searches[0]).is_finished:
            if len(searches) == 1 and best.labels_to_come > best.usual_labels:
                searches.insert(0, LeafSearch(corridor, True, control))
            searches[0].take_turn()
            searches.sort(key=lambda search: (not search.is_finished, search.labels_to_come))
    except RunStopped:
        if searches:
            searches[0].sample()
    return searches

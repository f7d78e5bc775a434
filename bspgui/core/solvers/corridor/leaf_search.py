"""Running a leaf's search: by merging from whichever end promises fewer labels, or else by label setting."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Integers
from bspgui.core.control import Control
from bspgui.core.jit import direct
from bspgui.core.pool import RunStopped, grown
from bspgui.core.solvers.corridor.label_lists import LABEL, TRAIL, Store
from bspgui.core.solvers.corridor.label_queue import new_queue
from bspgui.core.solvers.corridor.leaf import new_leaf
from bspgui.core.solvers.corridor.merging import UNLIMITED, advance
from bspgui.core.solvers.corridor.setting import settle
from bspgui.core.solvers.corridor.subgraph import Bounds, Subgraph, edge_count

_USUAL_LABELS_PER_STEP = 2  # at a vertex
_LEAST_TURN = 16_384  # labels stored
_MOST_STORED_PER_LIVE_LABEL = 2
_HARMLESS_WASTE = 2**20  # labels, which cost less than starting again
_MOST_STORED = 2**22  # merging fills memory many times faster than label setting, and is slow to free it
_MOST_FIRST_LABELS = 2**17
_FIRST_SCRATCH_PER_STEP = 64
_BUCKETS_PER_VERTEX = 32
_GROWTH = 3
_MOST_SAMPLED_ROUTES = 256
_MOST_SAMPLED_LABELS = 100_000
_SCRATCH_PER_SAMPLED_ROUTE = 16
_NEVER_RAISED = np.zeros(1, np.int32)
_NO_STORE = Store(np.empty(0, LABEL), np.empty(0, TRAIL), np.empty(0, LABEL))


class Corridor(NamedTuple):
    subgraph: Subgraph
    bounds: Bounds
    stairs: Array
    edge_lots: Integers


class LeafSearch:
    """What it stores counts against the memory limit until `close`."""

    def __init__(self, corridor: Corridor, is_backward: bool, control: Control) -> None:
        self.leaf, self.chains, self.ranks = direct(new_leaf)(*corridor, is_backward, control.flag)
        self.is_finished = False
        self._corridor = corridor
        self._control = control
        steps = len(corridor.stairs)
        self.usual_labels = _USUAL_LABELS_PER_STEP * steps * len(self.ranks)
        labels, scratch = 1 + min(self.usual_labels, _MOST_FIRST_LABELS), _FIRST_SCRATCH_PER_STEP * steps
        self.store = Store(np.empty(labels, LABEL), np.empty(labels, TRAIL), np.empty(scratch, LABEL))
        self._held = self.store.labels.nbytes + self.store.trail.nbytes + self.store.scratch.nbytes
        if control.stop or not control.reserve(self._held):
            raise RunStopped

    def close(self) -> None:
        self._control.release(self._held)
        self._held, self.store = 0, _NO_STORE
        self.leaf.vertices[self.leaf.goal]["size"] = 0

    def _grow_store(self) -> None:
        for name in Store._fields:
            array = self._with_room(getattr(self.store, name), f"{name}_wanted")
            self.store = self.store._replace(**{name: array})

    def _with_room(self, array: Array, wanted_field: str) -> Array:
        wanted = int(self.leaf.state[0][wanted_field])
        if wanted <= len(array):
            return array
        longer = grown(array, _GROWTH * wanted, self._control)
        self._held += longer.nbytes - array.nbytes
        return longer


class _Merging(LeafSearch):
    labels_to_come = 0
    is_wasteful = False

    def take_turn(self) -> None:
        state = self.leaf.state[0]
        used, reached = int(state["used"]), int(state["vertices_reached"])
        most_used = used + max(used // 2, _LEAST_TURN)
        while not direct(advance)(self.leaf, self.store, most_used, UNLIMITED, self._control.flag):
            if self._control.stop:
                raise RunStopped
            if state["used"] >= most_used:
                self._take_stock(used, reached)
                return
            self._grow_store()
        self.is_finished = True

    def sample(self) -> None:
        """After a stop, start again with lists so short that it takes a moment and no more room."""
        length = min(
            _MOST_SAMPLED_ROUTES,
            _MOST_SAMPLED_LABELS // (edge_count(self._corridor.subgraph) + 1),
            min(len(self.store.labels), len(self.store.trail)) // len(self.ranks),
            len(self.store.scratch) // _SCRATCH_PER_SAMPLED_ROUTE,
        )
        if length:
            leaf, *_ = direct(new_leaf)(*self._corridor, self.leaf.is_backward, _NEVER_RAISED)
            direct(advance)(leaf, self.store, UNLIMITED, length, _NEVER_RAISED)
            self.leaf.vertices[leaf.goal] = leaf.vertices[leaf.goal]

    def _take_stock(self, used_before: int, reached_before: int) -> None:
        """The lists to come are reckoned to be as long as those of the last turn."""
        used, reached = (int(self.leaf.state[0][name]) for name in ("used", "vertices_reached"))
        length = (used - used_before) // max(reached - reached_before, 1)
        self.labels_to_come = length * (len(self.ranks) - reached)
        live = int(self.leaf.vertices["size"].sum())
        self.is_wasteful = used > min(_HARMLESS_WASTE + _MOST_STORED_PER_LIVE_LABEL * live, _MOST_STORED)


class LabelSetting(LeafSearch):
    def run(self) -> None:
        leaf, stairs, count = self.leaf, self._corridor.stairs, len(self.ranks)
        queue = new_queue(
            leaf.vertices["h1"].item(leaf.start), stairs["z1"].item(-1), _BUCKETS_PER_VERTEX * count
        )
        best_f2 = np.full(count, stairs["z2"][0] + 1)
        while not settle(leaf, self.store, queue, best_f2, self._control.flag):
            if self._control.stop:
                raise RunStopped
            self._grow_store()
            heap = self._with_room(queue.heap, "queue_wanted")
            queue = queue._replace(heap=heap, labels=self._with_room(queue.labels, "queue_wanted"))
        self.is_finished = True


def search_leaf(corridor: Corridor, control: Control) -> list[LeafSearch]:
    """The searches made. The first has the routes: all, or after a stop, some. Empty if it came too soon."""
    mergers: list[_Merging] = []
    try:
        _merge(corridor, mergers, control)
    except RunStopped:
        if mergers:
            mergers[0].sample()
    searches: list[LeafSearch] = [*mergers]
    if not (control.stop or mergers[0].is_finished):
        for merger in mergers:
            merger.close()
        with suppress(RunStopped):
            searches.insert(0, setting := LabelSetting(corridor, False, control))
            setting.run()
    return searches


def _merge(corridor: Corridor, searches: list[_Merging], control: Control) -> None:
    """Add searches, the most promising first, until that one has finished or proved wasteful.

    Near ties multiply every label beyond them, so a search that meets them last is far shorter.
    """
    searches.append(_Merging(corridor, False, control))
    while not ((best := searches[0]).is_finished or best.is_wasteful):
        if len(searches) == 1 and best.labels_to_come > best.usual_labels:
            searches.insert(0, _Merging(corridor, True, control))
        searches[0].take_turn()
        searches.sort(key=lambda search: (not search.is_finished, search.labels_to_come))

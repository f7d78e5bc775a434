"""Running the leaves, and gathering what they find into one outcome."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.control import Control
from bspgui.core.outcome import Counters, Expansions, Outcome
from bspgui.core.pool import RunStopped, grown
from bspgui.core.solvers.corridor.hierarchy import Hierarchy
from bspgui.core.solvers.corridor.label_queue import LABEL
from bspgui.core.solvers.corridor.leaf import Leaf, advance, new_leaf
from bspgui.core.solvers.corridor.routes import LeafRoutes, SliceRoutes, harvest
from bspgui.core.solvers.corridor.subgraph import Bounds, Subgraph

_FIRST_LABELS_PER_VERTEX = 16


@dataclass(frozen=True)
class _Found:
    least_z1: int
    points: Integers
    routes: LeafRoutes
    ranks: Indices
    expansions: Integers
    state: np.void


@dataclass
class _Storage:
    """Room for labels, which one leaf after another uses."""

    labels: Array
    heap: Indices


class Leaves:
    """Any thread may call `search`."""

    def __init__(self, hierarchy: Hierarchy, ends: Array, control: Control) -> None:
        self.complete = True
        self._hierarchy = hierarchy
        self._least_z1, self._most_z1 = ends.item(0)[0], ends.item(-1)[0]
        self._control = control
        self._found: list[_Found] = []
        self._spare: list[_Storage] = []

    def search(self, subgraph: Subgraph, bounds: Bounds, stairs: Array) -> None:
        control = self._control
        leaf, chains, ranks = new_leaf(subgraph, bounds, stairs, self._hierarchy.lots, control.flag)
        storage = self._take_storage()
        finished = self._run(leaf, storage)
        state, left_z1, right_z1 = leaf.state[0], stairs.item(0)[0], stairs.item(-1)[0]
        # A slice's left end is the right end of the one before.
        count = max(int(state["found"]) - (left_z1 != self._least_z1), 0)
        room = int(state["used"]) if finished else 0  # a stopped run wants its answer now, not tidiness
        points, ends, labels = harvest(storage.labels, int(state["last_found"]), count, room)
        if finished:
            control.reserve(points.nbytes + labels.nbytes)
            self._spare.append(storage)
        else:
            self.complete = False
        routes = LeafRoutes(labels, ends, *self._hierarchy.in_arcs(*chains))
        self._found.append(_Found(left_z1, points, routes, ranks, leaf.expansions, state))
        share = (right_z1 - left_z1 + 1) / (self._most_z1 - self._least_z1 + 1)
        control.progress = min((control.progress or 0) + share, 1)

    def points(self) -> Integers:
        return np.concatenate([np.empty((0, 2), np.int64), *(found.points for found in self._in_order())])

    def outcome(self, threads: int) -> Outcome:
        self._spare.clear()
        leaves = self._in_order()
        if not leaves:
            return Outcome(complete=False, threads=threads)
        counters = Counters()
        for found in leaves:
            counters.labels_made += int(found.state["made"]) + 1
            counters.labels_expanded += int(found.state["expanded"])
            counters.labels_dominated += int(found.state["dominated"])
            counters.labels_cut += int(found.state["cut"])
            counters.peak_queue = max(counters.peak_queue, int(found.state["peak_queue"]))
        vertices = self._hierarchy.vertex_of_rank[np.concatenate([found.ranks for found in leaves])]
        expansions = Expansions(vertices, np.concatenate([found.expansions for found in leaves]))
        routes = SliceRoutes([found.routes for found in leaves])
        return Outcome(self.points(), routes, self.complete, counters, expansions, threads)

    def _take_storage(self) -> _Storage:
        try:
            return self._spare.pop()
        except IndexError:
            return _Storage(np.empty(0, LABEL), np.empty(0, np.int32))

    def _run(self, leaf: Leaf, storage: _Storage) -> bool:
        """Run the leaf to its end or to a stop, giving it more room whenever it asks."""
        control = self._control
        wanted = max(_FIRST_LABELS_PER_VERTEX * len(leaf.vertices), len(storage.labels))
        with suppress(RunStopped):
            while not control.stop:
                if wanted > len(storage.labels):
                    storage.heap = grown(storage.heap, wanted, control)
                    storage.labels = grown(storage.labels, wanted, control)
                if advance(leaf, storage.labels, storage.heap, control.flag):
                    return True
                wanted *= 3
        return False

    def _in_order(self) -> list[_Found]:
        return sorted(self._found, key=lambda found: found.least_z1)

"""Step 4: divide the front into slices until each is cheap to search, and gather what they find."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from bspgui.core.arrays import Array, Indices, Integers
from bspgui.core.control import Control
from bspgui.core.outcome import Counters, Expansions, Outcome
from bspgui.core.pool import RunStopped, grown
from bspgui.core.solvers.corridor.crew import Crew
from bspgui.core.solvers.corridor.hierarchy import Hierarchy
from bspgui.core.solvers.corridor.label_queue import LABEL
from bspgui.core.solvers.corridor.leaf import Leaf, advance, new_leaf
from bspgui.core.solvers.corridor.narrowing import NO_SPLIT, Corridor, Trees, narrow
from bspgui.core.solvers.corridor.routes import Harvest, SliceRoutes, harvest
from bspgui.core.solvers.corridor.staircase import Weights
from bspgui.core.solvers.corridor.subgraph import Subgraph
from bspgui.core.solvers.corridor.sweep import grow_tree

_STEPS_WORTH_SPLITTING = 16
_WORK_WORTH_SPLITTING = 20_000
_WEIGHTED_BITS = 61
_EDGES_WORTH_TWO_THREADS = 20_000
_BYTES_PER_SLICE_EDGE = 96  # both directions, with the trees
_FIRST_LABELS_PER_VERTEX = 8


@dataclass(frozen=True)
class _Found:
    least_z1: int
    harvest: Harvest
    ranks: Indices
    expansions: Integers
    state: np.void
    share: float  # of the whole front's width and height


class Slices:
    def __init__(self, hierarchy: Hierarchy, ends: Array, crew: Crew, control: Control) -> None:
        self._hierarchy = hierarchy
        self._ends = ends
        self._left, self._right = ends.item(0), ends.item(-1)
        self._crew = crew
        self._control = control
        self._found: list[_Found] = []
        self._complete = True

    def solve(self, subgraph: Subgraph) -> Outcome:
        self._control.found_so_far = self._points
        self._solve_slice(subgraph, self._ends)
        self._crew.finish()
        return self._outcome()

    def _solve_slice(self, subgraph: Subgraph, stairs: Array) -> None:
        held = _edge_count(subgraph) * _BYTES_PER_SLICE_EDGE
        if self._control.stop or not self._control.reserve(held):
            self._complete = False
            return
        trees = self._grow_trees(subgraph, self._weights(stairs), alone=stairs is self._ends)
        corridor = None if self._control.stop else narrow(subgraph, stairs, trees, self._control.flag)
        if corridor is None or self._control.stop:
            self._complete = False
        elif _worth_splitting(corridor, trees.weights):
            halves = corridor.stairs[corridor.split :], corridor.stairs[: corridor.split + 1]
            self._crew.add(*(partial(self._solve_slice, corridor.subgraph, half) for half in halves))
        else:
            self._search(corridor, trees.weights)
        self._control.release(held)

    def _weights(self, stairs: Array) -> Weights:
        """At right angles to the line between the slice's ends, or as near as overflow allows."""
        (left1, left2), (right1, right2) = stairs.item(0), stairs.item(-1)
        w1, w2 = max(left2 - right2, 1), max(right1 - left1, 1)
        most1, most2 = self._right[0], self._left[1]
        while (excess := (w1 * most1 + w2 * most2).bit_length() - _WEIGHTED_BITS) > 0:
            w1, w2 = max(w1 >> excess, 1), max(w2 >> excess, 1)
        return Weights(w1, w2)

    def _grow_trees(self, subgraph: Subgraph, weights: Weights, alone: bool) -> Trees:
        forward = partial(grow_tree, subgraph.forward, subgraph.source, weights, False, self._control.flag)
        backward = partial(grow_tree, subgraph.backward, subgraph.target, weights, True, self._control.flag)
        if alone and _edge_count(subgraph) > _EDGES_WORTH_TWO_THREADS:
            return Trees(weights, *self._crew.both(forward, backward))
        return Trees(weights, forward(), backward())

    def _search(self, corridor: Corridor, weights: Weights) -> None:
        leaf = new_leaf(corridor, weights, self._hierarchy.lots, self._control.flag)
        labels = self._make_labels(leaf)
        state = leaf.state[0]
        (left1, _), (right1, _) = corridor.stairs.item(0), corridor.stairs.item(-1)
        # A slice's left end is the right end of the one before.
        count = max(state["found"] - (left1 != self._left[0]), 0)
        routes = harvest(labels, state["used"], state["last_found"], count, not self._control.stop)
        self._control.release(labels.nbytes)
        self._control.reserve(routes.points.nbytes + routes.labels.nbytes)
        share = (right1 - left1 + 1) / (self._right[0] - self._left[0] + 1)
        self._found.append(_Found(left1, routes, corridor.subgraph.rank, leaf.expansions, state, share))
        self._control.progress = min((self._control.progress or 0) + share, 1)

    def _make_labels(self, leaf: Leaf) -> Array:
        """Run the leaf to its end or to a stop, giving it more room whenever it asks."""
        control = self._control
        labels, heap = np.empty(0, LABEL), np.empty(0, np.int32)
        wanted = _FIRST_LABELS_PER_VERTEX * len(leaf.vertices)
        with suppress(RunStopped):
            while not control.stop:
                heap = grown(heap, wanted, control)
                labels = grown(labels, wanted, control)
                if advance(leaf, labels, heap, control.flag):
                    control.release(heap.nbytes)
                    return labels
                wanted *= 3
        self._complete = False
        return labels

    def _in_order(self) -> list[_Found]:
        return sorted(self._found, key=lambda found: found.least_z1)

    def _points(self) -> Integers:
        return np.concatenate(
            [np.empty((0, 2), np.int64), *(found.harvest.points for found in self._in_order())]
        )

    def _outcome(self) -> Outcome:
        leaves = self._in_order()
        if not leaves:
            return Outcome(complete=False, threads=self._crew.threads)
        counters = Counters()
        for found in leaves:
            counters.labels_made += int(found.state["made"]) + 1
            counters.labels_expanded += int(found.state["expanded"])
            counters.labels_dominated += int(found.state["dominated"])
            counters.labels_cut += int(found.state["cut"])
            counters.peak_queue = max(counters.peak_queue, int(found.state["peak_queue"]))
        vertices = self._hierarchy.vertex_of_rank[np.concatenate([found.ranks for found in leaves])]
        expansions = Expansions(vertices, np.concatenate([found.expansions for found in leaves]))
        routes = SliceRoutes(self._hierarchy, [found.harvest for found in leaves])
        return Outcome(self._points(), routes, self._complete, counters, expansions, self._crew.threads)


def _worth_splitting(corridor: Corridor, weights: Weights) -> bool:
    steps = len(corridor.stairs)
    work = steps * _edge_count(corridor.subgraph)
    return corridor.split != NO_SPLIT and steps > _STEPS_WORTH_SPLITTING and work > _WORK_WORTH_SPLITTING


def _edge_count(subgraph: Subgraph) -> int:
    return subgraph.forward.first_out.item(-1)

"""Label setting as a search that its caller advances, with the storage that it needs."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.pool import RunStopped, empty_pool, with_room
from bspgui.core.solvers.labelling.labels import TALLY
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER
from bspgui.core.solvers.many_costs.bounds.guide import Guide
from bspgui.core.solvers.many_costs.labelling.expanding import (
    BAR,
    Goals,
    Needs,
    Step,
    Storage,
    enqueue_all,
    take_labels,
)
from bspgui.core.solvers.many_costs.labelling.waiting import Label, new_waiting
from bspgui.core.solvers.many_costs.shared.graph import CostGraph
from bspgui.core.solvers.many_costs.shared.label_sets import new_sets, with_room_for_a_member
from bspgui.core.solvers.many_costs.shared.routes import Joins
from bspgui.core.solvers.queues import Queue

_POPS_BETWEEN_RETURNS = 2**16


class FoundRoutes(NamedTuple):
    vertices: Integers
    routes: Indices
    points: Integers


class LabelSetting:
    """Any method may raise RunStopped."""

    def __init__(
        self, graph: CostGraph, goals: Goals, queue: Queue, joins: Joins, control: Control, spare: int = 0
    ) -> None:
        """It takes room for `spare` labels ahead, or a short search would mostly be coming back for more."""
        self._spare = spare
        self._graph, self._goals, self._joins, self._control = graph, goals, joins, control
        sets, waiting = (
            new_sets(graph.vertex_count, len(graph.base), control),
            new_waiting(graph, goals.allowance),
        )
        self._storage = Storage(queue, waiting, sets, joins.pool, empty_pool(np.int64))
        self._most_edges = int(np.diff(graph.first_out).max(initial=1))
        costs, further, excess = np.zeros((3, len(graph.base)), np.int64)
        self._label, self._further = Label(costs, excess), Label(further, excess)
        self._key = 0  # the last one taken
        self.tally = np.zeros(1, TALLY)
        if np.all(goals.limits >= 0):
            self._enqueue(graph.base[None], graph.source, NO_CORNER)
            self.tally["made"] = self.tally["peak_queue"] = 1

    @property
    def is_finished(self) -> bool:
        return self._storage.queue.size.item() == 0 or self._key > self._goals.limits.item(0)

    @property
    def first_cost(self) -> int:
        """No label that is still to come has less."""
        return self._graph.base.item(0) + self._key

    @property
    def expanded(self) -> Integers:
        return self._storage.sets.blocks["expanded"].astype(np.int64)

    def bar(self, points: Integers) -> None:
        """Cut the labels that are no better than one of these, as if the target had them."""
        if len(points):
            self._enqueue(points, self._graph.target, BAR)

    def advance(self, guide: Guide | None = None, pops: int = _POPS_BETWEEN_RETURNS) -> int:
        """Take this many labels from the queue, or all. Returns how many it took."""
        stop, left = self._control.flag, pops
        while left > 0 and not self.is_finished:
            if self._control.stop:
                raise RunStopped
            needs = self._make_room(self._most_edges, guide.lanes_per_label if guide else 0)
            step = Step(min(left, _POPS_BETWEEN_RETURNS), needs, self._label, self._further, stop)
            taken, key = take_labels(self._graph, self._goals, guide, self._storage, self.tally, step)
            left, self._key = left - taken, max(self._key, key)
        return pops - left

    def found(self, forget: bool = False) -> FoundRoutes:
        """The labels expanded at wanted vertices, and the completed routes that looked promising."""
        rows = self._storage.found.used.reshape(-1, 2 + len(self._graph.base))
        if forget:
            self._storage.found.size[0] = 0
        return FoundRoutes(rows[:, 0].copy(), rows[:, 1].astype(np.int32), rows[:, 2:] + self._graph.base)

    def release(self) -> None:
        """Give the memory back to the limit, except for the routes."""
        queue, waiting, sets, _, found = self._storage
        self._control.release(sum(each.entries.nbytes for each in (queue, waiting, sets, found)))
        self._control.release(sets.blocks.nbytes)

    def _enqueue(self, points: Integers, vertex: int, corner: int) -> None:
        self._make_room(len(points))
        costs = np.maximum(points - self._graph.base, 0)
        costs[:, 0] = np.maximum(costs[:, 0], self._key)
        enqueue_all(self._storage, costs, vertex, corner, self._label)

    def _make_room(self, labels: int, lanes: int = 0) -> Needs:
        """For so many new labels and completions."""
        (queue, waiting, sets, _, found), control = self._storage, self._control
        row, spare = 2 + len(self._graph.base), self._spare
        needs = Needs(
            labels, labels * waiting.width, 1 + lanes * (self._graph.vertex_count + 1), (2 + lanes) * row
        )
        self._storage = Storage(
            with_room(queue, needs.queue + spare, control),
            with_room(waiting, needs.waiting + spare * waiting.width, control),
            with_room_for_a_member(sets, control, spare),
            self._joins.with_room(needs.joins + spare * (1 + lanes)),
            with_room(found, needs.found + spare * row, control),
        )
        return needs

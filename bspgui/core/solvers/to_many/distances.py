"""Least amounts of one cost, up to a budget, from whichever of some vertices are named, and their use."""

import numpy as np

from bspgui.core.base.arrays import Array, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.solvers.to_many.search import Searched
from bspgui.core.solvers.to_many.searcher import Searcher, arranged, with_first_costs


class Distances:
    """The threads of one study may share it."""

    def __init__(
        self, vertex_count: int, tail: Array, head: Array, cost: Integers, budget: int, sources: Integers
    ) -> None:
        """A root leads to each of the `sources`."""
        self._root, self._budget, self._sources = vertex_count, budget, sources
        costs = np.zeros((len(tail) + len(sources), 3), np.int64)
        costs[: len(tail), 0] = cost
        tail, head = np.append(tail, np.full(len(sources), vertex_count)), np.append(head, sources)
        self._graph = arranged(vertex_count + 1, tail, head, costs, np.array([budget, 0])).graph
        self._idle: list[Searcher] = []

    def measure(self, control: Control, only: Array | None = None) -> Integers:
        """For each vertex, from the nearest source, or of `only` these. Past the budget, one more than it."""
        try:
            searcher = self._idle.pop()
        except IndexError:
            searcher = Searcher(self._graph._replace(edges=self._graph.edges.copy()), control, Control())
        # The second cost has a budget of nothing.
        is_left_out = False if only is None else np.bincount(only, minlength=self._root)[self._sources] == 0
        searcher.graph.edges["cost2"][self._graph.first_out[self._root] :] = is_left_out
        searcher.search(self._root)
        labels = searcher.store.labels[: searcher.store.label_count.item()]
        distances = np.full(self._root + 1, self._budget + 1)
        distances[labels["vertex"]] = labels["cost1"]
        self._idle.append(searcher)
        return distances[: self._root]


class Steering:
    """Turns a search towards some of a graph's ends, as A* does, if its first cost has a budget.

    A label then costs what it does plus the least that is left to go. So it breaks the budget as soon as it
    can reach none of those ends, and at each of them it costs what it would have.
    """

    def __init__(self, graph: Searched, starts: slice, ends: Integers) -> None:
        """No edge may enter the `starts`."""
        count, self._graph, self._starts = len(graph.first_out) - 1, graph, starts
        self._tail, self._head = (
            np.repeat(np.arange(count), np.diff(graph.first_out)),
            graph.edges["head"].astype(np.int64),
        )
        self._cost = graph.edges["cost1"].copy()
        self._back = Distances(count, self._head, self._tail, self._cost, graph.budgets.item(0), ends)

    def towards(self, ends: Array, control: Control) -> Searched:
        to_go = self._back.measure(control, ends)
        to_go[self._starts] = 0
        return with_first_costs(self._graph, self._cost + to_go[self._head] - to_go[self._tail])

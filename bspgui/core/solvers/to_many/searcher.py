"""Running the kernels: their graph, and a store of labels that grows as far as the memory allows."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.base.ranges import offsets
from bspgui.core.kernels.control import Control, Stop
from bspgui.core.solvers.to_many import gathering
from bspgui.core.solvers.to_many import search as kernel
from bspgui.core.solvers.to_many.search import BUCKETS, EDGE, LABEL, NONE, UNREACHED, Searched, Store
from bspgui.core.solvers.to_many.stopping import StoppedError

_FIRST_CAPACITY = 2**12
_GROWTH = 4
_MOST_LABELS = 2**30


class Arranged(NamedTuple):
    graph: Searched
    order: Integers  # of each of its edges, the row in what was given


def arranged(vertex_count: int, tail: Array, head: Array, cost: Integers, budgets: Integers) -> Arranged:
    order = np.argsort(tail, kind="stable")
    edges, cost = np.empty(len(order), EDGE), cost.take(order, axis=0)
    edges["cost1"], edges["cost2"], edges["head"] = cost[:, 0], cost[:, 1], head[order]
    first_out = offsets(np.bincount(tail, minlength=vertex_count)).astype(np.int32)
    return Arranged(Searched(first_out, edges, cost[:, 2:].copy(), budgets, _shift(edges, budgets)), order)


def with_first_costs(graph: Searched, costs: Integers) -> Searched:
    edges = graph.edges.copy()
    edges["cost1"] = costs
    return graph._replace(edges=edges, bucket_shift=_shift(edges, graph.budgets))


def _shift(edges: Array, budgets: Integers) -> int:
    longest = int(min(edges["cost1"].max(initial=0), budgets[0]))
    return (longest // (BUCKETS - 2)).bit_length()


class AllFronts(NamedTuple):
    first_label: Integers  # of each vertex; its labels follow in lexicographic order
    size: Integers
    costs: Integers  # a row a label
    first_edge: Indices  # of its route


class Searcher:
    """For one thread. It raises StoppedError if `control` is cancelled, or `memory` refuses more labels."""

    def __init__(self, graph: Searched, control: Control, memory: Control, capacity: int = 0) -> None:
        self.graph = graph  # may be replaced by one with the same vertices and costs
        self._control, self._memory = control, memory
        self._held_bytes = 0
        self._make_room(max(capacity, _FIRST_CAPACITY))

    def search(self, source: int) -> None:
        while (count := kernel.search(self.graph, self.store, source, self._control.flag)) == kernel.FULL:
            self._make_room(_GROWTH * len(self.store.labels))
        if count == kernel.STOPPED:
            raise StoppedError(self._control.stop or Stop.CANCELLED)

    def send_trips(
        self, chooser: gathering.Chooser, targets: Indices, trips: Floats, costs: Floats, volumes: Floats
    ) -> None:
        gathering.send_trips(self.store, chooser, targets, trips, costs, volumes)

    def all_fronts(self) -> AllFronts:
        store, count = self.store, self.store.label_count.item()
        gathering.group_fronts(store)
        gathering.find_first_edges(store, first_edges := np.empty(count, np.int32))
        order, size = store.fronts[:count], store.front_size.astype(np.int64)
        labels, later = store.labels.take(order), store.later.take(order, axis=0)
        costs = np.column_stack([labels["cost1"], labels["cost2"], later[:, :-1]])
        return AllFronts(store.front_stop - size, size, costs, first_edges[order])

    def release(self) -> None:
        self._memory.release(self._held_bytes)

    def _make_room(self, capacity: int) -> None:
        columns, vertex_count = self.graph.later.shape[1], len(self.graph.first_out) - 1
        by_label = {
            "labels": LABEL,
            "later": np.dtype((np.int64, (columns,))),
            "loads": np.dtype((np.float64, (2,))),
            "candidates": LABEL,
            **dict.fromkeys(("next_rival", "heap", "fronts"), np.dtype(np.int32)),
        }
        byte_count = capacity * sum(kind.itemsize for kind in by_label.values())
        if capacity > _MOST_LABELS or not self._memory.reserve(byte_count - self._held_bytes):
            raise StoppedError(Stop.MEMORY_LIMIT)
        self._held_bytes = byte_count
        self.store = Store(
            **{name: np.empty(capacity, kind) for name, kind in by_label.items()},
            front_size=np.zeros(vertex_count, np.int32),
            front_stop=np.zeros(vertex_count, np.int32),
            first_rival=np.full(vertex_count, NONE, np.int32),
            least_cost2=np.full(vertex_count, UNREACHED),
            buckets=np.full(BUCKETS, NONE, np.int32),
            is_filled=np.zeros(BUCKETS // kernel.WORD_BITS, np.int64),
            queue=np.zeros(1, kernel.QUEUE),
            label_count=np.zeros(1, np.int64),
        )


def run_every_kernel() -> None:
    one_edge = np.array([0]), np.array([1]), np.ones((1, 3), np.int64)
    searcher = Searcher(arranged(2, *one_edge, np.ones(2, np.int64)).graph, Control(), Control())
    searcher.search(0)
    searcher.all_fronts()
    searcher.search(0)
    chooser = gathering.Chooser(int(gathering.Rule.EQUAL_SHARES), 0, 1, np.empty((0, 2)))
    searcher.send_trips(chooser, np.ones(1, np.int32), np.ones(1), np.empty((1, 2)), np.zeros((1, 2)))

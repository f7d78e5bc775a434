"""A graph that holds all that the rounds may want, with its trees. More known routes give a narrower one."""

import weakref
from functools import partial

import numpy as np

from bspgui.core.base.arrays import Array, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.lanes import LANES
from bspgui.core.kernels.pool import RunStopped
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.solvers.many_costs.bounds.completions import new_completions, work_out_lanes
from bspgui.core.solvers.many_costs.bounds.corner_tree import CornerTree
from bspgui.core.solvers.many_costs.bounds.guide import Guide
from bspgui.core.solvers.many_costs.bounds.trees import Trees, edge_weights, grow_trees
from bspgui.core.solvers.many_costs.bounds.weightings import weightings_for
from bspgui.core.solvers.many_costs.corridor.known import KnownRoutes
from bspgui.core.solvers.many_costs.corridor.narrowing import narrow
from bspgui.core.solvers.many_costs.shared.contraction import contract
from bspgui.core.solvers.many_costs.shared.distances import with_reduced_costs
from bspgui.core.solvers.many_costs.shared.graph import CostGraph, turned
from bspgui.core.solvers.many_costs.shared.routes import Joins

_SHORTLIST = 32  # corners
_ROW_BYTES = 4 * LANES
_ROWS_PER_VERTEX = 5  # a weight and an edge in each direction, and a completion


class Corridor:
    """Its source must lead to its target. Any method may raise RunStopped."""

    def __init__(
        self, graph: CostGraph, is_reduced: bool, span: Integers, workers: ThreadPool, control: Control
    ) -> None:
        """Only a graph with reduced costs is searched. The points of `span` set each cost's scale."""
        self.graph, self.is_reduced, self.weightings = graph, is_reduced, weightings_for(span, graph.base)
        self._workers, self._control = workers, control
        per_vertex = _ROW_BYTES * _ROWS_PER_VERTEX
        if is_reduced:
            per_vertex += LANES * graph.base.nbytes
        byte_count = _ROW_BYTES * len(graph.head) + per_vertex * graph.vertex_count
        if not control.reserve(byte_count):
            raise RunStopped
        weakref.finalize(self, control.release, byte_count)
        self._weights = edge_weights(graph, self.weightings)
        self._from_source: Array | None = None
        if is_reduced:
            self._to_target = self._trees(False)
        else:
            _, self._to_target = workers.both(self.prepare_to_narrow, partial(self._trees, False))
        self._check()
        self._completions = new_completions(graph, self._to_target)

    def lightest(self, joins: Joins) -> KnownRoutes:
        """A route for each weighting, in their order."""
        graph, known = self.graph, self._completions
        work_out_lanes(graph, known, joins.with_room(LANES * graph.vertex_count), graph.source)
        return KnownRoutes(graph.base + known.cost[graph.source], known.route[graph.source].copy())

    def guide(self, corners: CornerTree, lanes_per_label: int) -> Guide:
        bounds = self.weightings, self._weights, self._to_target.weight
        return Guide(*bounds, self._completions, corners, lanes_per_label, np.empty(_SHORTLIST, np.int32))

    def prepare_to_narrow(self) -> Array:
        """The weights from the source, which only narrowing needs. A spare thread can find them ahead."""
        if self._from_source is None:
            self._from_source = self._trees(True).weight
        return self._from_source

    def narrowed(
        self, corners: CornerTree, limits: Integers, span: Integers, joins: Joins
    ) -> "Corridor | None":
        """Only what may hold a route under a corner, contracted. None if nothing may."""
        from_source = self.prepare_to_narrow()
        self._check()
        graph = narrow(self.graph, self._weights, from_source, self._to_target.weight, corners)
        return self._of(contract(graph, limits - graph.base, joins, self._control), span)

    def turned(self, span: Integers) -> "Corridor":
        """To be searched from its other end."""
        corridor = self._of(turned(self.graph), span)
        assert corridor
        return corridor

    def _of(self, graph: CostGraph, span: Integers) -> "Corridor | None":
        reduced = with_reduced_costs(graph, self._control.flag)
        self._check()
        return reduced and Corridor(reduced, True, span, self._workers, self._control)

    def _trees(self, from_source: bool) -> Trees:
        graph = self.graph
        side, root = (graph.forward, graph.source) if from_source else (graph.backward, graph.target)
        return grow_trees(side, self._weights, self.weightings, root, self._control.flag)

    def _check(self) -> None:
        if self._control.stop:
            raise RunStopped

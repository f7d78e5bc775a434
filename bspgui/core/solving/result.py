"""The answer to one query, in the file's own ids and units."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.node_ids import NodeId
from bspgui.core.base.arrays import Array, Indices, Integers, Mask
from bspgui.core.base.errors import InputError
from bspgui.core.kernels.control import Stop
from bspgui.core.network.network import Network
from bspgui.core.solvers.algorithms import Method
from bspgui.core.solvers.outcome import WHOLE_FRONT, Aim, Outcome
from bspgui.core.solving.aims import held_to
from bspgui.core.solving.no_route import budget_cause, no_route_cause
from bspgui.core.solving.supported import supported_points
from bspgui.core.solving.tracing import tracer
from bspgui.core.solving.trips import least_costs


class Question(NamedTuple):
    """In nodes, not ids."""

    source: int
    target: int
    targets: frozenset[int] = frozenset()  # all that the run was asked for
    via: tuple[int, ...] = ()
    aim: Aim = WHOLE_FRONT


class Result:
    """A Pareto front, with one route for each point. Only a turn ban or a via point makes one loop."""

    def __init__(
        self,
        network: Network,
        question: Question,
        method: Method,
        outcome: Outcome,
        seconds: float,
        stopped_by: Stop | None,
    ) -> None:
        self.network = network
        self.question = question
        self.source_node, self.target_node, self.target_nodes, self.via_nodes, self.aim = question
        self.method = method
        self.outcome = outcome
        self.seconds = seconds
        self.stopped_by = stopped_by
        self.complete = outcome.complete
        self.counters = outcome.counters
        self.tolerance = outcome.proved_tolerance
        self.points = outcome.points.reshape(-1, network.cost_count)  # the costs as scaled integers
        self._count = len(self.points)
        self._arcs_of = tracer(network, outcome.routes)

    def __len__(self) -> int:
        return len(self.points)

    def __bool__(self) -> bool:
        return True  # "no route" is an answer too

    def __repr__(self) -> str:
        state = "" if self.complete else f", incomplete ({self.stopped_by})"
        state += ", by the stand-in" * self.outcome.by_stand_in
        return f"<Result {self.source} to {self.target}: {len(self):,} routes{state}>"

    @property
    def source(self) -> NodeId:
        return self.network.ids[self.source_node]

    @property
    def target(self) -> NodeId:
        return self.network.ids[self.target_node]

    @cached_property
    def costs(self) -> Array:
        """An array (routes, costs) in the file's units, in lexicographic order."""
        return self.network.in_file_units(self.points)

    @cached_property
    def supported(self) -> Mask:
        """For each point, whether it minimises some positive weighted sum of the costs."""
        return supported_points(self.points)

    @cached_property
    def least_costs(self) -> list[int] | None:
        """If only the budgets leave no route: the least possible value of each cost, scaled."""
        if len(self) or not self.complete or not self.aim.budgets:
            return None
        return least_costs(self.network, [self.source_node, *self.via_nodes], self.target_node)

    @cached_property
    def no_route_cause(self) -> str | None:
        """Why a whole front is empty, in words. The first call may take a moment on a large network."""
        if len(self) or not self.complete:
            return None
        if self.least_costs is not None:
            return budget_cause(self.network, self.aim, self.least_costs)
        return no_route_cause(self.network, [self.source_node, *self.via_nodes, self.target_node])

    def arcs(self, route: int) -> Indices:
        """The route's arc positions: places in the file's order of arcs, counted from 0."""
        count = self._count
        if 0 <= route < count:
            return self._arcs_of(int(route))
        if -count <= route < 0:
            return self.arcs(count + int(route))
        raise IndexError(f"no route {route}: the front has {count}")

    def nodes(self, route: int) -> Indices:
        return np.insert(self.network.head[self.arcs(route)], 0, self.source_node)

    def path(self, route: int) -> list[NodeId]:
        """The route's node ids, as the file writes them."""
        return self.network.ids.of(self.nodes(route))

    def to(self, target: NodeId) -> "Result":
        """The front to another node, with no new solve: any node after an unbounded run, else a target."""
        return self.to_node(self.network.node(target, "target"))

    def covers(self, node: int) -> bool:
        """Whether the run looked for this node's front."""
        is_asked_for = node in self.target_nodes or node == self.target_node
        return is_asked_for or self.method.keeps_all_fronts

    def to_node(self, node: int) -> "Result":
        network = self.network
        if not self.covers(node):
            raise InputError(
                f"this run has no front to '{network.ids[node]}': name it among the targets, or choose"
                " correcting or setting, which find the fronts to all nodes"
            )
        if node == self.target_node:
            return self
        if node == self.source_node and not self.via_nodes:
            outcome = self.outcome.at_source(network.cost_count)
        else:
            outcome = self.outcome.at_vertex(network.arrival_vertex.item(node))
        run = self.method, held_to(self.aim, outcome), self.seconds, self.stopped_by
        return Result(network, self.question._replace(target=node), *run)

    def expanded_by_node(self) -> Integers:
        """How many labels the search expanded at each node."""
        vertices, counts = self.outcome.expansions
        nodes = self.network.node_of_vertex[vertices]
        return np.bincount(nodes, counts, self.network.node_count).astype(np.int64)

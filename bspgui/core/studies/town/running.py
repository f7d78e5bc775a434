"""Searching from many origins on the workers, over a core that is made for the study's own ends."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from bspgui.core.base.arrays import Floats, Indices, Integers
from bspgui.core.base.machine import MEGABYTE, free_memory
from bspgui.core.kernels.control import Control, Stop
from bspgui.core.network.turns import NO_ARC
from bspgui.core.solvers.to_many.contraction import Core, Links, contracted
from bspgui.core.solvers.to_many.stopping import StoppedError
from bspgui.core.solving.question import Limits
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town.edges import Positions
from bspgui.core.studies.town.setting import NO_BUDGET, Setting
from bspgui.core.studies.workers import Workers

if TYPE_CHECKING:
    from bspgui.core.solvers.to_many.distances import Steering
    from bspgui.core.solvers.to_many.search import Searched
    from bspgui.core.solvers.to_many.searcher import Searcher

Value = TypeVar("Value")

_MOST_ORIGINS_A_TASK = 32
_TASKS_A_THREAD = 8
_AHEAD_PER_THREAD = 3


@dataclass(frozen=True)
class Plan:
    """What each worker is sent once."""

    graph: "Searched"
    first_origin: int
    first_destination: int
    steering: "Steering | None"
    supervisor: Supervisor
    megabytes: float | None  # for each worker
    neighbours: int  # the searches that share a worker's memory
    _idle: list["Searcher"] = field(default_factory=list)

    @contextmanager
    def searcher(self, targets: Indices | None = None) -> Iterator["Searcher"]:
        """It may be right only at `targets`. The next task takes over its store, unless this one fails."""
        from bspgui.core.solvers.to_many.searcher import Searcher

        try:
            searcher = self._idle.pop()
        except IndexError:
            megabytes = free_memory() / 2 / MEGABYTE if self.megabytes is None else self.megabytes
            searcher = Searcher(self.graph, self.supervisor, Control(None, megabytes / self.neighbours))
        if self.steering and targets is not None:
            searcher.graph = self.steering.towards(targets, self.supervisor)
        yield searcher
        self._idle.append(searcher)


class StudyGraph(NamedTuple):
    """The core that is searched, and the way from its edges back to arcs."""

    graph: "Searched"
    first_origin: int
    first_destination: int
    core: Core
    arc: Integers  # of each edge that the core was made from
    share: Floats  # of that arc

    def on_arcs(self, volume: Floats, arc_count: int) -> Floats:
        is_arc = self.arc != NO_ARC
        on_edges = self.core.on_edges(volume) * self.share
        return np.bincount(self.arc[is_arc], on_edges[is_arc], arc_count).astype(np.float64)

    def plan(self, workers: Workers, limits: Limits, is_steered: bool = False) -> Plan:
        """Steering repays itself if each task's origins want only a few of the destinations."""
        from bspgui.core.solvers.to_many.distances import Steering

        graph, origins, steering = self.graph, slice(self.first_origin, self.first_destination), None
        if is_steered and graph.budgets[0] < NO_BUDGET:
            steering = Steering(graph, origins, np.arange(origins.stop, len(graph.first_out) - 1))
        return Plan(
            graph,
            origins.start,
            origins.stop,
            steering,
            workers.supervisor,
            limits.megabytes,
            max(workers.threads),
        )


def study_graph(
    setting: Setting, origins: Positions, destinations: Positions, control: Control
) -> StudyGraph:
    from bspgui.core.solvers.to_many.searcher import arranged

    edges, first_origin, first_destination, vertex_count = setting.with_ends(origins, destinations)
    links = Links(edges.tail, edges.head, edges.cost, np.arange(len(edges.tail)))
    core = contracted(links, np.arange(vertex_count) < first_origin, setting.budgets, control)
    graph, order = arranged(vertex_count, core.links.tail, core.links.head, core.links.cost, setting.budgets)
    core = core._replace(links=core.links.at(order))
    return StudyGraph(graph, first_origin, first_destination, core, edges.arc, edges.stop - edges.start)


def by_origins(
    workers: Workers,
    plan: Plan,
    origins: Integers,
    task: Callable[..., Value],
    arguments: Callable[[Integers], Iterable[Any]],
) -> Iterator[tuple[Integers, Value]]:
    """In order, a few origins and their `task(shared plan, origins, *arguments(origins))`."""
    threads, supervisor = sum(workers.threads), workers.supervisor
    size = min(len(origins) // (threads * _TASKS_A_THREAD) + 1, _MOST_ORIGINS_A_TASK)
    groups = [origins[first : first + size] for first in range(0, len(origins), size)]
    shared, supervisor.progress = workers.share(plan), 0.0
    tasks = ((shared, group, *arguments(group)) for group in groups)
    for done, value in enumerate(workers.results(task, tasks, _AHEAD_PER_THREAD * threads, in_order=True)):
        yield groups[done], value
        supervisor.progress = (done + 1) / len(groups)
    if supervisor.stop:
        raise StoppedError(supervisor.stop)


@contextmanager
def time_limited(supervisor: Supervisor, limits: Limits) -> Iterator[None]:
    """The limit is for the whole study."""
    seconds = threading.TIMEOUT_MAX if limits.seconds is None else min(limits.seconds, threading.TIMEOUT_MAX)
    timer = threading.Timer(seconds, supervisor.cancel, [Stop.TIME_LIMIT])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()

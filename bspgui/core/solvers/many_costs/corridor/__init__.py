"""The corridor solver for any number of costs. docs/algorithms.md has its steps, and why it is exact."""

from contextlib import suppress

import numpy as np

from bspgui.core.base.arrays import Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.pool import RunStopped
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.network.network import Network
from bspgui.core.solvers.algorithms import Method
from bspgui.core.solvers.labelling.labels import report
from bspgui.core.solvers.many_costs.corridor.corridor import Corridor
from bspgui.core.solvers.many_costs.corridor.known import KnownRoutes
from bspgui.core.solvers.many_costs.corridor.region import find_region
from bspgui.core.solvers.many_costs.corridor.rounds import Rounds
from bspgui.core.solvers.many_costs.preparation.hierarchy import flat_hierarchy
from bspgui.core.solvers.many_costs.shared.aims import CostOrder, limits_of
from bspgui.core.solvers.many_costs.shared.points import efficient
from bspgui.core.solvers.many_costs.shared.routes import JoinedRoutes, LoopFreeRoutes
from bspgui.core.solvers.outcome import Outcome, Query, Routes, tolerance_over
from bspgui.core.solvers.preparation.preprocessor import searched_for


def search(network: Network, query: Query, method: Method, control: Control) -> Outcome:
    with ThreadPool(query.threads, control) as workers:
        with suppress(RunStopped):
            return _search(network, query, workers, control)
        return Outcome(complete=False)


def _search(network: Network, query: Query, workers: ThreadPool, control: Control) -> Outcome:
    aim, count, only_least = query.aim, network.cost_count, query.aim.minimise is not None
    order, limits = CostOrder(aim, count), limits_of(aim, count)
    hierarchy, detours = (flat_hierarchy(network), None) if count == 2 else searched_for(network)[1:]
    region = find_region(
        (detours or hierarchy).between(query.source, query.target), limits, workers, control.flag
    )
    if region is None:
        return Outcome(complete=not control.stop)
    optima, ideal = region.optima[:, order.columns], region.optima.diagonal()[order.columns]
    rounds = Rounds(limits[order.columns], only_least, network.vertex_count, workers, control)

    def outcome(known: KnownRoutes, complete: bool) -> Outcome:
        points, indices = order.restored(known.points)
        walks = JoinedRoutes(rounds.joins.pool.entries, known.routes[indices], hierarchy.shortcuts)
        routes: Routes = (
            walks if network.costless is None else LoopFreeRoutes(walks, network.tail, network.head)
        )
        proved = rounds.proved
        if proved > 0:
            points, routes = _without_loops(network, walks)
        if not complete:
            proved = min(proved, tolerance_over(ideal[: 1 if only_least else None], known.points))
        work = report(rounds.tally, rounds.expanded)
        return Outcome(points, routes, complete, *work, workers.threads, tolerance=proved)

    def tell() -> None:
        if query.on_round:
            query.on_round(outcome(rounds.known, False))

    try:
        best_routes = [rounds.joins.in_a_row(parts) for parts in region.best_routes]
        rounds.learn(KnownRoutes(optima, np.array(best_routes, np.int32)))
        rounds.start(Corridor(order.applied_to(region.graph), region.is_reduced, optima, workers, control))
        del region  # which is far larger than the corridor soon is
        # To prove that no route wins a tie with the best is to search all that are as good, which is exact.
        return outcome(rounds.run(0.0 if only_least else aim.tolerance, tell), True)
    except RunStopped:
        return outcome(rounds.known, False)


def _without_loops(network: Network, walks: JoinedRoutes) -> tuple[Integers, Routes]:
    """Unless the front is exact, a loop may cost something."""
    points = LoopFreeRoutes(walks, network.tail, network.head).costs(network.cost)
    kept = efficient(points)
    return points[kept], LoopFreeRoutes(walks.only(kept), network.tail, network.head)

"""The part of a network that efficient routes can reach, and the best route in each cost.

Take any route. Every efficient route is at most as dear in some cost, so it lies within that cost's ellipse:
the vertices through which a route is that cheap. The region is the union of the ellipses.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.solvers.many_costs.shared.aims import NO_LIMIT
from bspgui.core.solvers.many_costs.shared.distances import UNREACHABLE, Tree, grow_tree, reduced_by
from bspgui.core.solvers.many_costs.shared.graph import (
    ABSENT,
    CostGraph,
    Searched,
    graph_of,
    subgraph,
)

_MOST_VERTICES_TAKEN_WHOLE = 12_000


class Region(NamedTuple):
    graph: CostGraph  # its source leads to its target
    is_reduced: bool  # and if so, every vertex does
    best_routes: list[Indices]  # the parts of one for each cost
    optima: Integers  # their costs


def find_region(searched: Searched, limits: Integers, workers: ThreadPool, stop: Indices) -> Region | None:
    """None if no route is within the limits, as far as single costs tell, or if `stop` is raised."""
    is_whole, source = len(searched.vertex) <= _MOST_VERTICES_TAKEN_WHOLE, searched.source
    grow = partial(grow_tree, searched.backward, searched.cost, searched.target, stop)
    goal = ABSENT if is_whole else source
    balls = workers.all(
        [partial(grow, cost, goal, limit=limit) for cost, limit in enumerate(limits.tolist())]
    )
    if stop[0] or not all(ball.reaches(source) for ball in balls):
        return None
    routes = [ball.edges_from(source) for ball in balls]
    optima = np.array([searched.cost[rows].sum(axis=0) for rows in routes])
    if is_whole:
        graph = _within_balls(searched, balls, limits, stop)
    else:
        reach = np.minimum(_most_balanced(optima), limits)
        graph = _ellipses(searched, balls, reach, workers, stop)
    return (
        None
        if stop[0] or graph is None
        else Region(graph, is_whole, list(map(searched.routes, routes)), optima)
    )


def _within_balls(searched: Searched, balls: list[Tree], limits: Integers, stop: Indices) -> CostGraph | None:
    """With reduced costs, and only vertices that lead to the target. None if the source does not."""
    graph = reduced_by(balls, partial(graph_of, searched))
    if np.count_nonzero(limits < NO_LIMIT) < 2:
        return graph
    # A vertex may lie in every ball while each of its ways on leaves one of them.
    tree = grow_tree(graph.backward, graph.cost, graph.target, stop)
    if not tree.reaches(graph.source):
        return None
    if len(tree.order) == graph.vertex_count:
        return graph
    return subgraph(graph, tree.distances < UNREACHABLE, np.ones(len(graph.head), np.bool_))


def _most_balanced(optima: Integers) -> Integers:
    """An ellipse grows with the root of the detour that it allows."""
    least = optima.diagonal()
    return optima[np.sqrt((optima - least) / np.maximum(least, 1)).sum(axis=1).argmin()]


def _ellipses(
    searched: Searched, balls: list[Tree], reach: Integers, workers: ThreadPool, stop: Indices
) -> CostGraph:
    grow = partial(grow_tree, searched.forward, searched.cost, searched.source, stop)
    tasks = [partial(grow, cost, towards=ball, limit=reach.item(cost)) for cost, ball in enumerate(balls)]
    vertices = np.zeros(len(searched.vertex), np.bool_)
    for ellipse in workers.all(tasks):
        vertices[ellipse.order] = True
    return graph_of(searched, vertices)

"""The corridor solver. docs/algorithms.md has its steps, its main terms, and why it is exact.

A query passes through ends/, fan/ if its front is wide, and then slices/ and leaf/, or else table/.
preparation/ builds its hierarchy, once a network.

A slice's *chord* is the line between its ends, and to *narrow* its subgraph is to drop all but the corridor.
An *edge* is an arc, a shortcut, or a *chain* of arcs through vertices that offer no choice; a *link* is its
record while contracting. A leaf's *goal* is the end that a search runs towards. Its *store* holds the label
lists, and a *predecessor entry* for each label kept, from which routes are traced. In the table, a *bundle*
is the moves made along one edge at one time.
"""

import numpy as np

from bspgui.core.kernels.control import Control
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.network.network import Network
from bspgui.core.solvers.algorithms import Method
from bspgui.core.solvers.corridor.slices.first_slice import EndSearches
from bspgui.core.solvers.corridor.slices.splitting import Slices
from bspgui.core.solvers.corridor.slices.wanted import budgets_of
from bspgui.core.solvers.outcome import FrontTooLarge, Outcome, Query, tolerance_over
from bspgui.core.solvers.preparation.preprocessor import searched_for


def search(network: Network, query: Query, method: Method, control: Control) -> Outcome:
    cached, whole, detours = searched_for(network)
    hierarchy, source, target = (detours or whole).between(query.source, query.target)
    with ThreadPool(query.threads, control) as workers:
        try:
            searches = cached.spare.pop()
        except IndexError:
            searches = EndSearches(network.vertex_count, workers)
        first = searches.first_slices(hierarchy.graphs, source, target, query.aim, workers, control)
        cached.spare.append(searches)
        if first is None:
            return Outcome(complete=not control.stop, threads=workers.threads)
        outcome = Slices(hierarchy, first.ends, query.aim, workers, control).solve(first)
    if outcome is None:
        raise FrontTooLarge
    outcome.least_costs = first.least_costs
    if not outcome.complete:
        (least1, _), (_, least2) = first.ends.item(0), first.ends.item(-1)
        within = outcome.points[(outcome.points <= budgets_of(query.aim)).all(axis=1)]
        outcome.tolerance = tolerance_over(np.array([least1, least2]), within)
    return outcome

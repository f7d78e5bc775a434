"""The routes found so far."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.solvers.many_costs.labelling.expanding import FLOOR
from bspgui.core.solvers.many_costs.labelling.setting import FoundRoutes
from bspgui.core.solvers.many_costs.shared.points import cover, efficient


class KnownRoutes(NamedTuple):
    """Real routes within the budgets, of which none dominates another, in lexicographic order."""

    points: Integers
    routes: Indices

    def merged(self, other: "KnownRoutes") -> "KnownRoutes":
        """Where both have a point, this one's route stays."""
        both = KnownRoutes(
            np.concatenate([self.points, other.points]), np.concatenate([self.routes, other.routes])
        )
        return both.only(efficient(both.points))

    def only(self, indices: Integers) -> "KnownRoutes":
        return KnownRoutes(self.points.take(indices, axis=0), self.routes.take(indices))

    def standing_for(self, others: "KnownRoutes", tolerance: float) -> "KnownRoutes":
        """These, and as few of the others as it takes to be within the tolerance of them all."""
        return self.merged(others.only(np.flatnonzero(cover(others.points, tolerance, self.points))))


def nothing_known(cost_count: int) -> KnownRoutes:
    return KnownRoutes(np.empty((0, cost_count), np.int64), np.empty(0, np.int32))


class Arrivals(NamedTuple):
    """Merged labels at the target: their routes, and the least costs that each stands for."""

    points: Integers
    routes: Indices
    floors: Integers


def arrivals_among(found: FoundRoutes) -> Arrivals:
    floors = np.flatnonzero(found.vertices == FLOOR)
    return Arrivals(found.points[floors - 1], found.routes[floors], found.points[floors])


def with_arrivals(
    chosen: KnownRoutes, known: KnownRoutes, arrivals: list[Arrivals], tolerance: float
) -> KnownRoutes:
    """A merged label that reached the target may stand for routes that only its own is close enough to."""
    if not any(len(each.floors) for each in arrivals):
        return chosen
    parts = [*arrivals, Arrivals(*known, known.points)]  # of which a known route may do for several
    points, routes, floors = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(floors[:, 0], kind="stable")
    needed = order[cover(points[order], tolerance, chosen.points, floors[order])]
    return chosen.merged(KnownRoutes(points[needed], routes[needed]))

"""A result, with what its views need worked out in the background."""

from dataclasses import dataclass

import numpy as np

from bspgui.core.arrays import Array, Floats, Indices, Integers
from bspgui.core.control import Control
from bspgui.core.result import Result
from bspgui.ui.theme import SHADES

# Past either limit, the map draws evenly spaced routes; any other still shows when it is chosen.
_MOST_ROUTES = 20_000
_MOST_ROUTE_ARCS = 10_000_000


@dataclass(frozen=True, eq=False)
class ShownFront:
    result: Result
    costs: Floats  # (2, routes), in the file's units
    supported_routes: Integers
    arcs: Indices  # each arc that some route uses, once
    middle_route: Integers  # of the routes on each of those arcs
    share: Floats  # of all routes that are on each of those arcs

    def __len__(self) -> int:
        return len(self.result)

    def shades(self, routes: Array) -> Integers:
        """Each route's place in the theme's ramp."""
        return routes * (SHADES - 1) // max(len(self) - 1, 1)

    def shade(self, route: int) -> int:
        return int(self.shades(np.array(route)))

    def cost_text(self, route: int, cost: int) -> str:
        """Exact, with grouped digits and the same places for every route, so that a column lines up."""
        places = self.result.network.places[cost]
        whole, fraction = divmod(self.result.points.item(route, cost), 10**places)
        return f"{whole:,}.{fraction:0{places}d}" if places else f"{whole:,}"

    @property
    def balanced_route(self) -> int | None:
        """The route nearest to the best of both costs, each measured against its range."""
        if not len(self):
            return None
        spread = np.ptp(self.costs, axis=1, keepdims=True)
        excess = (self.costs - self.costs.min(axis=1, keepdims=True)) / np.where(spread > 0, spread, 1)
        return int(excess.sum(axis=0).argmin())


def prepare_front(result: Result, control: Control) -> ShownFront | None:
    """None if cancelled."""
    routes = _routes_to_draw(result)
    arcs_by_route = [result.arcs(route) for route in routes.tolist() if not control.stop]
    if control.stop:
        return None
    arcs = np.concatenate([np.empty(0, np.int32), *arcs_by_route])
    owners = np.repeat(routes, [len(each) for each in arcs_by_route])
    arcs, owners = np.divmod(np.sort(arcs.astype(np.int64) * len(result) + owners), max(len(result), 1))
    starts = np.flatnonzero(np.diff(arcs, prepend=-1))
    counts = np.diff(starts, append=len(arcs))
    return ShownFront(
        result,
        np.ascontiguousarray(result.costs.T, np.float64),
        np.flatnonzero(result.supported),
        arcs[starts].astype(np.int32),
        owners[starts + counts // 2],
        counts / max(len(routes), 1),
    )


def _routes_to_draw(result: Result) -> Integers:
    length = len(result.arcs(len(result) // 2)) if len(result) else 0
    count = min(len(result), _MOST_ROUTES, max(_MOST_ROUTE_ARCS // (length + 1), 2))
    return np.linspace(0, len(result) - 1, count).round().astype(np.int64)

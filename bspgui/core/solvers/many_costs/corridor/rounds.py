"""The rounds of the corridor solver. Each proves a tolerance, and leaves better routes for the others."""

from collections.abc import Callable, Generator
from contextlib import closing
from functools import partial
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.solvers.labelling.labels import TALLY
from bspgui.core.solvers.many_costs.bounds.corner_tree import CornerTree, build_corner_tree
from bspgui.core.solvers.many_costs.bounds.corners import MOST_COSTS_FOR_ALL_CORNERS, corners_of
from bspgui.core.solvers.many_costs.corridor.corridor import Corridor
from bspgui.core.solvers.many_costs.corridor.known import (
    KnownRoutes,
    arrivals_among,
    nothing_known,
    with_arrivals,
)
from bspgui.core.solvers.many_costs.labelling.expanding import FLOOR, Goals
from bspgui.core.solvers.many_costs.labelling.setting import FoundRoutes, LabelSetting
from bspgui.core.solvers.many_costs.shared.aims import NO_LIMIT
from bspgui.core.solvers.many_costs.shared.graph import CostGraph
from bspgui.core.solvers.many_costs.shared.routes import Joins
from bspgui.core.solvers.queues import binary_heap
from bspgui.core.solvers.tolerance import share_for, shrunk

# A long round pauses for coarser ones, so that a stop or a watcher gets a proved answer.
_COARSER = (0.01, 0.003, 0.001)
_COARSER_FOR_MANY_COSTS = (0.1, 0.03, 0.01, 0.003)
_POPS_BEFORE_A_PAUSE = 600_000
_GROWTH_BETWEEN_PAUSES = 4

_SHARE_FOR_THINNING = 0.5  # of the tolerance; more gives fewer routes, and a longer search

_SHARE_FOR_MERGING = 0.25  # of the tolerance; more gives fewer labels, but each is cut later

# A sketch keeps about one label a vertex in each of so many cells, of the costs after the first.
_SKETCH_CELLS = 8000
_SKETCH_CELLS_WITH_A_TOLERANCE = 3000
_SKETCH_LANES = 4
_SKETCH_LANES_WITH_A_TOLERANCE = 2

_POPS_WORTH_A_SKETCH = 150_000  # still to come at the pace so far

# Completing labels after a sketch pays only if that has missed much, as a long search suggests.
_POPS_BEFORE_COMPLETING = 300_000

# Corners are worked out afresh, so the search goes on for a while with those that it has.
_LEAST_POPS = 2000
_POPS_PER_POINT = 5

_POPS_WORTH_A_RACE = 200_000  # in the sketch; the race is between the two directions

_POPS_PER_EDGE = 0.25  # since the last narrowing, for another to be worth while


class _Bounds(NamedTuple):
    known: KnownRoutes  # from which they were made
    chosen: KnownRoutes
    bars: Integers  # for the new chosen routes, where the corners may leave some out
    corners: CornerTree


class Rounds:
    """`known` is within `proved` of the front at all times, even after `run` has raised RunStopped."""

    def __init__(
        self, limits: Integers, only_least: bool, vertex_count: int, workers: ThreadPool, control: Control
    ) -> None:
        self.known, self.proved, self.joins = nothing_known(len(limits)), np.inf, Joins(control)
        self.tally, self.expanded = np.zeros(1, TALLY), np.zeros(vertex_count, np.int64)
        self._limits, self._only_least, self._control = limits, only_least, control
        self._workers, self._chosen = workers, self.known
        self._pops = self._pops_at_narrowing = self._first_cost = 0
        self._has_sketch = False

    def learn(self, found: KnownRoutes) -> None:
        """`known` becomes another object only if one of these routes is new and of use."""
        if self._limits.min() < NO_LIMIT:
            found = found.only(np.flatnonzero(np.all(found.points <= self._limits, axis=1)))
        if len(found.routes):
            merged = self.known.merged(found)
            merged = merged.only(np.arange(1)) if self._only_least else merged
            self.known = self.known if np.array_equal(merged.points, self.known.points) else merged

    def start(self, corridor: Corridor) -> None:
        self._corridor, lightest = corridor, corridor.lightest(self.joins)
        self._span = lightest.points
        self.learn(lightest)

    def run(self, tolerance: float, on_pause: Callable[[], None]) -> KnownRoutes:
        """Returns a few routes that are within the tolerance of the whole front."""
        self._wanted = tolerance
        ladder = _COARSER if len(self._limits) <= 3 else _COARSER_FOR_MANY_COSTS
        coarser, pause_at, taken = [each for each in ladder if each > 2 * tolerance], _POPS_BEFORE_A_PAUSE, 0
        with closing(self._last_round()) as steps:
            for pops in steps:
                taken += pops
                if taken > pause_at and coarser:
                    pause_at = _GROWTH_BETWEEN_PAUSES * (taken + sum(self._round(coarser.pop(0))))
                    if self.proved <= tolerance:
                        break
                    on_pause()
        return self._answer

    def _attempt(self) -> None:
        """A short search is over before a sketch would pay. It is given up once it looks like a long one."""
        chosen, (least, most) = self._chosen, np.sort(self._span[:, 0])[[0, -1]].tolist()
        with closing(self._round(self._wanted)) as steps:
            for _ in steps:
                behind, ahead = self._first_cost - least, min(most, self._limits.item(0)) - self._first_cost
                if self._pops * ahead > _POPS_WORTH_A_SKETCH * behind or self._pops > _POPS_BEFORE_A_PAUSE:
                    self._chosen = chosen  # those chosen since would only add to the answer
                    return

    def _round(self, tolerance: float) -> Generator[int, None, None]:
        """Yields the labels taken in each step."""
        if self._narrow():
            if tolerance == self._wanted and self._pops > _POPS_WORTH_A_RACE:
                self._corridor = self._easier_direction()
            self._answer = yield from self._search(self._corridor, tolerance, None)
            self.proved = tolerance

    def _last_round(self) -> Generator[int, None, None]:
        if self._narrow():
            self._attempt()
        if self.proved > self._wanted and self._narrow():
            self._has_sketch = True
            yield from self._sketch(
                self._corridor, 0.0, _SKETCH_CELLS_WITH_A_TOLERANCE if self._wanted else _SKETCH_CELLS
            )
        if self.proved > self._wanted:
            yield from self._round(self._wanted)

    def _sketch(self, corridor: Corridor, tolerance: float, cells: int) -> Generator[int, None, KnownRoutes]:
        """It finds good routes quickly, but proves nothing."""
        slack = np.ptp(self._span, axis=0) * cells ** (-1 / max(len(self._limits) - 1, 1.5))
        return self._search(corridor, tolerance, slack.astype(np.int64))

    def _easier_direction(self) -> Corridor:
        """One is often several times the work of the other. A sketch from each end tells which."""
        onward, back = self._corridor, self._corridor.turned(self._span)
        with (
            closing(self._sketch(onward, self._wanted, _SKETCH_CELLS)) as onward_steps,
            closing(self._sketch(back, self._wanted, _SKETCH_CELLS)) as back_steps,
        ):
            for _ in onward_steps:
                if next(back_steps, None) is None:
                    return back
        return onward

    def _search(
        self, corridor: Corridor, tolerance: float, slack: Integers | None
    ) -> Generator[int, None, KnownRoutes]:
        """Returns the routes that it was bounded by, with any that its proof needs.

        What one step finds becomes corners during the next, on a second thread if there is one.
        """
        graph = corridor.graph
        search = LabelSetting(
            graph,
            self._goals(graph, tolerance, slack),
            binary_heap.create(),
            self.joins,
            self._control,
            _LEAST_POPS,
        )
        is_last = tolerance == self._wanted and slack is None

        def bounds_after(found: FoundRoutes, old: _Bounds | None, first_cost: int) -> _Bounds:
            self._learn_from(found)
            if taken and slack is not None:
                corridor.prepare_to_narrow()
            if old and old.known is self.known:
                return old
            chosen = self._choose() if is_last else self.known
            bars = chosen.points[:0]
            if len(self._limits) > MOST_COSTS_FOR_ALL_CORNERS and not self._only_least:
                bars = shrunk(
                    chosen.points[~np.isin(chosen.routes, old.chosen.routes if old else [])], tolerance
                )
            return _Bounds(
                self.known, chosen, bars, self._corners(corridor, chosen.points, tolerance, first_cost)
            )

        sketch_lanes = _SKETCH_LANES_WITH_A_TOLERANCE if self._wanted else _SKETCH_LANES
        found, barred, arrivals, taken = search.found(), None, [], 0
        try:
            bounds = bounds_after(found, None, 0)
            while not search.is_finished:
                if bounds is not barred:
                    search.bar((barred := bounds).bars)
                step = max(_LEAST_POPS, _POPS_PER_POINT * len(self.known.points))
                completes = tolerance > 0 or not self._has_sketch or taken > _POPS_BEFORE_COMPLETING
                lanes = int(completes) if slack is None else sketch_lanes
                advance = partial(search.advance, corridor.guide(bounds.corners, lanes), step)
                update = partial(bounds_after, found, bounds, search.first_cost)
                bounds, pops = self._workers.both(update, advance) if taken else (bounds, advance())
                found = search.found(forget=True)
                if tolerance:
                    arrivals.append(arrivals_among(found))
                self._pops, self._first_cost = self._pops + pops, search.first_cost
                taken += pops
                if not search.is_finished:
                    yield pops
        finally:
            self._learn_from(found)
            if not search.is_finished:
                self._learn_from(search.found())
            self._count(search, graph.vertex)
            search.release()
        return with_arrivals(self._choose() if is_last else self.known, self.known, arrivals, tolerance)

    def _choose(self) -> KnownRoutes:
        """The routes that the answer will have. One that has served as a bound stays, unless dominated."""
        thinning = self._wanted * _SHARE_FOR_THINNING
        self._chosen = self._chosen.standing_for(self.known, thinning) if thinning else self.known
        return self._chosen

    def _goals(self, graph: CostGraph, tolerance: float, slack: Integers | None) -> Goals:
        """A merged label's route may cost more than the label, which a budget would not allow."""
        may_merge = (self._limits == NO_LIMIT) & (slack is None) & (not self._only_least)
        return Goals(
            np.array([graph.target], np.int32),
            np.arange(graph.vertex_count) == graph.target,
            self._limits - graph.base,
            self._only_least,
            0 * self._limits if slack is None else slack,
            np.where(may_merge, share_for(min(tolerance * _SHARE_FOR_MERGING, 1)), 0.0),
        )

    def _narrow(self) -> bool:
        """If that is worth while. False if no route is left to find, which settles the answer."""
        old = self._corridor
        if old.is_reduced and self._pops - self._pops_at_narrowing < _POPS_PER_EDGE * len(old.graph.head):
            return True
        new = old.narrowed(
            self._corners(old, self._choose().points, self._wanted), self._limits, self._span, self.joins
        )
        self._corridor, self._pops_at_narrowing = new or old, self._pops
        if new is None:
            self._answer, self.proved = self._chosen, self._wanted
        return new is not None

    def _corners(
        self, corridor: Corridor, points: Integers, tolerance: float, first_cost: int = 0
    ) -> CornerTree:
        """Of the boxes that hold whatever the points are not within the tolerance of."""
        base = corridor.graph.base
        points, least, most = shrunk(points, tolerance), base.copy(), self._limits.copy()
        least[0] = max(least[0], first_cost)
        if self._only_least and len(points):
            most[0], points = points[0, 0] - (tolerance > 0), points[:0]  # a tie may win in another cost
        return build_corner_tree(corners_of(points, least, most) - base, corridor.weightings)

    def _learn_from(self, found: FoundRoutes) -> None:
        if len(found.routes):
            self.learn(KnownRoutes(found.points, found.routes).only(np.flatnonzero(found.vertices != FLOOR)))

    def _count(self, search: LabelSetting, vertices: Indices) -> None:
        for name in ("made", "dominated", "cut"):
            self.tally[name] += search.tally[name]
        self.tally["peak_queue"] = np.maximum(self.tally["peak_queue"], search.tally["peak_queue"])
        self.expanded[vertices] += search.expanded

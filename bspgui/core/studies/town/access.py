"""What each origin reaches within the budgets, and what more of the second cost would buy."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Floats, Integers
from bspgui.core.base.wording import counted
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Question
from bspgui.core.studies.town import warmup
from bspgui.core.studies.town.influence import influence
from bspgui.core.studies.town.layout import Layout
from bspgui.core.studies.town.running import Plan, by_origins, study_graph, time_limited
from bspgui.core.studies.town.setting import NO_BUDGET, Setting, check_memory
from bspgui.core.studies.town.sites import Sites, amounts_of
from bspgui.core.studies.workers import Shared, Workers

_ROUND_NUMBERS = (10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90)
_BYTES_A_LEVEL = 16


class Curve(NamedTuple):
    """It ends where a larger budget would buy nothing more."""

    budget: Floats  # for the second cost, in the file's units, with the other budgets as they are
    reached: Floats  # the mean over the origins' people


@dataclass(frozen=True, repr=False, eq=False)
class Access:
    layout: Layout  # for a curve, without the second cost's budget
    origins: Sites
    destinations: Sites
    counts: Array  # of each destination
    reached: Array  # by each origin: the sum of the counts
    searched_origins: int
    _levels: Integers  # budgets for the second cost, scaled and rising
    _by_level: Array  # a row an origin

    @property
    def network(self) -> Network:
        return self.layout.setting.network

    @property
    def notices(self) -> list[str]:
        return self.layout.notices

    def mean(self, people: Array | None = None) -> float:
        return float(self._shares(people) @ self.reached)

    def curve(self, people: Array | None = None) -> Curve:
        """It has one point unless the study was made `with_curve`."""
        means = self._shares(people) @ self._by_level
        is_rising = (self._by_level != self._by_level[:, -1:]).any(axis=0)
        shown = np.arange(np.count_nonzero(is_rising) + 1)
        # Round numbers begin far below any arc's cost.
        is_flat_start = (self._by_level[:, shown] == self._by_level[:, :1]).all(axis=0)
        shown = shown[~is_flat_start | (shown == 0)]
        return Curve(self._levels[shown] / self.layout.setting.scales[1], means[shown])

    def _shares(self, people: Array | None) -> Floats:
        people = amounts_of(people, "people", len(self.origins))
        return people / (people.sum() or 1)


def access(
    network: Network,
    question: Question,
    origins: Sites,
    destinations: Sites,
    counts: Iterable[float] | None,
    workers: Workers,
    with_curve: bool = False,
    base: Access | None = None,
    beside: Network | None = None,
) -> Access:
    """Of the question it heeds the variant, the budgets and the limits. Raises StoppedError.

    `base` is an answer for the same sites on another variant. It saves time, and changes no result.
    `beside` is the scheme that this, its base, is to be compared with.
    """
    counts = amounts_of(counts, "counts", len(destinations))
    base = base if base and (base.origins, base.destinations) == (origins, destinations) else None
    layout = Layout.of(network, question, origins, destinations, base.layout if base else None, beside)
    limits = question.limits
    setting, budget = layout.setting, layout.setting.budgets[1]
    levels = _round_levels(setting) if with_curve else setting.budgets[1:2]
    if with_curve:
        setting = replace(
            setting, budgets=np.where(np.arange(len(setting.budgets)) == 1, NO_BUDGET, setting.budgets)
        )
        layout = replace(layout, setting=setting)
    check_memory(len(origins) * len(levels) * _BYTES_A_LEVEL, counted(len(origins), "origin"), limits)
    by_level, starts = np.zeros((len(origins), len(levels)), counts.dtype), layout.origins.positions
    if (
        base
        and np.array_equal(base.counts, counts)
        and np.array_equal(base._levels, levels)
        and (not with_curve or base.layout.setting.digits[1] == setting.digits[1])
        and (affected := influence(base.layout, layout, workers.supervisor))
    ):
        is_redone = affected.origins
        by_level[~is_redone], starts = base._by_level[~is_redone], starts.only(is_redone)
    searched = np.flatnonzero(starts.is_placed)
    with time_limited(workers.supervisor, limits):
        ends = layout.destinations.positions.only(counts > 0)
        plan = study_graph(setting, starts, ends, workers.supervisor).plan(workers, limits)
        for group, sums in by_origins(workers, plan, searched, _count, lambda _: (levels, counts)):
            by_level[group] = sums
    reached = by_level[:, levels.searchsorted(budget)].copy()
    return Access(layout, origins, destinations, counts, reached, len(searched), levels, by_level)


def _round_levels(setting: Setting) -> Integers:
    """Zero, round numbers from a thousandth of the file's unit up, the budget itself, and no budget."""
    tenths = (
        each * 10**power for power in range(max(setting.digits[1] - 3, 0), 19) for each in _ROUND_NUMBERS
    )
    levels = [each // 10 for each in tenths if each % 10 == 0 and each // 10 < NO_BUDGET]
    return np.unique([0, *levels, setting.budgets[1], NO_BUDGET])


def _count(shared: Shared[Plan], origins: Integers, levels: Integers, counts: Array) -> Array:
    """On a worker."""
    warmup.load()
    plan, sums = shared.value, np.empty((len(origins), len(levels)), counts.dtype)
    with plan.searcher() as searcher:
        for row, origin in enumerate(origins.tolist()):
            searcher.search(plan.first_origin + origin)
            least = searcher.store.least_cost2[plan.first_destination :]
            reached = np.flatnonzero(least <= levels[-1])
            sums[row] = np.bincount(
                levels.searchsorted(least[reached]), counts[reached], len(levels)
            ).cumsum()
    return sums

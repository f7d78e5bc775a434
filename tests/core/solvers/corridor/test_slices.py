"""Fans of trees, and reading the slices' routes."""

import numpy as np
import pytest

from bspgui.core.kernels.control import Control
from bspgui.core.kernels.lanes import LANES
from bspgui.core.solvers.corridor.fan import trees as fan_trees
from bspgui.core.solvers.corridor.fan.fanning import grow_fan
from bspgui.core.solvers.corridor.fan.trees import grow_trees
from bspgui.core.solvers.corridor.fan.weightings import weightings_between
from bspgui.core.solvers.corridor.shared.hierarchy import unsigned
from bspgui.core.solvers.corridor.shared.staircase import POINT
from bspgui.core.solvers.corridor.shared.sweep import grow_tree
from bspgui.core.solvers.corridor.slices import first_slice
from tests.core.solvers.corridor.support import FANNED, answer, rough_grid, solve_unprepared


def weightings_to(nadir):
    return weightings_between(np.array([(0, nadir), (nadir, 0)], POINT))


def test_a_fan_holds_the_trees_of_its_weightings():
    graph, flag, weightings = unsigned(rough_grid(5, 12, 1000).forward), Control().flag, weightings_to(10**5)
    trees = grow_trees(graph, 0, weightings, flag)
    assert len(set(weightings.each())) == LANES
    for lane, weights in enumerate(weightings.each()):
        tree = grow_tree(graph, 0, weights, False, flag)
        rows = trees.row_of[: len(tree)]
        assert trees.weight[rows, lane].tolist() == tree["first"].tolist()
        assert trees.z1[rows, lane].tolist() == tree["second"].tolist()


def test_a_fan_gives_up_if_its_trees_keep_changing(monkeypatch):
    graph, flag = unsigned(rough_grid(5, 12, 1000).forward), Control().flag
    monkeypatch.setattr(fan_trees, "_MOST_SCANS_PER_ROW", 1)
    assert grow_trees(graph, 0, weightings_to(10**5), flag) is None


@pytest.mark.parametrize(("largest_cost", "is_fanned"), [(100, True), (10**9, False)])
def test_costs_too_large_for_a_lane_get_no_fan(largest_cost, is_fanned, monkeypatch):
    network, fans = rough_grid(6, 20, largest_cost), []
    plain = answer(solve_unprepared(network, 0, 399))
    for setting in FANNED:
        monkeypatch.setattr(*setting)
    monkeypatch.setattr(first_slice, "grow_fan", lambda *given: fans.append(grow_fan(*given)) or fans[-1])
    assert answer(solve_unprepared(network, 0, 399)) == plain
    assert [fan is not None for fan in fans] == [is_fanned]


def test_routes_can_be_read_in_any_order_and_changed():
    result = solve_unprepared(rough_grid(1, 40, 100), 0, 1599)
    _, in_order = answer(result)
    assert len(result) > 64
    for route in [0, 1, 1, 2, *np.random.default_rng(1).permutation(len(result))]:
        arcs = result.arcs(route)
        assert arcs.tolist() == in_order[route]
        arcs[:] = 0

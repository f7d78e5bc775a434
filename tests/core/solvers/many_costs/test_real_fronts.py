"""Known answers on real and published networks. benchmarks/many_costs.py checks the slow ones too."""

import json
from functools import cache

import numpy as np
import pytest

import bspgui
from bspgui.core.exports.descriptions import describe_result
from bspgui.core.kernels.control import Control
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solvers.many_costs.corridor import rounds
from bspgui.core.solvers.many_costs.shared.points import cover
from tests.support import assert_valid_routes, assert_within, data_file, expected, solve_nodes

GRIDS = ["grid-50x50-3-costs", "grid-45x45-3-costs-wide", "grid-22x22-4-costs", "grid-15x15-5-costs"]


def quick_queries(name):
    network, queries = expected(name)
    for query in queries:
        if len(queries) == 1 or len(query["front"]) < 1200:
            yield network, (query["source"], query["target"]), np.array(query["front"])


def some_routes(result):
    return range(0, len(result), len(result) // 100 + 1)


@pytest.mark.parametrize("is_prepared", [False, True])
@pytest.mark.parametrize("name", ["ny-3-costs", *GRIDS])
def test_the_exact_front(name, is_prepared):
    for network, ends, front in quick_queries(name):
        if is_prepared:
            bspgui.prepare(network)
        result = bspgui.solve(network, *ends)
        assert (result.costs.tolist(), result.tolerance) == (front.tolist(), 0)
        assert_valid_routes(result, some_routes(result))


@pytest.mark.parametrize("name", ["ny-3-costs", *GRIDS[:3], "grid-100x100-wide"])
def test_a_tolerance_gives_a_few_routes_that_are_close_to_all(name):
    for network, ends, front in quick_queries(name):
        result = bspgui.solve(network, *ends, tolerance=0.02)
        assert result.complete
        assert_within(0.02, result.points, front.tolist())
        assert_valid_routes(result, some_routes(result))
        assert len(result) <= 3 * cover(front, 0.02).sum() + 3


@pytest.mark.parametrize("name", ["ny-3-costs", GRIDS[2], "dc"])
def test_budgets_keep_part_of_the_front_and_save_labels(name):
    network, ends, front = max(quick_queries(name), key=lambda query: len(query[2]))
    limit = int(np.quantile(front[:, 1], 0.3))
    budgets, within = {network.cost_names[1]: limit}, front[front[:, 1] <= limit]
    result = bspgui.solve(network, *ends, budgets=budgets)
    assert result.costs.tolist() == within.tolist()
    assert bspgui.solve(network, *ends, budgets=budgets, minimise=network.cost_names[0]).costs.tolist() == [
        within[0].tolist()
    ]
    close = bspgui.solve(network, *ends, budgets=budgets, tolerance=0.01)
    assert_within(0.01, close.points, within.tolist())
    assert close.points[:, 1].max() <= limit
    labels = [
        bspgui.solve(network, *ends, "boa", budgets=each).counters.labels_expanded for each in (budgets, None)
    ]
    assert labels[0] < labels[1]


@cache
def netmaker(cost_count):
    costs = [f"cost{number + 1}" for number in range(cost_count)]
    network = bspgui.read(data_file(f"netmaker/netmaker-{cost_count}.gr.gz"), costs=costs)
    return network, json.loads(data_file(f"netmaker/netmaker-{cost_count}.json").read_bytes())


@pytest.mark.parametrize(
    ("cost_count", "algorithm"), [(3, "corridor"), (4, "corridor"), (5, "corridor"), (4, "boa")]
)
def test_netmakers_published_sizes(cost_count, algorithm):
    network, queries = netmaker(cost_count)
    for query in sorted(queries, key=lambda query: query["points"])[:6]:
        result = bspgui.solve(network, query["source"], query["target"], algorithm)
        assert len(result) == query["points"]
        assert_valid_routes(result, some_routes(result))


def test_the_published_optima_of_the_constrained_problems():
    cases = json.loads(data_file("rcsp/optima.json").read_bytes())
    assert len(cases) == 24
    for case in cases:
        network = bspgui.read(data_file(f"rcsp/{case['file']}"))
        result = bspgui.solve(network, case["source"], case["target"], minimise="cost")
        assert result.aim.budgets == (None, *case["limits"])
        assert result.costs[:, 0].tolist() == [case["optimum"]] * (case["optimum"] is not None)
        assert (result.costs[:, 1:] <= case["limits"]).all()
        assert_valid_routes(result)
        assert describe_result(result).startswith("The route of least" if len(result) else "No route within")


def test_a_long_run_tells_of_closer_and_closer_fronts_and_keeps_the_last_when_stopped(monkeypatch):
    monkeypatch.setattr(rounds, "_POPS_BEFORE_A_PAUSE", 100)
    monkeypatch.setattr(rounds, "_GROWTH_BETWEEN_PAUSES", 0)
    network, ends, front = next(each for each in quick_queries("ny-3-costs") if len(each[2]) > 1000)
    nodes, control, told = list(map(network.node, ends)), Control(), []

    def watch(result):
        told.append(result)
        if len(told) == 2:
            control.cancel()

    result = solve_nodes(network, *nodes, choose_method(), control, on_round=watch)
    assert [(each.tolerance, each.complete) for each in (*told, result)] == [
        (0.01, False),
        *[(0.003, False)] * 2,
    ]
    assert "within 0.3% of every efficient route" in describe_result(result)
    for each in (*told, result):
        assert_within(each.tolerance, each.points, front.tolist())
        assert_valid_routes(each, some_routes(each))
    assert solve_nodes(network, *nodes, choose_method(), Control()).points.tolist() == front.tolist()


@pytest.mark.parametrize(("name", "megabytes"), [(GRIDS[1], 1), (GRIDS[1], 4), ("grid-2x2450", 1.5)])
def test_a_front_too_large_for_the_memory_limit_ends_with_a_proved_tolerance(name, megabytes):
    network, ends, front = next(quick_queries(name))
    bspgui.prepare(network)  # which lowers the need, and would otherwise happen or not by chance
    result = bspgui.solve(network, *ends, memory_limit=megabytes)
    assert (result.complete, result.stopped_by) == (False, "memory limit")
    assert result.counters.peak_bytes <= megabytes * 2**20
    assert 0 < result.tolerance < 2
    assert_within(result.tolerance, result.points, front.tolist())
    assert_valid_routes(result, some_routes(result))

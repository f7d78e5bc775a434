"""The parts that a search of a tiny network hardly strains."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bspgui
from bspgui.core.generators import generate
from bspgui.core.solvers.many_costs.bounds.corners import corners_of
from bspgui.core.solvers.many_costs.corridor import corridor, region, rounds
from bspgui.core.solvers.many_costs.shared.points import cover, efficient
from tests.support import assert_valid_routes, assert_within, network_of, pareto_front

SEEDS = st.integers(0, 2**32).map(np.random.default_rng)


@given(SEEDS, st.integers(2, 5))
def test_the_corners_hold_just_what_no_point_dominates(random, cost_count):
    points = np.array(pareto_front(random.integers(0, 5, (12, cost_count)).tolist()))
    least, most = random.integers(0, 2, cost_count), random.integers(3, 6, cost_count)
    corners = corners_of(points, least, most)
    vectors = np.array(list(product(*map(range, least, most + 1))))[:, None]
    assert np.array_equal(
        (vectors <= corners).all(axis=2).any(axis=1), ~(points <= vectors).all(axis=2).any(axis=1)
    )


@given(SEEDS, st.integers(2, 12), st.sampled_from([0, 500, 2**14, 2**25, 10**12, 2**59]))
def test_signatures_never_confuse_costs_that_differ_in_the_last_digit(random, cost_count, offset):
    points = np.maximum(random.integers(-6, 6, (80, cost_count)) + offset, 0)
    front = points[efficient(points)]
    assert front.tolist() == pareto_front(points.tolist())
    tolerance = random.choice([1, 5]) / (offset + 5)
    assert_within(tolerance, front[cover(front, tolerance)], front.tolist())


@settings(max_examples=settings().max_examples // 2)
@given(SEEDS, st.sampled_from([2, 3, 3, 4, 7, 12]), st.sampled_from([0, 0, 0.02, 0.3]), st.booleans())
def test_the_corridor_equals_plain_a_star_on_grids(random, cost_count, tolerance, as_if_large):
    """Large enough for shortcuts, merging and pauses. One arc may be so dear that others weigh nothing."""
    side = {2: 14, 3: 8, 4: 6}.get(cost_count, 4)
    table, source, target = generate("grid", height=side, width=side)
    costs = random.integers(0, random.choice([2, 10, 1000], cost_count), (len(table.tail), cost_count))
    costs = costs * random.choice([1, 10**12], cost_count) + random.integers(
        0, random.integers(1, 3), costs.shape
    )
    costs[random.random(len(costs)) < 0.05] = 0
    arcs = np.column_stack([table.tail, table.head, costs]).tolist()
    for hub in random.choice(table.tail, random.choice([0, 8])).tolist():  # with edges enough for a shortlist
        ways = costs[random.integers(len(costs), size=(12, 3))].sum(axis=1)
        arcs += [[hub, random.choice(table.head).item(), *way] for way in ways.tolist()]
    arcs += [[source, target, *random.permutation([0, *[2**58] * (cost_count - 1)])]] * random.integers(2)
    network = network_of(arcs, cost_count=cost_count)
    front = bspgui.solve(network, source, target, "boa", budgets={"first": 2**62}).points.tolist()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(corridor, "_SHORTLIST", random.choice([1, 4, 32]))
        patch.setattr(rounds, "_LEAST_POPS", random.choice([10, 2000]))
        patch.setattr(rounds, "_POPS_WORTH_A_SKETCH", random.choice([0, 300, 10**6]).item())
        if as_if_large:
            patch.setattr(region, "_MOST_VERTICES_TAKEN_WHOLE", 0)
            for name in ("_LEAST_POPS", "_POPS_PER_POINT", "_POPS_BEFORE_A_PAUSE", "_POPS_BEFORE_COMPLETING"):
                patch.setattr(rounds, name, 3)
            patch.setattr(rounds, "_POPS_WORTH_A_RACE", 0)
            if random.integers(2):  # on so small a grid, the way back seldom wins
                patch.setattr(
                    rounds.Rounds, "_easier_direction", lambda self: self._corridor.turned(self._span)
                )
        result = bspgui.solve(network, source, target, budgets={"first": 2**62}, tolerance=tolerance)
    assert_within(tolerance, result.points, front)
    assert tolerance or result.points.tolist() == front
    assert_valid_routes(result, range(min(len(result), 60)))


def test_routes_too_long_to_trace_together_can_be_read_in_any_order():
    length = 5000
    arcs = [[node, node + 1, 1, 1, 1] for node in range(length)]
    arcs += [[length, length + 1, cost, 9 - cost, 1] for cost in range(10)]
    result = bspgui.solve(network_of(arcs, cost_count=3), 0, length + 1)
    for route in [*range(10), 7, 3, 3, 4, 5]:
        assert result.arcs(route).tolist() == [*range(length), length + route]


def test_a_queue_that_ignores_ties_finds_the_same_front():
    table, source, target = generate("grid", height=6, width=6, least_cost=0, most_cost=3, costs=4)
    network, ends = bspgui.Network(table), table.ids.of(np.array([source, target]))
    result = bspgui.solve(network, *ends, "bS", queue="bucket")
    assert result.points.tolist() == bspgui.solve(network, *ends).points.tolist()
    assert_valid_routes(result)

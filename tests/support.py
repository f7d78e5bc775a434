"""What many tests share: small networks, the real data, and independent checks of a result."""

import ctypes
import gzip
import json
import os
from fractions import Fraction
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import bspgui
from bspgui.core.arcs.node_ids import NodeIds
from bspgui.core.arcs.table import ArcTable, Column
from bspgui.core.solving.answering import StandInUse, answer
from bspgui.core.solving.question import Limits, Question, Trip

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "tests" / "data"
DATA = Path(os.environ.get("BSPGUI_DATA") or ROOT.parent / "shared" / "data")
IS_WINE = os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version")
COST_NAMES = ("first", "second", *(f"cost{number}" for number in range(3, 13)))


def solve_nodes(
    network,
    source,
    target,
    method,
    control,
    threads=None,
    more_targets=(),
    via=(),
    at_once=False,
    on_round=None,
):
    """Between nodes, not ids, and under the test's own control."""
    trip = Trip.between(network, source, target, via, more_targets)
    question = Question(network.variant, trip, method=method, limits=Limits(threads=threads))
    return answer(
        network, question, control, StandInUse.WHILE_COMPILING if at_once else StandInUse.NEVER, on_round
    )


def data_file(name):
    """A path in the real data. Without the data a test skips, except in CI, where it fails."""
    path = DATA / name
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the real data is absent: {path}")
    return path


@cache
def expected(name):
    """The network of `expected/NAME.json` and its queries."""
    if "costs" in name:
        case = json.loads(gzip.decompress(data_file(f"expected/{name}.json.gz").read_bytes()))
    else:
        case = json.loads(data_file(f"expected/{name}.json").read_bytes())
    return bspgui.read(*map(data_file, case["files"]), costs=case["costs"]), case["queries"]


def network_of(arcs, node_count=None, zones=(), cost_count=2, **fields):
    """A network from (tail, head, first cost, second cost, …) rows, with nodes counted from 0."""
    tail, head, *costs = np.array(arcs, np.int64).reshape(-1, 2 + cost_count).T
    node_count = node_count or int(max(tail.max(), head.max())) + 1
    columns = dict(zip(COST_NAMES, map(Column, costs), strict=False))
    is_zone = np.isin(np.arange(node_count), list(zones))
    return bspgui.Network(
        ArcTable("test", NodeIds.counting(node_count, 0), tail, head, columns, zones=is_zone, **fields),
        list(columns),
    )


def doubling_chain(stages):
    """2**stages efficient routes from node 0 to node `stages`."""
    return network_of([(i, i + 1, *cost) for i in range(stages) for cost in ((2**i, 0), (0, 2**i))])


@st.composite
def small_queries(draw, largest_costs=(1, 3, 20, 10**12), cost_counts=(2,)):
    """(network, source, target), rich in zeros, ties, loops, parallel arcs, zones and missing routes."""
    node_count = draw(st.integers(2, 8))
    node = st.integers(0, node_count - 1)
    costs = [st.integers(0, draw(st.sampled_from(largest_costs)))] * 2
    if cost_counts != (2,):
        more = range(draw(st.sampled_from(cost_counts)) - 2)
        costs += [st.integers(0, draw(st.sampled_from(largest_costs))) for _ in more]
    arc_count = draw(st.integers(0, 4 * node_count))
    arcs = draw(st.lists(st.tuples(node, node, *costs), min_size=arc_count, max_size=arc_count))
    network = network_of(arcs, node_count, draw(st.sets(node, max_size=1)), len(costs))
    return network, 0, node_count - 1 - draw(node)


def brute_force_front(network, source, target):
    """The scaled front, from a list of every loop-free route. Takes nodes, not ids."""
    arcs = list(zip(network.tail.tolist(), network.head.tolist(), network.cost.tolist(), strict=True))
    zones = network.table.zones
    totals = set()

    def extend(node, visited, so_far):
        if node == target:
            totals.add(so_far)
        elif node == source or zones is None or not zones[node]:
            for tail, head, cost in arcs:
                if tail == node and head not in visited:
                    extend(head, visited | {head}, tuple(map(int.__add__, so_far, cost)))

    extend(source, {source}, (0,) * network.cost_count)
    return pareto_front(totals)


def pareto_front(points):
    front = []
    for point in sorted(map(tuple, points)):
        if not any(all(map(int.__le__, other, point)) for other in reversed(front)):
            front.append(list(point))
    return front


def assert_valid_routes(result, routes=None):
    """Each route is loop-free, joins source to target outside zones, and sums to its point."""
    network = result.network
    for route in range(len(result)) if routes is None else routes:
        arcs, nodes = result.arcs(route), result.nodes(route)
        assert (nodes[0], nodes[-1]) == (result.source_node, result.target_node)
        assert np.array_equal(network.tail[arcs], nodes[:-1])
        assert len(np.unique(nodes)) == len(nodes)
        assert not network.closed[arcs].any()
        assert network.table.zones is None or not network.table.zones[nodes[1:-1]].any()
        assert network.cost[arcs].sum(axis=0).tolist() == result.points[route].tolist()
    points = result.points.tolist()
    if network.cost_count == 2:
        assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(points))
    else:
        assert points == sorted(points)
        assert pareto_front(points[:500]) == points[:500]


def assert_within(tolerance, points, front):
    """Each point of the front has one of the points within the tolerance in every cost, to the last digit."""
    top, bottom = (1 + Fraction(tolerance)).as_integer_ratio()
    for point in front:
        reach = [min(cost * top // bottom, 2**63 - 1) for cost in point]
        assert (points <= reach).all(axis=1).any(), point


def assert_expected_fronts(name, algorithm="corridor", **options):
    network, queries = expected(name)
    for query in queries:
        result = bspgui.solve(network, query["source"], query["target"], algorithm, **options)
        assert result.complete
        assert result.costs.tolist() == query["front"]
        assert_valid_routes(result)

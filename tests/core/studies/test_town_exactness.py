"""Reach, access and flows against brute force, and a scheme's short cut against doing everything again."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bspgui
from bspgui.core.solving.question import Question
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town.access import access
from bspgui.core.studies.town.changes import AccessChange, FlowChange
from bspgui.core.studies.town.choice import Choice
from bspgui.core.studies.town.demand import between_layers
from bspgui.core.studies.town.flows import flows
from bspgui.core.studies.town.sites import Sites
from bspgui.core.studies.workers import local_workers
from tests.core.solving.test_street_ends import (
    NODES,
    RULES,
    UNIT,
    brute_force,
    place_of,
    random_network,
    random_stop,
)
from tests.support import brute_force_front, data_file, network_of, pareto_front, small_queries


def within(front, network, budgets, unit=1):
    limits = [budgets.get(name, np.inf) * unit for name in network.cost_names]
    return [point for point in front if all(cost <= limit for cost, limit in zip(point, limits, strict=True))]


def chosen(front, detour=None, weights=None):
    """The mean of the points that trips take."""
    if not front:
        return np.nan
    if detour is not None:
        near = [point for point in front if point[0] <= front[0][0] * (1 + Fraction(str(detour)))]
        front = [min(near, key=lambda point: point[1:])]
    if weights is not None:
        front = [
            min(front, key=lambda point: (sum(map(int.__mul__, each, point)), point)) for each in weights
        ]
    return np.mean(front, axis=0)


def rules_of_choice(cost_count):
    return [{}, {"detour": 0.3}, {"weights": [(0, 1, 0, 0)[:cost_count], (1, 2, 1, 3)[:cost_count]]}]


def assert_balanced(answer, rows):
    network, expected = answer.network, np.zeros(answer.network.node_count)
    for (source, target, trips), is_served in zip(rows, answer.is_served, strict=True):
        expected[source] += trips * is_served
        expected[target] -= trips * is_served
    for volume in answer.volume, answer.quickest_volume:
        leaving, entering = (
            np.bincount(ends, volume, network.node_count) for ends in (network.tail, network.head)
        )
        np.testing.assert_allclose(leaving - entering, expected, atol=1e-6)


@given(small_queries(cost_counts=(2, 2, 3, 4)), st.data())
def test_studies_between_nodes_equal_brute_force(query, data):
    network, nodes = query[0], range(query[0].node_count)
    amounts = st.integers(0, 2 * int(network.cost.max(initial=0)))
    budgets = data.draw(st.dictionaries(st.sampled_from(network.cost_names), amounts))
    sources = data.draw(st.lists(st.sampled_from(nodes), min_size=1, max_size=3))
    fronts = {
        ends: within(brute_force_front(network, *ends), network, budgets) for ends in product(nodes, nodes)
    }
    for towards in False, True:
        reach = bspgui.reach(network, sources, budgets, towards)
        for node in nodes:
            own = [fronts[(node, source) if towards else (source, node)] for source in sources]
            front = pareto_front(point for each in own for point in each)
            assert reach.front(node).tolist() == front
            assert (node in reach.nodes) == bool(front)
            assert front[0] in own[reach.nearest[node]] if front else reach.nearest[node] == -1
    counts = [3**node for node in nodes]
    expected = [sum(counts[node] for node in nodes if fronts[source, node]) for source in sources]
    assert bspgui.access(network, sources, nodes, budgets, counts).tolist() == expected
    rows = [(source, node, 1 + node) for node in nodes for source in sources]
    for rule in rules_of_choice(network.cost_count):
        answer = bspgui.flows(network, rows, budgets=budgets, **rule)
        for (*ends, _), costs in zip(rows, answer.costs, strict=True):
            np.testing.assert_allclose(costs, chosen(fronts[tuple(ends)], **rule), rtol=1e-14)
        assert_balanced(answer, rows)
        np.testing.assert_allclose(answer.volume @ network.cost, answer.totals, rtol=1e-12)


def random_study(seed, cost_count, rules):
    chance = random.Random(seed)
    network = random_network(chance, cost_count, rules)
    stops = [random_stop(chance, network) for _ in range(3)]
    stops.append(random_stop(chance, network, None if isinstance(stops[0], int) else stops[0][:2]))
    names = chance.sample(network.cost_names, chance.randint(0, cost_count))
    return network, stops, {name: chance.randint(8, 80) / 4 for name in names}


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("cost_count", [2, 3])
def test_studies_between_streets_equal_brute_force(rules, cost_count):
    sizes = set()
    for seed in range(8):
        network, stops, budgets = random_study(seed, cost_count, rules)
        budgets = budgets if seed % 2 else {}
        places = [place_of(network, stop) for stop in stops]
        pairs = list(product(range(len(stops)), repeat=2))
        fronts = {
            (a, b): within(brute_force(network, [stops[a], stops[b]]), network, budgets, UNIT)
            for a, b in pairs
        }
        sizes |= {min(len(front), 2) for front in fronts.values()}
        for source, towards in product((0, 1), (False, True)):
            reach = bspgui.reach(network, places[source], budgets, towards)
            for other, place in enumerate(places):
                front = fronts[(other, source) if towards else (source, other)]
                assert np.rint(reach.front(place) * UNIT).tolist() == front, seed
        expected = [sum(bool(fronts[a, b]) for b in range(len(stops))) for a in range(len(stops))]
        assert bspgui.access(network, places, places, budgets).tolist() == expected
        for rule in rules_of_choice(cost_count):
            answer = bspgui.flows(
                network, [(places[a], places[b], 1 + a) for a, b in pairs], budgets=budgets, **rule
            )
            for pair, costs in zip(pairs, answer.costs, strict=True):
                np.testing.assert_allclose(costs * UNIT, chosen(fronts[pair], **rule))
            without_turns = slice(1 if "turns" in rules else 0, None)
            np.testing.assert_allclose(
                (answer.volume @ network.cost)[without_turns], answer.totals[without_turns]
            )
    assert sizes == {0, 1, 2}


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("towards", [False, True])
def test_stretches_hold_just_the_spots_that_are_reached(rules, towards):
    cut = 0
    for seed in range(9):
        network, stops, budgets = random_study(seed, 2, rules)
        places = [place_of(network, stop) for stop in stops[::3]] if seed % 3 else [0, 1, 2]
        reach = bspgui.reach(network, places, budgets, towards)
        alone = [bspgui.reach(network, place, budgets, towards) for place in places]
        arcs, starts, ends, sources = reach.stretches
        cut += np.count_nonzero(ends - starts < 1)
        for arc, share in product(np.flatnonzero(~network.closed), (0.0131, 0.3117, 0.5519, 0.9873)):
            holders = sources[(arcs == arc) & (starts < share) & (share < ends)]
            least = [each.front_on(np.array([arc]), np.array([share]))[:1, 0].tolist() for each in alone]
            assert [least[source] for source in holders] == sorted(filter(None, least))[:1], seed
    assert cut


def test_a_street_has_its_nearest_source_and_is_cut_where_the_budget_ends():
    network = network_of([(0, 1, 4, 0), (2, 1, 2, 3), (1, 3, 10, 0), (2, 4, 8, 8)])
    reach = bspgui.reach(network, [0, 2], {"first": 7, "second": 4})
    assert np.column_stack(reach.stretches).tolist() == [
        [0, 0, 1, 0],
        [1, 0, 1, 1],
        [2, 0, 0.5, 1],
        [3, 0, 0.5, 1],
    ]
    reach = bspgui.reach(network, [0, 2], {"first": 7, "second": 2})
    assert np.column_stack(reach.stretches)[2].tolist() == [2, 0, 0.3, 0]
    reach = bspgui.reach(network_of([(0, 2, 1, 9), (1, 2, 5, 0), (2, 3, 10, 10)]), [0, 1], {"second": 9.5})
    assert np.column_stack(reach.stretches)[2:].tolist() == [[2, 0, 0.05, 0], [2, 0.05, 0.95, 1]]


def test_a_point_that_is_left_and_reached_by_different_roads_needs_no_trip_to_itself():
    network = bspgui.read(data_file("gis/poa/poa_osm.pbf"), profile="bicycle", costs=("time", "high_stress"))
    cells = bspgui.read_places(data_file("town/poa_hexgrid.csv"))
    answer = bspgui.flows(network, [(cell, cell, 1) for cell in cells], budgets={"time": 1})
    assert answer.layout.origins.positions.arc.tolist() != answer.layout.destinations.positions.arc.tolist()
    assert not answer.costs.any() and not answer.volume.any()
    with pytest.warns(UserWarning, match="far from the network"):
        assert bspgui.access(network, cells, cells, {"time": 0}).min() == 1
    for towards in False, True:
        assert bspgui.reach(network, cells[100], {"time": 1}, towards).front(cells[100]).tolist() == [[0, 0]]


def changed_at_random(network, chance):
    """One arc gets other costs, in finer units or not, or is closed, or a new one comes."""
    table, arc, kind = network.table, chance.randrange(network.arc_count), chance.randrange(4)
    if kind == 0:
        return network.without([arc])
    values = {name: column.values.astype(float) for name, column in table.columns.items()}
    if kind == 3:
        tail, head = chance.sample(range(NODES), 2)
        table = replace(table, tail=np.append(table.tail, tail), head=np.append(table.head, head))
        values = {name: np.append(each, 1) for name, each in values.items()}
    else:
        values[chance.choice(network.cost_names)][arc] = chance.choice([0, 20] if kind == 1 else [0.5, 12.25])
    columns = {name: replace(column, values=values[name]) for name, column in table.columns.items()}
    return bspgui.Network(replace(table, columns=columns), network.cost_names, edits=network.edits)


@pytest.mark.parametrize("rules", RULES)
def test_a_scheme_answered_from_its_base_equals_one_answered_afresh(rules, monkeypatch):
    monkeypatch.setattr(
        "bspgui.core.studies.town.flows._MOST_AFFECTED", np.inf
    )  # as if the network were large
    spared = changed = 0
    with local_workers(Supervisor(), 1) as workers:
        for seed in range(16):
            network, stops, _ = random_study(seed, 2 + seed // 12, rules)
            scheme = changed_at_random(network, random.Random(seed))
            sites = Sites.of([*range(NODES), *(place_of(network, stop) for stop in stops if seed % 2)])
            demand, budgets = between_layers(sites, sites), {"first": 8.5, "second": 12}
            budgets = {"second": 9} if seed % 5 == 0 else budgets
            before, after = ((each, Question(each.variant, budgets=budgets)) for each in (network, scheme))
            base = flows(*before, demand, Choice(), workers)
            quick, afresh = (flows(*after, demand, Choice(), workers, each) for each in (base, None))
            np.testing.assert_allclose(quick.costs, afresh.costs)
            np.testing.assert_allclose(quick.volume, afresh.volume)
            np.testing.assert_allclose(quick.quickest_volume, afresh.quickest_volume)
            spared += afresh.searched_origins - quick.searched_origins
            changed += FlowChange(base, quick).volume.any()
            study = sites, sites, None, workers, seed % 3 == 0
            old = access(*before, *study)
            new, again = access(*after, *study, base=old), access(*after, *study)
            assert AccessChange(old, new).gain.tolist() == (again.reached - old.reached).tolist()
            np.testing.assert_allclose(new.curve(), again.curve())
    assert spared
    assert changed


def with_a_link(network, chance):
    """Between two spots inside roads, by way of somewhere else."""
    spots = [
        place_of(network, random_stop(chance, network, (network.tail.item(arc), network.head.item(arc))))
        for arc in chance.sample(range(network.arc_count), 2)
    ]
    start, end = ([spot.x, spot.y] for spot in spots)
    line = {
        "type": "LineString",
        "coordinates": [start, [chance.uniform(0, 500), chance.uniform(0, 1000)], end],
    }
    link = {"type": "Feature", "properties": {"first": chance.randint(1, 9), "second": 1}, "geometry": line}
    return network.with_links(json.dumps({"type": "FeatureCollection", "features": [link]}))


@pytest.mark.filterwarnings("ignore:.*whose road is closed")
@pytest.mark.parametrize("rules", ["", "bans turns"])
def test_nobody_loses_by_links_or_lower_costs_and_nobody_gains_by_closures(rules, monkeypatch):
    monkeypatch.setattr("bspgui.core.studies.town.flows._MOST_AFFECTED", np.inf)
    gains = losses = displaced = 0
    savings = []
    for seed in range(6):
        chance = random.Random(seed)
        base, budgets = random_network(chance, 2, rules), {"first": 9.37, "second": 11.37}
        places = [bspgui.Point(chance.uniform(0, 500), chance.uniform(0, 1000)) for _ in range(12)]
        trips = [(a, b, 1) for a in places for b in places]
        better = with_a_link(with_a_link(base, chance), chance).changed([1], second=0)
        worse = base.without(chance.sample(range(base.arc_count), 3))
        before, after = (bspgui.flows(each, trips, 0, budgets) for each in (base, better))
        assert (
            after.costs[before.is_served, 0] <= before.costs[before.is_served, 0] + 0.003
        ).all()  # rounding
        for place, costs in zip(places, bspgui.flows(better, trips[:12], 0).costs, strict=True):
            np.testing.assert_allclose(
                bspgui.solve(better, places[0], place).costs[:1, 0], costs[:1][costs[:1] >= 0]
            )
        gain = bspgui.access(better, places, places, budgets, against_base=True)
        assert gain.tolist() == (after.is_served & ~before.is_served).reshape(12, 12).sum(axis=1).tolist()
        loss = -bspgui.access(worse, places, places, budgets, against_base=True)
        assert loss.min() >= 0
        for scheme in better, worse:
            compared = bspgui.flows(scheme, trips, 0, budgets, against_base=True)
            np.testing.assert_allclose(compared.volume, bspgui.flows(scheme, trips, 0, budgets).volume)
            savings.append(compared.change.saving_by_origin[:, 0])
        assert savings[-2].min() >= 0 >= savings[-1].max()
        assert (compared.change.trips_newly_served, compared.change.trips_cut_off) == (0, loss.sum())
        gains, losses = gains + gain.sum(), losses + loss.sum()
        displaced += any("whose road is closed" in each for each in compared.notices)
    assert gains and losses and displaced

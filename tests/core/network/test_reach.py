import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import bspgui
from bspgui.core.arcs.crs import DEGREES, transform
from bspgui.core.exports import geojson
from bspgui.core.exports.descriptions import describe_result
from bspgui.core.network.places.nearest_node import nearest_node
from bspgui.core.network.reach import Reach
from bspgui.core.network.summary import summary
from bspgui.core.studies.pairs import random_ends, random_pairs
from tests.support import network_of, small_queries


def street(nodes):
    return [(a, b, 1, 1) for node in nodes[1:] for a, b in [(node - 1, node), (node, node - 1)]]


def town(**fields):
    """Rows of nodes 100 m apart: a long street, a second piece, a scrap, and a one-way stub."""
    arcs = [*street(range(60)), *street(range(60, 80)), *street(range(80, 82)), (0, 82, 1, 1)]
    rows = [(60, 0), (20, 2000), (2, 100), (1, -100)]
    points = [(530_000 + 100.0 * x, 180_000 + y) for count, y in rows for x in range(count)]
    return network_of(arcs, coordinates=np.array(points), **fields)


@given(small_queries())
def test_reach_agrees_with_networkx(query):
    network = query[0]
    nodes = range(network.node_count)
    graph = nx.DiGraph(zip(network.tail.tolist(), network.head.tolist(), strict=True))
    graph.add_nodes_from(nodes)
    reach = Reach(network.node_count, network.tail, network.head)
    for source in nodes:
        reached = [nx.has_path(graph, source, node) for node in nodes]
        assert reach.from_vertex(source).tolist() == [reach.leads(source, node) for node in nodes] == reached
    assert len(set(reach.component)) == nx.number_strongly_connected_components(graph)


@pytest.mark.parametrize("crs", [None, "EPSG:27700"])
def test_a_point_avoids_scraps_unless_it_lies_on_one(crs):
    network = town(crs=crs)
    assert network.nearest(530_100, 180_090) == 1
    assert network.nearest(530_100, 180_100.1) == 81
    assert network.nearest(530_000, 179_910) == 0
    assert network.nearest(530_100, 181_900) == 61


def gap(network, x, y):
    return nearest_node(network.table, bspgui.Point(x, y))[1]


def test_nearest_is_on_the_ground():
    points = np.array([[10.015, 70], [10, 70.01], [-179.99, 0], [179.9, 0]])
    network = network_of(street(range(4)), coordinates=points, geographic=True)
    assert (network.nearest(10, 70), network.nearest(179.99, 0)) == (0, 2)
    assert gap(network, 10, 70).distance == pytest.approx(570, abs=3)
    assert gap(network, 70, 10).looks_swapped
    assert not gap(network, 10, 70).warnings("node")
    with pytest.raises(bspgui.InputError, match="no point"):
        network.nearest(0, 100)


def test_a_projected_network_takes_and_gives_degrees(tmp_path):
    network = town(crs="EPSG:27700")
    point = transform(network.table.coordinates[[5]], "EPSG:27700", DEGREES)[0]
    assert network.nearest(*point, crs=4326) == 5
    assert gap(network, 530_000, 178_000).warnings("node") == ["The nearest node is 2.0 km from this point."]
    bspgui.solve(network, 5, 6).save(tmp_path / "a.geojson")
    line = json.loads((tmp_path / "a.geojson").read_bytes())["features"][0]["geometry"]["coordinates"]
    assert line[0] == pytest.approx(point, abs=1e-6)
    assert geojson.obstacle(town())
    with pytest.raises(bspgui.InputError, match="system is unknown"):
        town().nearest(*point, crs=4326)


def test_pieces_are_counted():
    assert town().notices == ["The network is in 3 separate pieces; the largest has 73.4% of the nodes."]
    whole = network_of(street(range(3)))
    assert not whole.notices and "1 piece " in summary(whole)


def test_notices_on_default_costs_go_once_costs_are_chosen():
    network = bspgui.Network(network_of(street(range(3)), default_cost_notices=("hops stands in",)).table)
    assert network.notices == ["hops stands in"]
    assert not network.with_costs("first", "hops").notices


def test_no_route_gives_its_cause():
    line = network_of(street(range(3)))
    endless = replace(line.table.columns["first"], values=np.array([1, 1, np.inf, 1]))
    closed = bspgui.Network(replace(line.table, columns={"first": endless}))
    for network, source, target, cause in [
        (town(), 0, 70, "separate pieces"),
        (town(), 82, 5, "one-way"),
        (closed, 0, 2, "closed road"),
        (network_of(street(range(3)), zones=[1]), 0, 2, "zone"),
        (network_of(street(range(3)), turn_bans=((0, 2),)), 0, 2, "banned turn"),
    ]:
        assert cause in describe_result(bspgui.solve(network, source, target))
    assert [mask.tolist() for mask in closed.reachable(0)] == [[1, 1, 0], [1, 1, 0, 0]]


def test_random_pairs_have_routes_and_keep_their_places():
    network = town()
    cut = bspgui.Network(replace(network.table, zones=np.arange(83) == 30))
    for whole, pair in zip(random_pairs(network, 200, 1), random_pairs(cut, 200, 1), strict=True):
        assert cut.has_route(*pair.nodes(cut))
        assert network.has_route(*whole.nodes(network))
    chance = random.Random(1).random
    first_drawn = [(int(chance() * 82), int(chance() * 83)) for _ in range(10)]
    for drawn, pair in zip(first_drawn, random_pairs(network, 10, 1), strict=True):
        assert (pair.nodes(network) == drawn) == network.has_route(*drawn)
    apart = network_of([(node, node + 1, 1, 1) for node in range(0, 2000, 2)])
    assert apart.has_route(*random_ends(apart))

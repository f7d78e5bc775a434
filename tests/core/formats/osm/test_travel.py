"""Delays, speeds, pushing, ferries and ways for residents."""

import json

import numpy as np
import pytest

import bspgui
from bspgui.core.exports.networks.saving import save_network
from bspgui.core.formats.osm.ferries import crossing_seconds
from bspgui.core.network.edits import arcs_now
from tests.cli_support import rows_of, run
from tests.core.formats.helpers import refusal, told
from tests.core.formats.osm.maps import extract, node, relation, way
from tests.support import data_file

UNIT = 111.195  # metres
ROAD = {"highway": "residential", "maxspeed": "45"}  # driven at 10 m/s with delays


def crossroads(*more, x=0, y=0, centre=None, **tags):
    """Node 1, with 2 to the south, 3 to the north, 4 to the east and 5 to the west."""
    points = {2: (0, -1), 3: (0, 1), 4: (1, 0), 5: (-1, 0)}
    nodes = [
        node(1, x, y, **centre or {}),
        *(node(n, x + east, y + north) for n, (east, north) in points.items()),
    ]
    return extract(*nodes, way(1, [2, 1, 3], **ROAD | tags), way(2, [5, 1, 4], **ROAD | tags), *more)


def turn_costs(network, targets=(3, 4, 5)):
    """What is added from node 2 to each target."""
    results = [bspgui.solve(network, 2, target) for target in targets]
    return [
        network.in_file_units(each.points[0] - network.cost[each.arcs(0)].sum(axis=0))[1] for each in results
    ]


def test_turns_take_time_by_their_angle_and_the_side_of_driving(save):
    # By hand, from the formulas in OSRM's profiles.
    assert turn_costs(bspgui.read(save("x.osm", crossroads()), delays=True)) == [0, 2.1, 5.4]
    assert turn_costs(
        bspgui.read(save("x.osm", crossroads()), delays=True, profile="bicycle", costs=("distance", "time"))
    ) == [0, 4.3, 8.4]
    ring = [
        node(11, 5, 5),
        node(12, 5, 6),
        node(13, 6, 6),
        way(9, [11, 12, 13, 11], junction="roundabout", **ROAD),
    ]
    for text in (crossroads(driving_side="left"), crossroads(y=51_500), crossroads(*ring)):
        network = bspgui.read(save("x.osm", text), delays=True)
        assert (turn_costs(network), "to the left" in told(network)) == ([0, 5.4, 2.1], True)
    assert bspgui.solve(network, 2, 2, via=1).costs[0, 1] == pytest.approx(UNIT / 5 + 27.5, abs=0.01)


def test_signals_and_turns_are_costs_with_or_without_delays(save, capsys):
    path = save("x.osm", crossroads(centre={"highway": "traffic_signals"}))
    network = bspgui.read(path, costs=("signals", "turns"))
    assert [bspgui.solve(network, 2, target).costs.tolist() for target in (3, 4)] == [[[1, 0]], [[1, 1]]]
    assert bspgui.solve(bspgui.read(path), 2, 4).costs[0, 1] == pytest.approx(2 * UNIT / 12.5, abs=0.01)
    _, output, _ = run(
        capsys, "solve", path, "--delays", "--source", 2, "--target", 4, "--cost", "hard = time + 30 * turns"
    )
    assert float(rows_of(output)[0]["hard"]) == pytest.approx(UNIT / 5 + 2 + 2.1 + 30, abs=0.01)


@pytest.mark.parametrize(
    ("tags", "waits"),
    [
        ({"highway": "traffic_signals"}, [2, 2]),
        ({"highway": "traffic_signals", "traffic_signals:direction": "backward"}, [0, 2]),
        ({"highway": "stop"}, [2, 0]),
        ({"highway": "give_way", "direction": "backward"}, [0, 1]),
        ({"barrier": "gate"}, [60, 60]),
        ({"highway": "crossing", "crossing": "traffic_signals"}, [0, 0]),
    ],
)
def test_signs_hold_up_the_traffic_that_they_face(save, tags, waits):
    text = extract(node(1, 0, 0), node(2, 0.9, 0, **tags), node(3, 1, 0), way(1, [1, 2, 3], **ROAD))
    times = bspgui.read(save("x.osm", text), delays=True).table.columns["time"].values
    assert times - UNIT / 10 == pytest.approx(waits, abs=0.01)


@pytest.mark.parametrize(
    ("options", "tags", "speed"),
    [
        ({"delays": True}, {"highway": "primary"}, 65),
        ({"delays": True}, {"highway": "primary", "maxspeed": "100", "surface": "gravel"}, 40),
        ({"profile": "bicycle", "speed": 12}, {"highway": "road", "surface": "gravel"}, 12),
        ({"profile": "bicycle", "speed": 3}, {"highway": "road"}, 3),
        ({"profile": "bicycle", "speed": 15, "delays": True}, {"highway": "road", "surface": "gravel"}, 6),
        ({"profile": "bicycle", "speed": 15, "pushing": True}, {"highway": "steps"}, 2),
        ({"profile": "foot", "speed": 3, "delays": True}, {"highway": "path", "surface": "sand"}, 1.5),
        ({"speed": 3}, {"highway": "road"}, 30),
    ],
)
def test_speeds(save, options, tags, speed):
    network = bspgui.read(
        save("x.osm", extract(node(1, 0, 0), node(2, 1, 0), way(1, [1, 2], **tags))), **options
    )
    assert 3.6 * UNIT / network.table.columns["time"].values == pytest.approx(speed, rel=1e-3)


def test_a_hill_slows_the_ride_but_not_the_wait(save):
    nodes = node(1, 0, 0, ele="100"), node(2, 2, 0, ele="111.12", highway="traffic_signals")
    path = save("x.osm", extract(*nodes, way(1, [1, 2], highway="road")))
    time = bspgui.read(path, profile="bicycle", speed=10.818, delays=True).table.columns["time"].values[0]
    assert time == pytest.approx(2 * UNIT / (4.009 / 2) + 2, abs=0.05)


@pytest.mark.parametrize("options", [{"speed": 0}, {"speed": "fast"}, {"smoothing": -1}, {"delays": "no"}])
def test_senseless_options_are_refused(save, options):
    assert next(iter(options)) in refusal(save("x.osm", crossroads()), **options).cause


def test_a_rider_pushes_where_riding_is_barred(save):
    members = [("from", "way", 1), ("via", "node", 2), ("to", "way", 4)]
    text = extract(
        *(node(number, number, 0) for number in (1, 2, 3, 4)),
        node(5, 2, 1),
        way(1, [1, 2], highway="road"),
        way(2, [3, 2], highway="primary", oneway="yes"),
        way(3, [3, 4], highway="footway"),
        way(4, [2, 5], highway="motorway", bicycle="yes"),
        relation(1, members, type="restriction", restriction="only_left_turn"),
    )
    costs = "pushed", "high_stress"
    assert not len(bspgui.solve(bspgui.read(save("x.osm", text), profile="bicycle"), 1, 3))
    network = bspgui.read(save("x.osm", text), profile="bicycle", pushing=True, costs=costs)
    assert bspgui.solve(network, 1, 4).costs.tolist() == [[2 * UNIT, 0]]
    assert bspgui.solve(network, 4, 1).costs.tolist() == [[UNIT, UNIT]]
    assert not len(bspgui.solve(network, 5, 1))


def short_cut(gate=None, **tags):
    """From 1 to 4, either straight through 6 or round by 5."""
    nodes = [node(n, n, 0) for n in (1, 2, 3, 4)] + [node(5, 2.5, 3), node(6, 2.5, 0, **gate or {})]
    return extract(*nodes, way(1, [1, 2, 5, 3, 4], **ROAD), way(2, [2, 6, 3], **tags))


@pytest.mark.parametrize(
    ("text", "profile", "cuts_through"),
    [
        (short_cut(highway="road", access="customers"), "car", False),
        (short_cut(highway="road", vehicle="residents"), "bicycle", False),
        (short_cut(highway="road", motor_vehicle="destination"), "bicycle", True),
        (short_cut(highway="service", service="driveway"), "car", False),
        (short_cut(highway="service", service="driveway", access="yes"), "car", True),
        (short_cut({"barrier": "gate", "access": "destination"}, highway="road"), "car", False),
        (short_cut(route="ferry"), "car", True),
        (short_cut(route="ferry", foot="yes"), "car", False),
        (short_cut(route="ferry", foot="yes"), "bicycle", True),
    ],
    ids=range(9),
)
def test_who_may_cut_through(save, text, profile, cuts_through):
    network = bspgui.read(save("x.osm", text), profile=profile)
    assert (bspgui.solve(network, 1, 4).costs[0, 0] < 4 * UNIT) == cuts_through


def test_stored_ends_and_closures_outlast_ways_that_are_now_open_or_blocked(save):
    nodes = *(node(number, number, 0) for number in (1, 2, 3, 4)), node(5, 2, 1)
    ways = way(2, [2, 5], highway="track", motorcar="yes"), way(3, [3, 5], smoothness="impassable", **ROAD)
    network = bspgui.read(save("x.osm", extract(*nodes, way(1, [1, 2, 3, 4], **ROAD), *ways)))
    assert (network.ids.values.tolist(), "1 way closed" in told(network)) == ([1, 2, 3, 4, 5], True)
    assert [arcs_now(network.table, 0, ends) for ends in (("1", "3"), ("3", "1"), ("1", "5"))] == [
        [0, 2],
        [3, 1],
        [],
    ]


def test_a_ferry_shares_its_duration_by_length(save):
    nodes = node(1, 0, 0), node(2, 1, 0), node(3, 4, 0), node(4, 1, 1)
    text = extract(*nodes, way(1, [1, 2, 3], route="ferry", duration="0:20"), way(2, [2, 4], highway="path"))
    columns = bspgui.read(save("x.osm", text), profile="foot", delays=True, speed=3).table.columns
    assert columns["time"].values[2:] == pytest.approx([300, 300, 900, 900], abs=0.01)
    assert (columns["ferry"].values / UNIT).round().tolist() == [0, 0, 1, 1, 3, 3]
    forms = "90", "01:30", "1:30:00", "PT1H30M", "90 min", "1.5 hours", "long"
    assert [crossing_seconds({"duration": each}) for each in forms] == [5400] * 6 + [0]


@pytest.mark.parametrize("name", ["saved.csv", "saved.gr"])
def test_a_saved_network_keeps_its_turns_and_its_ways_for_residents(tmp_path, name):
    costs = "time", "hard = distance + 50 * turns"
    network = bspgui.read(data_file("osm/monaco.osm.gz"), delays=True, costs=costs).without([7])
    save_network(network.table_to_save(), tmp_path / name, network.cost_names)
    again = bspgui.read(tmp_path / name, costs=network.cost_names)
    assert again.table.local_arcs.tolist() == network.table.local_arcs.tolist()
    for ends in np.random.default_rng(0).choice(network.ids.values, (8, 2)).tolist():
        assert (
            bspgui.solve(again, *ends, "boa").costs.tolist()
            == bspgui.solve(network, *ends, "boa").costs.tolist()
        )
    assert bspgui.read(tmp_path / name, turn_bans=False).table.turns is not None


@pytest.mark.parametrize("profile", ["car", "bicycle", "foot"])
def test_times_are_near_osrms(profile):
    trips = json.loads(data_file("osrm/andorra.json").read_bytes())
    options = {"speed": 15, "pushing": True} if profile == "bicycle" else {}
    network = bspgui.read(
        data_file(trips["file"]), profile=profile, delays=True, costs=("time", "time"), **options
    )
    ratios = []
    for *points, _, seconds in trips[profile][:40]:
        costs = bspgui.solve(network, network.nearest(*points[:2]), network.nearest(*points[2:]), "boa").costs
        ratios.append(costs[0, 0] / seconds if len(costs) else np.inf)
    assert 0.8 < np.median(ratios) < 1.25

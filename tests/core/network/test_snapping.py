"""Where points stand."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely

import bspgui
from bspgui.core.arcs.table import Column, Shapes, Texts
from bspgui.core.exports.routes import route_line
from bspgui.core.exports.scripts import as_command, as_python
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.snapping import sides_of, snap_points, stands_at
from bspgui.core.network.places.space import arc_line
from bspgui.core.solving.stops import Stops
from bspgui.core.studies.workspaces.parts import trip_as_json, trip_from_json
from tests.cli_support import rows_of, run, words_of
from tests.support import data_file, network_of

RING = np.array([(0.0, 0), (100, 0), (100, 100), (0, 100)])


def both_ways(*roads):
    return [(*ends, 8, 8) for a, b in roads for ends in ((a, b), (b, a))]


def test_the_index_finds_the_nearest_point_of_bent_roads():
    random, count = np.random.default_rng(1), 60
    nodes = random.uniform(0, 1000, (count, 2))
    roads = [(node, (node + 1) % count) for node in range(count)] + [(3, 3), (4, 5)]
    bends = [nodes[a] + random.normal(0, 60, (random.integers(2 * (a == b), 5), 2)) for a, b in roads]
    lines = [each for points in bends for each in (points, points[::-1])]
    shapes = Shapes(np.cumsum([0, *map(len, lines)]), np.vstack(lines))
    network = network_of(both_ways(*roads), coordinates=nodes, shapes=shapes)
    points = random.normal(500, 700, (2000, 2))
    snaps = snap_points(network, points)
    drawn = np.array([shapely.LineString(arc_line(network.table, arc)) for arc in range(network.arc_count)])
    np.testing.assert_allclose(
        snaps.distance, shapely.distance(shapely.points(points), shapely.union_all(drawn))
    )
    rows, arcs, shares = sides_of(network, snaps)
    assert np.bincount(rows).min() == 2
    feet = shapely.line_interpolate_point(drawn[arcs], shares, normalized=True)
    np.testing.assert_allclose(
        shapely.distance(feet, shapely.points(points[rows])), snaps.distance[rows], atol=0.1
    )


@pytest.mark.parametrize(
    ("column", "word", "is_passed_over"),
    [
        *(("highway", "motorway_link", True), ("highway", "trunk", False)),
        *(("tunnel", "yes", True), ("tunnel", "building_passage", False), ("bridge", "yes", False)),
    ],
)
def test_no_trip_starts_on_a_motorway_or_in_a_tunnel(column, word, is_passed_over):
    table = network_of(both_ways((0, 1), (1, 2), (2, 3), (3, 0)), coordinates=RING).table
    words = Texts(np.array([1, 1, 0, 0, 0, 0, 0, 0], np.int32), np.array(["", word], object))
    columns = table.columns | {column: Column(np.zeros(8, np.int64), is_text=True, texts=words)}
    snaps = snap_points(bspgui.Network(replace(table, columns=columns)), np.array([(60.0, 0), (60, 10)]))
    assert snaps.distance.tolist() == ([40, 40] if is_passed_over else [0, 10])


def test_a_closure_sends_the_same_point_to_another_road():
    network, point = (
        network_of(both_ways((0, 1), (1, 2), (2, 3), (3, 0)), coordinates=RING),
        bspgui.Point(75, 25.1),
    )
    assert bspgui.solve(network, point, 2).costs[0, 0] == pytest.approx(8 * 0.749)
    assert bspgui.solve(network.without([2, 3]), point, 2).costs[0, 0] == 22
    assert not len(bspgui.solve(network.without(range(8)), point, 2))


def test_a_road_across_the_antimeridian():
    ends = np.array([(179.99, 10), (-179.99, 10)])
    network = network_of(both_ways((0, 1)), coordinates=ends, geographic=True)
    result = bspgui.solve(network, bspgui.Point(-179.995, 10.001), 0)
    assert result.costs[0, 0] == pytest.approx(6, abs=1e-3)
    assert route_line(result, 0)[0] % 360 == pytest.approx((180.005, 10))


@pytest.mark.parametrize(
    "extract", ["osm/monaco.osm.gz", "gis/moscow/moscow.osm.gz", "osm/andorra.osm.pbf", "gis/poa/poa_osm.pbf"]
)
def test_car_trips_between_real_places_have_routes(extract):
    network = bspgui.read(data_file(extract), profile="car")
    places, stops = (
        [bspgui.Point(*each) for each in network.table.places.points],
        Stops(network, np.ones(2, int)),
    )
    sources, targets = (stands_at(network, places, role) for role in (Role.SOURCE, Role.TARGET))
    starts = [[each.vertex for each in stops.exits(stand)] for stand in sources]
    goals = [[each.vertex for each in stops.entries(stand, 0, False, False)] for stand in targets]
    pairs = np.random.default_rng(1).integers(len(places), size=(2000, 2))
    lacking = [
        not any(network.reach.leads(a, b) for a in starts[one] for b in goals[other]) for one, other in pairs
    ]
    assert np.mean(lacking) < 0.01


def test_places_have_names_and_values_and_zones_stand_at_their_centres(tmp_path):
    zone = '"POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))"'
    rows = f"name,pupils,code,WKT\nA,120,007,POINT Z (1 2 3)\nB,,8,{zone}\nC,1,9,\n"
    (tmp_path / "schools.csv").write_text(rows)
    with pytest.warns(UserWarning, match="without coordinates: 1 of 3"):
        first, second = bspgui.read_places(tmp_path / "schools.csv", crs=27700)
    assert (first, second) == (bspgui.Point(1, 2, "27700"), bspgui.Point(2, 1, 27700))
    assert (first.name, first.values["pupils"], first.values["code"], second.values["pupils"]) == (
        "A",
        120,
        "007",
        None,
    )
    with pytest.raises(bspgui.InputError, match="two numbers"):
        bspgui.Point("east", 1)


def test_a_trip_between_points_is_copied_and_stored(capsys, tmp_path):
    path = data_file("reported/middle-of-a-road.geojson")
    network, ends = bspgui.read(path), [bspgui.Point(11.005, 48.0001), bspgui.Point(11.018, 48, "EPSG:4326")]
    result = bspgui.solve(network, *ends, via=[bspgui.Point(11.001, 48)])
    (row,) = rows_of(run(capsys, *words_of(as_command(network, result.question))[1:])[1])
    exec(as_python(network, result.question), names := {})
    assert [float(row[name]) for name in network.cost_names] == result.costs[0].tolist()
    assert names["result"].costs.tolist() == result.costs.tolist()
    stored = json.dumps(trip_as_json(result.question.trip, True))
    assert trip_from_json(json.loads(stored))[0] == result.question.trip

    (tmp_path / "own.csv").write_text("name,lat,lon\nMy School,48,11.005\n")
    arguments = "solve", path, "--places", tmp_path / "own.csv", "--from", "my school", "--to", "48,11.018"
    lengths = [
        float(rows_of(run(capsys, *arguments, "--snap", snap)[1])[0]["length"]) for snap in ("street", "node")
    ]
    assert lengths == pytest.approx([968, 0], abs=2)

"""`reach`, `access` and `flows` as commands, and `batch --no-routes`."""

import json

import numpy as np
import pytest

import bspgui
from tests.cli_support import local_cluster, rows_of, run
from tests.support import data_file

# A busy street from 1 by 2 to 3, a quiet detour by 4, and a dead end to 5.
STREETS = """from,to,time,stress,street,geometry
1,2,10,30,High Street,"LINESTRING (0 0, 1000 0)"
2,3,10,20,High Street,"LINESTRING (1000 0, 2000 0)"
1,4,12,0,Mill Lane,"LINESTRING (0 0, 1000 800)"
4,3,12,0,Mill Lane,"LINESTRING (1000 800, 2000 0)"
3,5,10,5,Yard,"LINESTRING (2000 0, 3000 0)"
"""
PLACES = "id,x,y,people,jobs\nwest,0,0,30,0\neast,2000,0,10,3\nyard,2500,0,,1\nlost,,,5,0\n"


@pytest.fixture
def town(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "streets.csv").write_text(STREETS)
    (tmp_path / "places.csv").write_text(PLACES)
    (tmp_path / "trips.csv").write_text("Origin;Destination;Trips\n1;3;100\n3;1;7,5\n1;99;2\n")

    def ask(command, *flags):
        status, output, messages = run(capsys, command, "streets.csv", "--costs", "time,stress", *flags)
        return status, rows_of(output), messages

    return ask


def cells(rows, *names):
    return [",".join(row[name] for name in names) for row in rows]


def test_reach_lists_fronts_streets_and_places(town):
    asked = "reach", "--from", 1, "--budget", "time=29", "--budget", "stress=50"
    _, rows, messages = town(*asked, "--places", "places.csv", "--counts", "people")
    assert cells(rows, "node", "time", "stress") == ["1,0,0", "2,10,30", "3,20,50", "3,24,0", "4,12,0"]
    assert "Within reach: 4 of 5 nodes." in messages
    assert "people within reach: 40 of 45." in messages
    assert "Places without coordinates, or unknown to the network: 1 of 4." in messages
    assert "empty cells of people, taken as 0: 1." in messages
    assert cells(town(*asked, "--table", "streets")[1], "arc", "stop")[-2:] == ["3,1", "4,0.5"]
    _, rows, _ = town("reach", "--from", 3, "--towards", "--budget", "time=12", "--table", "streets")
    assert cells(rows, "arc", "start", "stop") == ["0,0.8,1", "1,0,1", "3,0,1"]
    _, rows, messages = town("reach", "--from", 3, "--budget", "time=2.5", "--table", "streets")
    assert cells(rows, "arc", "stop") == ["4,0.25"] and "time at most 2.5" in messages


def test_access_has_a_table_and_a_curve(town):
    asked = (
        "access",
        "--origins",
        "places.csv",
        "--counts",
        "jobs",
        "--budget",
        "time=25",
        "--budget",
        "stress=10",
    )
    assert cells(town(*asked)[1], "origin", "reached") == ["west,3", "east,4", "yard,1", "lost,"]
    curve = town(*asked, "--table", "curve", "--people", "people")[1]
    mean = {float(row["stress"]): float(row["mean_reached"]) * 45 for row in curve}
    assert [mean[0], mean[2.5], mean[50], mean[60]] == pytest.approx([120, 130, 130, 160])
    assert max(mean) == 60


@pytest.mark.parametrize(
    ("rule", "on_high_street"),
    [
        ([], 50),
        (["--detour", "20%"], 0),
        (["--detour", "0.19"], 100),
        (["--weights", "1,0", *["--weights", "1,2"] * 3], 25),
    ],
)
def test_flows_follow_each_rule_and_count_what_is_lost(town, rule, on_high_street):
    _, rows, messages = town("flows", "--demand", "trips.csv", *rule)
    assert [float(row["trips"]) for row in rows] == [on_high_street] * 2 + [100 - on_high_street] * 2 + [0]
    assert "Trips with a route: 100. Without: 9.5, of 2 pairs." in messages


def test_flows_rank_streets_and_list_pairs(town):
    _, rows, _ = town("flows", "--demand", "trips.csv", "--table", "ranking")
    assert rows == [
        {"rank": "1", "street": "High Street", "exposure": "5000", "peak_trips": "100", "arcs": "0,1"}
    ]
    _, rows, _ = town("flows", "--demand", "trips.csv", "--table", "pairs")
    assert cells(rows, "time", "stress", "status") == ["22,25,solved", ",,no route", ",,unknown target"]


def test_a_ranked_street_has_both_its_carriageways(tmp_path):
    arcs = [
        "1,2,5,9,Avenue",
        "3,4,5,9,Avenue",
        "2,3,1,0,Crossing",
        "4,5,1,0,Lane",
        "5,6,1,0,Lane",
        "6,7,5,1,Avenue",
    ]
    (tmp_path / "town.csv").write_text("\n".join(["from,to,time,stress,street", *arcs]))
    answer = bspgui.flows(bspgui.read(tmp_path / "town.csv", costs=("time", "stress")), [(1, 7, 1)])
    assert [street.arcs.tolist() for street in answer.ranking] == [[0, 1], [5]]


def test_totals_are_told_in_peoples_words(town):
    flags = "--unit", "time=min", "--close", 2, "--against-base"
    assert "save in all: time 3 h 20 min" in town("flows", "--demand", "trips.csv", *flags)[2]


def test_trips_come_from_layers(town, tmp_path):
    _, rows, _ = town(
        "flows", "--origins", "places.csv", "--people", "people", "--counts", "jobs", "--detour", 0
    )
    assert cells(rows, "trips") == ["30", "30", "0", "0", "5"]  # ten trips along half of the last
    (tmp_path / "zones.csv").write_text("from,to\nwest,yard\nwest,yard\n")
    _, rows, messages = town("flows", "--origins", "places.csv", "--demand", "zones.csv")
    assert cells(rows, "trips") == ["1"] * 5
    assert "each row is one trip" in messages


@pytest.mark.parametrize(
    "text",
    [
        "trip_id,source,target\n101,1,2\n102,1,2\n",
        ",source,target\n0,1,2\n1,1,2\n",
        "source,target,purpose,distance\n1,2,work,7\n1,2,home,7\n",
        "origin\tdestination\n1\t2\n1\t2\n",
        "Origin destination\nsource,target,trips\n1,2,2\n",
        "id,source,target,viagens\n7,1,2,2\n",
    ],
)
def test_only_a_count_is_taken_for_the_trips(town, tmp_path, text):
    (tmp_path / "trips.csv").write_text(text)
    assert cells(town("flows", "--demand", "trips.csv")[1], "trips") == ["2", "0", "0", "0", "0"]


@pytest.mark.parametrize(
    ("flag", "text", "cause"),
    [
        ("--demand", ",1,2,3\n1,0,5,5\n2,5,0,5\n3,5,5,0\n", "must name the columns source, target and trips"),
        ("--demand", "from;to;trips\n1;3;1.200\n", "1200 or 1.200; write thousands without a mark"),
        ("--origins", "x;y;jobs\n0;0;\n0;0;1.200\n", "line 3: jobs is ambiguous"),
        ("--origins", "id,x,y,jobs\na,0,0,1\nb,0,0,-1\n", "jobs of b must be a number of zero or more"),
        ("--origins", "id,x,y,jobs\na,0,0,1\nb,0,1e200,1\n", "given.csv: point b: 0, 1e+200 is no place"),
    ],
)
def test_a_doubtful_table_is_refused(town, tmp_path, flag, text, cause):
    (tmp_path / "given.csv").write_text(text)
    status, _, messages = town("flows", flag, "given.csv", *["--counts", "jobs"] * (flag == "--origins"))
    assert status and cause in messages


def test_a_layers_numbers_follow_its_decimal_mark(town, tmp_path):
    (tmp_path / "jobs.csv").write_text("x;y;jobs;rent\n500,5;0;1.200;0,5\n2500;0;30;\n")
    assert cells(town("access", "--origins", "jobs.csv", "--counts", "jobs")[1], "reached") == ["1230", "30"]
    assert [each.values["rent"] for each in bspgui.read_places("jobs.csv")] == [0.5, None]
    joined = bspgui.read("streets.csv").joined("jobs.csv", field="jobs").with_costs("time", "jobs")
    assert joined.to_frame().jobs.tolist() == [1200, 0, 0, 0, 30]


def test_trips_name_zones_by_their_numbers(town, tmp_path):
    (tmp_path / "zones.csv").write_text("fid,zone,x,y\n1,2,1000,0\n2,1,0,0\n")
    (tmp_path / "trips.csv").write_text("origin,destination,trips\n1,2,3\n1.0,2.0,4\n")
    _, rows, messages = town("flows", "--origins", "zones.csv", "--demand", "trips.csv")
    assert cells(rows, "trips")[0] == "7" and "named by zone" in messages


@pytest.mark.usefixtures("town")
def test_python_heeds_labels_and_tells_of_lost_points():
    network, pandas = bspgui.read("streets.csv"), pytest.importorskip("pandas")
    demand = pandas.DataFrame({"trips": [5], "target": [2], "source": [1]})
    assert bspgui.flows(network, demand).volume.tolist() == [5, 0, 0, 0, 0]
    for counts in {1: 10, 2: 20}, ["1.200", 0]:
        with pytest.raises(bspgui.InputError, match="counts must be a list of numbers"):
            bspgui.access(network, [1], [1, 2], counts=counts)
    with pytest.warns(UserWarning, match="without coordinates: 1 of 4"):
        bspgui.read_places("places.csv")


def test_a_scheme_is_compared_with_its_base(town):
    _, rows, messages = town("flows", "--demand", "trips.csv", "--close", 2, "--against-base")
    assert cells(rows, "base_trips", "gain") == ["50,50", "50,50", "50,-50", "50,-50", "0,0"]
    assert "save in all: time 200, stress -2,500" in messages
    assert "Origins that take on more stress: 1; most of all 1 (2,500)." in messages
    scheme = "--close", 2, "--against-base", "--budget", "stress=10"
    assert "Trips newly served: 0. Cut off: 100." in town("flows", "--demand", "trips.csv", *scheme)[2]
    _, rows, _ = town("access", "--origins", "places.csv", "--counts", "jobs", *scheme)
    assert cells(rows, "base_reached", "gain") == ["4,-4", "4,0", "1,0", ","]
    _, rows, _ = town("access", "--origins", "places.csv", "--counts", "jobs", "--table", "curve", *scheme)
    assert {float(row["stress"]): float(row["gain"]) * 4 for row in rows}.items() >= {(10, -4), (60, 0)}


def test_a_new_link_is_compared_along_the_pieces_that_it_cuts(town, tmp_path):
    line = {"type": "LineString", "coordinates": [[1500, 0], [3000, 0]]}
    link = {"type": "Feature", "properties": {"time": 1, "stress": 0}, "geometry": line}
    (tmp_path / "link.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [link]}))
    (tmp_path / "far.csv").write_text("source,target,trips\n1,5,8\n")
    _, rows, _ = town(
        "flows", "--demand", "far.csv", "--detour", 0, "--links", "link.geojson", "--against-base"
    )
    assert cells(rows, "base_trips", "gain")[:6] == ["8,0", "8,0", "0,0", "0,0", "8,-8", "8,-8"]
    assert sorted(cells(rows, "base_trips", "gain")[6:])[-1] == "0,8"
    _, rows, _ = town("flows", "--demand", "far.csv", "--links", "link.geojson", "--close", 1)
    assert [row["arc"] for row in rows if not row["time"]] == ["1", "5"]


def test_a_geopackage_has_a_layer_for_each_table(town):
    pyogrio, shapely = pytest.importorskip("pyogrio"), pytest.importorskip("shapely")
    for name, flags, layers in (
        ("reach", ["--from", 1, "--budget", "time=5"], ["nodes", "streets"]),
        ("access", ["--origins", "places.csv"], ["curve", "origins"]),
        ("flows", ["--demand", "trips.csv", "--close", 2, "--against-base"], ["arcs", "origins", "ranking"]),
    ):
        assert town(name, *flags, "--output", f"{name}.gpkg")[0] == 0
        assert sorted(pyogrio.list_layers(f"{name}.gpkg")[:, 0]) == layers
    assert (
        shapely.from_wkb(pyogrio.raw.read("reach.gpkg", layer="streets")[2][0]).wkt
        == "LINESTRING (0 0, 500 0)"
    )
    _, _, points, (names, reached, _) = pyogrio.raw.read("access.gpkg", layer="origins")
    assert (names[2], shapely.from_wkb(points[2]).wkt, points[3]) == ("yard", "POINT (2500 0)", None)
    np.testing.assert_equal(reached, [3, 2, 1, np.nan])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["flows"], "name the trips"),
        (["flows", "--demand", "places.csv"], "must name the columns source, target and trips"),
        (["flows", "--demand", "trips.csv", "--weights", "1,2,3"], "a weight for each cost"),
        (["flows", "--demand", "trips.csv", "--against-base"], "needs a scheme"),
        (["flows", "--demand", "trips.csv", "--output", "trips.csv"], "is an input"),
        (["flows", "--demand", "trips.csv", "--output", "flows.shp"], "cannot be written as .shp"),
        (["flows", "--origins", "places.csv", "--memory-limit", "0.0001"], "16 pairs would need"),
        (
            ["access", "--origins", "places.csv", "--counts", "shops"],
            "those of numbers are: x, y, people, jobs",
        ),
        (
            ["access", "--origins", "places.csv", "--counts", "id"],
            "line 2: id of feature 1 is not a number: 'west'",
        ),
        (["reach"], "name the sources"),
        (["batch", "--random", 1, "--no-routes", "--output", "routes.gpkg"], "no lines to write"),
    ],
)
def test_bad_requests_are_refused(town, flags, cause):
    status, rows, messages = town(*flags)
    assert (status, rows) == (2, [])
    assert cause in messages


def test_a_study_that_meets_a_limit_writes_nothing(town, tmp_path):
    status, _, messages = town("reach", "--from", 1, "--memory-limit", 0.01, "--output", "reach.csv")
    assert (status, (tmp_path / "reach.csv").exists()) == (3, False)
    assert "memory limit" in messages


@pytest.mark.parametrize("places", [["--random", 3], ["--origins", "places.csv"]])
def test_a_batch_without_routes_lacks_only_their_nodes(town, places):
    full, bare = (town("batch", *places, *flags)[1] for flags in ([], ["--no-routes"]))
    names = [name for name in full[0] if name != "nodes"]
    assert list(bare[0]) == names
    names.remove("seconds")
    assert cells(bare, *names) == cells(full, *names)


def test_a_cluster_gives_the_same_answers(town, monkeypatch):
    monkeypatch.setattr("bspgui.core.studies.cluster._SECONDS_BETWEEN_CHECKS", 0)  # as in a long study
    monkeypatch.setattr("bspgui.core.studies.workers._POLL_SECONDS", 0.001)
    with local_cluster(1) as cluster:
        for flags in ["flows", "--detour", 0.25], ["access", "--table", "curve"]:
            asked = *flags, "--origins", "places.csv"
            assert town(*asked, "--cluster", cluster.scheduler_address)[:2] == (0, town(*asked)[1])


def test_a_tntp_trip_file_is_assigned_as_single_trips_would_be():
    network = bspgui.read(data_file("tntp/SiouxFalls_net.tntp"))
    flows = bspgui.flows(network, data_file("town/SiouxFalls_trips.tntp"))
    assert (flows.costs.shape, flows.trips_served, flows.notices) == ((24 * 24, 2), 360_600, [])
    np.testing.assert_allclose(flows.costs[19], bspgui.solve(network, 1, 20).costs.mean(axis=0))
    np.testing.assert_allclose(flows.volume @ network.in_file_units(network.cost), flows.totals)

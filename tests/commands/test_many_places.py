import csv
import struct
import subprocess
import sys
import zipfile
from itertools import groupby

import numpy as np
import pytest

import bspgui
from bspgui.core.arcs.crs import DEGREES, transform
from bspgui.core.exports import geopackage
from bspgui.core.formats.gis.points import read_points
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving import warmup
from bspgui.core.studies.batches import tasks
from tests.cli_support import local_cluster, need_dask, rows_of, run
from tests.support import data_file

pyogrio = pytest.importorskip("pyogrio")

NODES = np.array([(-51.20, -30.03), (-51.21, -30.03), (-51.22, -30.03)])
FILES = {
    "town.csv": "from,to,length,FID\n1,2,1,5\n1,2,4.5,1\n2,3,1,1\n",
    "town_nodes.csv": "id,lon,lat\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in enumerate(NODES, 1)),
    "homes.csv": "name;lat;lon\nSão João;-30,0301;-51,2\nlost;;\nend;-30,03;-51,22\n",
    "shops.csv": "id,x,y\n=a,-51.22,-30.03\nb,-51.2,-30.03\n",
}
TOWN = ("batch", "town.csv", "--costs", "length,FID", "--origins", "homes.csv", "--destinations", "shops.csv")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")


def layer_of(path):
    about, _, lines, values = pyogrio.raw.read(path)
    return about["crs"], dict(zip(about["fields"], values, strict=True)), lines


def fronts(rows, *costs):
    by_pair = groupby(rows, lambda row: (row["source"], row["target"]))
    return {pair: [[row[cost] for cost in costs] for row in front] for pair, front in by_pair}


@pytest.mark.parametrize("algorithm", ["corridor", "bS"])
def test_rows_are_named_by_the_points(capsys, algorithm):
    status, output, messages = run(capsys, *TOWN, "--algorithm", algorithm)
    wanted = "source", "target", "length", "status", "source_node", "target_node", "source_snap"
    assert [[row[name] for name in wanted] for row in rows_of(output)] == [
        ["São João", "'=a", "2", "solved", "1", "3", "11.12"],
        ["São João", "'=a", "5.5", "solved", "1", "3", "11.12"],
        ["São João", "b", "0", "solved", "1", "1", "11.12"],
        ["lost", "'=a", "", "unknown source", "", "3", ""],
        ["lost", "b", "", "unknown source", "", "1", ""],
        ["end", "'=a", "0", "solved", "3", "3", "0.00"],
        ["end", "b", "", "no route", "3", "1", "0.00"],
    ]
    assert status == 0
    assert "the farthest from its road is São João, at 11 m. Without coordinates: 1." in messages
    assert ("one run an origin" in messages) == (algorithm == "bS")


def test_a_geopackage_of_routes(capsys, monkeypatch):
    monkeypatch.setattr(geopackage, "_BYTES_AT_ONCE", 100)
    for _ in range(2):  # the second replaces the first
        assert run(capsys, *TOWN, "--output", "out.gpkg")[0] == 0
    crs, fields, lines = layer_of("out.gpkg")
    assert crs == "EPSG:4326"
    assert fields["target"].tolist() == ["=a", "=a", "b", "=a", "b", "=a", "b"]
    assert np.array_equal(fields["length"], [2, 5.5, 0, np.nan, np.nan, 0, np.nan], equal_nan=True)
    assert fields["cost_FID"][:2].tolist() == [6, 2]
    assert np.frombuffer(lines[0], "<f8", offset=9).tolist() == NODES.ravel().tolist()
    assert [line is None for line in lines] == [False, False, False, True, True, False, True]


@pytest.mark.parametrize(("target", "count"), [(3, 2), (1, 0)])
def test_one_front_as_a_geopackage(capsys, target, count):
    ends = "--source", 1 if count else 3, "--target", target
    assert run(capsys, "solve", *TOWN[1:4], *ends, "--output", "out.gpkg")[0] == 0
    assert pyogrio.read_info("out.gpkg")["features"] == count


def test_points_in_any_format_and_system(capsys, tmp_path):
    utm = transform(NODES[[0, 2]], DEGREES, "EPSG:31982")
    shapes = np.array([struct.pack("<BIdd", 1, 1, *point) for point in utm], object)
    for file, layer in (("two.gpkg", "a"), ("two.gpkg", "b"), ("one.shp", None), ("one.geojson", None)):
        names = [np.array(["p", "q"], object)]
        pyogrio.raw.write(file, shapes, names, ["Name"], layer=layer, geometry_type="Point", crs="EPSG:31982")
    with zipfile.ZipFile("one.zip", "w") as archive:
        for suffix in ("shp", "dbf", "shx", "prj"):
            archive.write(f"one.{suffix}")
    (tmp_path / "xy.csv").write_text("stop_id,x,y\np,{},{}\nq,{},{}\n".format(*utm.ravel()))
    (tmp_path / "wkt.csv").write_text("WKT,id\nPOINT ({} {}),p\nPOINT ({} {}),q\n".format(*utm.ravel()))
    for points in ("two.gpkg:B", "one.shp", "one.geojson", "one.zip", "xy.csv", "wkt.csv"):
        _, output, _ = run(capsys, *TOWN[:5], points, "--points-crs", "EPSG:31982")
        found = {(row["source"], row["source_node"], row["source_snap"]) for row in rows_of(output)}
        assert found == {("p", "1", "0.00"), ("q", "3", "0.00")}, points
    for points, cause in (("two.gpkg", "FILE:LAYER, from: a, b"), ("xy.csv", "--points-crs")):
        status, _, messages = run(capsys, *TOWN[:5], points)
        assert status == 2
        assert cause in messages


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("x,y\n1,2\n1,2\n", ["1", "2"]),
        ("id,name,x,y\n1,a,1,2\n1,b,1,2\n", ["a", "b"]),
        ("name,x,y\na,1,2\na,1,2\nb,1,2\n", ["a (1)", "a (2)", "b"]),
    ],
)
def test_every_point_has_a_name_of_its_own(tmp_path, text, names):
    (tmp_path / "points.csv").write_text(text)
    assert read_points("points.csv").names == names


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        ("id,lat,lon\na,-30,west\n", (), "line 2: lon is not a number: 'west'"),
        ("id,town\na,b\n", (), "need the columns lon and lat"),
        ("id,lat,lon\na,120,0\n", (), "point a: 0, 120 is no point"),
        ('{"features": [7]}', (), "no GeoJSON collection"),
        (FILES["homes.csv"], ("--output", "homes.csv"), "is an input"),
        (FILES["homes.csv"], ("--output", "no/out.gpkg"), "cannot be written"),
    ],
)
def test_refusals(capsys, tmp_path, text, arguments, cause):
    (tmp_path / "homes.csv").write_text(text, encoding="utf-8")
    status, _, messages = run(capsys, *TOWN, *arguments)
    assert status == 2
    assert cause in messages


def test_schools_to_crimes_in_one_run_an_origin_or_in_many(capsys, monkeypatch):
    streets, schools, crimes = (
        data_file(f"gis/geodanet/{name}.shp") for name in ("streets", "schools", "crimes")
    )
    arguments = "batch", streets, "--origins", schools, "--destinations", crimes
    singly = rows_of(run(capsys, *arguments, "--algorithm", "boa")[1])
    wanted = fronts(singly, "Length", "hops")
    assert len(wanted) == 8 * 287

    warmup.load(choose_method("bS"))
    status, output, _ = run(capsys, *arguments)
    assert (status, fronts(rows_of(output), "Length", "hops")) == (0, wanted)

    # A run that is given up leaves its targets to single runs.
    monkeypatch.setattr(tasks, "_run_to_all", lambda *_: None)
    monkeypatch.setattr(tasks, "try_one_to_many", lambda *_: tasks.OneToMany(choose_method("bS"), 1))
    assert run(capsys, *arguments, "--output", "out.gpkg")[0] == 0
    crs, fields, _ = layer_of("out.gpkg")
    assert crs == pyogrio.read_info(streets)["crs"]
    assert fields["Length"].tolist() == [float(row["Length"]) for row in singly]
    assert run(capsys, *arguments[:3], streets)[2].endswith("the file holds no layer of points or polygons\n")


def test_porto_alegre_on_a_cluster(capsys):
    extract, places = data_file("gis/poa/poa_osm.pbf"), data_file("gis/poa/poa_points_of_interest.csv")
    network, points = bspgui.read(extract), list(csv.DictReader(places.read_text().splitlines()))
    nodes = {point["id"]: bspgui.Point(point["lon"], point["lat"]) for point in points}
    warmup.load(choose_method("bS"))  # or the worker would compile
    bspgui.prepare(network)
    with local_cluster(workers=1) as cluster:
        arguments = "--origins", places, "--destinations", places, "--cluster", cluster.scheduler_address
        assert run(capsys, "batch", extract, *arguments, "--output", "out.gpkg")[0] == 0
    fields = layer_of("out.gpkg")[1]
    rows = [dict(zip(fields, row, strict=True)) for row in zip(*fields.values(), strict=True)]
    assert fronts(rows, "distance", "time") == {
        (a, b): bspgui.solve(network, nodes[a], nodes[b]).costs.tolist() for a in nodes for b in nodes
    }


_CLUSTER_WITHOUT_IT = """
import sys, distributed
sys.modules["bspgui"] = None
with distributed.LocalCluster(
    n_workers=1, processes=False, protocol="tcp", host="127.0.0.1",
    dashboard_address="127.0.0.1:0", scheduler_kwargs={"dashboard": False},
) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


def test_a_scheduler_without_bspgui(capsys):
    need_dask()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen([sys.executable, "-c", _CLUSTER_WITHOUT_IT], **pipes) as scheduler:
        status, _, messages = run(capsys, *TOWN, "--cluster", scheduler.stdout.readline().strip())
    assert status == 2
    assert "the scheduler at tcp://127.0.0.1" in messages


def test_a_worker_without_bspgui(capsys):
    with local_cluster(workers=1) as cluster, cluster.get_client() as client:
        client.run(lambda: __import__("sys").modules.update(bspgui=None))
        status, _, messages = run(capsys, *TOWN, "--cluster", cluster.scheduler_address)
    assert status == 2
    assert "the worker at tcp://127.0.0.1" in messages

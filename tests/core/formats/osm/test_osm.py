import gzip
import json
import threading

import numpy as np
import osmium
import pytest

import bspgui
from bspgui.core.formats.files.reading import ReadCancelled
from bspgui.core.formats.opening import read_table
from bspgui.core.formats.osm import extract as osm
from bspgui.core.kernels.control import Control
from tests.core.formats.helpers import arcs_of, refusal
from tests.core.formats.osm.maps import extract, node, relation, way
from tests.support import data_file

# Nodes 1 to 4 lie along the equator, 111.195 m apart, and node -5 north of node 3. The ways come first.
OSM = (
    '<?xml version="1.0"?>\n<osm version="0.6">\n'
    + way(1, [1, 2, 3, 4, 99], highway="primary", oneway="yes", maxspeed="36", name="High Street")
    + way(2, [3, -5], highway="service", maxspeed="18")
    + way(3, [4, 2], highway="cycleway", oneway="yes")
    + way(4, [1, 2], building="yes")
    + "".join(node(number, number, 0) for number in (1, 2, 3, 4))
    + '<node id="-5" lat="0.001" lon="0.003"/>\n</osm>\n'
)


def test_cars(save):
    network = bspgui.read(save("town.osm.gz", gzip.compress(OSM.encode())))
    assert arcs_of(network) == [
        (1, 3, 222.39, 22.239),
        (3, 4, 111.195, 11.12),
        (3, -5, 111.195, 22.239),
        (-5, 3, 111.195, 22.239),
    ]
    assert (network.name, network.table.street_names[0]) == ("town", "High Street")
    assert network.table.shapes.points.tolist() == [[0.002, 0]]
    said = " ".join(network.notices)
    assert all(words in said for words in ("1 two-way, 1 one-way", "Left out: 1 way", "cut at 1 node"))


def test_bicycles(save):
    network = bspgui.read(save("x", OSM), profile="bicycle")
    assert network.cost_names == ("distance", "distance_in_traffic")
    assert {(1, 2, 111.195, 111.195), (4, 2, 222.39, 0)} <= set(arcs_of(network))


@pytest.mark.parametrize(
    "name",
    [
        *("motor-vehicle-backward", "contraflow-cycle-lane", "deleted-way", "overpass-out-geom", "bollard"),
        *("no-left-turn", "only-straight-on", "no-u-turn-via-way", "turn-except-bicycle"),
    ],
)
def test_the_cases_that_users_bring(name):
    cases = json.loads(data_file("asked/cases.json").read_bytes())
    (case,) = [case for case in cases if case["file"] == f"{name}.osm"]
    network = bspgui.read(data_file(f"asked/{name}.osm"), **case.get("options", {}))
    front = bspgui.solve(network, case["source"], case["target"], "boa").costs
    np.testing.assert_allclose(front, case["front"], rtol=case["tolerance"])


def test_columns_credit_and_places(save):
    text = extract(
        *(node(number, number, 0) for number in (1, 2, 3)),
        node(7, 0, 1, name="Central", railway="station"),
        node(8, 0, 2, name="A bench with a name"),
        *(node(10 + x + y, x, 4 + y) for x in (0, 2) for y in (0, 4)),
        way(1, [1, 2], highway="motorway", toll="yes", bridge="viaduct", surface="asphalt", maxspeed="90"),
        way(2, [2, 3], highway="primary", oneway="yes", name="No place"),
        way(3, [10, 12, 16, 14, 10], building="school", name="School"),
        way(4, [10, 12, 16, 10]),
        relation(1, [("outer", "way", 4)], type="multipolygon", leisure="park", name="Park"),
    )
    table = read_table(save("x.osm", text))
    columns = table.columns
    assert {name: column.values.tolist() for name, column in columns.items() if not column.is_text} == {
        "distance": [111.195, 111.195],
        "time": [4.448, 5.719],
        "toll": [111.195, 0],
        "motorway": [111.195, 0],
        "maxspeed": [90, 70],
        "osm_id": [1, 2],
        **{name: [0, 0] for name in ("ferry", "signals", "turns")},
    }
    assert [columns[name].unit for name in ("distance", "time", "toll", "osm_id")] == ["m", "s", "m", None]
    texts = {name: column.texts for name, column in columns.items() if column.is_text}
    assert {name: words[codes].tolist() for name, (codes, words) in texts.items()} == {
        "access": ["", ""],
        "highway": ["motorway", "primary"],
        "surface": ["asphalt", ""],
        "bridge": ["viaduct", ""],
        "tunnel": ["", ""],
        "name": ["", "No place"],
    }
    assert table.places.names.tolist() == ["Central", "School", "Park"]
    np.testing.assert_allclose(table.places.points, [[0, 0.001], [0.001, 0.006], [0.001, 0.006]])
    assert "OpenStreetMap" in table.credit


def test_what_is_deleted_is_gone(save):
    text = extract(
        *(node(number, number, 0) for number in (1, 2, 3)),
        node(4, 4, 0).replace("<node ", "<node action = 'delete' "),
        way(1, [1, 2], highway="road", oneway="yes", name="A &amp; B"),
        way(2, [2, 3, 4], highway="road", oneway="yes"),
        way(3, [3, 1], highway="road").replace("<way ", '<way visible="false" '),
        relation(
            1,
            [("from", "way", 1), ("via", "node", 2), ("to", "way", 2)],
            type="restriction",
            restriction="no_straight_on",
        ).replace("<relation ", '<relation action="delete" '),
    )
    network = bspgui.read(save("x.osm", text.encode("utf-16")))
    assert [arc[:2] for arc in arcs_of(network)] == [(1, 2), (2, 3)]
    assert (network.table.turn_bans, network.table.street_names[0]) == ((), "A & B")
    assert "3 objects marked as deleted" in " ".join(network.notices)


def test_overpass_geometry_without_ids(save):
    def line(number, *lons):
        points = "".join(f'<nd lat="0" lon="0.00{lon}"/>' if lon else "<nd/>" for lon in lons)
        return f'<way id="{number}"><center lat="0" lon="0"/>{points}<tag k="highway" v="motorway"/></way>'

    route = '<relation id="1"><member type="way" ref="1" role=""><nd lat="0" lon="0"/></member></relation>'
    network = bspgui.read(
        save("x.osm", extract("<note>n</note>", line(1, 1, 2), line(2, 2, 3, 4, None, 6), route))
    )
    assert [arc[:3] for arc in arcs_of(network)] == [(-1, -2, 111.195), (-2, -4, 222.39)]


def test_overpass_json(save):
    points = [{"lat": 0, "lon": lon / 1000} for lon in range(7)]
    road = {"type": "way", "tags": {"highway": "motorway", "name": "<A & B>"}}
    members = [("way", 1, "from"), ("node", 2, "via"), ("way", 2, "to")]
    elements = [
        *({"type": "node", "id": number} | points[number] for number in (1, 2)),
        road | {"id": 1, "nodes": [1, 2]},
        road | {"id": 2, "nodes": [2, 3, 4, 5, 6], "geometry": [*points[2:4], None, *points[5:]]},
        road | {"id": 1, "nodes": [1, 2]},
        {
            "type": "relation",
            "id": 1,
            "members": [dict(zip(("type", "ref", "role"), each, strict=True)) for each in members],
            "tags": {"type": "restriction", "restriction": "no_straight_on"},
        },
    ]
    network = bspgui.read(save("export.json", text := json.dumps({"version": 0.6, "elements": elements})))
    assert [arc[:3] for arc in arcs_of(network)] == [(1, 2, 111.195), (2, 3, 111.195), (5, 6, 111.195)]
    assert (network.table.turn_bans, network.table.street_names[0]) == (((0, 1),), "<A & B>")
    assert "cut short" in refusal(save("cut.json", text[:-9])).cause
    assert "its elements" in refusal(save("odd.json", text.replace('"role"', '"roll"'))).cause


def test_a_history_is_read_as_it_ends_or_refused(save, tmp_path):
    def version(number, way_id, nodes):
        marks = f'<way version="{number}" visible="{str(bool(nodes)).lower()}" '
        return way(way_id, nodes, **{"highway": "motorway"} if nodes else {}).replace("<way ", marks)

    ways = version(1, 1, [1, 3]), version(2, 1, [1, 2]), version(1, 2, [2, 3]), version(2, 2, [])
    path = save("x.osh", extract(*(node(number, number, 0) for number in (1, 2, 3)), *ways))
    assert [arc[:2] for arc in arcs_of(bspgui.read(path))] == [(1, 2)]
    with osmium.SimpleWriter(tmp_path / "x.osh.pbf") as writer:
        osmium.apply(path, writer)
    assert "history" in refusal(tmp_path / "x.osh.pbf").cause


@pytest.mark.parametrize("order", [1, -1])
def test_the_latest_version_counts_wherever_it_stands(save, tmp_path, order):
    old = [node(2, 5, 0), way(1, [1, 2], highway="road")]
    new = [node(2, 2, 0), way(1, [1, 2], highway="road", oneway="yes")]
    versions = [
        "".join(each.replace(" id=", f' version="{number}" id=') for each in objects)
        for number, objects in ((1, old), (2, new))
    ]
    path = save("x.osm", extract(node(1, 1, 0), *versions[::order]))
    with osmium.SimpleWriter(tmp_path / "x.pbf") as writer:
        osmium.apply(path, writer)
    for file in (path, tmp_path / "x.pbf"):
        assert [arc[:3] for arc in arcs_of(bspgui.read(file))] == [(1, 2, 111.195)]


def test_a_pbf_whose_ways_carry_their_points(tmp_path):
    ways = osmium.io.FileBuffer(b"w1 Thighway=motorway Nn1x0.001y0,n2x0.002y0\n", "opl")
    with osmium.SimpleWriter(osmium.io.File(str(tmp_path / "x.pbf"), "pbf,locations_on_ways=true")) as writer:
        osmium.apply(ways, writer)
    assert [arc[:3] for arc in arcs_of(bspgui.read(tmp_path / "x.pbf"))] == [(1, 2, 111.195)]


def test_a_route_may_end_at_a_barrier_but_not_pass_it(save):
    text = extract(
        node(1, 1, 0), node(2, 2, 0, barrier="bollard"), node(3, 3, 0), way(1, [1, 2, 3], highway="road")
    )
    network = bspgui.read(path := save("x.osm", text), directed=True)
    assert [len(bspgui.solve(network, *pair, "boa")) for pair in ((1, 2), (2, 3), (1, 3))] == [1, 1, 0]
    assert all(words in " ".join(network.notices) for words in ("not pass, 1 barrier", "spite of --directed"))
    assert "assumed on 1 road" in " ".join(network.notices)
    walked = bspgui.read(path, profile="foot")
    assert (walked.cost_names, arcs_of(walked)[0]) == (("distance", "time"), (1, 3, 222.39, 158.953))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (OSM[:-20], "cut short"),
        (OSM.replace("<osm ", '<!DOCTYPE osm [<!ENTITY a "b">]><osm '), "entities"),
        ('<osm version="0.6"></osm>', "no way for a car"),
        (OSM.replace("<way ", '<way action="delete" ', 1)[:-20], "cut short"),
        ('<!DOCTYPE osm [<!ENTITY a "b">]><osm><way action="delete"/></osm>', "entities"),
    ],
    ids=["cut", "entity", "empty", "edited and cut", "edited with entity"],
)
def test_refusals(save, text, cause):
    error = refusal(path := save("x.osm", text))
    assert (error.file, cause in error.cause) == (str(path), True), error


def test_a_missing_extra_is_named(save, monkeypatch):
    monkeypatch.setattr(osm, "find_spec", lambda _: None)
    assert "-m pip install osmium" in refusal(save("x", OSM)).cause


def test_a_cancel_ends_the_child(save):
    control = Control()
    (timer := threading.Timer(0.05, control.cancel)).start()
    with pytest.raises(ReadCancelled):
        read_table(save("x", OSM), control=control)
    timer.join()


def test_a_declared_encoding(save):
    text = """<?xml version="1.0" encoding="GBK"?><osm version="0.6">
    <node id="1" lat="30" lon="120"/><node id="2" lat="30" lon="120.001"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="西门路"/>
    </way></osm>"""
    assert bspgui.read(save("x.osm", text.encode("gbk"))).table.street_names[0] == "西门路"

"""A scheme equals the same network read from a file that was edited to match."""

import json
from itertools import permutations

import numpy as np
import pytest

import bspgui
from bspgui.core.exports.scripts import as_command, as_python
from bspgui.core.kernels.control import Control
from bspgui.core.solving.question import Question, Trip, Waypoint
from bspgui.core.studies.workspaces import reopening
from bspgui.core.studies.workspaces.carrying import closed_ends
from bspgui.core.studies.workspaces.preference import Preference, Rule
from bspgui.core.studies.workspaces.record import Workspace, load_workspace, save_workspace
from tests.cli_support import rows_of, run, words_of


def line(points, **fields):
    corners = [[500_000 + x, 5_500_000 + y] for x, y in points]
    return {
        "type": "Feature",
        "properties": fields,
        "geometry": {"type": "LineString", "coordinates": corners},
    }


def layer(*lines):
    crs = {"type": "name", "properties": {"name": "EPSG:32632"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": lines})


def banks(south=((0, 0), (400, 0)), north=((400, 100), (300, 100), (0, 100)), north_time=80):
    return [
        line(south, name="South Bank", time=40, lanes=2),
        line([(400, 0), (400, 100)], name="Old Bridge", time=30, lanes=1),
        line(north, name="North Bank", time=north_time, lanes=1, oneway="yes"),
    ]


def read(tmp_path, name, *lines):
    (tmp_path / name).write_text(layer(*lines))
    return bspgui.read(tmp_path / name, costs=("length", "time"))


def fronts(network, nodes):
    return [bspgui.solve(network, *pair).costs.round(3).tolist() for pair in permutations(nodes, 2)]


BRIDGE = line([(100, 0), (100, 100)], time=5, name="New Bridge")


def test_new_values_equal_an_edited_file(tmp_path):
    base, edited = read(tmp_path, "a.geojson", *banks()), read(tmp_path, "b.geojson", *banks(north_time=72))
    assert base.changed("street == 'North Bank'", time="time * 0.9").to_frame().equals(edited.to_frame())
    assert base.changed([2], time=72).to_frame().equals(edited.to_frame())
    swapped = base.changed([0], time="length", length="time").to_frame()
    assert swapped[["length", "time"]].values[0].tolist() == [40, 400] and base.to_frame()["time"][0] == 40
    assert any("none is changed" in each for each in base.changed("lanes > 9", time=1).notices)


@pytest.mark.parametrize(
    ("values", "cause"), [({"tim": 1}, "no column 'tim'"), ({"time": -1}, "negative"), ({}, "name a column")]
)
def test_bad_values_are_refused(tmp_path, values, cause):
    with pytest.raises(bspgui.InputError, match=cause):
        read(tmp_path, "a.geojson", *banks()).changed([0], **values)


def test_a_link_between_vertices_equals_an_edited_file(tmp_path):
    base = read(tmp_path, "a.geojson", *banks())
    with_vertices = banks([(0, 0), (100, 0), (400, 0)], [(400, 100), (300, 100), (100, 100), (0, 100)])
    edited, scheme = read(tmp_path, "b.geojson", *with_vertices, BRIDGE), base.with_links(layer(BRIDGE))
    assert fronts(scheme, [1, 2, 3, 4]) == fronts(edited, [1, 2, 3, 4]) != fronts(base, [1, 2, 3, 4])
    assert scheme.to_frame().values.tolist() == [
        *([1, 5, 100, 10], [2, 3, 100, 30], [3, 6, 300, 60], [2, 5, 300, 30], [3, 2, 100, 30]),
        *([5, 2, 300, 30], [6, 4, 100, 20], [5, 1, 100, 10]),
        *([5, 6, 100, 5], [6, 5, 100, 5]),
    ]
    assert scheme.without("street == 'New Bridge'").avoided.nonzero()[0].tolist() == [8, 9]
    assert scheme.without("lanes == 2").avoided.nonzero()[0].tolist() == [0, 3, 5, 7]


def test_a_closed_road_stays_closed_when_it_is_cut(tmp_path):
    scheme = read(tmp_path, "a.geojson", *banks()).without([0]).with_links(layer(BRIDGE))
    assert scheme.avoided.nonzero()[0].tolist() == [0, 5]


def test_a_link_must_touch_a_road_and_have_its_costs(tmp_path):
    base = read(tmp_path, "a.geojson", *banks())
    with pytest.raises(bspgui.InputError, match="no number for time"):
        base.with_links(layer(line([(100, 0), (100, 100)])))
    short = layer(line([(100, 20), (100, 80)], time=1))
    with pytest.raises(bspgui.InputError, match="no end of its lines is within 5 m"):
        base.with_links(short)
    assert len(bspgui.solve(base.with_links(short, within=25), 1, 4).path(0)) == 4
    spur = base.with_links(layer(line([(100, 0), (100, 50)], time=1)))
    assert any("lead nowhere: 1" in each for each in spur.notices)


def extract(path, bridge):
    nodes = {1: (0, 0), 2: (4, 0), 3: (4, 1), 4: (0, 1), 5: (1, 0), 6: (1, 1), 7: (5, 0)}
    ways = {
        11: ([1, 5, 2], "primary"),
        12: ([2, 3], "residential"),
        13: ([3, 6, 4], "tertiary"),
        14: ([2, 7], "primary"),
    }
    text = "".join(f'<node id="{id}" lon="{8 + x / 1000}" lat="{y / 1000}"/>' for id, (x, y) in nodes.items())
    for id, (refs, kind) in (ways | ({15: ([5, 6], "cycleway")} if bridge else {})).items():
        members = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        text += f'<way id="{id}">{members}<tag k="highway" v="{kind}"/></way>'
    members = "".join(
        f'<member type="{kind}" ref="{ref}" role="{role}"/>'
        for kind, ref, role in (("way", 11, "from"), ("node", 2, "via"), ("way", 12, "to"))
    )
    tags = '<tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/>'
    path.write_text(f'<osm version="0.6">{text}<relation id="1">{members}{tags}</relation></osm>')
    return bspgui.read(path, profile="bicycle", costs=("time", "high_stress"))


def test_a_links_kind_counts_in_any_case_and_is_named_if_it_is_barred(tmp_path):
    def linked(**fields):
        geometry = {"type": "LineString", "coordinates": [[8.001, 0], [8.001, 0.001]]}
        features = [{"type": "Feature", "properties": fields, "geometry": geometry}]
        return base.with_links(json.dumps({"type": "FeatureCollection", "features": features}))

    base = extract(tmp_path / "base.osm", bridge=False)
    assert linked(HIGHWAY="Primary").cost[-1, 1] == linked(highway="primary").cost[-1, 1] > 0
    with pytest.raises(bspgui.InputError, match="its highway is motorway"):
        linked(highway="motorway")
    with pytest.raises(bspgui.InputError, match=r"the drawn links.*time is negative"):
        linked(time=-1)


def test_a_link_on_an_extract_costs_what_the_profile_says_and_bans_hold(tmp_path):
    base, edited = extract(tmp_path / "a.osm", False), extract(tmp_path / "b.osm", True)
    drawn = json.dumps({"type": "LineString", "coordinates": [[8.001, 0], [8.001, 0.001]]})
    scheme = base.with_links(json.dumps({"type": "Feature", "properties": {}, "geometry": json.loads(drawn)}))
    for found, wanted in zip(fronts(scheme, [1, 2, 3, 4, 7]), fronts(edited, [1, 2, 3, 4, 7]), strict=True):
        assert np.ravel(found) == pytest.approx(np.ravel(wanted), abs=0.01)
    assert "Taken to be of the kind cycleway: 1 new link." in scheme.notices


def test_a_scheme_is_stored_and_copied(tmp_path, capsys):
    (tmp_path / "bridge.geojson").write_text(layer(BRIDGE))
    scheme = (
        read(tmp_path, "a.geojson", *banks()).changed([0], time=4).with_links(tmp_path / "bridge.geojson")
    )
    scheme = scheme.changed("lanes == 1", time="time / 2").with_links(
        layer(line([(0, 0), (0, 100)], time=90))
    )
    scheme = scheme.without([1])
    question, front = Question(scheme.variant, Trip(Waypoint("1"), Waypoint("4"))), [[100, 90], [300, 16]]
    stored = reopening.describe(scheme, reopening.stamps_of(scheme.table.files))
    preference = Preference((0.5, 0.5), Rule.NONE, 0, None, None)
    workspace = Workspace(stored, question, closed_ends(question, scheme.table), True, preference, None)
    save_workspace(tmp_path / "study.bspgui", workspace)
    reopened = reopening.reopen(load_workspace(tmp_path / "study.bspgui"), Control())
    assert np.array_equal(reopened.network.cost, scheme.cost) and not reopened.changed
    exec(as_python(scheme, question), variables := {})
    assert variables["result"].costs.tolist() == front
    rows = rows_of(run(capsys, *words_of(as_command(scheme, question))[1:])[1])
    assert [[float(row["length"]), float(row["time"])] for row in rows] == front

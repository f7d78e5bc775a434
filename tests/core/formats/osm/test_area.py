from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bspgui
from bspgui.core.arcs.options import ReadOptions
from bspgui.core.exports.scripts import as_command, as_python
from bspgui.core.formats.osm import pbf
from bspgui.core.formats.osm.cutting import cut_out
from bspgui.core.solving.question import Question, Trip
from bspgui.core.studies.workspaces.preference import Preference, Rule
from bspgui.core.studies.workspaces.record import Workspace, load_workspace, save_workspace
from bspgui.core.studies.workspaces.reopening import describe
from bspgui.core.studies.workspaces.request import FileRequest
from tests.cli_support import run, words_of
from tests.core.formats.osm.maps import extract, node, relation, way
from tests.support import data_file

osmium = pytest.importorskip("osmium")

# Roads run east from 1 to 5. The area holds 1 and 2, and so the first two roads, of which one reaches 4.
STREETS = extract(
    *(node(number, number - 6, -1) for number in range(1, 6)),
    way(10, [1, 2], highway="residential"),
    way(11, [2, 3, 4], highway="residential"),
    way(12, [4, 5], highway="residential"),
    relation(
        20,
        [("from", "way", 11), ("via", "node", 2), ("to", "way", 10)],
        type="restriction",
        restriction="no_straight_on",
    ),
)
AREA = (-0.0055, -0.002, -0.0035, 0.0)


@pytest.fixture
def streets(tmp_path):
    (path := tmp_path / "streets.osm").write_text(STREETS)
    return path


def rewritten(path, target, form):
    with osmium.SimpleWriter(osmium.io.File(str(target), form)) as writer:
        for each in osmium.FileProcessor(path).with_locations():
            if not (each.is_node() and "locations_on_ways" in form):
                writer.add(each)
    return target


def objects_in(path):
    found = {}
    for each in osmium.FileProcessor(osmium.io.File(str(path), "pbf")):
        if each.is_node():
            parts = (each.lon, each.lat)
        else:
            parts = (
                [("n", n.ref) for n in each.nodes]
                if each.is_way()
                else [(m.type, m.ref) for m in each.members]
            )
        found[each.type_str(), each.id] = (parts, dict(each.tags), each.version)
    return found


@given(st.lists(st.lists(st.integers(-(2**61), 2**61), max_size=4), max_size=4))
def test_packed_numbers_come_back(lists):
    numbers, owner = pbf.lists_from_deltas([pbf.as_deltas(np.array(each, np.int64)) for each in lists])
    assert [numbers[owner == index].tolist() for index in range(len(lists))] == lists


def test_a_cut_holds_what_a_plain_search_of_a_real_extract_finds(tmp_path):
    path, area = data_file("gis/poa/poa_osm.pbf"), (-51.23, -30.05, -51.20, -30.03)
    whole = objects_in(path)
    inside = {
        key
        for key, (at, *_) in whole.items()
        if key[0] == "n" and area[0] <= at[0] <= area[2] and area[1] <= at[1] <= area[3]
    }
    ways = {key for key, (nodes, *_) in whole.items() if key[0] == "w" and not inside.isdisjoint(nodes)}
    kept = inside | ways | {each for key in ways for each in whole[key][0] if each in whole}
    kept |= {key for key, (members, *_) in whole.items() if key[0] == "r" and not kept.isdisjoint(members)}
    assert 1000 < len(kept) < len(whole) / 2
    assert objects_in(cut_out(path, "pbf", area, tmp_path)) == {key: whole[key] for key in kept}


@pytest.mark.parametrize("form", ["pbf", "pbf,pbf_dense_nodes=false", "pbf,pbf_compression=none"])
def test_every_encoding_gives_the_same_part(streets, tmp_path, form):
    found = objects_in(cut_out(rewritten(streets, tmp_path / "s.pbf", form), "pbf", AREA, tmp_path))
    assert [number for _, number in found] == [1, 2, 3, 4, 10, 11, 20]


@pytest.mark.parametrize("form", [None, "pbf,locations_on_ways=true"])
def test_ways_stay_whole_and_keep_their_bans(streets, tmp_path, form):
    network = bspgui.read(rewritten(streets, tmp_path / "s.pbf", form) if form else streets, area=AREA)
    assert sorted(network.ids) == [1, 2, 4]
    assert bspgui.solve(network, 1, 4).costs[0, 0] == pytest.approx(3 * 111.195, abs=0.01)
    assert len(bspgui.solve(network, 4, 1).costs) == 0
    assert any("in the area -0.0055" in notice for notice in network.notices)


def test_nodes_keep_their_own_tags_and_may_come_last_with_ids_below_zero(tmp_path):
    nodes = node(-1, 9, 9, a="", b="far"), node(-2, 0, 0, c=""), node(-3, 1, 0), node(-4, 1, 1, d="near")
    (path := tmp_path / "edited.osm").write_text(extract(way(-7, [-2, -3], highway="path"), *nodes))
    found = objects_in(cut_out(path, "osm", (0, 0, 0.002, 0.002), tmp_path))
    tags = {number: tags for (_, number), (_, tags, _) in found.items()}
    assert tags == {-7: {"highway": "path"}, -2: {"c": ""}, -3: {}, -4: {"d": "near"}}


def test_a_file_cut_short_and_an_empty_area_are_refused(streets, tmp_path):
    path = rewritten(streets, tmp_path / "s.pbf", "pbf")
    with pytest.raises(bspgui.InputError, match="no way of this file lies in the area"):
        bspgui.read(path, area=(1, 1, 2, 2))
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(bspgui.InputError, match="damaged or cut short"):
        bspgui.read(path, area=AREA)


@pytest.mark.parametrize(
    "area",
    [(1, 2, 3), 5, "1,5 2,5 3,5 4,5", (3, 0, 1, 1), (0, 1, 1, 1), (0, 0, 1, 91), (0, 0, float("nan"), 1)],
)
def test_what_is_no_area_is_refused(area):
    with pytest.raises(bspgui.InputError, match="an area"):
        ReadOptions(area=area)


def test_another_format_says_that_it_is_read_whole(tmp_path):
    (path := tmp_path / "arcs.csv").write_text("from,to,a,b\n1,2,3,4\n")
    assert any("not heeded (--area)" in notice for notice in bspgui.read(path, area=AREA).notices)


def test_the_area_is_stored_and_copied(streets, capsys):
    network = bspgui.read(streets, area=np.array(AREA))
    request = FileRequest.of(network)
    assert FileRequest.from_json(request.as_json()).options.area == AREA
    assert "area" not in replace(request, options=ReadOptions()).as_json()["options"]
    question = Question(network.variant, Trip.between(network, network.node(1), network.node(4)))
    preference = Preference((0.5, 0.5), Rule.NONE, 0, None, None)
    saved = streets.with_suffix(".bspgui")
    save_workspace(saved, Workspace(describe(network, {}), question, (), False, preference, None))
    assert load_workspace(saved).network.origin.options.area == AREA
    assert f"area={AREA}" in as_python(network, question)
    copied = words_of(as_command(network, question))[1:]
    typed = ["solve", streets, "--area", "-.0055,-0.002,-0.0035,0", "--source", 1, "--target", 4]
    for words in (copied, typed):
        status, _, messages = run(capsys, *words)
        assert status == 0 and "3 nodes" in messages

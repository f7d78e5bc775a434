import csv
import html
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import bspgui
from bspgui.core.base.errors import InputError
from bspgui.core.exports.directions import directions_table, save_directions_text
from bspgui.core.exports.heights import Profile
from bspgui.core.exports.report.trip import chosen_routes, save_report
from tests.support import data_file, doubling_chain, network_of

GPX, KML = "{http://www.topografix.com/GPX/1/1}", "{http://www.opengis.net/kml/2.2}"
ODD = '<script>"A" & B'
ARCS = [
    ("from", "to", "km", "<i>toll", "name"),
    (ODD, "m", 1, 5, "<b>Mill\x01 Lane"),
    ("m", "t", 1, 4, "Quay"),
    (ODD, "n", 1.5, 2, "=1+1"),
    ("n", "t", 1, 0, "Low Road"),
    (ODD, "t", 7, 0, "Ring"),
]
NODES = [
    ("id", "lon", "lat"),
    (ODD, 179.98, 0.00001),
    ("m", 179.99, 0.01),
    ("n", 179.99, -0.01),
    ("t", 180, 0),
]


@pytest.fixture
def files(tmp_path):
    for name, rows in (
        ("arcs.csv", ARCS),
        ("nodes.csv", NODES),
        ("pairs.csv", [(ODD, "t"), ("t", "m"), ("m", "t")]),
    ):
        with (tmp_path / name).open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)
    return tmp_path / "arcs.csv", tmp_path / "nodes.csv"


@pytest.fixture
def result(files):
    return bspgui.solve(bspgui.read(*files, costs=("km", "<i>toll")), ODD, "t")


def children(element):
    return [each.tag.partition("}")[2] for each in element]


def page_of(path):
    """Its body, which is well-formed XML."""
    text = path.read_text("utf-8")
    return ElementTree.fromstring(text[text.index("<body>") : text.index("</html>")])


def sections_of(path):
    return {each.find("h2").text: " ".join(each.itertext()) for each in page_of(path).iter("section")}


def test_gpx_has_a_track_a_route_in_the_schemas_order(result, tmp_path):
    result.save(tmp_path / "routes.gpx")
    root = ElementTree.parse(tmp_path / "routes.gpx").getroot()
    assert (root.tag, root.attrib) == (f"{GPX}gpx", {"version": "1.1", "creator": "bspgui"})
    assert children(root) == ["metadata", "trk", "trk", "trk"]
    assert children(root[1]) == ["name", "desc", "number", "trkseg"]
    assert root[2].findtext(f"{GPX}desc") == "km 2.5 km, <i>toll 2."
    assert [(each.get("lon"), each.get("lat")) for each in root[1].iter(f"{GPX}trkpt")] == [
        *(("179.9800000", "0.0000100"), ("179.9900000", "0.0100000"), ("-180.0000000", "0.0000000"))
    ]


def test_kml_has_a_placemark_a_route_with_its_columns(result, tmp_path):
    result.save(tmp_path / "routes.kml")
    document = ElementTree.parse(tmp_path / "routes.kml").getroot().find(f"{KML}Document")
    first, _, last = document.findall(f"{KML}Placemark")
    assert children(first) == ["name", "description", "styleUrl", "ExtendedData", "LineString"]
    assert first.findtext(f"{KML}styleUrl")[1:] in {each.get("id") for each in document.iter(f"{KML}Style")}
    assert "&lt;i&gt;toll 9" in first.findtext(f"{KML}description")  # which viewers read as HTML
    values = {each.get("name"): each[0].text for each in last.iter(f"{KML}Data")}
    assert (values["source"], values["km"], values["<i>toll"]) == (ODD, "7", "0")
    assert last.findtext(f".//{KML}coordinates") == "179.9800000,0.0000100 -180.0000000,0.0000000"


@pytest.mark.parametrize("ending", ["gpx", "kml"])
def test_tracks_need_a_place_on_the_earth(tmp_path, ending):
    result = bspgui.solve(network_of([(0, 1, 1, 2)]), 0, 1)
    with pytest.raises(InputError, match=f"{ending.upper()} needs longitude and latitude"):
        result.save(tmp_path / f"routes.{ending}")


def test_directions_are_text_or_a_table(result, tmp_path):
    header, *rows = directions_table(result, [0, 2])
    assert header[:3] == ["route", "step", "instruction"]
    assert [row[:2] for row in rows] == [[1, 1], [1, 2], [3, 1]]
    save_directions_text(tmp_path / "way.txt", result, [1])
    text = (tmp_path / "way.txt").read_text("utf-8")
    assert re.search(
        r"Route 2: km 2.50* km, <i>toll 2\n +1\. Head south-east on =1\+1 .*\n +2\. Turn left onto Low", text
    )


def test_directions_are_saved_by_a_double_ending(result, tmp_path):
    for name in ("a.b.Directions.txt", "a.directions.csv", "directions.txt", "front.csv"):
        result.save(tmp_path / name)
    save_directions_text(tmp_path / "window.txt", result, range(len(result)))
    assert (tmp_path / "a.b.Directions.txt").read_bytes() == (tmp_path / "window.txt").read_bytes()
    table = (tmp_path / "a.directions.csv").read_text("utf-8-sig").splitlines()
    assert table[0].startswith("route,step,instruction")
    assert len(table) == len(list(directions_table(result, range(len(result)))))
    assert (tmp_path / "directions.txt").read_bytes() == (tmp_path / "front.csv").read_bytes()


def test_a_report_stands_alone_and_keeps_text_as_text(result, tmp_path):
    closed = bspgui.solve(result.network.without([4]), ODD, "t", budgets={"km": 6})
    closed.save(path := tmp_path / "report.html")
    sections, text = sections_of(path), path.read_text("utf-8")
    assert list(sections) == ["Question", "Map", "Front", "Chosen routes", "Assumptions", "Credits"]
    assert all(words in sections["Question"] for words in ("km at most 6", "1 arc closed on Ring"))
    assert all(words in sections["Chosen routes"] for words in ("least km", "least <i>toll", "<b>Mill"))
    assert "arcs.csv" in sections["Credits"]
    assert not re.search(r"<(script|i|b|img|link)\b|href=|src=|url\(", text)
    assert str(tmp_path) not in html.unescape(text)


def test_a_report_of_a_real_town_has_its_heights_and_credit(tmp_path):
    files = data_file("gis/poa/poa_osm.pbf"), data_file("gis/poa/poa_elevation.tif")
    network = bspgui.read(files[0], profile="bicycle", elevation=files[1])
    places = (-51.227, -30.028), (-51.2, -30.04)
    ends = (bspgui.Point(*each) for each in places)
    result = bspgui.solve(network, *ends)
    result.save(path := tmp_path / "report.html")
    sections = sections_of(path)
    assert re.search(r"route 1: \d+ m up, \d+ m down", sections["Height profile"])
    assert all("OpenStreetMap" in sections[title] for title in ("Map", "Credits"))
    assert result.cuts(0)
    profile = Profile.of(network.table.height_profiles, result.arcs(0), result.cuts(0))
    assert profile.length == pytest.approx(result.costs[0, 0], abs=0.5)
    assert "bicycle" in sections["Question"]
    assert path.stat().st_size < 2**20


@pytest.mark.parametrize(
    ("ends", "words"), [((1, 0), "There is no route"), ((0, 0), "1 efficient route"), ((0, 1), "2 efficient")]
)
def test_any_answer_has_a_report(tmp_path, ends, words):
    network = network_of([(0, 1, 1, 2, 3), (0, 1, 2, 1, 3)], cost_count=3)
    save_report(path := tmp_path / "report.html", bspgui.solve(network, *ends))
    assert page_of(path).find("p").text.startswith(words)
    assert "diagram" in sections_of(path)["Map"]
    assert not re.search(r"\b(nan|inf)\b", path.read_text("utf-8"))


def test_chosen_routes_are_the_users_and_the_best_within_the_budgets(tmp_path):
    result = bspgui.solve(doubling_chain(10), 0, 10)
    chosen = chosen_routes(result, [700], np.arange(100))
    assert [(each.route, each.reason) for each in chosen] == [
        *((0, "least first within the budgets"), (99, "least second within the budgets"), (700, "picked"))
    ]
    save_report(path := tmp_path / "report.html", result)
    assert "The costs of 500 of 1,024 routes" in sections_of(path)["Front"]


def test_the_command_line_writes_them_all_without_qt(files, result, tmp_path):
    program = """import sys
from bspgui.cli import main
common = [*sys.argv[2:], "--cost", "km", "--cost", "<i>toll", "--output"]
trip, batch = ["solve", "--source", sys.argv[1], "--target", "t"], ["batch", "--queries", "pairs.csv"]
runs = [(trip, "a.html"), (batch, "b.gpx"), (batch, "b.kml"), (batch, "b.html")]
for words, file in [*runs, ([*trip, "--target", "m"], "c.html")]:
    print(int(main([*words, *common, file])))
assert "PySide6" not in sys.modules"""
    run = subprocess.run(
        [sys.executable, "-c", program, ODD, *map(str, files)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert run.stdout.split() == ["0", "0", "0", "2", "2"]
    assert run.stderr.count("a report is of one trip") == 2
    assert [path.name for path in tmp_path.glob("*.html")] == ["a.html"]
    result.save(tmp_path / "same.html")
    assert sections_of(tmp_path / "a.html") == sections_of(tmp_path / "same.html")
    for name, kind in (("b.gpx", f"{GPX}trk"), ("b.kml", f"{KML}Placemark")):
        assert len(list(ElementTree.parse(tmp_path / name).iter(kind))) == 4

import csv
import errno
import json
import os
import threading
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QProgressDialog, QPushButton

from bspgui.api.result import public
from bspgui.core.exports import routes as route_export
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.tables.arc_list import ArcList
from bspgui.ui.panels.tables.panel import TablesPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.pickers import save_as
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.widgets.theme import DARK, LIGHT, theme
from tests.ui import driving
from tests.ui.driving import click, click_menu, click_row, press, settle

ARCS = """from,to,km,minutes,name
=1+1,Zürich,1.5,9,@Quai
Zürich,2.5,0.25,1,"Ring; Nord"
=1+1,2.5,4,2,Tunnel
"""
NODES = "id,lon,lat\n=1+1,8.5,47.3\nZürich,8.54,47.37\n2.5,8.6,47.31\n"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def awkward(window, tmp_path):
    """Two routes on the earth, with ids and names that a spreadsheet could misread."""
    for name, text in (("odd.csv", ARCS), ("odd_nodes.csv", NODES)):
        (tmp_path / name).write_text(text, "utf-8")
    driving.open_files(window, [tmp_path / "odd.csv", tmp_path / "odd_nodes.csv"], "=1+1", "2.5")
    settle(window)
    return window


@pytest.fixture
def german():
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


def export(window, path, *entries, kind=None):
    click_menu(window, "File", *entries)
    if kind:
        dialog = next(each for each in window.findChildren(QFileDialog) if each.isVisible())
        driving.pick(dialog.findChild(QComboBox, "fileTypeCombo"), kind)
    driving.answer_file_dialog(window, path)
    settle(window)


def copied(window):
    QApplication.clipboard().clear()
    press("Ctrl+C")
    settle(window)
    return [line.split("\t") for line in QApplication.clipboard().text().splitlines()]


def test_routes_arc_by_arc(awkward, tmp_path):
    export(awkward, tmp_path / "arcs", "Export routes", "All shown routes, arc")
    assert (tmp_path / "arcs.csv").read_text("utf-8").splitlines() == [
        "\ufeffsource,target,route,step,arc,from,to,street,km,minutes,total_km,total_minutes",
        "'=1+1,2.5,1,1,0,'=1+1,Zürich,'@Quai,1.5,9,1.5,9",
        "'=1+1,2.5,1,2,1,Zürich,2.5,Ring; Nord,0.25,1,1.75,10",
        "'=1+1,2.5,2,1,2,'=1+1,2.5,Tunnel,4,2,4,2",
    ]
    assert awkward.statusBar().currentMessage().strip() == "Saved 2 routes to arcs.csv"


def test_where_numbers_have_a_comma_excel_gets_semicolons(awkward, tmp_path, german):
    export(awkward, tmp_path / "local.csv", "Export routes", "Selected routes, arc")
    last = (tmp_path / "local.csv").read_text("utf-8").splitlines()[-1]
    assert last == '\'=1+1;2.5;1;2;1;Zürich;2.5;"Ring; Nord";0,25;1;1,75;10'
    assert copied(awkward)[1][1:5] == ["2.5", "1", "1,75", "10"]

    export(awkward, tmp_path / "plain.csv", "Export front", kind="CSV table (*.csv)")
    assert (tmp_path / "plain.csv").read_text("utf-8").splitlines()[1].startswith("'=1+1,2.5,1,1.75,10,")


def test_a_budget_limits_the_routes_but_not_the_front(town, tmp_path):
    driving.type_into(town.part(ChoiceBar).budgets[1], 7)
    for entries, routes in (
        (("Export routes", "All shown routes, arc"), "2233"),
        (("Export routes", "All shown routes, a row"), "23"),
        (("Export front",), "123"),
    ):
        export(town, tmp_path / f"{routes}.csv", *entries)
        with (tmp_path / f"{routes}.csv").open() as stream:
            assert "".join(row["route"] for row in csv.DictReader(stream)) == routes
    assert "3 routes to 123.csv, including 1 faded" in town.statusBar().currentMessage()


def test_copying_rows(town):
    table = town.part(RouteTable)
    click_row(table, 0)
    click_row(table, 2, Qt.KeyboardModifier.ControlModifier)
    assert town.state.answer.selected == 2
    assert copied(town) == [
        ["source", "target", "route", "length", "time", "supported", "complete"],
        ["1", "5", "1", "2", "10", "true", "true"],
        ["1", "5", "3", "8", "2", "true", "true"],
    ]
    click_row(table, 0)
    press("Shift+Down")
    assert ([row[2] for row in copied(town)[1:]], town.state.answer.selected) == (["1", "2"], 1)
    press("Ctrl+A")
    assert len(copied(town)) == 4


def test_copying_arcs_keeps_formulas_as_text(awkward):
    tabs = awkward.part(TablesPanel).tabs
    click(tabs, tabs.tabRect(2).center())
    assert len(copied(awkward)) == 3
    click_row(awkward.part(ArcList), 0)
    assert [row[5:8] for row in copied(awkward)] == [["from", "to", "street"], ["'=1+1", "Zürich", "'@Quai"]]


def test_geojson(awkward, tmp_path):
    export(awkward, tmp_path / "routes", "Export routes", "All shown routes as a GIS layer")
    collection = json.loads((tmp_path / "routes.geojson").read_text("utf-8"))
    first, second = collection["features"]
    assert collection["type"] == "FeatureCollection"
    assert first["geometry"] == {
        "type": "LineString",
        "coordinates": [[8.5, 47.3], [8.54, 47.37], [8.6, 47.31]],
    }
    assert (first["properties"]["source"], first["properties"]["km"], second["properties"]["route"]) == (
        "=1+1",
        1.75,
        2,
    )


def test_no_geojson_without_longitude_and_latitude(town, tmp_path):
    actions = [each for each in town.menus["Export routes"].actions() if each.text()]
    actions[-2].trigger()
    assert town.part(QFileDialog).nameFilters() == ["GeoPackage (*.gpkg)"]
    town.part(QFileDialog).reject()
    driving.open_files(town, driving.write_endless_chain(tmp_path), 0, 2)  # without coordinates
    settle(town)
    assert [each.isEnabled() for each in actions] == [True, True, True, False, False, True]


@pytest.mark.parametrize(
    ("entry", "kind", "words"), [("Plot", FrontPlot, "length"), ("Map", RouteMap, "least time")]
)
def test_pictures_are_fit_for_a_paper_even_in_the_dark_theme(town, tmp_path, entry, kind, words):
    theme().use(DARK)
    try:
        export(town, tmp_path / "picture", "Export picture", entry)
        export(town, tmp_path / "picture", "Export picture", entry, kind="SVG drawing (*.svg)")
        export(town, tmp_path / "picture", "Export picture", entry, kind="PDF document (*.pdf)")
        assert driving.picture_of(town.part(kind)).pixelColor(3, 3).lightness() < 40
    finally:
        theme().use(LIGHT)

    image = QImage(tmp_path / "picture.png").convertToFormat(QImage.Format.Format_RGB32)
    assert round(image.dotsPerMeterX() * 0.0254) == 300
    assert image.pixelColor(1, 1) == QColor("white")
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    _, columns = np.isin(pixels, [LIGHT.ramp[0].rgb(), LIGHT.ramp[-1].rgb()]).nonzero()
    assert np.ptp(columns) > 0.7 * image.width()  # the routes fill the frame
    assert (tmp_path / "picture.pdf").read_bytes().startswith(b"%PDF")

    drawing = ElementTree.parse(tmp_path / "picture.svg")
    texts = " ".join(each.text for each in drawing.iter(f"{SVG}text"))
    figures = town.state.answer.front.describe(town.state.answer.selected)
    assert all(each in texts for each in (words, "From 1 to 5", "3 efficient routes", figures))
    assert "budget" not in texts and "Drag" not in texts
    assert not list(drawing.iter(f"{SVG}image"))
    assert LIGHT.ramp[-1].name() in (tmp_path / "picture.svg").read_text("utf-8")


def test_the_report_is_that_of_python_with_the_pinned_routes(town, tmp_path):
    export(town, tmp_path / "window", "Export report")
    public(town.state.answer.result).save(tmp_path / "python.html")
    assert (tmp_path / "window.html").read_bytes() == (tmp_path / "python.html").read_bytes()
    driving.open_files(town, driving.write_endless_chain(tmp_path), 0, 4)
    settle(town)
    town.part(RoutesTab).choice.toggle_pin(6)
    export(town, tmp_path / "pinned", "Export report")
    assert "Directions for route 7" in (tmp_path / "pinned.html").read_text("utf-8")


def test_directions_are_saved_as_the_name_says(town, tmp_path):
    town.state.answer.select(1)
    export(town, tmp_path / "way", "Export routes", "Directions")
    export(town, tmp_path / "way.csv", "Export routes", "Directions")
    assert "\nRoute 2: length" in (tmp_path / "way.txt").read_text("utf-8")
    assert (tmp_path / "way.csv").read_text("utf-8").splitlines()[1].startswith("2,1,")


def fill_the_disk(monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fail)
    return os.strerror(errno.ENOSPC)


def take_permission(monkeypatch):
    """Not by the file's mode, which the superuser passes."""
    monkeypatch.setattr(os, "access", lambda _path, mode: mode != os.W_OK)
    return "the file is read-only"


@pytest.mark.parametrize(
    ("name", "entries", "spoil"),
    [
        ("a.csv", ["Export front"], fill_the_disk),
        ("a.csv", ["Export routes", "Selected routes, arc"], take_permission),
        ("a.geojson", ["Export routes", "Selected routes as"], fill_the_disk),
        ("a.png", ["Export picture", "Map"], fill_the_disk),
        ("a.svg", ["Export picture", "Plot"], take_permission),
    ],
)
def test_a_failed_write_says_so_and_leaves_the_earlier_file(
    awkward, tmp_path, monkeypatch, name, entries, spoil
):
    (path := tmp_path / "out" / name).parent.mkdir()
    path.write_text("earlier")
    cause = spoil(monkeypatch)
    click_menu(awkward, "File", *entries)
    awkward.findChild(QFileDialog).setOption(QFileDialog.Option.DontConfirmOverwrite)
    driving.answer_file_dialog(awkward, path)
    settle(awkward)
    assert awkward.part(Banner).message.text() == f"{path}: could not be written: {cause}"
    assert (path.read_text(), list(path.parent.iterdir())) == ("earlier", [path])


def test_a_long_export_can_be_cancelled(town, tmp_path, monkeypatch):
    may_go_on = threading.Event()
    monkeypatch.setattr(save_as, "_QUIET_MILLISECONDS", 10)
    monkeypatch.setattr(route_export, "arc_rows", lambda *_: [[may_go_on.wait(60)]])
    (folder := tmp_path / "out").mkdir()
    click_menu(town, "File", "Export routes", "All shown routes, arc")
    driving.answer_file_dialog(town, folder / "arcs.csv")
    driving.wait_until(lambda: town.findChild(QProgressDialog))
    click(town.findChild(QProgressDialog).findChild(QPushButton))
    may_go_on.set()
    settle(town)
    assert "Cancelled" in town.statusBar().currentMessage()
    assert not list(folder.iterdir())
    driving.wait_until(lambda: not town.findChild(QProgressDialog))

import pytest
from PySide6.QtCore import QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QSlider, QWidget

from bspgui.core.arcs.options import ReadOptions
from bspgui.core.solvers.algorithms import ALGORITHMS
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.panels.sidebar.column import Sidebar
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.pickers.method import MethodPanel
from bspgui.ui.widgets.spin_boxes import time_limit_box
from tests.ui import driving
from tests.ui.driving import click, pick, settle, type_into
from tests.ui.tabs import open_tab

EXTRACT = """<osm version="0.6">
<node id="1" lat="50" lon="8"/><node id="2" lat="50" lon="8.01"/><node id="3" lat="50.004" lon="8.005"/>
<way id="7"><nd ref="1"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="8"><nd ref="1"/><nd ref="2"/><tag k="highway" v="cycleway"/></way>
</osm>"""


@pytest.fixture
def cycling(window, tmp_path):
    (tmp_path / "town.osm").write_text(EXTRACT)
    costs = "distance", "distance_in_traffic"
    window.state.read(FileRequest([tmp_path / "town.osm"], ReadOptions(profile="bicycle"), costs))
    settle(window)
    driving.type_ends(window, 1, 2)
    settle(window)
    return window


def is_whole_on_screen(widget):
    return widget.visibleRegion().boundingRect() == widget.rect()


def turn_wheel(widget):
    at, keys = QPointF(widget.rect().center()), Qt.KeyboardModifier.NoModifier
    turn = QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(widget, QWheelEvent(at, widget.mapToGlobal(at), *turn))


def test_the_method_and_solve_are_in_sight_with_every_algorithm(cycling):
    method, run = cycling.part(MethodPanel), cycling.part(RunPanel)
    for algorithm in ALGORITHMS.values():
        pick(method.boxes["algorithm"], algorithm.title)
        settle(cycling)
        needed = method.boxes["algorithm"], method.boxes["queue"], run.solve_button, run.stop_button
        assert all(map(is_whole_on_screen, needed)), algorithm.title
        assert method.boxes["queue"].isEnabled() == ("queue" in algorithm.options)
        assert method.notes["queue"].text() and not method.boxes["bound"].isVisible()
    assert "oldest first" in method.notes["queue"].text()
    for fold in (method.options, run.limits):
        click(fold.button)
    cycling.resize(1280, 560)
    settle(cycling)
    assert method.boxes["bound"].isVisible() and is_whole_on_screen(run.stop_button)


def test_costs_are_named_and_explained_and_nothing_moves(cycling):
    def places():
        shown = [each for each in cycling.part(Sidebar).findChildren(QWidget) if each.isVisible()]
        return {each: (each.mapTo(cycling, QPoint()), each.size()) for each in shown}

    before, row = places(), cycling.part(NetworkPanel).rows[1]
    pick(row.box, "high stress")
    settle(cycling)
    assert cycling.state.network.cost_names == ("distance", "high_stress")
    assert row.meaning.text() == "Distance at traffic stress 3 or 4" and places() == before
    assert [name for name in map(row.box.itemData, range(row.box.count())) if name][-1] == "osm_id"


def test_an_added_cost_is_no_id(window, tmp_path):
    (tmp_path / "x.csv").write_text("from,to,link_id,length,time,noise\n1,2,77,1,2,3\n")
    driving.open_files(window, [tmp_path / "x.csv"])
    assert not window.part(NetworkPanel).mode.isVisible()
    click(window.part(NetworkPanel).add_button)
    settle(window)
    assert window.state.network.cost_names == ("length", "time", "noise")


def test_another_mode_of_travel_keeps_the_trip(cycling):
    mode, by_bicycle = cycling.part(NetworkPanel).mode, cycling.state.answer.result.costs[0, 0]
    assert mode.currentText() == "By bicycle"
    pick(mode, "By car")
    settle(cycling)
    assert mode.currentText() == "By car" and cycling.state.network.cost_names == ("distance", "time")
    assert cycling.state.answer.result.costs[0, 0] > by_bicycle


def test_the_wheel_changes_only_the_control_with_the_focus(town):
    def values():
        return [each.property("value") or each.property("currentIndex") for each in controls]

    controls = [each for kind in (QComboBox, QAbstractSpinBox, QSlider) for each in town.findChildren(kind)]
    before = values()
    for control in controls:
        turn_wheel(control)
    assert values() == before
    box = town.part(MethodPanel).boxes["algorithm"]
    box.setFocus()
    turn_wheel(box)
    assert town.state.settings.method.algorithm == "boa"


@pytest.mark.parametrize("typed", ["2.5", "2,5"])
def test_a_time_limit_has_decimals_in_any_locale(window, typed):
    run = window.part(RunPanel)
    type_into(run.time_limit, typed)
    assert window.state.settings.limits.seconds == 2.5 and run.limits.button.text() == "≤ 2.5 s"
    window.setLocale(QLocale("de_DE"))
    box = time_limit_box("", 0)
    box.setParent(window)
    type_into(box, typed)
    assert box.value() == 2.5


def test_the_tabs_stay_in_place_when_compare_hides_the_side_bar(town):
    bar = town.tabs.tabBar()
    before = bar.mapTo(town, bar.rect().topLeft())
    for title in ("Compare", "Routes"):
        open_tab(town.tabs, title)
        settle(town)
        assert bar.mapTo(town, bar.rect().topLeft()) == before

"""Who gains from a bridge? The Town tab, with the mouse and the keyboard."""

import asyncio
import csv
import json
import shutil

import numpy as np
import pyogrio
import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

import bspgui
from bspgui.cli import main
from bspgui.core.arcs.options import ReadOptions
from bspgui.core.base.errors import InputError
from bspgui.core.studies.workspaces.record import load_workspace
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.actions.file.workspace import Workspaces
from bspgui.ui.model.changes import closures, schemes
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.changes.card import ChangeCard
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.town.layers import cut_segments
from bspgui.ui.town.scheme_card import ValuesDialog
from bspgui.ui.town.view import TownView
from bspgui.ui.widgets.theme import theme
from tests.cli_support import local_cluster
from tests.support import SAMPLES, data_file
from tests.ui import driving
from tests.ui.driving import LEFT, answer_file_dialog, cells, click, click_menu, type_into, wait_until
from tests.ui.tabs import open_tab

# A road round a river: a - b - c - d, of which only b - c is stressful. The people of a work at d.
ROADS = [("a", "b", 100, 0), ("b", "c", 100, 50), ("c", "d", 100, 0)]
NODES = {"a": (10, 50), "b": (10, 50.01), "c": (10.02, 50.01), "d": (10.02, 50)}
GRID = "id,lon,lat,population,jobs\nwest,10,50,30,0\nnorth,10,50.01,10,2\neast,10.02,50,0,8\nlost,,,0,0\n"


def settle(window):
    for _ in range(3):
        driving.settle(window)


@pytest.fixture
def view(window, tmp_path):
    arcs = "".join(f"{a},{b},{x},{y}\n{b},{a},{x},{y}\n" for a, b, x, y in ROADS)
    (tmp_path / "river.csv").write_text(f"from,to,effort,stress\n{arcs}")
    nodes = "".join(f"{name},{x},{y}\n" for name, (x, y) in NODES.items())
    (tmp_path / "river_nodes.csv").write_text(f"id,lon,lat\n{nodes}")
    (tmp_path / "grid.csv").write_text(GRID)
    driving.open_files(window, [tmp_path / "river.csv", tmp_path / "river_nodes.csv"])
    assert window.findChild(TownView) is None
    open_tab(window.tabs, "Town")
    view = window.part(TownView)
    click(view.setup.files["origins"].button)
    answer_file_dialog(window, tmp_path / "grid.csv")
    settle(window)
    yield view
    window.state.asks_before = lambda _leave: False


def at(view, one, other=None, share=0.5):
    point = np.array(NODES[one]) * (1 - share) + np.array(NODES[other or one]) * share
    return view.map.viewport.to_position(view.map.map_geometry.from_file(point)).toPoint()


def set_budget(view, cost, text):
    type_into(view.setup.budgets[cost].text, text)
    settle(view.window())


def colour_at(view, position):
    return driving.picture_of(view.map).pixelColor(position).name()


def export(view, path):
    click(view.export_button)
    answer_file_dialog(view.window(), path)
    settle(view.window())
    return path


def test_a_drawn_bridge_shows_who_gains_and_is_undone_saved_and_exported(window, view, tmp_path):
    set_budget(view, "effort", 300)
    set_budget(view, "stress", 0)
    assert view.results.lead.text() == "On average, a person reaches 2 of 10 jobs."
    assert "1 of 4" in view.results.notices.text()
    assert view.results.plot.curves[0].reached.tolist() == [2, 10]

    click(view.scheme.draw_button)
    click(view.map, at(view, "a"))
    QTest.mouseDClick(view.map, LEFT, pos=at(view, "c", "d") + QPoint(3, 0))
    wait_until(lambda: window.findChild(ValuesDialog))
    dialog = window.part(ValuesDialog)
    assert list(dialog.fields) == ["effort", "stress"]
    QTest.keyClicks(dialog.fields["effort"], "200")
    click(dialog.add_button)
    assert dialog.isVisible() and dialog.refusal.text()
    QTest.keyClicks(dialog.fields["stress"], "0")
    click(dialog.add_button)
    window.activateWindow()
    QTest.keyClicks(view.scheme.name, "Low <bridge>")
    settle(window)
    # West is now 250 from the jobs in the east, and north is 350.
    gains = "People who gain: 30. Who lose: 0. Mean change in jobs: +6."
    assert view.results.lead.text() == gains
    assert cells(view.results.table)[0] == ["west", "10", "+8"]
    assert colour_at(view, at(view, "a") + QPoint(-6, 0)) == theme().colours.pinned[0]

    rows = list(csv.DictReader(export(view, tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["gain"] for row in rows] == ["8", "0", "0", ""]
    assert set(pyogrio.list_layers(export(view, tmp_path / "out.gpkg"))[:, 0]) == {"origins", "curve"}
    report = export(view, tmp_path / "out.html").read_text("utf-8")
    assert "Access: Low &lt;bridge&gt;" in report and gains in report and report.count("<svg") == 3
    assert "the scheme" in report
    click_menu(window, "File", "Export report")
    answer_file_dialog(window, tmp_path / "menu")
    settle(window)
    assert gains in (tmp_path / "menu.html").read_text("utf-8")

    window.part(Workspaces).save_to(saved := tmp_path / "study.bspgui")
    settle(window)
    click_menu(window, "Edit", "Undo")
    settle(window)
    assert view.results.lead.text() == "On average, a person reaches 2 of 10 jobs."
    window.state.asks_before = lambda _leave: False
    window.state.open_files([saved])
    settle(window)
    assert (view.scheme.name.text(), view.results.lead.text()) == ("Low <bridge>", gains)
    assert not window.part(Workspaces).is_changed

    stored = json.loads(saved.read_bytes())
    assert stored["town"]["origins"] == "grid.csv"
    stored["town"]["budgets"]["stress"] = "NaN"
    saved.write_text(json.dumps(stored))
    with pytest.raises(InputError, match="damaged in its part 'town'"):
        load_workspace(saved)


def test_version_3_opens_whole_and_is_saved_as_it_was(window, tmp_path):
    folder = shutil.copytree(SAMPLES / "workspaces-3", tmp_path / "elsewhere")
    driving.open_files(window, [folder / "river.bspgui"])
    # From the middle of a - b, by the calmed road or by the drawn bridge.
    assert window.state.answer.result.costs.tolist() == [[250, 10], [399.852, 0]]
    open_tab(window.tabs, "Town")
    settle(window)
    view = window.part(TownView)
    assert view.scheme.name.text() == "Bridge"
    assert [row[0] for row in cells(view.scheme.table)] == ["Bridge", "Shut"]
    assert view.results.lead.text() == "People who gain: 40. Who lose: 0. Mean change in jobs: +8."
    window.part(Workspaces).save_to(folder / "again.bspgui")
    settle(window)
    again, stored = (json.loads((folder / f"{name}.bspgui").read_bytes()) for name in ("again", "river"))
    assert again.pop("map")["coloured_by"] == stored.pop("map")["coloured_by"] == "stress"
    assert again == stored


def test_one_click_upgrades_the_worst_street_and_a_closure_moves_trips(window, view):
    click(view.study_buttons["flows"])
    settle(window)
    table = view.results.table
    assert [row[1:] for row in cells(table)] == [["1,600", "Upgrade"]]  # 32 trips, with 50 each
    assert view.map.marks_layer.marks.values.tolist() == [30, 32, 32]
    click(table.viewport(), table.visualRect(table.model().index(0, 2)).center())
    settle(window)
    assert "stress 1,600" in view.results.lead.text()
    assert view.scheme.name.text().startswith("Upgrade")

    driving.right_click(view.map, at(view, "c", "d"), "Close this")
    settle(window)
    assert "Destinations whose road is closed, and that stand on the nearest" in view.results.notices.text()
    assert not len(view.map.marks_layer.marks.values)  # the jobs are now at c, in the base too
    click(view.scheme.delete_button)
    settle(window)
    assert view.results.lead.text().startswith("Trips with a route: 40.")


def test_named_schemes_are_compared_switched_undone_saved_and_reported(window, view, tmp_path, capsys):
    def act(widget, position=None):
        click(widget, position)
        settle(window)

    def row(number):
        return table.viewport(), table.visualRect(table.model().index(number, 0)).center()

    table = view.scheme.table
    set_budget(view, "stress", 0)
    driving.right_click(view.map, at(view, "b", "c"), "Upgrade this")
    settle(window)
    QTest.keyClicks(view.scheme.name, "Track")
    assert not table.isVisible()
    act(view.scheme.new_button)
    assert view.results.lead.text() == "On average, a person reaches 2 of 10 jobs."
    assert cells(table) == [["Track", "40", "0", "8"]]
    driving.right_click(view.map, at(view, "a", "b"), "Close this")
    settle(window)
    both = [["Scheme 1", "0", "0", "0"], ["Track", "40", "0", "8"]]
    assert cells(table) == both

    act(*row(1))
    assert view.scheme.name.text() == "Track" and not window.state.network.avoided.any()
    assert view.results.lead.text().startswith("People who gain: 40.") and cells(table) == both
    act(view.scheme.copy_button)
    assert [each[0] for each in cells(table)] == ["Scheme 1", "Track", "Track 2"]
    act(view.scheme.delete_button)
    assert cells(table) == both and not window.state.variant.has_scheme
    for name in "Track 2", "Track", "":
        click_menu(window, "Edit", "Undo")
        settle(window)
        assert view.scheme.name.text() == name
    assert cells(table) == both and window.state.network.avoided.any()

    report = export(view, tmp_path / "out.html").read_text("utf-8")
    assert "Schemes against the base" in report and "Track: stress = 0 on 2 arcs" in report
    written = pyogrio.raw.read(export(view, tmp_path / "out.gpkg"), layer="schemes")[3]
    assert [each.tolist() for each in written[:2]] == [["Track", "Scheme 1"], [40, 0]]
    act(*row(1))
    window.part(Workspaces).save_to(saved := tmp_path / "study.bspgui")
    settle(window)
    window.state.open_files([saved])
    settle(window)
    assert cells(table) == both and not window.part(Workspaces).is_changed
    asked = ["access", str(saved), "--origins", str(tmp_path / "grid.csv"), "--against-base", "--scheme"]
    assert main([*asked, "Scheme 1"]) == 0 and "Closed as asked: 2 arcs" in capsys.readouterr().err
    assert main([*asked, "Tram"]) == 2 and "choose from: Scheme 1, Track" in capsys.readouterr().err


def test_one_trip_is_compared_with_the_base(window, tmp_path, capsys):
    folder = shutil.copytree(SAMPLES / "workspaces-3", tmp_path / "elsewhere")
    driving.open_files(window, [folder / "river.bspgui"])
    settle(window)
    card, words = window.part(ChangeCard), "The best stress falls from 50 to 0"
    assert "a drawn link" in card.heading.text() and words in card.cost.text()
    assert main(["solve", str(folder / "river.bspgui")]) == 0 and words in capsys.readouterr().err


@pytest.fixture(scope="module")
def dasks_own_thread():
    """It lasts as long as the process, so it must not count as a test's leak."""
    asyncio.run(pytest.importorskip("distributed.utils").offload(int))


def test_a_study_runs_on_a_cluster(dasks_own_thread, window, view, tmp_path):
    with local_cluster(1) as cluster:
        type_into(view.setup.cluster, cluster.scheduler_address)
        set_budget(view, "stress", 0)
        assert view.results.lead.text() == "On average, a person reaches 2 of 10 jobs."
        assert cluster.scheduler.n_tasks
        window.part(Workspaces).save_to(saved := tmp_path / "study.bspgui")
        settle(window)
        assert cluster.scheduler_address not in saved.read_text()


def test_new_values_on_a_street_change_access(window, view):
    set_budget(view, "stress", 20)
    driving.right_click(view.map, at(view, "b", "c"), "New values on this")
    dialog = window.part(ValuesDialog)
    QTest.keyClicks(dialog.fields["stress"], "stress / ")
    click(dialog.add_button)
    assert dialog.isVisible() and dialog.refusal.text()
    QTest.keyClicks(dialog.fields["stress"], "5")
    click(dialog.add_button)
    settle(window)
    assert view.results.lead.text() == "People who gain: 40. Who lose: 0. Mean change in jobs: +8."


def test_undo_takes_back_a_budget(window, view):
    set_budget(view, "stress", 0)
    click_menu(window, "Edit", "Undo")
    settle(window)
    assert view.results.lead.text() == "On average, a person reaches 10 of 10 jobs."


def test_a_bad_cell_is_named_and_its_column_not_dropped(window, view, tmp_path):
    (tmp_path / "census.csv").write_text(GRID.replace("30,0", "<5,0"))
    view.setup.choose("origins", tmp_path / "census.csv")
    settle(window)
    assert "line 2: population of feature 1 is not a number: '<5'" in view.results.details.text()


def test_a_stop_and_the_pin_stay_put_when_another_link_takes_their_nodes_id(window, view):
    def link(*corners):
        values = {"effort": 1, "stress": 0}
        state.alter(schemes.drawn_link(state.network.table, np.array(corners), values))
        settle(window)

    state = window.state
    link([10, 50.004], NODES["d"])
    node = state.network.ids[4]
    driving.type_ends(window, node, "c")
    click(view.study_buttons["reach"])
    click(view.map, at(view, "a", "b", 0.4))
    click(view.scheme.new_button)
    settle(window)
    link([10.02, 50.004], NODES["a"])
    assert state.network.ids[4] == node
    assert state.trip.value.source.point.text == "10, 50.004"
    assert view.runner.answer.reach.sources.names == ["a"]


def test_a_scheme_keeps_its_streets_in_another_mode(window):
    def metres(arcs):
        return state.network.table.columns["distance"].values[arcs].sum()

    def avenue(name):
        return np.flatnonzero(state.network.table.street_names == f"Avenida {name}")

    state = window.state
    state.read(FileRequest([data_file("gis/poa/poa_osm.pbf")], ReadOptions(profile="car")))
    settle(window)
    closures.close(state, avenue("Protásio Alves"))
    schemes.upgrade(state, avenue("Assis Brasil"))
    settle(window)
    closed, changed = metres(state.network.avoided), metres(state.network.table.scheme_arcs)
    for mode in "On foot", "By car":
        driving.pick(window.part(NetworkPanel).mode, mode)
        settle(window)
        assert set(state.network.table.scheme_arcs) <= set(avenue("Assis Brasil"))
    assert metres(state.network.avoided) == pytest.approx(closed, rel=0.02)
    assert metres(state.network.table.scheme_arcs) == pytest.approx(changed, rel=0.02)
    state.asks_before = lambda _leave: False


def test_reach_ends_with_the_budget_and_follows_its_pin(window, view):
    click(view.study_buttons["reach"])
    set_budget(view, "stress", 10)
    click(view.map, at(view, "a"))
    settle(window)
    assert view.results.lead.text() == "Population within reach: 40 of 40."
    reached = theme().colours.reached
    assert colour_at(view, at(view, "b", "c", 0.15)) == reached != colour_at(view, at(view, "b", "c", 0.25))
    marks = view.map.marks_layer.marks
    segments, owners = cut_segments(view.map.map_geometry, marks.arcs, marks.shares)
    assert view.map.map_geometry.to_file(segments[marks.arcs[owners] == 2, 2:])[0] == pytest.approx(
        (10.004, 50.01)
    )

    spot = at(view, "a", "b")
    QApplication.sendEvent(view.map, QHelpEvent(QEvent.Type.ToolTip, spot, view.map.mapToGlobal(spot)))
    wait_until(lambda: "stress 0" in QToolTip.text())
    QToolTip.hideText()

    grip = QPoint(0, -20)
    QTest.mousePress(view.map, LEFT, pos=at(view, "a") + grip)
    QTest.mouseMove(view.map, at(view, "d") + grip)
    wait_until(lambda: view.runner.answer.reach.nodes == ["c", "d"])
    QTest.mouseRelease(view.map, LEFT, pos=at(view, "d") + grip)
    settle(window)
    assert view.results.lead.text() == "Population within reach: 0 of 40."


def test_each_street_has_its_nearest_source(window, view, tmp_path):
    (tmp_path / "schools.csv").write_text("name,lon,lat\nWest,10,50\nEast,10.02,50\n")
    click(view.study_buttons["reach"])
    click(view.setup.files["sources"].button)
    answer_file_dialog(window, tmp_path / "schools.csv")
    settle(window)
    assert cells(view.results.table) == [["West", "2"], ["East", "2"]]
    shades = colour_at(view, at(view, "a", "b")), colour_at(view, at(view, "c", "d"))
    assert shades == theme().colours.kinds[:2]
    assert colour_at(view, at(view, "d")) == theme().colours.text  # the source's mark


def test_a_study_stops_and_bad_input_loses_nothing(window, view, tmp_path):
    view.runner.run_again()
    click(view.stop_button)
    settle(window)
    assert view.results.details.text() == "Stopped." and not view.export_button.isEnabled()
    click(view.run_button)
    settle(window)
    lead = view.results.lead.text()
    assert lead == "On average, a person reaches 10 of 10 jobs."

    set_budget(view, "stress", "a lot")
    assert "is no amount" in window.part(Banner).message.text()
    click(view.setup.files["origins"].button)
    answer_file_dialog(window, tmp_path / "river.csv")
    settle(window)
    assert "river.csv" in window.part(Banner).message.text()
    assert view.results.lead.text() == lead


def test_links_are_read_from_a_layer_and_drawn_on_a_plain_grid(town, tmp_path):
    open_tab(town.tabs, "Town")
    view = town.part(TownView)
    click(view.study_buttons["reach"])

    def on_map(x, y):
        return view.map.viewport.to_position(view.map.map_geometry.from_file(np.array([x, y]))).toPoint()

    click(view.map, on_map(1000, 0))
    settle(town)
    assert view.results.lead.text() == "Within reach: 2 of 6 nodes."
    click(view.scheme.draw_button)
    click(view.map, on_map(1400, 300))
    click(view.map, on_map(500, 400))
    QTest.keyClick(view.map, Qt.Key.Key_Return)
    wait_until(lambda: town.findChild(ValuesDialog))
    dialog = town.part(ValuesDialog)
    for field in dialog.fields.values():
        QTest.keyClicks(field, "1")
    click(dialog.add_button)
    settle(town)
    assert view.results.lead.text() == "Within reach: 3 of 6 nodes."

    line = {"type": "LineString", "coordinates": [[1000, 0], [500, -400]]}
    link = {"type": "Feature", "properties": {"length": 1, "time": 1}, "geometry": line}
    (tmp_path / "link.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [link]}))
    click(view.scheme.read_button)
    answer_file_dialog(town, tmp_path / "link.geojson")
    settle(town)
    assert view.results.lead.text() == "Within reach: 4 of 6 nodes."
    town.state.asks_before = lambda _leave: False


@pytest.mark.filterwarnings("ignore:.*far from the network")
def test_a_cycle_track_drawn_in_porto_alegre_gains_what_python_says(window):
    grid, costs = data_file("town/poa_hexgrid.csv"), ("time", "high_stress")
    window.state.read(FileRequest([data_file("gis/poa/poa_osm.pbf")], ReadOptions(profile="bicycle"), costs))
    settle(window)
    open_tab(window.tabs, "Town")
    view = window.part(TownView)
    set_budget(view, "time", "8 min")
    set_budget(view, "high_stress", "200 m")
    click(view.setup.files["origins"].button)
    answer_file_dialog(window, grid)
    settle(window)
    base, ends = window.state.network, np.array([[-51.2215, -30.04], [-51.203, -30.029]])
    start, end = (
        view.map.viewport.to_position(each).toPoint() for each in window.state.geometry.from_file(ends)
    )
    looked_at = view.map.viewport
    click(view.scheme.draw_button)
    click(view.map, start)
    QTest.mouseDClick(view.map, LEFT, pos=end)
    settle(window)
    window.state.asks_before = lambda _leave: False

    places, budgets = bspgui.read_places(grid), {"time": "8 min", "high_stress": 200}
    jobs, people = (np.array([each.values[name] or 0 for each in places]) for name in ("jobs", "population"))
    before, after = (
        bspgui.access(each, places, places, budgets, jobs) for each in (base, window.state.network)
    )
    assert people[after > before].sum() > 5_000 and (after >= before).all()
    assert view.results.lead.text().startswith(f"People who gain: {people[after > before].sum():,.0f}.")
    assert view.map.marks_layer.marks.values.tolist() == (after - before).tolist()
    assert view.map.viewport == looked_at


def test_trips_from_a_file_choose_by_each_rule_on_a_network_without_coordinates(window, tmp_path):
    (tmp_path / "bare.csv").write_text(driving.TOWN_ARCS)
    (tmp_path / "trips.csv").write_text("source,target,trips\n1,5,30\n5,1,7\n")
    open_tab(window.tabs, "Town")
    view = window.part(TownView)
    driving.open_files(window, [tmp_path / "bare.csv"])
    click(view.study_buttons["flows"])
    click(view.setup.files["trips"].button)
    answer_file_dialog(window, tmp_path / "trips.csv")
    settle(window)
    assert "Without: 7, of 1 pair. The mean trip: length 5, time 6.333." in view.results.lead.text()
    assert not view.scheme.draw_button.isEnabled()
    driving.pick(view.setup.rule, "within a detour")
    type_into(view.setup.detour, 150)
    settle(window)
    assert "length 5, time 7." in view.results.lead.text()
    driving.pick(view.setup.rule, "by weights")
    settle(window)
    assert view.results.details.text().startswith("Write a weight for each cost")
    type_into(view.setup.weights, "0, 1")
    settle(window)
    assert "length 8, time 2." in view.results.lead.text()
    assert "by the weights 0, 1" in export(view, tmp_path / "flows.html").read_text("utf-8")

    view.setup.budgets["length"].slider.setValue(0)
    settle(window)
    assert view.results.lead.text() == "Trips with a route: 0. Without: 37, of 2 pairs."
    assert colour_at(view, QPoint(2, 2)) == theme().colours.land
    assert "length 0" in export(view, tmp_path / "none.html").read_text("utf-8")
    window.state.asks_before = lambda _leave: False

import csv

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from bspgui.core.solvers.algorithms import ALGORITHMS, OPTIONS, all_methods
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.ends import EndsPanel
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.pickers.method import MethodPanel
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.widgets.theme import LIGHT
from tests.ui import driving
from tests.ui.driving import TOWN_FRONT, click, click_menu, ends, on_map, pick, settle


def test_open_click_solve_select_and_export(window, tmp_path):
    click_menu(window, "File", "Open…")
    driving.answer_file_dialog(window, *driving.write_town(tmp_path))
    settle(window)
    pick(window.part(MethodPanel).boxes["algorithm"], "BOA*")
    click(window.part(RouteMap), on_map(window, 1) + QPoint(6, 5))
    click(window.part(RouteMap), on_map(window, 5))
    settle(window)
    assert ends(window) == ("1", "5")
    assert window.state.answer.result is None

    click(window.part(RunPanel).solve_button)
    settle(window)
    assert window.state.answer.result.method.algorithm == "boa"
    assert window.statusBar().summary.text().startswith("3 efficient routes")
    plot = window.part(FrontPlot)
    click(plot.viewport(), plot.position_of(1).toPoint())
    assert [cell.data() for cell in window.part(RouteTable).selectedIndexes()] == ["2", "5", "7", "–"]

    click_menu(window, "File", "Export front")
    driving.answer_file_dialog(window, tmp_path / "front")
    settle(window)
    with (tmp_path / "front.csv").open() as stream:
        assert [row[:7] for row in csv.reader(stream)] == [
            ["source", "target", "route", "length", "time", "supported", "nodes"],
            ["1", "5", "1", "2", "10", "true", "1 2 5"],
            ["1", "5", "2", "5", "7", "false", "1 3 5"],
            ["1", "5", "3", "8", "2", "true", "1 4 5"],
        ]


def test_the_city_opens_solved(window):
    click_menu(window, "File", "Open the sample city")
    settle(window)
    assert window.state.answer.result.complete
    assert window.part(RouteTable).model().rowCount() == len(window.state.answer.result) >= 20


def test_dragging_a_pin_solves_again(town):
    head = QPoint(0, -22)
    driving.drag(town.part(RouteMap), on_map(town, 5) + head, on_map(town, 6) + head)
    settle(town)
    assert ends(town) == ("1", "6")
    assert town.state.answer.result.costs.tolist() == [[a + 1, b + 1] for a, b in TOWN_FRONT]


def test_the_second_click_places_the_target_even_on_a_route(town):
    click(town.part(RouteMap), on_map(town, 1) + QPoint(-20, 20))
    settle(town)
    click(town.part(RouteMap), on_map(town, 4))
    assert [town.state.network.ids[end] for end in (town.state.trip.source, town.state.trip.target)] == [1, 4]


def test_swapping_the_ends_can_leave_no_route(town):
    click(town.part(EndsPanel).swap_button)
    settle(town)
    assert (
        town.part(FrontPanel).message.text()
        == "No route leads from 5 to 1: every way runs against a one-way street."
    )
    assert town.part(RouteMap).keys(LIGHT)[0].entries[0][1] == "The source can reach 2 of 6 nodes"
    assert town.part(RouteTable).model().rowCount() == 0


def test_a_node_to_itself(town):
    driving.type_ends(town, 3, 3)
    settle(town)
    click_menu(town, "View", "Zoom to the routes")
    settle(town)
    assert town.state.answer.result.costs.tolist() == [[0, 0]]


def test_a_random_pair_is_solved(town):
    click(town.part(EndsPanel).random_button)
    settle(town)
    assert (
        ends(town)
        == (str(town.state.answer.result.source), str(town.state.answer.result.target))
        != ("1", "5")
    )


def test_an_unknown_id_is_refused(town):
    driving.type_into(town.part(EndsPanel).target, "<b>9")
    settle(town)
    assert "Unknown target '<b>9'" in town.part(Banner).message.text()
    assert ends(town) == ("1", "5")
    assert town.state.answer.result.costs.tolist() == TOWN_FRONT


def test_other_costs_keep_the_ends(town):
    pick(town.part(NetworkPanel).costs[1], "toll")
    settle(town)
    assert town.state.answer.result.costs.tolist() == [[2, 9], [5, 0]]
    assert town.part(RouteTable).model().headerData(2, Qt.Orientation.Horizontal) == "toll"
    assert "toll" in town.part(FrontPlot).getAxis("left").labelText

    pick(town.part(NetworkPanel).costs[0], "toll")
    settle(town)
    assert town.state.network.cost_names == ("toll", "length")


def test_the_pickers_offer_exactly_the_valid_choices(window):
    boxes = window.part(MethodPanel).boxes
    for name, algorithm in ALGORITHMS.items():
        pick(boxes["algorithm"], algorithm.title)
        assert window.state.settings.method.algorithm == name
        assert window.state.settings.method in all_methods()
        for option in OPTIONS:
            offered = tuple(boxes[option].itemData(place) for place in range(boxes[option].count()))
            assert offered == algorithm.options.get(option, ())
            assert boxes[option].isEnabled() == bool(offered)


def test_map_plot_and_table_are_linked(town):
    state, route_map, plot, table = town.state, *map(town.part, (RouteMap, FrontPlot, RouteTable))
    places = [
        (route_map, (on_map(town, 1) + on_map(town, 2)) / 2),
        (plot.viewport(), plot.position_of(1).toPoint()),
        (table.viewport(), table.visualRect(table.model().index(2, 1)).center()),
    ]
    state.answer.select(2)
    for route, (widget, position) in enumerate(places):
        pictures = {view: driving.picture_of(view) for view, _ in places}
        driving.hover(widget, position)
        assert state.answer.hovered == route
        assert not [view for view, old in pictures.items() if driving.picture_of(view) == old]
        click(widget, position)
        assert state.answer.selected == table.currentIndex().row() == route
    assert ends(town) == ("1", "5")


def test_arrow_keys_step_along_the_front(town):
    for view in map(town.part, (RouteMap, FrontPlot, RouteTable)):
        visited = []
        for key in ("Home", "Left", "Right", "Down", "Right", "Up"):
            QTest.keyClick(view, Qt.Key[f"Key_{key}"])
            visited.append(town.state.answer.selected)
        assert visited == [0, 0, 1, 2, 2, 1]

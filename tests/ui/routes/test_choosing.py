import json

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from bspgui.core.studies.workspaces import parts
from bspgui.ui.model.amounts import rough_text
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.pin_card import PinCard
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.panels.tables.arc_list import ArcList
from bspgui.ui.panels.tables.panel import TablesPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.widgets.theme import LIGHT
from tests.ui import driving
from tests.ui.driving import cells, click, click_menu, click_row, colours_between, press, settle, type_into

# Routes 2 and 5 are unsupported, and route 3 is the knee.
FAN = [(10, 100), (12, 70), (20, 65), (24, 35), (45, 22), (60, 21), (70, 14), (100, 10)]


@pytest.fixture
def fan(window, tmp_path):
    driving.open_files(window, driving.write_fan(tmp_path, FAN), "s", "t")
    settle(window)
    return window


def budget_tag(plot, cost):
    return plot.marks.mapToScene(plot.marks.tag(cost).center()).toPoint()


def drag_budget(window, cost, amount):
    plot = window.part(FrontPlot)
    end = plot.getViewBox().mapViewToScene(QPointF(amount, amount)).toPoint()
    driving.drag(plot.viewport(), budget_tag(plot, cost), end)


def is_in_colour(window, route):
    return LIGHT.ramp[window.state.answer.front.shade(route)].name() in colours_between(
        window, "s", route, 0.8
    )


def pin(window, *rows):
    for row in rows:
        click_row(window.part(RouteTable), row)
        click(window.part(TablesPanel).pin_button)


@pytest.mark.parametrize(("cost", "amount", "best", "faded"), [(0, 22, 2, 6), (1, 30, 4, 1)])
def test_dragging_a_budget_selects_the_best_route_and_fades_the_rest(fan, cost, amount, best, faded):
    plot, table = fan.part(FrontPlot), fan.part(RouteTable)
    view = plot.getViewBox().viewRange()

    def lightness():
        in_plot = plot.viewport().grab().toImage().pixelColor(plot.position_of(faded).toPoint())
        in_table = table.viewport().grab().toImage().pixelColor(2, table.rowViewportPosition(faded) + 4)
        return in_plot.lightness(), in_table.lightness()

    before = lightness()
    assert is_in_colour(fan, faded)
    drag_budget(fan, cost, amount)
    assert fan.state.answer.selected == table.currentIndex().row() == best
    assert float(fan.part(ChoiceBar).budgets[cost].text()) == pytest.approx(amount, abs=0.6)
    assert all(now > old + 40 for now, old in zip(lightness(), before, strict=True))
    assert not is_in_colour(fan, faded)
    assert is_in_colour(fan, 7 - faded)
    assert plot.getViewBox().viewRange() == view

    drag_budget(fan, cost, 120)
    assert fan.part(ChoiceBar).budgets[cost].text() == ""
    assert is_in_colour(fan, faded)


def test_a_typed_budget_is_exact_and_may_leave_no_route(fan):
    distance, time = fan.part(ChoiceBar).budgets
    for field, text, best in ((distance, "45", 4), (distance, "44.999999999999999999", 3), (time, "70", 1)):
        type_into(field, text)
        assert fan.state.answer.selected == best
    type_into(time, "34")
    assert fan.state.answer.selected is None
    assert fan.part(FrontPanel).message.text() == "No route is within the budget."

    plot = fan.part(FrontPlot)
    QTest.mouseDClick(plot.viewport(), driving.LEFT, pos=budget_tag(plot, 0))
    assert (distance.text(), fan.state.answer.selected, fan.part(FrontPanel).message.text()) == ("", 4, "")


@pytest.mark.parametrize("text", ["12,5", "-3", "nan", "1e999999"])
def test_a_budget_that_is_no_number_is_refused(fan, text):
    field = fan.part(ChoiceBar).budgets[0]
    type_into(field, "1,000")
    type_into(field, text)
    assert f"'{text}' is no amount" in fan.part(Banner).message.text()
    assert (field.text(), fan.state.answer.selected) == ("1,000", 7)


def test_a_budget_outlasts_other_ends_but_not_other_costs(town):
    field = town.part(ChoiceBar).budgets[0]
    type_into(field, 6)
    driving.type_ends(town, 1, 6)
    settle(town)
    assert town.state.answer.result.costs[town.state.answer.selected].tolist() == [6, 8]
    driving.pick(town.part(NetworkPanel).costs[0], "toll")
    settle(town)
    assert field.text() == ""


def test_the_slider_visits_exactly_the_supported_routes(fan):
    slider, visited = fan.part(ChoiceBar).slider, []
    QTest.keyClick(slider, Qt.Key.Key_Home)
    for _ in range(101):
        visited.append(fan.state.answer.selected)
        QTest.keyClick(slider, Qt.Key.Key_Right)
    assert list(dict.fromkeys(visited)) == [0, 1, 3, 4, 6, 7]
    assert visited == sorted(visited)

    type_into(fan.part(ChoiceBar).budgets[0], 65)
    driving.drag(slider, QPoint(slider.width() - 8, 10), QPoint(slider.width() - 20, 10))
    assert fan.state.answer.selected == 4
    assert slider.property("inForce")
    click_row(fan.part(RouteTable), 2)
    assert not slider.property("inForce")


def test_the_knee_is_marked_and_comes_first(fan):
    plot = fan.part(FrontPlot)
    assert fan.state.answer.selected == 3
    assert [row[3] for row in cells(fan.part(RouteTable))][2:5] == ["–", "yes, knee", "yes"]
    click_row(fan.part(RouteTable), 0)
    image = plot.viewport().grab().toImage()
    below = [
        image.pixelColor(plot.position_of(route).toPoint() + QPoint(0, 6)).lightness() for route in (3, 4)
    ]
    assert below[0] < 150 < below[1]
    click_menu(fan, "Routes", "Go to the knee")
    assert fan.state.answer.selected == 3


def test_representatives_thin_the_table_and_the_map(fan):
    bar, table = fan.part(ChoiceBar), fan.part(RouteTable)
    click(bar.thin, QPoint(8, bar.thin.height() // 2))
    assert len(cells(table)) == 5
    type_into(bar.count, 3)
    assert [row[0] for row in cells(table)] == ["1", "4", "8"]
    assert [route for route in range(8) if is_in_colour(fan, route)] == [0, 3, 7]
    click_row(table, 2)
    QTest.keyClick(table, Qt.Key.Key_Up)
    assert (fan.state.answer.selected, table.currentIndex().row()) == (3, 1)

    click_menu(fan, "Routes", "Show representative")
    assert (len(cells(table)), table.currentIndex().row(), bar.thin.isChecked()) == (8, 3, False)


def test_two_pinned_routes_are_compared(town):
    driving.type_ends(town, 1, 6)
    settle(town)
    card = town.part(PinCard)
    pin(town, 0)
    assert card.isVisible()
    assert card.trade.text() == "Pin another route to compare"
    pin(town, 1, 2)
    assert [each.text() for each in card.routes] == [
        "Route 1: length 3, time 11",
        "Route 3: length 9, time 3",
    ]
    assert card.trade.text() == "B against A: 200% longer, 73% faster"
    assert card.overlap.text() == "They share 1 arc (33% of A’s length) and part once."
    for ends, colour in {(1, 2): LIGHT.pinned[0], (1, 4): LIGHT.pinned[1], (5, 6): LIGHT.text}.items():
        assert colour in colours_between(town, *ends, 0.3)

    click(town.part(RunPanel).solve_button)
    settle(town)
    assert card.trade.text() == "B against A: 200% longer, 73% faster"
    click(card.unpin_button)
    assert not card.isVisible()
    assert LIGHT.pinned[0] not in colours_between(town, 1, 2, 0.3)


def test_pins_are_dropped_with_their_query(town):
    plot = town.part(FrontPlot)
    QTest.mouseDClick(plot.viewport(), driving.LEFT, pos=plot.position_of(1).toPoint())
    assert town.part(PinCard).routes[0].text().startswith("Route 2")
    driving.type_ends(town, 1, 6)
    settle(town)
    assert not town.part(PinCard).isVisible()


def test_the_arcs_have_street_names_and_running_totals(window):
    click_menu(window, "File", "Open the sample city")
    settle(window)
    tabs, table, state = window.part(TablesPanel).tabs, window.part(ArcList), window.state
    click(tabs, tabs.tabRect(2).center())
    QTest.keyClick(table, Qt.Key.Key_Right)
    rows, result = cells(table), state.answer.result
    assert [row[0] for row in rows] == state.network.table.street_names[
        result.arcs(state.answer.selected)
    ].tolist()
    assert [int(row[1]) for row in rows] == result.path(state.answer.selected)[1:]
    totals = result.points[state.answer.selected].tolist()
    assert rows[-1][2:] == [rough_text(result, cost, total) for cost, total in enumerate(totals)]
    assert rows[-1][2] == f"{result.costs[state.answer.selected, 0]:.1f} km"

    settle(window)
    before = driving.picture_of(window.part(RouteMap))
    click_row(table, 5)
    assert driving.picture_of(window.part(RouteMap)) != before


def test_arcs_without_street_names_show_their_ends(town):
    click_row(town.part(RouteTable), 1)
    tabs = town.part(TablesPanel).tabs
    click(tabs, tabs.tabRect(2).center())
    assert cells(town.part(ArcList)) == [["1", "3", "2", "3"], ["3", "5", "5", "7"]]


def test_the_choice_can_be_stored_and_restored_before_the_front_arrives(fan, tmp_path):
    choice, bar = fan.part(RoutesTab).choice, fan.part(ChoiceBar)
    pin(fan, 1, 4)
    type_into(bar.budgets[0], "70.0")
    type_into(bar.count, 3)
    click_row(fan.part(RouteTable), 0)
    stored, rows = (
        json.dumps(parts.choice_as_json(fan.state.question, choice.preference)),
        cells(fan.part(RouteTable)),
    )

    press("Ctrl+L")
    driving.open_files(fan, driving.write_fan(tmp_path, FAN), "s", "t")
    budgets, preference = parts.choice_from_json(json.loads(stored), fan.state.variant)
    fan.state.settings.set_budgets(budgets)
    choice.restore(preference.pinned, preference)
    settle(fan)
    assert (bar.budgets[0].text(), choice.pinned, fan.state.answer.selected) == ("70", [1, 4], 0)
    assert (
        cells(fan.part(RouteTable)),
        json.dumps(parts.choice_as_json(fan.state.question, choice.preference)),
    ) == (rows, stored)
    for damage in (
        {"weights": [-1, 2]},
        {"budgets": [3, None]},
        {"pinned": [["1"]]},
        {"rule": "x"},
        {"representatives": 1},
    ):
        with pytest.raises(parts.DAMAGE):
            parts.choice_from_json(json.loads(stored) | damage, fan.state.variant)


def test_a_front_of_many_thousand_points(window, tmp_path):
    driving.open_files(window, driving.write_endless_chain(tmp_path), 0, 14)
    settle(window)
    plot, table, bar = window.part(FrontPlot), window.part(RouteTable), window.part(ChoiceBar)
    assert table.model().rowCount() == 2**14
    assert sum(len(item.data) for item in plot.listDataItems() if hasattr(item, "points")) < 700
    type_into(bar.budgets[0], "12,345")
    assert window.state.answer.selected == 12_345
    assert table.viewport().rect().contains(table.visualRect(table.currentIndex()).center())
    press("Ctrl+L")
    assert [row[1] for row in cells(table)] == ["0", "3,086", "6,172", "9,259", "12,345"]

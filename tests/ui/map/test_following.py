import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from bspgui.ui.panels.routes.height_profile import HeightProfile
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.tables.directions import Directions
from bspgui.ui.panels.tables.panel import TablesPanel
from bspgui.ui.widgets.theme import LIGHT
from tests.ui import driving


def directions(window):
    tabs = window.part(TablesPanel).tabs
    driving.click(tabs, tabs.tabRect(1).center())
    driving.settle(window)
    return window.part(Directions)


def test_directions_follow_the_selection_and_can_be_copied(named_town):
    table = directions(named_town)
    assert driving.cells(table) == [
        ["Head east on <b>Mill</b> & Lane", "2\nΣ 2", "3\nΣ 3"],
        ["Go straight onto Quay", "3\nΣ 5", "4\nΣ 7"],
    ]
    named_town.state.answer.select(0)
    driving.settle(named_town)
    assert driving.cells(table) == [["Head north-east on Hill Road", "2\nΣ 2", "10\nΣ 10"]]
    driving.click_row(table, 0)
    driving.press("Ctrl+C")
    driving.settle(named_town)
    assert "1\tHead north-east on Hill Road\tHill Road\t1\t5\t2\t10" in QApplication.clipboard().text()


def test_pointing_at_a_step_shows_it_on_the_map(named_town):
    table = directions(named_town)
    assert LIGHT.surface not in driving.colours_between(named_town, 3, 5, 0.2)
    driving.hover(table.viewport(), table.visualRect(table.model().index(1, 0)).center())
    assert LIGHT.surface in driving.colours_between(named_town, 3, 5, 0.2)
    assert LIGHT.surface not in driving.colours_between(named_town, 1, 3, 0.3)


@pytest.mark.parametrize("name", ["Avenida " + "Muito Comprida " * 4, "Dampfschiff" * 6])
def test_a_long_name_gets_the_lines_that_it_needs(named_town, name):
    named_town.state.network.table.street_names[3] = name
    table = directions(named_town)
    driving.wait_until(lambda: table.rowHeight(1) > table.rowHeight(0), 5)
    lines = table.rowHeight(1) // table.fontMetrics().lineSpacing()
    assert lines * (table.columnWidth(0) - table.indent) > table.fontMetrics().horizontalAdvance(name)


def test_the_profile_has_gaps_and_is_linked_to_the_map(named_town):
    panel, view = named_town.part(HeightProfile), named_town.part(RouteMap)
    assert panel.isVisible()
    np.testing.assert_equal(panel.profile.heights, [10, 30, np.nan, 20])
    assert panel.profile.describe() == "20 m up, 0 m down, 500 m without heights"
    assert panel.profile.known_runs() == [slice(0, 2), slice(3, 4)]

    start, end = driving.on_map(named_town, 3), driving.on_map(named_town, 5)
    driving.hover(view, (start + end) / 2)
    assert panel.marked == pytest.approx(750, abs=5)
    driving.hover(view, QPoint(5, 100))
    assert panel.marked is None

    driving.settle(named_town)
    before = driving.picture_of(view)
    driving.hover(panel, QPoint(panel.width() // 3, 50))
    origin = driving.on_map(named_town, 1)
    on_ring = origin + (end - origin) * (panel.marked / 1000) + QPoint(0, 6)
    assert 0 < panel.marked < 500
    assert driving.picture_of(view).pixelColor(on_ring) != before.pixelColor(on_ring)


def test_without_heights_the_profile_takes_no_room(town):
    assert not town.part(HeightProfile).isVisible()

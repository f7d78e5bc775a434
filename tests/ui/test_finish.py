import os
import subprocess
import sys
import threading
from collections import Counter
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetricsF
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QApplication,
    QLineEdit,
    QScrollBar,
    QSpinBox,
    QSplitter,
    QTabBar,
    QWidget,
)

from bspgui.ui.app import catch_errors
from bspgui.ui.dialogs.help import HelpDialog
from bspgui.ui.dialogs.unexpected_error import ErrorDialog
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.pin_card import PinCard
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.tables.panel import TablesPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.plot.axes import PlainAxis
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.widgets import theme as theme_module
from bspgui.ui.widgets.focus_ring import FocusRing
from bspgui.ui.widgets.theme import DARK, LIGHT, SYSTEM, Theme, icon, theme
from bspgui.ui.window import MainWindow
from tests.ui import driving
from tests.ui.driving import click, click_menu, press, settle, wait_until

# What is seen of linear RGB: Machado, Oliveira and Fernandes (2009), at full severity.
VISIONS = {
    "usual": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array(
    [[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]]
)  # white is 1


def xyz(colour, vision="usual"):
    rgb = np.array(QColor(colour).getRgbF()[:3])
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    return TO_XYZ @ np.clip(VISIONS[vision] @ linear, 0, 1)


def lab(colour, vision):
    x, y, z = np.cbrt(xyz(colour, vision))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def backgrounds(window):
    views = window.part(RouteMap), window.part(FrontPlot), window.part(TablesPanel)
    return [driving.picture_of(view).pixelColor(3, 3).name() for view in views]


def shows(window, colours):
    return backgrounds(window) == [colours.land, colours.surface, colours.surface]


def tab_to(widget):
    for _ in range(80):
        if widget.hasFocus():
            return
        press("Tab")
    pytest.fail(f"Tab never reaches {widget}")


def test_the_theme_follows_the_system_until_one_is_chosen(town, monkeypatch):
    def turn_system(dark):
        monkeypatch.setattr(theme_module, "system_is_dark", lambda: dark)
        QApplication.styleHints().colorSchemeChanged.emit(
            Qt.ColorScheme.Dark if dark else Qt.ColorScheme.Light
        )

    try:
        turn_system(dark=True)
        assert shows(town, DARK)
        click_menu(town, "View", "Theme", "Light")
        turn_system(dark=True)
        assert shows(town, LIGHT)

        next_start = Theme()
        next_start.follow_system()
        assert next_start.colours is LIGHT
        QApplication.styleHints().colorSchemeChanged.disconnect(next_start._match_system)

        click_menu(town, "View", "Theme", "As the system")
        assert shows(town, DARK)
    finally:
        monkeypatch.undo()
        theme().choose(SYSTEM)


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
@pytest.mark.parametrize("vision", VISIONS)
def test_colours_that_mean_something_differ_for_every_eye(colours, vision):
    ramp = [colours.ramp_stops[place] for place in (0, 2, 4)]
    for group in ([*colours.pinned, colours.text, colours.land], [*ramp, colours.land]):
        for one, other in combinations(group, 2):
            assert np.linalg.norm(lab(one, vision) - lab(other, vision)) > 20, (one, other)
    lightness = [lab(stop, vision)[0] for stop in colours.ramp_stops]
    assert all(later > earlier - 5 for earlier, later in combinations(lightness, 2))
    assert lightness[-1] > lightness[0] + 25


@pytest.mark.parametrize("c", [LIGHT, DARK], ids=["light", "dark"])
def test_text_has_enough_contrast(c):
    pairs = [(text, back) for text in (c.text, c.muted) for back in (c.window, c.surface, c.land)]
    pairs += [(c.text, back) for back in (c.selection, c.warning, c.progress)]
    for pair in [*pairs, (c.on_accent, c.accent), *((c.surface, badge) for badge in c.pinned)]:
        darker, lighter = sorted(xyz(colour)[1] + 0.05 for colour in pair)
        assert lighter / darker >= 4.5, pair


def test_the_map_is_sharp_on_a_dense_screen():
    """In another process, since Qt fixes the scale as it starts."""
    script = """if True:
        from dataclasses import replace
        import numpy as np
        from PySide6.QtWidgets import QApplication
        from bspgui.ui.model.jobs import JobRunner
        from bspgui.ui.model.geometry import build_geometry
        from bspgui.ui.map.view import MapView
        from tests.support import network_of
        from tests.ui.driving import wait_until

        application = QApplication([])
        view = MapView(JobRunner())
        view.resize(400, 400)
        view.show()
        table = replace(network_of([(0, 1, 1, 1)]).table, coordinates=np.array([[0.0, 0], [9, 9]]))
        view.show_geometry(build_geometry(table))
        wait_until(lambda: view.is_sharp)
        image = view.grab().toImage()
        rows = [[image.pixel(x, y) for x in range(380, 420)] for y in range(380, 420)]
        print(image.width(), sum(row == below for row, below in zip(rows[::2], rows[1::2])))
    """
    environment = os.environ | {"QT_SCALE_FACTOR": "2", "QT_QPA_PLATFORM": "offscreen"}
    root = Path(__file__).parents[2]
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=root, env=environment, capture_output=True, text=True
    )
    width, doubled_rows = map(int, done.stdout.split() or pytest.fail(done.stderr))
    assert (width, doubled_rows) == (800, 0)


def test_everything_fits_a_small_screen_even_with_long_names(window, tmp_path):
    arcs, nodes = driving.write_town(tmp_path)
    arcs.write_text(driving.TOWN_ARCS.replace("length,time", f"{'length_' * 9},{'time_' * 12}"))
    driving.open_files(window, [arcs, nodes], 1, 5)
    settle(window)
    for keys in ("Ctrl+D", "End", "Ctrl+D"):
        press(keys)
    window.resize(1280, 660)  # what a title bar and a task bar leave
    settle(window)
    assert window.size().toTuple() == (1280, 660)
    assert window.part(PinCard).isVisible()
    for widget in window.part(RoutesTab).findChildren(QWidget):
        if widget.isVisible() and isinstance(widget, QAbstractButton | QLineEdit | QAbstractSlider):
            assert widget.visibleRegion().boundingRect() == widget.rect()
    for kind, least in ((RouteMap, (500, 350)), (FrontPlot, (340, 220)), (RouteTable, (340, 180))):
        assert all(np.greater_equal(window.part(kind).size().toTuple(), least)), kind


def test_the_controls_take_a_second_row_in_a_narrow_window(town):
    bar = town.part(ChoiceBar)
    for width, rows in ((1600, 1), (900, 2), (1600, 1)):
        town.resize(width, 700)
        settle(town)
        slider, field = (each.mapTo(bar, each.rect().center()).y() for each in (bar.slider, bar.budgets[0]))
        assert 1 + (slider > field + 10) == rows


def test_choosing_by_keyboard_alone(town):
    state, route_map, ring = town.state, town.part(RouteMap), town.part(FocusRing)
    for view in (town.part(FrontPlot), town.part(RouteTable), route_map):
        tab_to(view)
        assert ring.isVisible()
        assert ring.mapToGlobal(QPoint()) == view.mapToGlobal(QPoint())
    for _ in range(8):
        press("Shift+Right")
    press("T")
    settle(town)
    assert state.answer.result.path(0)[-1] == 6  # the sight is beyond the end of its road

    for keys in ("Home", "Ctrl+D", "Ctrl+B", "6", "Return", "Ctrl+D"):
        press(keys)
    assert town.part(PinCard).trade.text() == "B against A: 100% longer, 27% faster"
    assert not ring.isVisible()
    press("Ctrl+Shift+B")
    tab_to(town.part(ChoiceBar).slider)
    press("End")
    assert state.answer.selected == 2
    tab_to(town.part(TablesPanel).tabs)
    press("Right")
    assert town.part(TablesPanel).tables[1].isVisible()
    tab_to(town.part(PinCard).unpin_button)
    press("Space")
    assert not town.part(PinCard).isVisible()


def test_no_two_actions_share_a_shortcut(window):
    actions = [action for menu in window.menus.values() for action in menu.actions()]
    keys = Counter(key for action in actions for key in {each.toString() for each in action.shortcuts()})
    assert {"Ctrl+O", "Ctrl+C", "Ctrl+A", "Ctrl+Q", "Ctrl+E", "F1"} <= set(keys)
    assert [key for key, count in keys.items() if count > 1] == []


def test_every_control_has_a_tooltip(town):
    kinds = QAbstractButton | QLineEdit | QSpinBox | QAbstractSlider
    controls = [each for each in town.part(RoutesTab).findChildren(QWidget) if isinstance(each, kinds)]
    own = [
        each for each in controls if each.isVisible() and not isinstance(each.parent(), QSpinBox | QTabBar)
    ]
    assert len(own) >= 9
    assert [each for each in own if not each.toolTip() and not isinstance(each, QScrollBar)] == []


def test_the_icon_has_a_picture():
    image = icon("icon").pixmap(64).toImage()
    assert len({image.pixel(x, y) for x in range(64) for y in range(64)}) > 10


def test_the_layout_is_remembered(town):
    town.resize(780, 560)
    splitter = town.findChild(QSplitter, "plotAndTables")
    before, handle = splitter.sizes(), splitter.handle(1)
    driving.drag(handle, handle.rect().center(), handle.rect().center() + QPoint(0, 30))
    sizes, height = splitter.sizes(), town.height()
    assert sizes != before
    town.close()

    again = MainWindow()
    again.show()
    settle(again)
    restored = again.height(), again.findChild(QSplitter, "plotAndTables").sizes()
    again.close()
    again.deleteLater()
    assert restored[0] == height
    assert restored[1][0] / sum(restored[1]) == pytest.approx(sizes[0] / sum(sizes), abs=0.01)


def test_an_empty_window_says_what_to_do(window, tmp_path):
    table = window.part(RouteTable).viewport()
    assert "Drop a network file" in window.part(RouteMap).placeholder
    assert "Open a network" in window.part(FrontPanel).message.text()
    image = table.grab().toImage()
    assert len({image.pixel(x, table.height() // 2) for x in range(table.width())}) > 1
    assert not window.part(ChoiceBar).isEnabled()
    assert not any(action.isEnabled() for action in window.menus["Routes"].actions() if action.text())
    driving.open_files(window, driving.write_town(tmp_path))
    assert "Choose a source and a target" in window.part(FrontPanel).message.text()


def test_help_explains_a_front(window):
    press("F1")
    dialog = window.findChild(HelpDialog)
    assert dialog.isVisible() and dialog.figure.renderer().isValid()
    assert all(word in dialog.text.toPlainText() for word in ("efficient", "Supported", "knee", "Budget"))
    assert dialog.height() <= 660


def test_an_unexpected_error_opens_a_dialog_and_the_window_lives_on(town, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    catch_errors(town)

    def fault():
        raise KeyError("<b>lost")

    QTimer.singleShot(0, fault)
    wait_until(lambda: town.findChild(ErrorDialog))
    (thread := threading.Thread(target=lambda: 1 / 0)).start()
    thread.join()
    settle(town)
    (dialog,) = town.findChildren(ErrorDialog)
    assert dialog.isVisible() and not dialog.details.isVisible()
    click(dialog.copy_button)
    details = QApplication.clipboard().text()
    assert all(
        part in details for part in ("Python 3", "in fault", "KeyError: '<b>lost'", "ZeroDivisionError")
    )
    click(dialog.carry_on_button)
    assert not town.part(Banner).isVisible()

    QTimer.singleShot(0, fault)
    wait_until(town.part(Banner).isVisible)
    driving.type_ends(town, 1, 6)
    settle(town)
    assert len(town.state.answer.result) == 3
    assert not town.findChild(ErrorDialog)


@pytest.mark.parametrize("pixels", [200, 330, 500])
def test_long_numbers_on_an_axis_keep_apart(qapp, pixels):
    axis = PlainAxis("bottom")
    for most in range(1_010_000, 1_200_000, 7000):
        (spacing, _), *_ = axis.tickSpacing(1_000_000, most, pixels)
        room = pixels * spacing / (most - 1_000_000)
        assert 1.1 < room / QFontMetricsF(axis.font()).horizontalAdvance("1,000,000") < 4

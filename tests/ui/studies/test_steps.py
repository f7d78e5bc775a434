"""A lecture in the Step by step tab, with the mouse and the keyboard."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bspgui
from bspgui.core.solvers.algorithms import ALGORITHMS, OPTIONS
from bspgui.core.steps.trace import WATCHED_ALGORITHMS
from bspgui.ui.map.layers.ground.arc_costs import road_caption
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.steps.editor import SketchDialog
from bspgui.ui.steps.view import StepsView
from bspgui.ui.widgets.theme import theme
from tests.support import network_of
from tests.ui import driving
from tests.ui.driving import click, drag, pick, press, settle, wait_until
from tests.ui.tabs import open_tab


@pytest.fixture
def view(window):
    open_tab(window.tabs, "Step by step")
    return window.part(StepsView)


def choose_from(button, entry):
    """Clicking the button itself would not return until its menu has closed."""
    menu = button.menu()
    menu.popup(button.mapToGlobal(QPoint()))
    click(menu, menu.actionGeometry(next(each for each in menu.actions() if each.text() == entry)).center())
    button.window().activateWindow()
    settle(button.window())


def tick_two_methods(view):
    click(view.side_by_side, QPoint(8, view.side_by_side.height() // 2))
    settle(view.window())


def sentences(view):
    return [lane.sentence.text() for lane in view.lanes if lane.isVisible()]


def shows(widget, colour):
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    return QColor(colour).rgb() in np.frombuffer(image.constBits(), np.uint32)


def test_an_example_is_stepped_played_scrubbed_and_saved(window, view, tmp_path):
    choose_from(view.examples, "Why the bound matters")
    assert sentences(view) == ["The search begins with (0, 0) at s."] * 2
    click(view.transport.forward)
    for _ in range(12):
        press("Right")
    assert sentences(view) == [
        "(3, 1) at b extends to (7, 9) at c, which is kept.",
        "(7, 9) at c is cut by (6, 6) at t.",
    ]
    assert [shows(lane.canvas, theme().colours.closed) for lane in view.lanes] == [False, True]
    assert "t: (3, 10) (6, 6)" in view.lanes[1].canvas.toolTip()

    for name in ("cut.svg", "cut.png"):
        click(view.save)
        driving.answer_file_dialog(window, tmp_path / name)
        settle(window)
    picture = (tmp_path / "cut.svg").read_text("utf-8")
    for text in (
        "(7, 9) at c is cut by (6, 6) at t.",
        "Bounded label setting (bS) · Binary heap",
        "Step 14 of 52",
        ">4, 8<",
    ):
        assert text in picture
    assert QImage(str(tmp_path / "cut.png")).width() > 2000

    click(view.transport.back)
    assert view.transport.position.text() == "Step 13 of 52"
    slider = view.transport.slider
    handle = QPoint(8 + (slider.width() - 16) * slider.value() // slider.maximum(), slider.height() // 2)
    drag(slider, handle, QPoint(slider.width() - 20, handle.y()))
    assert 47 < slider.value() < slider.maximum()
    pick(view.transport.speed, "Fast")
    click(view.transport.play)
    assert view.transport.is_playing
    wait_until(lambda: not view.transport.is_playing)
    assert sentences(view) == ["Nothing is left to take: the front at t is (3, 10), (6, 6) and (9, 3)."] * 2
    for lane, algorithm in zip(view.lanes, ("S", "bS"), strict=True):
        run = bspgui.solve(window.state.network, "s", "t", algorithm).counters
        assert lane.counters.text().startswith(f"{run.labels_made} made · {run.labels_expanded} expanded")
        assert lane.counters.text().endswith(f"{run.labels_dominated} dominated · {run.labels_cut} cut")

    choose_from(view.lanes[1].picker.options, "Seeding: Both optima")
    slider.setFocus()
    press("Home")
    assert sentences(view)[1].endswith("a bound seeded with (3, 10) and (9, 3).")


def test_every_algorithm_and_structure_is_drawn_at_any_step(window, view):
    choose_from(view.examples, "The paper’s Figure 1")
    lane, pictures = view.lanes[0], []
    choices = [(lane.picker.structure, each.title) for each in OPTIONS["queue"].choices.values()]
    for box, title in choices + [
        (lane.picker.algorithm, ALGORITHMS[name].title) for name in WATCHED_ALGORITHMS
    ]:
        pick(box, title)
        settle(window)
        for step in (0, 1000, 14):
            view.transport.slider.setValue(step)
            picture = lane.canvas.grab().toImage()
        pictures.append(picture)
    structures = [
        each.copy(0, each.height() * 2 // 3, each.width() // 2, 120) for each in pictures[: len(choices)]
    ]
    assert all(structures.count(each) == 1 for each in structures)


def test_a_network_is_pasted_or_drawn_and_a_workspace_keeps_it(window, view, tmp_path):
    click(view.edit)
    dialog = window.part(SketchDialog)
    QApplication.clipboard().setText("from\tto\ttime\ttoll\nhome\twork\t9\t1\nhome\tpark\t2\t-3\n")
    QTest.keyClick(dialog.text, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    wait_until(lambda: "Line 3: toll is negative" in dialog.message.text())
    assert not dialog.use.isEnabled()
    QTest.keyClick(dialog.text, Qt.Key.Key_Backspace)
    QTest.keyClick(dialog.text, Qt.Key.Key_Left)
    QTest.keyClick(dialog.text, Qt.Key.Key_Backspace)
    wait_until(dialog.use.isEnabled)
    assert dialog.message.text() == "3 nodes and 2 arcs, from home to park."
    click(dialog.clear)

    pad, width = dialog.pad, dialog.pad.width()
    s, t, a, spare = QPoint(60, 200), QPoint(width - 60, 200), QPoint(width // 2, 80), QPoint(200, 330)
    for spot in (s, t, a, spare):
        click(pad, spot)
    for tail, head, costs in ((s, a, "1, 4"), (a, t, "1.5 2"), (s, t, "5, 1"), (s, spare, "1 1")):
        drag(pad, tail, head)
        driving.type_into(pad.costs, costs)
    QApplication.sendEvent(
        pad, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, spare, pad.mapToGlobal(spare))
    )
    menu = QApplication.activePopupWidget()
    click(menu, menu.actionGeometry(menu.actions()[-1]).center())
    assert dialog.text.toPlainText() == "from to z1 z2\ns a 1 4\na t 1.5 2\ns t 5 1\n"
    QTest.keyClicks(dialog.text, "s t 6 6")
    click(dialog.use)
    settle(window)

    assert (window.state.network.name, driving.ends(window)) == ("My network", ("s", "t"))
    view.transport.slider.setValue(1000)
    assert sentences(view) == ["Nothing is left to take: the front at t is (2.5, 6) and (5, 1)."]
    assert view.lanes[0].counters.text().endswith("1 cut")

    driving.click_menu(window, "File", "Save workspace as")
    driving.answer_file_dialog(window, tmp_path / "lecture.bspgui")
    settle(window)
    choose_from(view.examples, "A front that doubles")
    driving.open_files(window, [tmp_path / "lecture.bspgui"])
    open_tab(window.tabs, "Step by step")
    settle(window)
    view.transport.slider.setValue(1000)
    assert sentences(view) == ["Nothing is left to take: the front at t is (2.5, 6) and (5, 1)."]


def test_a_small_file_needs_no_ends_and_a_refusal_is_explained(window, view, tmp_path):
    (tmp_path / "dear.csv").write_text("from,to,a,b,c\nx,y,100000000,1,1\ny,y,1,1,1\ny,z,1,1,1\n")
    driving.open_files(window, [tmp_path / "dear.csv"])
    window.state.set_costs("a", "b", "c")
    settle(window)
    assert (driving.ends(window), view.note.text()) == (("x", "z"), "Only the first two costs count here.")
    assert shows(view.lanes[0].canvas, theme().colours.source)
    pick(view.lanes[0].picker.structure, "Single bucket")
    settle(window)
    assert "too large for the single bucket" in sentences(view)[0]
    assert not view.save.isEnabled()


def test_a_large_network_is_replayed_over_the_map_and_the_bound_saves_work(window, view, tmp_path):
    arcs = [(i, i + step, 1 + i * step % 7, 1 + (i + step) % 5) for i in range(300) for step in (1, 2, 15)]
    (tmp_path / "band.csv").write_text(
        "from,to,a,b\n" + "".join("{},{},{},{}\n".format(*arc) for arc in arcs)
    )
    driving.open_files(window, [tmp_path / "band.csv"], 0, 40)
    tick_two_methods(view)
    bounded, plain = view.lanes
    assert bounded.map.isVisible() and plain.map.isVisible()
    view.transport.slider.setValue(view.transport.slider.maximum() * 9 // 10)
    assert [text.startswith("Finished") for text in sentences(view)] == [True, False]

    def shaded_share(lane):
        image = driving.picture_of(lane.map).convertToFormat(QImage.Format.Format_RGB32)
        _, green, red, _ = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4).astype(int).T
        return (green - red > 12).mean()

    assert 0 < shaded_share(bounded) < 0.8 * shaded_share(plain)
    click(view.save)
    driving.answer_file_dialog(window, tmp_path / "spread.svg")
    settle(window)
    assert "labels expanded: 1" in (tmp_path / "spread.svg").read_text("utf-8")


def test_the_routes_map_shows_a_small_networks_costs(town):
    route_map = town.part(RouteMap)
    middle = (driving.on_map(town, 5) + driving.on_map(town, 6)) / 2
    image = driving.picture_of(route_map)
    above = [image.pixelColor(middle + QPoint(x, y)) for x in range(-30, 10) for y in range(-28, -8)]
    assert min(colour.lightness() for colour in above) < 110

    network = network_of([(0, 1, 1, 2), (1, 0, 1, 2), (1, 0, 3, 4)])
    assert road_caption(network, [0, 1]) == "1, 2"
    assert road_caption(network, [0, 2]) == "to 1: 1, 2\nto 0: 3, 4"

"""Three costs and more, a tolerance, and the front that stays while the next is found."""

import threading
import time
from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from bspgui.core.network.network import Network
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving import answering, warmup
from bspgui.core.solving.question import Trip
from bspgui.core.studies.workspaces.record import load_workspace
from bspgui.ui.model.changes import closures
from bspgui.ui.model.state import SOLVE
from bspgui.ui.model.work import Opened
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.changes.card import ChangeCard
from bspgui.ui.panels.changes.editor import FormulaEditor
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.pickers.method import MethodPanel
from bspgui.ui.pictures.saving import save_figure
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.tabs.compare import CompareTab
from bspgui.ui.tabs.routes import RoutesTab
from tests.support import SAMPLES
from tests.ui import driving
from tests.ui.driving import click, settle, type_into

NAMES = ["distance", "time", "climb", "noise", "toll", "risk"]
ROUTES = [
    [10, 90, 50, 1, 1, 1],
    [20, 40, 90, 2, 1, 1],
    [30, 45, 30, 3, 1, 1],
    [31, 44, 31, 4, 1, 1],
    [60, 80, 10, 5, 1, 1],
    [90, 10, 60, 6, 1, 1],
]


@pytest.fixture
def fan(window, tmp_path):
    """With three costs, which the plus has made of two."""
    arcs = "".join(f"s,{i},{','.join(map(str, each))}\n{i},t{',0' * 6}\n" for i, each in enumerate(ROUTES))
    (tmp_path / "six.csv").write_text(f"from,to,{','.join(NAMES)}\n{arcs}")
    driving.open_files(window, [tmp_path / "six.csv"], "s", "t")
    add_costs(window, 1)
    return window


def add_costs(window, count):
    for _ in range(count):
        click(window.part(NetworkPanel).add_button)
        settle(window)


def test_costs_are_added_up_to_six_removed_and_undone(fan):
    state, side, panel = fan.state, fan.part(NetworkPanel), fan.part(FrontPanel)
    assert state.answer.result.costs.tolist() == [each[:3] for each in ROUTES] and panel.plot.isVisible()
    assert [state.answer.front.shade(route) for route in (4, 1)] == [0, 47]
    add_costs(fan, 3)
    assert [row[1:] for row in driving.cells(fan.part(RouteTable))] == [
        list(map(str, each)) for each in ROUTES
    ]
    assert panel.parallel.isVisible() and not side.add_button.isEnabled()
    type_into(fan.part(ChoiceBar).budgets[5], 1)
    settle(fan)
    click(side.remove_buttons[0])
    settle(fan)
    assert list(state.network.cost_names) == NAMES[1:]
    driving.click_menu(fan, "Edit", "Undo")
    settle(fan)
    assert fan.part(RoutesTab).choice.budgets == [None] * 5 + [1]
    for _ in range(4):
        click(side.remove_buttons[-1])
        settle(fan)
    assert state.answer.result.costs.tolist() == [[10, 90], [20, 40], [90, 10]]
    assert not side.remove_buttons[0].isVisible() and fan.part(ChoiceBar).slider.isVisible()


def test_an_axis_sets_a_budget_and_a_line_selects_its_route(fan, tmp_path):
    panel, choice = fan.part(FrontPanel), fan.part(RoutesTab).choice
    click(panel.kind_button)
    settle(fan)
    plot, axes = panel.parallel, panel.parallel.axes
    top, goal = (
        QPoint(int(axes.across[2]), int(axes.budget_height(2, each))) for each in (None, Decimal(55))
    )
    driving.drag(plot, top, goal)
    assert float(choice.budgets[2]) == pytest.approx(55, abs=1.5)
    assert (choice.affordable.tolist(), fan.state.answer.selected) == ([0, 2, 3, 4], 0)
    assert fan.state.answer.front.uses.traffic(choice.affordable).arcs.tolist() == [0, 1, 4, 5, 6, 7, 8, 9]
    plot.repaint()
    line = axes.line(fan.state.answer.front.costs[:, 4])
    click(plot, ((line.at(0) + line.at(1)) / 2).toPoint())
    assert fan.state.answer.selected == 4
    save_figure(panel.figure(), tmp_path / "plot.svg")
    assert all(word in (tmp_path / "plot.svg").read_text("utf-8") for word in ("climb", "≤ 5"))
    QTest.mouseDClick(plot, Qt.MouseButton.LeftButton, pos=goal)
    assert not choice.has_budget


def test_the_scatter_catches_up_with_a_budget_set_on_the_parallel_axes(fan):
    panel = fan.part(FrontPanel)

    def coloured_distances():
        return sorted(panel.plot._supported.getData()[0])

    assert coloured_distances() == [10, 20, 30, 31, 60, 90]
    click(panel.kind_button)
    fan.part(RoutesTab).choice.set_budget(2, Decimal(55))
    click(panel.kind_button)
    settle(fan)
    assert coloured_distances() == [10, 30, 31, 60]


def test_weights_knee_and_representatives_heed_every_cost(fan):
    bar, state = fan.part(ChoiceBar), fan.state
    assert state.answer.selected == state.answer.front.knee == 2
    for slider, value in zip(bar.sliders, (0, 0, 1000), strict=True):
        slider.setValue(value)
    assert state.answer.selected == 4
    bar.count.setValue(3)
    assert fan.part(RoutesTab).choice.representatives == [0, 4, 5]


def test_a_workspace_keeps_costs_weights_and_the_tolerance(fan, tmp_path):
    state, choice, path = fan.state, fan.part(RoutesTab).choice, tmp_path / "study.bspgui"
    type_into(fan.part(RunPanel).tolerance, 10)
    settle(fan)
    assert len(state.answer.result) == 5 and "within 10% of" in fan.part(FrontPanel).remark.text()
    fan.part(ChoiceBar).sliders[1].setValue(900)
    choice.toggle_pin(0)
    driving.click_menu(fan, "File", "Save workspace as")
    driving.answer_file_dialog(fan, path)
    settle(fan)
    assert load_workspace(path).question.tolerance == 0.1
    state.settings.set_tolerance(0)
    driving.open_files(fan, driving.write_town(tmp_path))
    driving.open_files(fan, [path])
    assert (state.settings.tolerance, len(state.answer.result), choice.weights, choice.pinned) == (
        0.1,
        5,
        (0.5, 0.9, 0.5),
        [0],
    )


def test_the_stored_sample_of_three_costs_opens(window):
    driving.open_files(window, [SAMPLES / "workspaces-2" / "three-costs.bspgui"])
    state, choice = window.state, window.part(RoutesTab).choice
    assert state.answer.result.costs.tolist() == [[9, 7, 3]]  # under a tolerance, only within the budget
    assert (state.settings.tolerance, choice.weights, choice.pinned, state.answer.selected) == (
        0.01,
        (0.5, 0.9, 0.1),
        [0],
        0,
    )


def test_two_costs_do_not_wait_for_the_kernels_of_three(town, monkeypatch):
    compiling = threading.Event()

    def compile_for_ever(_method, control):
        compiling.set()
        while not control.stop:
            time.sleep(0.005)

    monkeypatch.setattr(warmup, "is_cached", lambda method: not method.is_general)
    monkeypatch.setattr(warmup, "compile_in_child", compile_for_ever)
    click(town.part(NetworkPanel).add_button)
    driving.wait_until(compiling.is_set, 20)
    click(town.part(NetworkPanel).remove_buttons[2])
    driving.wait_until(lambda: not town.jobs.running, 20)
    assert town.state.answer.result.costs.tolist() == driving.TOWN_FRONT


def test_a_closure_and_compare_take_three_costs(fan):
    closures.close(fan.state, "climb == 10")
    settle(fan)
    assert "The best climb rises from 10 to 30" in fan.part(ChangeCard).cost.text()
    fan.tabs.setCurrentWidget(fan.part(CompareTab))
    tab = fan.part(CompareTab).view
    tab.setup.tree.tick_only([choose_method(), choose_method("label-correcting")])
    tab.setup.repetitions.setValue(1)
    click(tab.setup.run_button)
    settle(fan)
    assert [front.size for front in tab.comparison.fronts.values()] == [5]


def test_a_method_for_two_costs_says_so(fan):
    assert fan.part(MethodPanel).boxes["algorithm"].findText("Label correcting by label (two costs)") >= 0
    fan.state.settings.set_method(choose_method("label-correcting"))
    click(fan.part(RunPanel).solve_button)
    assert "only for two costs" in fan.part(Banner).message.text()


def test_a_long_run_shows_what_it_has_proved_so_far(fan, monkeypatch):
    run, panel, may_end = answering.answer, fan.part(FrontPanel), threading.Event()

    def run_slowly(network, question, control, stand_in, on_round):
        def tell_and_wait(result):
            on_round(result)
            may_end.wait(20)

        return run(network, question, control, stand_in, tell_and_wait)

    monkeypatch.setattr(answering, "answer", run_slowly)
    monkeypatch.setattr("bspgui.core.solvers.many_costs.corridor.rounds._POPS_BEFORE_A_PAUSE", 0)
    fan.state.open("Building", lambda _: random_grid(30))
    driving.wait_until(lambda: fan.state.answer.front and not fan.state.answer.result.complete, 20)
    assert fan.jobs.find(SOLVE) and panel.remark.text().startswith("Sharpening: now within")
    fan.state.stop()
    may_end.set()
    settle(fan)
    assert panel.remark.text().startswith("Stopped, within") and panel.heading.text() == "Approximate front"


def random_grid(side):
    nodes = np.arange(side * side).reshape(side, side)
    tails, heads = np.append(nodes[:-1], nodes[:, :-1]), np.append(nodes[1:], nodes[:, 1:])
    network = Network.from_arrays(tails, heads, *np.random.default_rng(1).integers(1, 1000, (3, len(tails))))
    return Opened(network, Trip.between(network, network.node(0), network.node(side * side - 1)))


def test_the_last_front_stays_dimmed_until_the_next(town, monkeypatch):
    run, may_run, choice = answering.answer, threading.Event(), town.part(RoutesTab).choice
    monkeypatch.setattr(
        answering, "answer", lambda *args, **options: may_run.wait(20) and run(*args, **options)
    )
    bright = driving.colours_between(town, 1, 2)
    closures.close(town.state, "toll == 1")
    driving.wait_until(lambda: town.state.answer.is_dimmed)
    middle = (driving.on_map(town, 1) + driving.on_map(town, 2)) / 2
    assert driving.picture_of(town.part(RouteMap)).pixelColor(middle).name() not in bright
    assert len(choice.front) == 3 and town.part(RouteMap).routes_on_show
    may_run.set()
    settle(town)
    assert len(choice.front) == 2 and not town.state.answer.is_dimmed


def test_a_formula_is_deleted(town):
    town.state.set_costs("length", "own = 2 * time")
    settle(town)
    driving.pick(town.part(NetworkPanel).costs[1], "Own formula…")
    click(town.part(FormulaEditor).delete_button)
    settle(town)
    assert (town.state.network.cost_names, town.state.network.edits.formulas) == (("length", "time"), {})

"""A seeded, impatient user who rarely waits for one action to end before the next."""

import os
import random
import time

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QDialog

import bspgui
from bspgui.core.base.errors import InputError
from bspgui.core.exports.networks.saving import save_network
from bspgui.core.generators import generate
from bspgui.core.solvers.algorithms import ALGORITHMS, choose_method
from bspgui.core.solving import warmup
from bspgui.ui.model.changes import closures
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.ends import EndsPanel
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.pickers.method import MethodPanel
from bspgui.ui.plot.front_plot import FrontPlot
from bspgui.ui.tabs.compare import CompareTab
from bspgui.ui.widgets.theme import SYSTEM, theme
from bspgui.ui.window import MainWindow
from tests.support import assert_valid_routes
from tests.ui import driving
from tests.ui.driving import click, settle, wait_until
from tests.ui.tabs import open_tab

ACTIONS = 500
SEEDS = range(int(os.environ.get("BSPGUI_RANDOM_USERS", "1")))
SOLVERS = ("corridor", "boa", "bounded-correcting", "setting")
HABITS = {
    "open": 5,
    "click_map": 12,
    "drag_pin": 3,
    "type_ends": 6,
    "random_pair": 4,
    "solve": 6,
    "stop": 4,
    "switch_algorithm": 4,
    "switch_cost": 3,
    "switch_tab": 2,
    "switch_theme": 1,
    "choose": 10,
    "what_if": 6,
    "undo": 8,
    "compare": 2,
    "export": 4,
    "save_workspace": 2,
    "wait": 8,
    "close": 1,
}


class User:
    def __init__(self, seed, folder):
        self.random, self.folder = random.Random(seed), folder
        self.errors, self.checked, self.saved = [], 0, 0
        for name, generator, parameters in (("grid.gr", "grid", {}), ("city.csv", "city", {"nodes": 2000})):
            save_network(generate(generator, **parameters).table, folder / name)
        (folder / "bad.csv").write_text("from,to,a,b\n1,2,3,-4\n")
        self.files = [driving.write_town(folder), driving.write_endless_chain(folder)]
        self.files += [[folder / name] for name in ("grid.gr", "city.csv", "bad.csv", "saved.bspgui")]
        self.start()

    def start(self):
        self.window = window = MainWindow()
        self.state = window.state
        self.state.failed.connect(self.errors.append)
        window.resize(1280, 720)
        window.show()
        driving.type_into(window.part(RunPanel).memory_limit, 20)  # so that the chain's solves end
        self.open()

    def open(self):
        driving.click_menu(self.window, "File", "Open…")
        files = self.random.choice([files for files in self.files if files[0].exists()])
        driving.answer_file_dialog(self.window, *files)

    def click_map(self):
        click(self.window.part(RouteMap), self._somewhere_on(RouteMap))

    def drag_pin(self):
        if self.state.geometry and self.state.trip.source is not None:
            pin = driving.on_map(self.window, self.state.network.ids[self.state.trip.source])
            driving.drag(self.window.part(RouteMap), pin, self._somewhere_on(RouteMap))

    def type_ends(self):
        driving.type_ends(self.window, self.random.randint(0, 2), self.random.choice([5, 12, 40, 999, "x"]))

    def random_pair(self):
        panel = self.window.part(EndsPanel)
        click(self.random.choice([panel.random_button, panel.swap_button]))

    def solve(self):
        click(self.window.part(RunPanel).solve_button)

    def stop(self):
        click(self.window.part(RunPanel).stop_button)

    def switch_algorithm(self):
        title = ALGORITHMS[self.random.choice([*SOLVERS, "corridor", "corridor"])].title
        driving.pick(self.window.part(MethodPanel).boxes["algorithm"], title)

    def switch_cost(self):
        if (box := self.random.choice(self.window.part(NetworkPanel).costs)).count():
            driving.pick(box, self.random.choice(self.state.network.columns))

    def switch_tab(self):
        open_tab(self.window.tabs, self.random.choice(["Routes", "Routes", "Compare", "Experiments"]))

    def switch_theme(self):
        driving.click_menu(self.window, "View", "Theme", self.random.choice(["Light", "Dark", "As the"]))

    def choose(self):
        open_tab(self.window.tabs, "Routes")
        bar, table = self.window.part(ChoiceBar), self.window.part(RouteTable)
        click(self.window.part(FrontPlot).viewport(), self._somewhere_on(FrontPlot))
        if rows := table.model().rowCount():
            driving.click_row(table, self.random.randrange(min(rows, 5)))
        driving.type_into(bar.budgets[0], self.random.choice([" ", " ", "3", "250", "much"]))
        if action := self._enabled("Routes", self.random.choice(["Pin", "Show", "Go to", "Copy"])):
            action.trigger()

    def what_if(self):
        if network := self.state.network:
            node, arc = (self.random.randrange(count) for count in (network.node_count, network.arc_count))
            if self.random.random() < 0.6:
                closures.close(self.state, [arc])
            else:
                self.state.trip.set_via([node][: self.random.randrange(2)])

    def undo(self):
        if action := self._enabled("Edit", self.random.choice(["Undo", "Undo", "Redo"])):
            action.trigger()

    def compare(self):
        open_tab(self.window.tabs, "Compare")
        setup = self.window.part(CompareTab).view.setup
        setup.tree.tick_only([choose_method(name) for name in self.random.sample(SOLVERS, 2)])
        driving.type_into(setup.repetitions, 1)
        click(self.random.choice([setup.run_button] * 3 + [setup.skip_button, setup.stop_button]))

    def export(self):
        if not any(self.folder.glob("front-*.csv")):  # or on a slow machine no result might ever be there
            settle(self.window)
        result = self.state.answer.result
        if result and len(result) < 2000:
            self.saved += 1
            self._enabled("File", "Export front").trigger()  # the result may go while a menu opens
            driving.answer_file_dialog(self.window, self.folder / f"front-{self.saved}.csv")

    def save_workspace(self):
        if self._enabled("File", "Save workspace as"):
            self.saved += 1
            self.files.append([self.folder / f"space-{self.saved}.bspgui"])
            driving.click_menu(self.window, "File", "Save workspace as")
            driving.answer_file_dialog(self.window, *self.files[-1])

    def wait(self):
        settle(self.window)
        result = self.state.answer.result
        if result is not None and result.complete and len(result) < 2000:
            trip = self.state.question.trip
            stops = [trip.source, trip.target, *trip.via]
            source, target, *via = (stop.point or stop.id for stop in stops)
            afresh = bspgui.solve(result.network, source, target, "boa", via=via)
            assert result.points.tolist() == afresh.points.tolist()
            # A via point may make a route loop, and a point leaves a part of its arc out.
            assert_valid_routes(result, () if via or any(stop.point for stop in stops) else None)
            assert self.state.answer.front.result is result
            self.checked += 1

    def close(self):
        self.window.close()
        self.window.deleteLater()
        self.start()

    def check(self):
        state, result = self.state, self.state.answer.result
        assert [error for error in self.errors if not isinstance(error, InputError)] == []
        assert not [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        if result is not None:
            assert result.network is state.network
            assert (result.source_node, result.target_node) == (state.trip.source, state.trip.target)
            assert result.method == state.settings.method
        assert state.answer.front is None or state.answer.front.result is result
        assert (
            state.answer.selected is None
            or state.answer.front is None
            or state.answer.selected < len(state.answer.front)
        )

    def _somewhere_on(self, kind):
        size = self.window.part(kind).size()
        return QPoint(*(int(length * self.random.uniform(0.2, 0.8)) for length in size.toTuple()))

    def _enabled(self, menu, start):
        action = next(
            a for a in self.window.menus[menu].actions() if a.text().replace("&", "").startswith(start)
        )
        return action if action.isEnabled() else None


@pytest.mark.parametrize("seed", SEEDS)
def test_random_actions_leave_no_error_stale_result_or_thread(seed, prepared, qtbot, tmp_path):
    """pytest-qt fails a test on an exception in a slot, and the `no_leaked_thread` fixture on a thread."""
    for name in SOLVERS:
        warmup.load(choose_method(name))
    user, chance = User(seed, tmp_path), random.Random(seed)
    habits = chance.choices(list(HABITS), list(HABITS.values()), k=ACTIONS)
    try:
        for habit in [*habits, "wait"]:
            getattr(user, habit)()
            patience = time.monotonic() + chance.choice([0, 0, 0.005, 0.05])
            wait_until(lambda until=patience: time.monotonic() >= until)
            user.check()
    finally:
        user.window.close()
        user.window.deleteLater()
        theme().choose(SYSTEM)
    assert set(habits) == HABITS.keys()
    assert user.checked
    assert list(tmp_path.glob("front-*.csv"))

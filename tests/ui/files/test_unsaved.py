import json
import os
import signal
import subprocess
import sys

import pytest
from PySide6.QtCore import QPointF

from bspgui.core.base.errors import InputError
from bspgui.core.studies.workspaces.record import load_workspace
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.actions.file.workspace import Workspaces
from bspgui.ui.app import guard_work
from bspgui.ui.dialogs.prompt import Prompt
from bspgui.ui.panels.routes.route_map import RouteMap
from tests.ui import driving
from tests.ui.driving import answer_file_dialog, click, click_menu, settle, wait_until

CLOSES_A_ROAD_AND_WAITS = """
import sys
from pathlib import Path
from PySide6.QtCore import QSettings
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui import app
from bspgui.ui.model.changes import closures

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
guard = app.guard_work

def guard_and_work(window):
    window.state.study_begun.connect(lambda: closures.close(window.state, "toll > 5"))
    return guard(window)

app.guard_work = guard_and_work
app.run(FileRequest(sys.argv[2:]))
"""


@pytest.fixture
def changed(town):
    guard_work(town)
    driving.close_road(town, 1, 2)
    yield town
    town.state.asks_before = lambda _leave: False


def prompt(window):
    settle(window)
    return next((each for each in window.findChildren(Prompt) if each.isVisible()), None)


def answer(window, button):
    click(getattr(prompt(window), button))
    window.activateWindow()
    settle(window)


def copies(tmp_path):
    return list((tmp_path / "settings").glob("*/recovery/*/unsaved.bspgui"))


def test_the_title_names_the_study_and_marks_changes(town, tmp_path):
    assert town.windowTitle() == "town[*] – bspgui"
    wait_until(town.isWindowModified, 5)
    town.part(Workspaces).save_to(tmp_path / "bridge.bspgui")
    settle(town)
    assert town.windowTitle() == "bridge[*] – bspgui" and not town.isWindowModified()
    driving.close_road(town, 1, 2)
    wait_until(town.isWindowModified, 5)
    click_menu(town, "Edit", "Undo")
    wait_until(lambda: not town.isWindowModified(), 5)
    town.state.read_again(FileRequest(town.state.network.table.origin.files, decimals=1))
    settle(town)
    wait_until(town.isWindowModified, 5)
    assert town.windowTitle().startswith("bridge")


def test_quitting_asks_and_saves_first(changed, tmp_path):
    wait_until(lambda: copies(tmp_path), 5)
    click_menu(changed, "File", "Quit")
    answer(changed, "cancel_button")
    assert changed.isVisible() and not changed.close()
    click(prompt(changed).yes_button)
    answer_file_dialog(changed, path := tmp_path / "kept.bspgui")
    wait_until(lambda: not changed.isVisible(), 5)
    assert load_workspace(path).question.variant.edits.closed_arcs == (0,)
    wait_until(lambda: not copies(tmp_path), 5)


def test_a_failed_save_keeps_the_window_open(changed, tmp_path):
    changed.part(Workspaces).path = tmp_path / "gone" / "study.bspgui"
    changed.close()
    answer(changed, "yes_button")
    assert changed.isVisible() and changed.part(Workspaces).is_changed


@pytest.mark.parametrize("way", ["drop", "workspace", "city"])
def test_opening_asks_first(changed, tmp_path, way):
    state, spaces = changed.state, changed.part(Workspaces)
    spaces.save_to(path := tmp_path / "earlier.bspgui")
    driving.close_road(changed, 1, 3)
    begin = {
        "drop": lambda: changed.files_dropped.emit([str(tmp_path / "town.csv")]),
        "workspace": lambda: state.open_files([path]),
        "city": state.open_city,
    }[way]
    begin()
    answer(changed, "cancel_button")
    assert state.network.edits.closed_arcs == (0, 2) and spaces.is_changed
    begin()
    answer(changed, "other_button")
    assert state.network.edits.closed_arcs == ((0,) if way == "workspace" else ()) and not spaces.is_changed
    assert changed.close()


@pytest.mark.skipif(os.name == "nt", reason="needs signals")
@pytest.mark.parametrize("ending", ["SIGKILL", "SIGTERM"])
def test_a_killed_study_is_offered_back(window, tmp_path, ending):
    files = driving.write_town(tmp_path)
    with subprocess.Popen(
        [sys.executable, "-c", CLOSES_A_ROAD_AND_WAITS, tmp_path / "settings", *files]
    ) as run:
        try:
            wait_until(lambda: copies(tmp_path))
            recovery = guard_work(window)
            assert prompt(window) is None  # that run still lives
            run.send_signal(getattr(signal, ending))
            run.wait(30)
        finally:
            run.kill()
    recovery.offer()
    assert "changes to town" in prompt(window).text.text()
    answer(window, "yes_button")
    assert window.state.network.edits.conditions == ("toll > 5",) and window.isWindowModified()
    window.close()
    answer(window, "other_button")
    recovery.end()
    assert not window.isVisible() and not copies(tmp_path)


def test_a_workspace_keeps_the_view_and_the_colouring(town, tmp_path):
    view, path = town.part(RouteMap), tmp_path / "study.bspgui"
    view.zoom(3, QPointF(100, 100))
    view.colour_by_column("toll")
    corners = view.viewport.corners
    town.part(Workspaces).save_to(path)
    settle(town)
    driving.open_files(town, [path])
    assert view.viewport.corners == pytest.approx(corners) and view.coloured_column == "toll"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"map": {"extent": [0, 0, 0, "NaN"]}}))
    with pytest.raises(InputError, match="damaged in its part 'map'"):
        load_workspace(path)

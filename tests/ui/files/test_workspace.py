import errno
import json
import os
import shutil

import pytest
from PySide6.QtWidgets import QDialog

from bspgui.core.solvers.algorithms import choose_method, parse_method
from bspgui.core.solving import warmup
from bspgui.core.studies.comparing import record
from bspgui.core.studies.workspaces.record import load_workspace
from bspgui.ui.dialogs.prompt import Prompt
from bspgui.ui.model import work
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.changes.card import ChangeCard
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.panels.routes.pin_card import PinCard
from bspgui.ui.panels.sidebar.network import NetworkPanel
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.pickers.method import MethodPanel
from bspgui.ui.tabs.compare import CompareTab
from bspgui.ui.tabs.routes import RoutesTab
from tests.support import SAMPLES
from tests.ui import driving
from tests.ui.driving import TOWN_FRONT, answer_file_dialog, click, click_menu, settle, type_into
from tests.ui.tabs import open_tab

VERSION_1, REREAD, VERSION_2 = (SAMPLES / f"workspaces-{name}" for name in ("1", "1-reread", "2"))


def save(window, path):
    click_menu(window, "File", "Save workspace as")
    answer_file_dialog(window, path)
    settle(window)
    return path


def open_workspace(window, path):
    click_menu(window, "File", "Open workspace")
    answer_file_dialog(window, path)
    settle(window)


def leave(window, folder):
    """For another network, so that nothing can be left over from before."""
    driving.open_files(window, driving.write_fan(folder, [(1, 2), (2, 1)]), "s", "t")
    settle(window)


def question(window):
    (asked,) = (each for each in window.findChildren(QDialog) if each.isVisible())
    assert isinstance(asked, Prompt)
    return asked


def test_a_workspace_brings_back_everything(town, tmp_path):
    state, compare = town.state, town.part(CompareTab).view
    warmup.load(choose_method("boa"))
    driving.pick(town.part(NetworkPanel).costs[1], "toll")
    settle(town)
    driving.pick(town.part(MethodPanel).boxes["algorithm"], "BOA*")
    type_into(town.part(RunPanel).time_limit, 30)
    click(town.part(RunPanel).solve_button)
    settle(town)
    type_into(town.part(ChoiceBar).budgets[0], 4)
    open_tab(town.tabs, "Compare")
    compare.setup.tree.tick_only([choose_method(), choose_method("boa")])
    click(compare.setup.run_button)
    settle(town)

    def everything():
        choice, comparison = town.part(RoutesTab).choice, compare.comparison
        query = (
            state.network.cost_names,
            driving.ends(town),
            state.settings.method,
            state.answer.result.costs.tolist(),
        )
        settings = town.part(RunPanel).time_limit.value(), compare.setup.tree.methods
        return query, settings, state.question, choice.preference, comparison and record.to_json(comparison)

    before, path = everything(), save(town, tmp_path / "study.bspgui")
    driving.pick(town.part(MethodPanel).boxes["algorithm"], "Corridor")
    driving.pick(compare.setup.preset, "The paper’s four")
    compare.show_comparison(None)
    state.settings.set_limits(None, None)
    leave(town, tmp_path)
    open_workspace(town, path)
    assert everything() == before
    assert json.loads(path.read_bytes())["network"]["files"] == ["town.csv", "town_nodes.csv"]


def test_version_1_opens_whole(window):
    warmup.load(method := parse_method("bS:queue=list"))
    open_workspace(window, VERSION_1 / "town.bspgui")
    state, choice = window.state, window.part(RoutesTab).choice
    assert (state.settings.method, state.settings.limits.seconds, state.settings.limits.megabytes) == (
        method,
        30,
        500,
    )
    assert (driving.ends(window), state.answer.result.costs.tolist()) == (("1", "5"), TOWN_FRONT)
    assert state.network.arc_count == 14  # read as undirected
    assert state.network.ids.of(list(state.trip.more_targets)) == [6]
    assert (choice.budgets, state.answer.selected, choice.pinned) == ([6, None], 1, [0, 2])
    comparison = window.part(CompareTab).comparison
    assert [entry.method.algorithm for entry in comparison.entries] == ["corridor", "bounded-setting"]
    assert comparison.agreement(0) == [True, True]
    assert not window.part(Banner).isVisible()  # it reads as it did


@pytest.mark.parametrize("generator", ["city", "grid", "netmaker"])
def test_version_1_generates_the_same_network(window, generator):
    """The stored comparison holds the front that the network had when the file was written."""
    open_workspace(window, VERSION_1 / f"{generator}.bspgui")
    (front,) = window.part(CompareTab).comparison.fronts.values()
    assert window.state.answer.result.costs.tolist() == front.points
    assert len(front.points) > 1


def test_a_generated_network_is_stored_as_its_recipe(window, tmp_path):
    window.state.open("", lambda control: work.build("grid", {"height": 4, "seed": 7}, control))
    settle(window)
    front, path = window.state.answer.result.costs.tolist(), save(window, tmp_path / "grid.bspgui")
    leave(window, tmp_path)
    click_menu(window, "File", "Open recent", "grid.bspgui")
    settle(window)
    assert window.state.answer.result.costs.tolist() == front
    assert json.loads(path.read_bytes())["network"]["parameters"]["seed"] == 7


def test_a_folder_can_be_moved_whole(window, tmp_path):
    warmup.load(parse_method("bS:queue=list"))
    driving.open_files(window, [shutil.copytree(VERSION_1, tmp_path / "elsewhere") / "town.bspgui"])
    assert window.state.answer.result.costs.tolist() == TOWN_FRONT


def test_a_moved_network_is_asked_for(town, tmp_path):
    path, folder = save(town, tmp_path / "study.bspgui"), tmp_path / "moved"
    folder.mkdir()
    for name in ("town.csv", "town_nodes.csv"):
        (tmp_path / name).rename(folder / name)
    leave(town, tmp_path)
    open_workspace(town, path)
    assert "study.bspgui needs town.csv" in question(town).text.text()
    assert town.state.network.name == "fan"
    click(question(town).yes_button)
    answer_file_dialog(town, folder / "town.csv")
    settle(town)
    assert town.state.answer.result.costs.tolist() == TOWN_FRONT
    click_menu(town, "File", "Save workspace")
    settle(town)
    assert json.loads(path.read_bytes())["network"]["files"] == ["moved/town.csv", "moved/town_nodes.csv"]


@pytest.mark.parametrize("changed_before_saving", [False, True])
def test_a_changed_network_is_asked_about(town, tmp_path, changed_before_saving):
    def change():
        (tmp_path / "town.csv").write_text(f"{driving.TOWN_ARCS}1,5,1,1,0\n")

    if changed_before_saving:
        change()
    path = save(town, tmp_path / "study.bspgui")
    change()
    leave(town, tmp_path)
    open_workspace(town, path)
    assert question(town).text.text().startswith("town.csv has changed since study.bspgui was saved.")
    click(question(town).cancel_button)
    settle(town)
    assert town.state.network.name == "fan"
    open_workspace(town, path)
    click(question(town).yes_button)
    settle(town)
    assert town.state.answer.result.costs.tolist() == [[1, 1]]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:150], "damaged or cut short"),
        (lambda text: text.replace('"version": 3', '"version": 4'), "needs a later bspgui"),
        (lambda text: text.replace('"query"', '"other"'), "damaged in its part 'query'"),
        (lambda _: driving.TOWN_ARCS, "not a bspgui workspace"),
    ],
)
def test_a_bad_workspace_says_why_and_changes_nothing(town, tmp_path, damage, message):
    path, result = save(town, tmp_path / "study.bspgui"), town.state.answer.result
    path.write_text(damage(path.read_text()))
    open_workspace(town, path)
    assert "study.bspgui" in town.part(Banner).message.text()
    assert message in town.part(Banner).message.text()
    assert town.state.answer.result is result


def test_a_failed_save_leaves_the_earlier_file(town, tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = save(town, tmp_path / "study.bspgui")
    earlier = path.read_bytes()
    driving.type_ends(town, 1, 6)
    monkeypatch.setattr(os, "fsync", fail)
    click_menu(town, "File", "Save workspace")
    settle(town)
    assert "study.bspgui" in town.part(Banner).message.text()
    assert path.read_bytes() == earlier


@pytest.mark.parametrize(
    ("name", "change", "kept", "gone"),
    [
        ("two-way", "6 two-way", [20, 2], "Gone: length 8, time 8"),
        ("crossing", "Cut at junctions or gaps: 2 lines", [900, 20], "Gone: length 551, time 121"),
        ("defaults", "now opens with length_m and time", [2000, 2], "Not chosen yet"),
    ],
)
def test_version_1_says_what_reads_differently_and_names_a_lost_pin(window, name, change, kept, gone):
    warmup.load(choose_method("boa"))
    open_workspace(window, REREAD / f"{name}.bspgui")
    state, choice = window.state, window.part(RoutesTab).choice
    assert window.part(Banner).isVisible() and change in window.part(Banner).message.text()
    assert (state.settings.method.algorithm, choice.budgets) == ("boa", [5000, None])
    assert (
        state.answer.result.costs[choice.pinned].tolist()
        == [kept]
        == [state.answer.result.costs[state.answer.selected].tolist()]
    )
    assert window.part(PinCard).routes[1].text() == gone


def test_version_2_opens_whole_and_is_saved_as_it_was(window, tmp_path):
    folder = shutil.copytree(VERSION_2, tmp_path / "elsewhere")
    open_workspace(window, folder / "town.bspgui")
    state, choice = window.state, window.part(RoutesTab).choice
    assert (state.network.cost_names, state.network.units) == (("length", "effort"), ("km", "min"))
    assert driving.ends(window) == ("School Lane", "Tunnel")
    assert (state.network.ids.of(list(state.trip.via)), state.network.avoided.nonzero()[0].tolist()) == (
        [5],
        [1, 7],
    )
    assert (state.answer.result.costs.tolist(), choice.pinned, choice.budgets) == (
        [[6, 12], [9, 7]],
        [1],
        [None, 10],
    )
    assert "The best length rises from 2 km to 6 km" in window.part(ChangeCard).cost.text()
    assert not window.part(Banner).isVisible()
    assert load_workspace(save(window, folder / "again.bspgui")) == load_workspace(folder / "town.bspgui")

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from bspgui.core.base.errors import InputError
from bspgui.core.kernels.control import Control
from bspgui.core.studies.workspaces.record import load_workspace, save_workspace
from bspgui.core.studies.workspaces.reopening import missing_files, relocated, reopen
from tests.cli_support import rows_of, run
from tests.support import ROOT, SAMPLES

VERSION_1, VERSION_2 = SAMPLES / "workspaces-1", SAMPLES / "workspaces-2"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(VERSION_2, tmp_path / "study")


def test_solve_writes_the_whole_front_whatever_the_budgets(capsys):
    status, front, messages = run(capsys, "solve", VERSION_2 / "town.bspgui")
    routes = [(row["length"], row["effort"], row["nodes"]) for row in rows_of(front)]
    assert (status, routes) == (0, [("6", "12", "1 3 5 6"), ("9", "7", "1 4 5 6")])
    assert "pinned" not in messages and "has changed" not in messages


def test_solve_needs_no_qt():
    code = "import sys, bspgui.cli as cli; sys.exit(cli.main(sys.argv[1:]) or 'PySide6' in sys.modules)"
    command = [sys.executable, "-c", code, "solve", str(VERSION_1 / "town.bspgui")]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert [row["length"] for row in rows_of(done.stdout)] == ["2", "5", "8"]


def test_solve_names_a_pin_of_version_1_that_is_gone(capsys):
    _, _, messages = run(capsys, "solve", SAMPLES / "workspaces-1-reread" / "crossing.bspgui")
    assert "now reads differently" in messages
    assert messages.count("A pinned route") == messages.count("front: length 551, time 121.") == 1


@pytest.mark.parametrize("flags", [["--source", "1"], ["--costs", "a,b"], ["--undirected"], ["other.csv"]])
def test_solve_refuses_what_the_workspace_settles(capsys, flags):
    status, front, messages = run(capsys, "solve", VERSION_2 / "town.bspgui", *flags)
    assert (status, front) == (2, "") and "names its own network" in messages


def test_heights_and_joined_tables_move_with_the_folder(folder):
    reopened = reopen(load_workspace(folder / "hills.bspgui"), Control())
    assert reopened.network.table.origin.options.elevation == (str(folder / "heights.tif"),)
    assert (reopened.network.cost_names, reopened.changed, reopened.notes) == (("length", "climb"), [], [])


@pytest.mark.parametrize(("study", "name"), [("town", "noise.csv"), ("hills", "heights.tif")])
def test_a_moved_companion_is_found_again(folder, tmp_path, study, name):
    workspace = load_workspace(folder / f"{study}.bspgui")
    moved = (folder / name).rename(tmp_path / f"renamed-{name}")
    assert missing_files(workspace) == [folder / name]
    assert reopen(relocated(workspace, [str(moved)]), Control()).changed == []


def test_a_closure_follows_its_arc_in_a_changed_file(folder):
    header, *rows = (folder / "town.csv").read_text().splitlines()
    (folder / "town.csv").write_text("\n".join([header, *reversed(rows)]))
    _, network, changed, notes = reopen(load_workspace(folder / "town.bspgui"), Control())
    (arc,) = network.edits.closed_arcs
    assert (network.ids.of([network.tail[arc], network.head[arc]]), changed, notes) == (
        [2, 5],
        ["town.csv"],
        [],
    )
    (folder / "town.csv").write_text("\n".join([header, rows[0], *rows[2:]]))
    notes = reopen(load_workspace(folder / "town.bspgui"), Control()).notes
    assert notes == ["The network no longer has 1 closed arc, such as 2 → 5."]


def test_the_file_holds_more_than_two_costs(folder):
    stored = json.loads((path := folder / "town.bspgui").read_bytes())
    stored["variant"]["costs"].append("toll")
    stored["choice"] |= {"budgets": [None, None, "3"], "weights": [0.2, 0.3, 0.5], "ruling_budget": 2}
    stored["choice"] |= {"pinned": [["1", "2", "3"]], "selected": None}
    path.write_text(json.dumps(stored))
    save_workspace(path, load_workspace(path))
    saved = json.loads(path.read_bytes())
    assert saved["network"]["options"].items() >= stored["network"]["options"].items()
    assert {part: saved[part] for part in ("variant", "query", "method", "limits")} == {
        part: stored[part] for part in ("variant", "query", "method", "limits")
    }
    assert saved["choice"] == stored["choice"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_workspace_survives_a_windows_editor(tmp_path, encoding):
    original = shutil.copy(VERSION_1 / "town.bspgui", tmp_path)
    (edited := tmp_path / "edited.bspgui").write_text(Path(original).read_text(), encoding, newline="\r\n")
    assert load_workspace(edited) == load_workspace(Path(original))


def with_one_value_replaced(part, replacement):
    yield replacement
    if isinstance(part, dict | list):
        for key in part if isinstance(part, dict) else range(min(len(part), 2)):
            for changed in with_one_value_replaced(part[key], replacement):
                (copy := part.copy())[key] = changed
                yield copy


@pytest.mark.parametrize("name", ["1/town", "1/grid", "2/town", "2/hills", "3/river"])
@pytest.mark.parametrize("replacement", [None, "x", -1, 1e999, 10**30, [], [[1]], {}])
def test_any_wrong_value_is_refused_or_harmless(tmp_path, name, replacement):
    path, refusals = tmp_path / "damaged.bspgui", 0
    for stored in with_one_value_replaced(
        json.loads((SAMPLES / f"workspaces-{name}.bspgui").read_bytes()), replacement
    ):
        path.write_text(json.dumps(stored))
        try:
            workspace = load_workspace(path)
        except InputError as error:
            assert str(path) in str(error)
            refusals += 1
        else:
            save_workspace(path, workspace)
            assert load_workspace(path) == workspace
    assert refusals


def test_a_workspace_keeps_what_the_columns_were_said_to_mean(folder):
    stored = json.loads((path := folder / "town.bspgui").read_bytes())
    stored["network"]["options"] |= {"direction": "toll", "along": ["0"], "amounts": []}
    path.write_text(json.dumps(stored))
    save_workspace(path, load_workspace(path))
    assert json.loads(path.read_bytes()) == stored | {"version": 3}
    assert any(
        "one-way, by toll" in notice for notice in reopen(load_workspace(path), Control()).network.notices
    )

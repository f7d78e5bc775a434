import pyogrio.raw
import pytest
from PySide6.QtWidgets import QApplication

from bspgui.core.solving import warmup
from bspgui.core.studies.comparing.selections import parse_methods
from bspgui.ui.dialogs.batch import BatchDialog
from bspgui.ui.tabs.experiments import ExperimentsTab
from tests import faults
from tests.cli_support import rows_of
from tests.support import data_file
from tests.ui import driving
from tests.ui.driving import answer_file_dialog, click, pick, settle
from tests.ui.tabs import open_tab


def test_a_batch_from_the_menu(town, tmp_path):
    (tmp_path / "pairs.txt").write_text("1 5\n1 99\n")
    driving.click_menu(town, "Network", "Solve many pairs")
    dialog = town.part(BatchDialog)
    pick(dialog.pairs.kind, "From a file")
    click(dialog.start_button)
    assert dialog.message.text() == "Choose a file of pairs first."
    click(dialog.pairs.file_button)
    answer_file_dialog(town, tmp_path / "pairs.txt")
    click(dialog.start_button)
    answer_file_dialog(town, tmp_path / "out.csv")
    settle(town)
    *front, unknown = rows_of((tmp_path / "out.csv").read_text())
    assert [[int(row["length"]), int(row["time"])] for row in front] == driving.TOWN_FRONT
    assert unknown["status"] == "unknown target"
    assert dialog.message.text().startswith("Solved 1 of 2 pairs · unknown target: 1")
    assert dialog.progress.value() == dialog.progress.maximum()


@pytest.mark.parametrize("suffix", ["csv", "gpkg"])
def test_a_batch_between_points(window, tmp_path, suffix):
    driving.open_files(window, [data_file("gis/geodanet/streets.shp")])
    driving.click_menu(window, "Network", "Solve many pairs")
    dialog, path = window.part(BatchDialog), tmp_path / f"out.{suffix}"
    pick(dialog.pairs.kind, "Between points")
    click(dialog.start_button)
    assert dialog.message.text() == "Choose a file of origins first."
    click(dialog.places.origins)
    answer_file_dialog(window, data_file("gis/geodanet/schools.shp"))
    click(dialog.start_button)
    answer_file_dialog(window, path)
    settle(window)
    assert dialog.message.text().startswith("Solved 64 of 64 pairs")
    assert "schools.shp: 8 points; the farthest from its road" in dialog.message.text()
    if suffix == "csv":
        pairs = [(row["source"], row["target"]) for row in rows_of(path.read_text())]
    else:
        _, _, lines, ends = pyogrio.raw.read(path, columns=["source", "target"])
        pairs = [(source, target) for source, target, line in zip(*ends, lines, strict=True) if line]
    assert len(set(pairs)) == 64


def test_an_experiment_stops_and_resumes(window, tmp_path, monkeypatch):
    for method in parse_methods(["paper", "structures"]):
        warmup.load(method)
    (tmp_path / "pairs.txt").write_text("1 5\n")
    open_tab(window.tabs, "Experiments")
    tab = window.part(ExperimentsTab).view
    pick(tab.setup.suite, "Roads only")
    click(tab.setup.add_button)
    answer_file_dialog(window, driving.write_town(tmp_path)[0])
    answer_file_dialog(window, tmp_path / "pairs.txt")
    path = tmp_path / "rows.csv"
    click(tab.setup.file_button)
    answer_file_dialog(window, path)

    with monkeypatch.context() as patch:
        faults.tamper(patch, "S", faults.endless)
        click(tab.run_button)
        driving.wait_until(lambda: path.exists() and len(rows_of(path.read_text())) == 2)
        click(tab.stop_button)
        settle(window)
    before = rows_of(path.read_text())
    assert [row["method"] for row in before] == ["C", "bC"]
    click(tab.run_button)
    settle(window)
    rows = rows_of(path.read_text())
    assert (rows[:2], len(rows), {row["points"] for row in rows}) == (before, 8, {"3"})
    for table in tab.tables:
        assert [table.item(table.rowCount() - 1, column).text() for column in range(3)] == [
            "town",
            "ours",
            "1",
        ]
    click(tab.copy_button)
    assert QApplication.clipboard().text().count("| town     | ours") == 2

    anew = ExperimentsTab(window.state)
    again = anew.view.setup
    assert (again.file, again.roads, again.suite.currentText()) == (path, tab.setup.roads, "Roads only")

"""From a researcher's own code to the tables and pictures of a paper."""

from dataclasses import replace

import psutil
import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QPushButton

from bspgui.core.solving import warmup
from bspgui.core.studies.comparing.selections import parse_methods
from bspgui.ui.compare.own_dialog import PROGRAM, OwnDialog
from bspgui.ui.panels.sidebar.column import Sidebar
from bspgui.ui.pickers.pairs import PairsPicker
from bspgui.ui.tabs.compare import CompareTab
from bspgui.ui.tabs.experiments import ExperimentsTab
from tests.own_algorithms import FUNCTIONS, write_program
from tests.ui import driving
from tests.ui.driving import answer_file_dialog, click, click_menu, pick, settle
from tests.ui.studies.test_compare import column, run
from tests.ui.tabs import open_tab


@pytest.fixture
def tab(town):
    for method in parse_methods(["paper"]):
        warmup.load(method)
    open_tab(town.tabs, "Compare")
    tab = town.part(CompareTab).view
    tab.setup.tree.tick_only(parse_methods(["bS"]))
    driving.type_into(tab.setup.repetitions, 1)
    return tab


def add_own(tab, file, function=None):
    click(tab.setup.own_button)
    dialog = next(each for each in tab.findChildren(OwnDialog) if each.isVisible())
    if function is None:
        pick(dialog.kind, PROGRAM)
    click(dialog.file_button)
    answer_file_dialog(tab.window(), file)
    if function:
        pick(dialog.function, function)
    click(dialog.add_button)


def save(button, path):
    click(button)
    answer_file_dialog(button.window(), path)
    settle(button.window())
    return path


def show(tab, view):
    open_tab(tab.results.views, view)
    settle(tab.window())


def test_own_algorithms_are_timed_checked_plotted_exported_and_stored(tab, tmp_path):
    window, functions = tab.window(), tmp_path / "functions.py"
    functions.write_text(FUNCTIONS)
    add_own(tab, functions, "label_setting")
    add_own(tab, functions, "careless")
    add_own(tab, write_program(tmp_path, fault="if source == 2: sys.exit('out of luck')"))
    (tmp_path / "pairs.txt").write_text("1 5\n2 6\n3 6\n")
    pick(tab.setup.pairs.kind, "From a file")
    save(tab.setup.pairs.file_button, tmp_path / "pairs.txt")
    results = run(tab)
    assert column(tab, "Method") == ["bS", "label_setting", "careless", "mine.py"]
    assert column(tab, "Solved") == ["3 of 3", "3 of 3", "3 of 3", "2 of 3"]
    assert (column(tab, "Agrees"), column(tab, "Median")[3]) == (["yes", "yes", "NO", "yes"], "125 ms")
    assert results.faults.text().splitlines() == [
        "careless on 1 → 5: 1 missing: (5, 7); 1 extra: (6, 9)",
        "mine.py on 2 → 6: crashed; it ended with the exit status 1, after saying: out of luck",
    ]
    assert not window.part(Sidebar).isVisible()
    assert results.width() > 0.7 * window.width()

    for view in ("Times", "Cactus", "Profile", "Front size", "Fronts", "Searches"):
        show(tab, view)
        picture = save(results.chart_button, tmp_path / f"{view}.svg").read_text("utf-8")
        pairs = "1 → 5" if view in ("Fronts", "Searches") else "3 pairs"
        assert f"town · length and time · {pairs} · 1 repetition · no preprocessing" in picture
        assert ("labels expanded" if view == "Searches" else "careless") in picture
    assert save(results.chart_button, tmp_path / "searches.pdf").read_bytes().startswith(b"%PDF")
    assert QImage(str(save(results.chart_button, tmp_path / "searches.png"))).width() > results.width()
    assert [len(item.getData()[0]) for item in results.plots[0].listDataItems()] == [3, 3, 3, 2]
    marks = [list(zip(*a.getData(), strict=True)) for a in results.fronts.plot.listDataItems() if a.name()]
    assert marks[1:] == [[(5, 7)], [(6, 9)]]
    latex = save(results.table_button, tmp_path / "table.tex").read_text("utf-8")
    assert r"label\_setting & 3 of 3 & " in latex

    click_menu(window, "File", "Save workspace")
    answer_file_dialog(window, tmp_path / "study.bspgui")
    settle(window)
    functions.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    tab.show_comparison(None)
    driving.open_files(window, [tmp_path / "study.bspgui"])
    open_tab(window.tabs, "Compare")
    settle(window)
    assert (column(tab, "Agrees")[2], results.faults.text().count("\n")) == ("NO", 1)
    run(tab)
    assert (column(tab, "Method"), (tmp_path / "ran").exists()) == (["bS"], False)


def test_stop_ends_a_program_that_hangs_and_the_means_say_what_they_cover(tab, tmp_path):
    before, mark = set(psutil.Process().children()), tmp_path / "hanging"
    add_own(tab, write_program(tmp_path, fault=f"if source == 2: open({str(mark)!r}, 'w'); time.sleep(99)"))
    tab.setup.tree.tick_only(tab.setup.tree.methods[1:])
    (tmp_path / "pairs.txt").write_text("1 5\n3 6\n2 6\n")
    pick(tab.setup.pairs.kind, "From a file")
    save(tab.setup.pairs.file_button, tmp_path / "pairs.txt")
    driving.type_into(tab.setup.time_limit, 0)
    click(tab.setup.run_button)
    driving.wait_until(mark.exists)
    click(tab.setup.stop_button)
    settle(tab.window())
    assert (tab.results.pair.currentText(), column(tab, "Solved")) == ("Mean of 2 of 3 pairs", ["2 of 2"])
    assert set(psutil.Process().children()) <= before


def test_fronts_of_three_costs_on_any_axes(tab):
    window = tab.window()
    state = window.state
    state.ask(replace(state.question, variant=state.network.with_costs("length", "time", "toll").variant))
    settle(window)
    fronts = run(tab).fronts
    show(tab, "Fronts")
    pick(fronts.axes[1], "toll")
    (marks,) = fronts.plot.listDataItems()
    assert list(zip(*marks.getData(), strict=True)) == [(2, 9), (5, 0), (8, 2)]


def test_an_experiment_on_the_open_network_goes_to_latex(town, tmp_path):
    for method in parse_methods(["paper", "structures"]):
        warmup.load(method)
    open_tab(town.tabs, "Experiments")
    tab = town.part(ExperimentsTab).view
    pick(tab.setup.suite, "Roads only")
    click(tab.setup.open_button)
    dialog = tab.setup.findChild(QDialog)
    dialog.findChild(PairsPicker).count.setValue(2)
    click(next(each for each in dialog.findChildren(QPushButton) if each.text() == "Add"))
    click(tab.run_button)
    settle(town)
    assert save(tab.latex_button, tmp_path / "tables.tex").read_text("utf-8").count("town & ours & 2 & ") == 2

import json
import threading

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QPushButton

from bspgui.core.solvers.algorithms import parse_method
from bspgui.core.solving import warmup
from bspgui.core.studies.comparing import record
from bspgui.core.studies.comparing.selections import parse_methods
from bspgui.ui.compare.table import COLUMNS
from bspgui.ui.model.timed_work import COMPARE
from bspgui.ui.panels.banner import Banner
from bspgui.ui.pickers.method import MethodPanel, MethodPicker
from bspgui.ui.tabs.compare import CompareTab
from tests import faults
from tests.cli_support import rows_of
from tests.ui import driving
from tests.ui.driving import click, pick, settle
from tests.ui.tabs import open_tab

TITLES = [column.title for column in COLUMNS]


@pytest.fixture
def tab(town):
    """With the paper's four ticked."""
    for method in parse_methods(["paper", "boa"]):
        warmup.load(method)
    open_tab(town.tabs, "Compare")
    tab = town.part(CompareTab).view
    pick(tab.setup.preset, "The paper’s four")
    driving.type_into(tab.setup.repetitions, 2)
    return tab


def run(tab):
    click(tab.setup.run_button)
    settle(tab.window())
    return tab.results


def column(tab, title):
    model = tab.results.table.model()
    return [model.index(row, TITLES.index(title)).data() for row in range(model.rowCount())]


def export(tab, path):
    click(tab.results.table_button)
    driving.answer_file_dialog(tab.window(), path)
    settle(tab.window())
    return rows_of(path.read_text())


def test_a_comparison_by_clicks_fills_the_table_and_the_csv(tab, tmp_path):
    tree = tab.setup.tree
    row = tree.visualItemRect(tree.rows[parse_method("corridor")])
    click(tree.viewport(), QPoint(row.left() + 10, row.center().y()))
    results = run(tab)
    assert column(tab, "Method") == ["Corridor", "C", "bC", "S", "bS"]
    assert (column(tab, "Routes"), column(tab, "Agrees")) == (["3"] * 5, ["yes"] * 5)
    assert (results.verdict.text(), results.verdict.is_alarming) == ("All 5 complete fronts agree.", False)
    pick(results.baseline, "S")
    settle(tab.window())
    assert column(tab, "Ratio")[3] == "1.00×"

    rows = export(tab, tmp_path / "comparison.csv")
    names = ["corridor", "correcting", "bounded-correcting", "setting", "bounded-setting"]
    assert [row["algorithm"] for row in rows] == names
    assert {(a["source"], a["target"], a["points"], a["agrees"], a["repetitions"]) for a in rows} == {
        ("1", "5", "3", "true", "2")
    }
    assert [row["labels_expanded"] for row in rows] == column(tab, "Expanded")
    seconds = [float(row["seconds"]) for row in rows]
    assert [float(row["ratio"]) for row in rows] == pytest.approx([s / seconds[3] for s in seconds], rel=1e-4)
    assert all(row["machine"] and "numpy" in row["versions"] for row in rows)

    header = results.table.horizontalHeader()
    click(header.viewport(), QPoint(header.sectionViewportPosition(TITLES.index("Median")) + 20, 8))
    assert [seconds[entry] for entry in results.table.order] == sorted(seconds)
    click(header.viewport(), QPoint(header.sectionViewportPosition(TITLES.index("Median")) + 20, 8))
    assert [seconds[entry] for entry in results.table.order] == sorted(seconds, reverse=True)
    assert header.model().headerData(TITLES.index("Median"), header.orientation()) == "Median ↓"


def test_a_wrong_front_is_flagged(tab, tmp_path, monkeypatch):
    faults.tamper(monkeypatch, "bC", faults.wrong_by_one)
    results = run(tab)
    assert results.verdict.is_alarming
    assert results.verdict.text() == "THE FRONTS DISAGREE on 1 → 5. In doubt: bC."
    assert column(tab, "Agrees") == ["yes", "NO", "yes", "yes"]
    assert [row["agrees"] for row in export(tab, tmp_path / "out.csv")] == ["true", "false", "true", "true"]
    open_tab(results.views, "Fronts")
    settle(tab.window())
    marks = [item.getData()[0].tolist() for item in results.fronts.plot.listDataItems() if item.name()]
    assert marks == [[2, 5, 8], [8], [9]]  # the exact front, the missing point and the extra one


def test_results_arrive_early_and_a_slow_entry_can_be_skipped(tab, monkeypatch):
    faults.tamper(monkeypatch, "bS", faults.endless)
    driving.type_into(tab.setup.time_limit, 0)
    click(tab.setup.run_button)
    driving.wait_until(lambda: tab.results and column(tab, "Routes") == ["3", "3", "3", ""])
    driving.wait_until(lambda: tab.runner.running == 3)
    click(tab.setup.skip_button)
    settle(tab.window())
    *others, skipped = column(tab, "Median")
    assert skipped == "skipped"
    assert all(text.endswith("ms") for text in others)


def test_nothing_is_timed_while_other_work_runs(tab):
    jobs, may_end = tab.window().jobs, threading.Event()
    jobs.start("other", lambda _: may_end.wait(), lambda _: None, title="Other work")
    try:
        click(tab.setup.run_button)
        driving.wait_until(lambda: jobs.find(COMPARE).title == "Waiting for other work to end")
        assert tab.runner.running is None
    finally:
        may_end.set()
    settle(tab.window())
    assert column(tab, "Agrees") == ["yes"] * 4


def test_the_side_bar_offers_no_second_algorithm(tab):
    window = tab.window()
    assert not window.part(MethodPanel).isVisible()
    open_tab(window.tabs, "Routes")
    assert window.part(MethodPanel).isVisible()


def test_a_limit_is_never_shown_as_a_time_and_the_chart_is_saved(tab, monkeypatch, tmp_path):
    faults.tamper(monkeypatch, "S", faults.endless)
    driving.type_into(tab.setup.time_limit, 1)
    results = run(tab)
    assert [column(tab, title)[2] for title in ("Median", "Spread", "Ratio")] == ["> limit", "", ""]
    assert results.chart.is_logarithmic
    for name in ("chart.svg", "chart.png"):
        click(results.chart_button)
        driving.answer_file_dialog(tab.window(), tmp_path / name)
        settle(tab.window())
    assert "&gt; limit (1 s)" in (tmp_path / "chart.svg").read_text()
    assert QImage(str(tmp_path / "chart.png")).width() > results.chart.width()


def test_two_searches_on_maps_that_move_together_even_after_storage(tab):
    run(tab)
    stored = json.dumps(record.to_json(tab.comparison))
    tab.show_comparison(None)
    assert tab.comparison is None
    tab.show_comparison(record.from_json(json.loads(stored)))
    results = tab.results
    open_tab(results.views, "Searches")
    left, right = results.searches.sides
    pick(right.choice, "bS")
    settle(tab.window())
    expanded = column(tab, "Expanded")
    assert [side.caption.text() for side in (left, right)] == [
        f"{expanded[n]} labels expanded" for n in (0, 3)
    ]
    before = right.map.viewport
    driving.drag(left.map, QPoint(100, 100), QPoint(160, 120))
    right.map.zoom(2)
    views = [(side.map.viewport.x, side.map.viewport.scale) for side in (left, right)]
    assert views[0] == views[1] == (pytest.approx(before.x - 60 / before.scale), before.scale * 2)


def test_any_combination_on_a_file_of_pairs(tab, tmp_path):
    click(tab.setup.add_button)
    dialog = tab.findChild(QDialog)
    for name, choice in {
        "algorithm": "Bounded label setting (bS)",
        "selection": "Least z2",
        "bound": "Binary search",
    }.items():
        pick(dialog.findChild(MethodPicker).boxes[name], choice)
    click(next(each for each in dialog.findChildren(QPushButton) if each.text() == "Add"))
    pairs = tmp_path / "pairs.txt"
    pairs.write_text("1 5\n2 99\n")
    pick(tab.setup.pairs.kind, "From a file")
    click(tab.setup.pairs.file_button)
    driving.answer_file_dialog(tab.window(), pairs)
    assert run(tab) is None
    assert "pair 2: unknown target '99'" in tab.window().part(Banner).message.text()
    pairs.write_text("1 5\n2 6\n")
    results = run(tab)
    assert column(tab, "Method")[-1] == "bS · Selection: Least z2 · Bound: Binary search"
    assert column(tab, "Routes") == ["2"] * 5
    pick(results.pair, "2 → 6")
    settle(tab.window())
    assert column(tab, "Routes") == ["1"] * 5

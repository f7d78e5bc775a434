"""The window, the commands, Python and workspaces ask one question, and get one answer."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

import bspgui
from bspgui.core.arcs.alterations import Join
from bspgui.core.network.edits import Edits, Variant
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving.question import Question, Trip, Waypoint
from bspgui.ui.actions.file.workspace import Workspaces
from bspgui.ui.dialogs.batch import BatchDialog
from bspgui.ui.panels.routes.choice_bar import ChoiceBar
from bspgui.ui.pickers.pairs import FROM_FILE
from bspgui.ui.tabs.compare import CompareTab
from bspgui.ui.tabs.routes import RoutesTab
from tests.cli_support import rows_of, run, words_of
from tests.ui import driving
from tests.ui.driving import click, click_menu, settle

SIDE = 7


def write_grid(folder, chance):
    nodes = [(x, y) for x in range(SIDE) for y in range(SIDE)]
    arcs = [(a, b) for a in nodes for b in nodes if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1]
    ends = [f"{a[0] * SIDE + a[1]},{b[0] * SIDE + b[1]}" for a, b in arcs]
    rows = (
        f"{each},{chance.randint(10, 99) / 10},{chance.randint(1, 60)},{chance.randint(0, 9)}"
        for each in ends
    )
    (folder / "my grid.csv").write_text("\n".join(["from,to,length,time,toll", *rows]))
    noise = (f"{each},{chance.randint(0, 30)}" for each in ends)
    (folder / "noise.csv").write_text("\n".join(["from,to,noise", *noise]))
    return len(arcs)


def random_question(folder, arc_count, chance):
    joins = (Join(folder / "noise.csv", False),) if chance.random() < 0.5 else ()
    formulas = {"slow": "time + toll", "effort": "slow * 2 + noise" if joins else "slow / 4"}
    costs = ("length", *chance.sample(["time", "toll", "effort"], chance.choice([1, 1, 2])))
    closed = tuple(sorted(chance.sample(range(arc_count), chance.choice([0, 4]))))
    conditions = tuple(chance.sample(["toll == 9", "slow > 62"], chance.randint(0, 2)))
    source, target, via = (Waypoint(str(node)) for node in chance.sample(range(SIDE * SIDE), 3))
    return Question(
        Variant(costs, Edits(formulas, {}, closed, conditions), joins),
        Trip(source, target, (via,) if chance.random() < 0.4 else ()),
        {"length": Decimal(chance.randint(200, 550)) / 10} if chance.random() < 0.6 else {},
        tolerance=chance.choice([0, 0, 0.1]),
        method=choose_method(chance.choice(["corridor", "corridor", "bS"])),
    )


def on_screen(window):
    affordable = window.part(RoutesTab).choice.affordable
    return window.state.answer.result.costs[affordable].tolist()


def copied(window, entry):
    click_menu(window, "Edit", entry)
    return QApplication.clipboard().text()


def front_in(text, names):
    return [[float(row[name]) for name in names] for row in rows_of(text) if row["route"]]


def batch_in_window(window, pairs, output):
    click_menu(window, "Network", "Solve many")
    dialog = window.findChild(BatchDialog)
    dialog.method.show_method(window.state.settings.method)
    dialog.pairs.kind.setCurrentText(FROM_FILE)
    dialog.pairs.file_button.file = str(pairs)
    click(dialog.start_button)
    driving.answer_file_dialog(dialog, output)
    settle(window)
    dialog.close()
    window.activateWindow()
    return output.read_text()


def test_random_questions_get_the_same_front_on_every_surface(window, tmp_path, capsys):
    chance, state, sizes = random.Random(22), window.state, []
    arc_count = write_grid(tmp_path, chance)
    driving.open_files(window, [tmp_path / "my grid.csv"])
    for number in range(16):
        question = random_question(tmp_path, arc_count, chance)
        names, (source, target) = question.variant.costs, (question.trip.source.id, question.trip.target.id)
        state.ask(question, state.solve)
        settle(window)
        assert state.question == question
        sizes.append(len(front := on_screen(window)))

        program, *words = words_of(copied(window, "Copy as command"))
        assert (program, front_in(run(capsys, *words)[1], names)) == ("bspgui", front)
        exec(copied(window, "Copy as Python"), variables := {})
        assert variables["result"].costs.tolist() == front

        window.findChild(Workspaces).save_to(study := tmp_path / "study.bspgui")
        settle(window)
        (pairs := tmp_path / "pairs.csv").write_text(f"{source},{target}\n")
        assert front_in(run(capsys, "solve", study, "--as-saved")[1], names) == front
        assert front_in(run(capsys, "batch", study, "--as-saved", "--queries", pairs)[1], names) == front
        assert front_in(batch_in_window(window, pairs, tmp_path / f"batch-{number}.csv"), names) == front
        algorithm = question.method.algorithm
        _, table, _ = run(
            capsys, "compare", study, "--as-saved", "--algorithms", algorithm, "--repetitions", 1
        )
        assert [row["points"] for row in rows_of(table)] == [str(len(front))]

        network, via = variables["network"], [each.id for each in question.trip.via]
        aim = {"budgets": question.budgets, "tolerance": question.tolerance, "algorithm": algorithm}
        (result,) = bspgui.batch(network, [(source, target)], via=via, **aim)
        assert result.costs.tolist() == front
        whole = bspgui.solve(network, source, target, via=via).costs.tolist()
        assert front_in(run(capsys, "solve", study)[1], names) == whole
    assert min(sizes) == 0 and max(sizes) > 4


def test_a_budget_under_a_tolerance_is_searched_within(window):
    window.state.open_city()
    settle(window)
    driving.wait_until(lambda: window.state.answer.front)
    driving.type_into(window.part(ChoiceBar).budgets[0], "12.828")
    assert len(exact := on_screen(window)) == 3
    window.state.settings.set_tolerance(0.01)
    settle(window)
    assert on_screen(window) and all(distance <= 12.828 for distance, _ in on_screen(window))
    assert min(time for _, time in on_screen(window)) <= 1.01 * exact[-1][1]


@pytest.mark.parametrize("entry", ["Copy as command", "Copy as Python"])
def test_a_generated_network_is_generated_again(window, entry, tmp_path, monkeypatch, capsys):
    from bspgui.ui.model import work

    monkeypatch.chdir(tmp_path)
    window.state.open("", lambda control: work.build("netmaker", {"nodes": 60, "seed": 4}, control))
    settle(window)
    text, names = copied(window, entry), window.state.network.cost_names
    if entry == "Copy as Python":
        exec(text, variables := {})
        front = variables["result"].costs.tolist()
    else:
        *_, (_, output, _) = (run(capsys, *words_of(line)[1:]) for line in text.splitlines())
        front = front_in(output, names)
    assert front == on_screen(window) and len(front) > 1


def test_compare_takes_the_question_on_screen(town):
    state, compare = town.state, town.part(CompareTab).view
    trip = replace(state.question.trip, target=Waypoint("6"), via=(Waypoint("5"),))
    state.ask(replace(state.question, trip=trip, budgets={"length": Decimal(6)}))
    town.tabs.setCurrentWidget(town.part(CompareTab))
    compare.setup.tree.tick_only([choose_method(), choose_method("bS")])
    click(compare.setup.run_button)
    settle(town)
    assert [front.points for front in compare.comparison.fronts.values()] == [[[3, 11], [6, 8]]]
    assert "through 5, length at most 6" in compare.results.heading.text()

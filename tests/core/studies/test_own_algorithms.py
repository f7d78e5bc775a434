import ctypes
import json
import math
import sys
import threading
import time

import numpy as np
import psutil
import pytest

import bspgui
from bspgui import InputError
from bspgui.core.solvers.outcome import Outcome
from bspgui.core.solving.question import Question
from bspgui.core.studies.comparing import record
from bspgui.core.studies.comparing.runner import Runner
from bspgui.core.studies.comparing.selections import parse_methods
from bspgui.core.studies.pairs import Pair
from tests import faults
from tests.cli_support import rows_of, run
from tests.own_algorithms import FUNCTIONS, MANUAL, python_examples, write_program
from tests.support import IS_WINE, network_of

ARCS = "from,to,length,time,toll\na,b,0.1,5,0\nb,e,0.2,5,9\na,c,2,3,0\nc,e,3,4,0\na,d,4,1,1\nd,e,4,1,1\n"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "town.csv").write_text(ARCS)
    return tmp_path / "town.csv"


@pytest.fixture
def network(file):
    return bspgui.read(file, costs=("length", "time"))


@pytest.fixture(autouse=True)
def no_process_is_left():
    before = set(psutil.Process().children())
    yield
    assert set(psutil.Process().children()) <= before


def test_the_manuals_example(tmp_path, monkeypatch, capsys):
    (tmp_path / "mine.py").write_text(MANUAL[0])
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    exec(MANUAL[1], names := {})
    del sys.modules["mine"]
    assert "All 6 complete fronts agree, on 2 of 2 pairs." in capsys.readouterr().out
    assert r"label\_setting & 2 of 2 & " in (tmp_path / "table.tex").read_text()
    frame = names["comparison"].to_frame()
    assert list(frame.algorithm[:3]) == ["bounded-setting", "setting", "label_setting"]
    assert list(frame.source) == [1, 1, 1, 5, 5, 5]
    assert (frame.agrees & (frame.seconds > 0) & (frame.repetitions == 3) & (frame.epsilon == 1)).all()


def test_the_manuals_recipe_for_probabilities(tmp_path, monkeypatch, capsys):
    arcs = "1,2,1,0.9999997\n2,4,1,0.9999998\n1,3,2,0.9999999\n3,4,2,1\n1,4,1,0.5\n"
    (tmp_path / "links.csv").write_text(f"from,to,length,p\n{arcs}")
    monkeypatch.chdir(tmp_path)
    exec(python_examples("questions.md", "A product of probabilities")[0], names := {"bspgui": bspgui})
    assert names["chances"] == pytest.approx([0.5, 0.9999997 * 0.9999998, 0.9999999], rel=1e-12, abs=0)
    assert len(bspgui.solve(bspgui.read("links.csv", costs=("length", "risk = -log(p)")), 1, 4)) == 2
    (tmp_path / "links.csv").write_text(f"from,to,length,p\n{arcs}1,4,0,0\n")
    flags = "--cost", "risk = -log(p)", "--costs", "length,risk", "--decimals", 12, "--avoid", "p == 0"
    rows = rows_of(run(capsys, "solve", "links.csv", "--source", 1, "--target", 4, *flags)[1])
    assert [float(row["risk"]) for row in rows] == list(names["result"].costs[:, 1])


def test_a_function_that_fails_gets_a_status_and_is_tried_again(network):
    def erratic(network, source, target):
        print("chatter")
        if source == "a":
            return {"e": {(8, 2), (0.1 + 0.2, 10), (5.0, 7)}, "b": None, "c": [(2, 3, 4)], "d": "no"}[target]
        if source == "b":
            return {"e": lambda: ctypes.string_at(0), "a": sys.exit, "c": lambda: time.sleep(99)}[target]()
        return [(math.nan, 1)] if source == "c" else iter([(4, 1)])

    pairs = ["ae", "ab", "ac", "ad", "ce", "be", "ba", "bc", "bd", "de"]
    frame = bspgui.compare(network, map(tuple, pairs), ["bS", erratic], 1, time_limit=1).to_frame()
    own = frame[frame.algorithm == "erratic"]
    statuses = ["complete", *["bad output"] * 4, "crashed", "crashed", "time limit", "crashed", "complete"]
    assert list(own.status) == statuses
    assert list(own.agrees) == [True, *[None] * 8, True]
    assert list(own.seconds.notna()) == [True, *[False] * 8, True]
    assert own.note.iloc[8].startswith("KeyError: 'd' (in erratic, line")
    assert set(frame[frame.algorithm != "erratic"].status) == {"complete"}


def test_wrong_fronts_are_told_by_their_points_and_cannot_outvote_ours(network):
    wrong = [lambda *_: [[0.3, 10], [5.04, 7], [8, 2]], lambda *_: np.array([[0.3, 10], [5.04, 7], [8, 2]])]
    comparison = bspgui.compare(network, [("a", "e")], ["bS", *wrong], 1)
    frame = comparison.to_frame()
    assert (list(frame.algorithm[1:]), list(frame.agrees)) == (
        ["<lambda>", "<lambda> (2)"],
        [True, False, False],
    )
    assert comparison.differences[0] == ("<lambda>", "a", "e", [[5, 7]], [[5.04, 7]])
    assert "<lambda> on a → e: 1 missing: (5, 7); 1 extra: (5.04, 7)" in str(comparison)
    assert frame.epsilon[1] == pytest.approx(5.04 / 5)


def test_a_function_that_cannot_be_sent_or_takes_too_much_memory(network):
    lock = threading.Lock()

    def greedy(*_):
        kept = np.ones(2**26)
        time.sleep(len(kept))

    frame = bspgui.compare(network, [("a", "e")], [lambda *_: lock, greedy], memory_limit=400).to_frame()
    assert list(frame.status) == ["crashed", "memory limit"]
    assert "cannot be sent" in frame.note[0]


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [
        ("print('hello')", "bad output", "it printed 'hello'"),
        ("answer['front'] = [[1, -2]]", "bad output", "zero or more"),
        ("answer['target'] = 77", "bad output", "another query"),
        ("del answer['seconds']", "bad output", '"seconds" must be'),
        ("sys.exit('out of luck')", "crashed", "exit status 1, after saying: out of luck"),
        ("time.sleep(99)", "time limit", ""),
        ("answer['complete'] = False", "time limit", ""),
    ],
)
def test_a_program_that_fails_on_one_pair(network, tmp_path, fault, status, words):
    program = write_program(tmp_path, fault=f"if len(front) > 1: {fault}")
    pairs = [("a", "b"), ("a", "e"), ("a", "c")]
    comparison = bspgui.compare(network, pairs, f"program:{program}", 1, time_limit=0.3)
    frame = comparison.to_frame()
    assert (list(frame.status), list(frame.agrees)) == (["complete", status, "complete"], [True, None, True])
    assert words in frame.note[1]
    assert "125 ms       1.00×  solved 2 of 3" in str(comparison)


@pytest.mark.parametrize(
    ("costs", "changes"),
    [
        (2, {"check": "assert len(header) == 2"}),
        (2, {"check": "assert header[2] == 2"}),
        (3, {"check": "assert header[2] == 3"}),
        pytest.param(
            2,
            {"queries": "sys.stdin.readlines()"},
            marks=pytest.mark.skipif(IS_WINE, reason="Wine gives our own processor time for a child's"),
        ),
    ],
)
def test_programs_of_each_habit(file, tmp_path, costs, changes):
    network = bspgui.read(file, costs=("length", "time", "toll")[:costs]).without([3])
    algorithms = ["bS", f"program:{write_program(tmp_path, **changes)}"]
    frame = bspgui.compare(network, [("a", "e"), ("e", "a"), ("a", "a")], algorithms, 2).to_frame()
    assert frame.agrees.all()
    assert (list(frame.points[1::2]), set(frame.seconds[1::2])) == ([2, 0, 1], {0.125})


@pytest.mark.parametrize("rules", [{"zones": [1]}, {"turn_bans": ((0, 1),)}])
def test_zones_and_turn_bans_bind_a_program(tmp_path, rules):
    network = network_of([(0, 1, 1, 1), (1, 2, 1, 1), (0, 2, 5, 5)], **rules)
    frame = bspgui.compare(network, [(0, 2), (0, 1)], f"program:{write_program(tmp_path)}", 1).to_frame()
    assert list(frame.agrees) == [True, True]


@pytest.mark.parametrize(
    ("keywords", "status", "points"),
    [
        ({"budgets": {"time": 7}}, "complete", 2),
        ({"minimise": "time"}, "complete", 1),
        ({"via": ["c"]}, "refused", math.nan),
    ],
)
def test_the_question_holds_for_a_program(network, tmp_path, keywords, status, points):
    algorithms = ["corridor", f"program:{write_program(tmp_path)}"]
    row = bspgui.compare(network, [("a", "e")], algorithms, 1, **keywords).to_frame().iloc[1]
    assert (row.status, row.points) == (status, pytest.approx(points, nan_ok=True))
    assert row.agrees or status == "refused"


def test_an_end_inside_a_street_is_for_our_methods_alone(tmp_path):
    places = {1: (0, 0), 2: (300, 0), 3: (600, 0)}
    network = bspgui.Network.from_arrays([1, 2], [2, 3], [3, 3], [1, 1], coordinates=places)
    pairs = [(bspgui.Point(100, 5), 3), (1, 3)]
    comparison = bspgui.compare(network, pairs, ["bS", f"program:{write_program(tmp_path)}"], 1)
    assert list(comparison.to_frame().status) == ["complete", "refused", "complete", "complete"]
    comparison.save(tmp_path / "out.csv")
    assert rows_of((tmp_path / "out.csv").read_text("utf-8-sig"))[0]["source"] == "100, 5"


def test_approximate_fronts_are_scored_against_an_exact_one_found_apart(network, tmp_path):
    changes = {"ends.py": "del front[1]", "first.py": "del front[1:]", "magic.py": "front[1] = [1, 1]"}
    programs = [f"program:{write_program(tmp_path, name, fault=fault)}" for name, fault in changes.items()]
    frame = bspgui.compare(network, [("a", "e")], ["corridor", *programs], 1, tolerance=0.5).to_frame()
    assert list(frame.agrees) == [True, True, False, False]
    assert 1 <= frame.epsilon[0] <= 1.5
    assert list(frame.epsilon[1:3]) == pytest.approx([10 / 7, 10 / 2])
    ends = 1.1 * 0.1 + 0.1 * 1.0  # the area that they dominate, in a square from 0 to 1.1
    assert frame.hypervolume[1] == pytest.approx(ends / (ends + (3 / 7.7) * (3 / 8)))


def test_a_stopped_front_is_scored(network, monkeypatch):
    def stop_after_two(outcome, control):
        faults.endless(outcome, control)
        return Outcome(outcome.points[:2], outcome.routes, complete=False)

    faults.tamper(monkeypatch, "boa", stop_after_two)
    row = bspgui.compare(network, [("a", "e")], "boa", time_limit=0.05).to_frame().iloc[0]
    assert (row.status, row.agrees, row.missing, row.extra, row.epsilon) == ("time limit", None, 1, 0, 3.5)


def test_storage_keeps_results_but_nothing_to_run(tmp_path):
    network = network_of([(0, 1, 0, 4), (0, 1, 3, 1)])
    methods = parse_methods([f"program:{write_program(tmp_path, fault='del front[0]')}"])
    runner = Runner(network, Question(network.variant), [Pair("0", "1")], methods, 1)
    list(runner.steps())
    text = json.dumps(record.to_json(runner.comparison), allow_nan=False)
    (entry,) = record.from_json(json.loads(text)).entries
    assert tmp_path.name not in text
    assert (entry.method.name, entry.method.file) == ("mine.py", None)
    assert entry.trials == runner.comparison.entries[0].trials
    assert entry.trials[0].score.epsilon == math.inf  # no factor makes up for a cost of zero


def test_the_command_takes_functions_by_file_and_name(file, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(FUNCTIONS)
    write_program(tmp_path, "brute.py")
    query = "compare", file, "--costs", "length,time", "--source", "a", "--target", "e", "--repetitions", 1
    own = "bS,function:mine.py:careless,program:./brute.py"
    status, output, messages = run(capsys, *query, "--algorithms", own, "--baseline", "brute.py")
    rows = [(row["algorithm"], row["agrees"], row["extra"]) for row in rows_of(output)]
    assert (status, rows[1:]) == (1, [("careless", "false", "1"), ("brute.py", "true", "0")])
    assert rows_of(output)[2]["ratio"] == "1"
    assert "1 missing: (5, 7); 1 extra: (6, 9)" in messages
    status, _, messages = run(
        capsys, *query, "--algorithms", "bS,function:mine.py:absent", "--output", "t.tex"
    )
    assert (status, "has no attribute 'absent'" in messages) == (1, True)
    assert "absent & crashed &" in (tmp_path / "t.tex").read_text()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"algorithms": [3]}, "each of the algorithms must be"),
        ({"algorithms": []}, "name at least one"),
        ({"algorithms": "program:./absent"}, "no such program"),
        ({"algorithms": "function:mine.py"}, "by its file and its name"),
        ({"pairs": []}, "at least one pair"),
        ({"pairs": [("a", "z")]}, "unknown target"),
        ({"repetitions": 1.5}, "repetitions must be a whole number"),
        ({"baseline": "C"}, "the baseline must be"),
        ({"queue": "list"}, "belongs in the list"),
        ({"time_limit": "soon"}, "time_limit must be"),
    ],
)
def test_bad_arguments(network, changes, cause):
    with pytest.raises(InputError, match=cause):
        bspgui.compare(network, **{"pairs": [("a", "e")], "algorithms": "bS", **changes})

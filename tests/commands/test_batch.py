import json
import sys
from itertools import groupby

import pytest

from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solvers.preparation import preprocessor
from bspgui.core.solving import warmup
from bspgui.core.solving.question import Question
from bspgui.core.studies.batches.batch import Batch
from bspgui.core.studies.batches.export import save_batch
from bspgui.core.studies.cluster import open_workers
from bspgui.core.studies.pairs import Pair
from bspgui.core.studies.supervision import Supervisor
from tests import faults
from tests.cli_support import local_cluster, rows_of, run
from tests.support import data_file, doubling_chain

ARCS = "from,to,time,toll\n1,2,1,5\n1,2,4,1\n2,3,1,1\n"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "net.csv").write_text(ARCS)
    (tmp_path / "pairs.csv").write_text("1,3\n9,3\n3,1\n1,=9\n2,3\n")
    return tmp_path / "net.csv", "--queries", tmp_path / "pairs.csv"


def assert_new_york(capsys, tmp_path, *flags):
    case = json.loads(data_file("expected/ny.json").read_bytes())
    pairs, output = data_file("dimacs/NY-queries.txt"), tmp_path / "fronts.csv"
    status, _, messages = run(
        capsys, "batch", *map(data_file, case["files"]), "--queries", pairs, "--output", output, *flags
    )
    assert status == 0
    assert messages.splitlines()[-1].startswith("Solved 50 of 50 pairs · preprocessing: ")
    rows = [list(row.values()) for row in rows_of(output.read_text())]
    found = [
        {"source": int(source), "target": int(target), "front": [[int(row[3]), int(row[4])] for row in front]}
        for (source, target), front in groupby(rows, lambda row: row[:2])
    ]
    assert found == case["queries"]


def test_new_york_on_this_machine(capsys, tmp_path):
    assert_new_york(capsys, tmp_path, "--threads", 2)


def test_new_york_on_a_cluster(capsys, tmp_path):
    warmup.load(choose_method())  # or each worker would compile
    preprocessor.load_kernels(preprocessor.TWO_COSTS)
    with local_cluster(workers=2) as cluster:
        assert_new_york(capsys, tmp_path, "--cluster", cluster.scheduler_address)
        scheduler = cluster.scheduler
        assert sum(event["action"] == "scatter" for _, event in scheduler.get_events("all")) == 1
        assert scheduler.task_prefixes["answer"].state_counts["memory"] == 50


def test_unknown_nodes_and_missing_routes_mark_their_rows(capsys, files):
    status, output, messages = run(capsys, "batch", *files)
    assert output.startswith("source,target,route,time,toll,supported,nodes,complete,status,seconds\n")
    assert [line.rpartition(",")[0] for line in output.splitlines()[1:]] == [
        "1,3,1,2,6,true,1 2 3,true,solved",
        "1,3,2,5,2,true,1 2 3,true,solved",
        "9,3,,,,,,false,unknown source",
        "3,1,,,,,,true,no route",
        "1,'=9,,,,,,false,unknown target",
        "2,3,1,1,1,true,2 3,true,solved",
    ]
    assert status == 0
    assert "Solved 2 of 5 pairs · unknown source: 1 · no route: 1 · unknown target: 1" in messages


def test_a_limit_marks_its_row_and_the_rest_go_on(capsys, files, monkeypatch):
    def endless_with_two_routes(outcome, control):
        return faults.endless(outcome, control) if len(outcome.points) == 2 else outcome

    faults.tamper(monkeypatch, "boa", endless_with_two_routes)
    status, output, _ = run(capsys, "batch", *files, "--algorithm", "boa", "--time-limit", 0.5)
    rows = rows_of(output)
    assert (status, rows[0]["status"], rows[0]["seconds"], rows[-1]["status"]) == (
        3,
        "time limit",
        "",
        "solved",
    )


def test_random_pairs_follow_the_seed(capsys, files):
    def ends(seed):
        rows = rows_of(run(capsys, "batch", files[0], "--random", 12, "--seed", seed)[1])
        return [(row["source"], row["target"]) for row in rows if row["route"] == "1"]

    assert len(ends(1)) == 12
    assert ends(1) == ends(1) != ends(2)


def test_rows_are_on_disk_before_the_batch_ends_and_a_stop_keeps_them(tmp_path):
    network, pairs, path = doubling_chain(40), [Pair("0", "2"), Pair("0", "40")], tmp_path / "out.csv"
    path.write_text("an older file")
    supervisor, seen = Supervisor(), []

    def look_and_stop(tally):
        if tally.done:
            seen.append(path.read_text())
            supervisor.cancel()
        else:
            assert path.read_text() == "an older file"

    batch = Batch(network, Question(network.variant, method=choose_method("boa")), pairs)
    batch.on_progress = look_and_stop
    with open_workers(supervisor) as workers:
        save_batch(batch, workers, path)
    assert seen == [path.read_text()]
    assert len(rows_of(seen[0])) == 4
    assert str(batch.tally) == "Solved 1 of 2 pairs · stopped before the last 1"


@pytest.mark.parametrize(
    ("name", "cause"), [("net.csv", "is an input"), ("no/out.csv", "could not be written")]
)
def test_a_bad_output_is_refused(capsys, files, tmp_path, name, cause):
    status, _, messages = run(capsys, "batch", *files, "--output", tmp_path / name)
    assert (status, files[0].read_text()) == (2, ARCS)
    assert cause in messages


def test_without_dask_the_message_says_how_to_get_it(capsys, files, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, messages = run(capsys, "batch", *files, "--cluster", "unused")
    assert status == 2
    assert "-m pip install distributed" in messages

"""Studies on real data, their limits, and what they refuse."""

import threading

import numpy as np
import pytest

import bspgui
from bspgui.core.solvers.to_many.stopping import StoppedError
from bspgui.core.solving.question import Question
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town.access import access
from bspgui.core.studies.town.sites import Sites
from bspgui.core.studies.workers import local_workers
from tests.support import doubling_chain, expected, network_of

LINE = network_of([(0, 1, 1, 2), (1, 2, 3, 4)])


def test_real_fronts_are_the_known_ones():
    network, queries = expected("dc")
    rows = [(query["source"], query["target"], 1) for query in queries]
    flows = bspgui.flows(network, np.array(rows))
    np.testing.assert_allclose(flows.costs, [np.mean(query["front"], axis=0) for query in queries])
    np.testing.assert_allclose(flows.volume @ network.cost, flows.totals)
    for query in queries[:2]:
        assert bspgui.reach(network, query["source"]).front(query["target"]).tolist() == query["front"]


def test_a_store_of_labels_grows_up_to_the_limit():
    network = doubling_chain(15)
    assert len(bspgui.reach(network, 0).front(15)) == 2**15
    assert bspgui.flows(network, [(0, 15, 2)]).volume.tolist() == [1] * 30
    with pytest.raises(bspgui.InputError, match="memory limit"):
        bspgui.flows(network, [(0, 15, 2)], memory_limit=2)


def test_a_long_study_stops_when_asked_or_at_its_time_limit():
    grid = bspgui.generate("grid", height=120, width=120, seed=1)
    nodes, supervisor = grid.ids.values.tolist(), Supervisor()
    with pytest.raises(bspgui.InputError, match="time limit"):
        bspgui.access(grid, nodes, nodes, time_limit=0.1)
    threading.Timer(0.1, supervisor.cancel).start()
    with pytest.raises(StoppedError, match="cancelled"), local_workers(supervisor) as workers:
        access(grid, Question(grid.variant), Sites.of(nodes), Sites.of(nodes), None, workers)


def test_nothing_asked_is_nothing_reached():
    assert bspgui.reach(LINE, []).nodes == []
    assert bspgui.access(LINE, [], [1]).tolist() == []
    assert bspgui.access(LINE, [0], []).tolist() == [0]
    assert bspgui.flows(LINE, []).volume.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: bspgui.reach(LINE, 7), "unknown source '7'"),
        (lambda: bspgui.reach(LINE, 0, {"toll": 1}), "one of the costs"),
        (lambda: bspgui.access(LINE, [0], [1, 2], counts=[1]), "a list of 2 numbers"),
        (lambda: bspgui.access(LINE, [0], [1], counts=[None]), "zero or more"),
        (lambda: bspgui.flows(LINE, [(0, 1)]), "row 1 of the demand"),
        (lambda: bspgui.flows(LINE, [(0, 1, -1)]), "zero or more"),
        (lambda: bspgui.flows(LINE, [(0, 1, 1)], detour=-1), "the detour must be"),
        (lambda: bspgui.flows(LINE, [(0, 1, 1)], detour=0, weights=[(1, 1)]), "not by both"),
    ],
)
def test_bad_arguments_are_refused(ask, cause):
    with pytest.raises(bspgui.InputError, match=cause):
        ask()


def test_a_damaged_trip_file_is_refused_or_noticed(tmp_path):
    path = tmp_path / "trips.tntp"
    path.write_text("<TOTAL OD FLOW> 9.0\n<END OF METADATA>\n\nOrigin 0\n 1 : 2.0; 2 : 3.0;\n")
    flows = bspgui.flows(LINE, path)
    assert flows.volume.tolist() == [5, 3]
    assert flows.notices == ["trips.tntp states 9 trips but holds 5; it may be cut short."]
    path.write_text("Origin 0\n 1 : 2.0; 2 :")
    with pytest.raises(bspgui.InputError, match="line 2"):
        bspgui.flows(LINE, path)


def test_python_ranks_compares_and_writes_as_the_commands_do(tmp_path):
    base, trips = network_of([(0, 1, 4, 3), (1, 2, 4, 0)]), [(0, 2, 10)]
    (street,) = bspgui.flows(base, trips).ranking
    scheme, output = base.changed(street.arcs, second=0), tmp_path / "out.csv"
    change = bspgui.flows(scheme, trips, against_base=True, output=output, table="origins").change
    assert (street.exposure, change.saving.tolist()) == (30, [0, 30])
    assert output.read_text("utf-8-sig").splitlines()[1] == "0,0,30,0"
    bspgui.access(base, [0, 1], [2], people=[3, 1], output=output, table="curve")
    assert output.read_text("utf-8-sig").splitlines()[1:] == ["0,0.25", "3,1"]
    bspgui.reach(base, 0, {"first": 2}, output=output, table="streets")
    assert output.read_text("utf-8-sig").splitlines()[1:] == ["0,0,1,,0,0.5,0"]
    with pytest.raises(bspgui.InputError, match="needs a scheme"):
        bspgui.access(base, [0], [2], against_base=True)
    with pytest.raises(bspgui.InputError, match=r"one of: arcs, ranking, pairs$"):
        bspgui.flows(base, trips, output=output, table="origins")

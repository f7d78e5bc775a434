import csv
import json
import subprocess
import sys

import numpy as np
import pytest

import bspgui
from bspgui.cli import main
from tests.cli_support import rows_of, run
from tests.support import ROOT, doubling_chain

ARCS = "from,to,time,toll\n1,2,1.5,5\n1,2,4,1\n2,3,1,1\n"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "net.csv").write_text(ARCS)
    (tmp_path / "net_nodes.csv").write_text("id,lon,lat\n1,7,43\n2,7.1,43\n3,7.2,43\n")
    return tmp_path / "net.csv"


@pytest.fixture
def network(file):
    return bspgui.read(file)


def test_the_version(capsys):
    with pytest.raises(SystemExit) as ending:
        main(["--version"])
    assert (ending.value.code, capsys.readouterr().out) == (0, f"bspgui {bspgui.__version__}\n")


def test_importing_loads_no_heavy_library():
    heavy = "{'pandas', 'PySide6', 'numba', 'scipy', 'pyproj', 'shapely'}"
    code = f"import sys; from bspgui import *; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"


def test_the_public_names_are_listed_and_no_others():
    assert all(getattr(bspgui, name).__name__ == name for name in bspgui.__all__)
    assert set(bspgui.__all__) <= set(dir(bspgui)) and not hasattr(bspgui, "slove")


def test_a_point_prints_in_one_line():
    assert repr(bspgui.Point(1, 2, "EPSG:4326")) == "Point(x=1.0, y=2.0, crs='EPSG:4326', name='')"
    assert len(repr(bspgui.Point(1, 2, 'PROJCS["Arizona",' + "PARAMETER[1]," * 50))) < 110


def test_generate_gives_the_commands_network(capsys, tmp_path):
    run(capsys, "generate", "grid", "--height", 4, "--width", 5, "--seed", 3, "--output", tmp_path / "g.csv")
    made, saved = bspgui.generate("grid", height=4, width=5, seed=3), bspgui.read(tmp_path / "g.csv")
    assert isinstance(made, bspgui.Network) and made.to_frame().equals(saved.to_frame())


def test_joined_keeps_ids_closures_and_costs(network, tmp_path):
    (tmp_path / "noise.csv").write_text("from,to,noise\n1,2,7\n2,3,2\n")
    joined = network.without([0]).joined(tmp_path / "noise.csv")
    assert (joined.cost_names, "noise" in network.columns) == (("time", "toll"), False)
    assert bspgui.solve(joined.with_costs("time", "noise"), 1, 3).costs.tolist() == [[5, 9]]


def test_a_networks_frame_has_a_row_an_arc(network):
    frame = network.without([1]).to_frame()
    assert list(frame.columns) == ["from", "to", "time", "toll"]
    assert frame.values.tolist() == [[1, 2, 1.5, 5], [1, 2, np.inf, np.inf], [2, 3, 1, 1]]


@pytest.mark.parametrize("tolerance", [0, 3])
def test_a_results_frame_and_file_are_the_commands(network, file, tmp_path, capsys, tolerance):
    result = bspgui.solve(network, 1, 3, tolerance=tolerance)
    _, text, _ = run(capsys, "solve", file, "--source", 1, "--target", 3, "--tolerance", tolerance)
    result.save(tmp_path / "front.txt")
    assert (tmp_path / "front.txt").read_text() == text
    frame = result.to_frame()
    assert list(frame.columns) == next(csv.reader(text.splitlines()))
    assert frame.columns[-1] == ("tolerance" if tolerance else "complete")
    assert frame[["time", "toll"]].values.tolist() == result.costs.tolist()
    assert (frame["nodes"][0], frame["supported"].dtype, frame["source"][0]) == ("1 2 3", bool, 1)
    assert not tolerance or (len(frame), frame["tolerance"][0]) == (1, result.tolerance)


def test_no_route_gives_a_frame_without_rows(network):
    assert bspgui.solve(network, 3, 1).to_frame().shape == (0, 8)


def test_another_targets_front_saves_too(network, tmp_path):
    bspgui.solve(network, 1, 3, "S").to(2).save(tmp_path / "front.geojson")
    features = json.loads((tmp_path / "front.geojson").read_bytes())["features"]
    assert [each["properties"]["toll"] for each in features] == [5, 1]


def test_a_batch_keeps_the_pairs_order_and_routes(network):
    pairs = [(1, 3), ("3", 1), (2, 2), (1, 2)] * 10
    results = list(bspgui.batch(network, iter(pairs), budgets={"toll": 5}))
    for (source, target), result in zip(pairs, results, strict=True):
        alone = bspgui.solve(network, source, target, budgets={"toll": 5})
        assert result.to_frame().equals(alone.to_frame())
        assert [*map(list, map(result.arcs, range(len(result))))] == [
            *map(list, map(alone.arcs, range(len(alone))))
        ]
    assert list(bspgui.batch(network, [])) == []
    assert [len(each) for each in bspgui.batch(network, network.to_frame()[["from", "to"]])] == [2, 2, 1]


def test_a_batch_returns_what_a_stopped_run_has_and_ends_with_its_loop():
    results = bspgui.batch(doubling_chain(40), [(0, 2), (0, 40)] * 50, algorithm="boa", memory_limit=0.1)
    assert [next(results).complete, next(results).complete] == [True, False]
    results.close()


def test_a_batch_refuses_an_unknown_node_before_it_starts(network):
    with pytest.raises(bspgui.InputError, match="unknown target '9'"):
        bspgui.batch(network, [(1, 3), (1, 9)])


def test_a_batchs_file_tells_budgets_from_a_cut(file, tmp_path, capsys):
    (tmp_path / "pairs.csv").write_text("1,3\n3,1\n2,3\n9,3\n")
    flags = "--queries", tmp_path / "pairs.csv", "--budget", "time=2", "--tolerance", "1%"
    _, text, messages = run(capsys, "batch", file, *flags)
    assert text.splitlines()[0].endswith("complete,status,seconds,cause,tolerance")
    assert [(row["status"], row["cause"]) for row in rows_of(text)] == [
        ("no route", "budgets"),
        ("no route", "cut off"),
        ("solved", ""),
        ("unknown source", ""),
    ]
    assert "no route: 2 (1 only because of the budgets)" in messages


def calls(network, file):
    """Each takes one wrong value."""
    result = bspgui.solve(network, 1, 3)
    for name in (
        "via",
        "targets",
        "budgets",
        "minimise",
        "tolerance",
        "time_limit",
        "memory_limit",
        "threads",
    ):
        yield name, lambda wrong, name=name: bspgui.solve(network, 1, 3, **{name: wrong})
    for name in ("algorithm", "queue"):
        yield name, lambda wrong, name=name: bspgui.batch(network, [(1, 3)], **{name: wrong})
    for name in ("costs", "decimals", *bspgui.core.arcs.options.ReadOptions.__dataclass_fields__):
        yield name, lambda wrong, name=name: bspgui.read(file, **{name: wrong})
    yield from {
        "file": bspgui.read,
        "network": lambda wrong: bspgui.solve(wrong, 1, 3),
        "source": lambda wrong: bspgui.solve(network, wrong, 3),
        "budget": lambda wrong: bspgui.solve(network, 1, 3, budgets={"time": wrong}),
        "prepare": bspgui.prepare,
        "pairs": lambda wrong: bspgui.batch(network, wrong),
        "generate": bspgui.generate,
        "height": lambda wrong: bspgui.generate("grid", height=wrong),
        "joined": network.joined,
        "without": network.without,
        "with_costs": lambda wrong: network.with_costs("time", wrong),
        "nearest": lambda wrong: network.nearest(wrong, 43),
        "crs": lambda wrong: network.nearest(7, 43, wrong),
        "from_arrays": lambda wrong: bspgui.Network.from_arrays([1], [2], wrong, [1]),
        "names": lambda wrong: bspgui.Network.from_arrays([1], [2], [1], [1], names=wrong),
        "coordinates": lambda wrong: bspgui.Network.from_arrays([1], [2], [1], [1], coordinates=wrong),
        "rounding": lambda wrong: bspgui.Network.from_arrays([1], [2], [1], [1], decimals=wrong),
        "from_networkx": bspgui.Network.from_networkx,
        "path": result.path,
        "arcs": result.arcs,
        "to": result.to,
        "save": result.save,
    }.items()


@pytest.mark.parametrize(
    "wrong", [object(), 1j, [object()], [[1, 2, 3]], {"a": object()}, np.ones((3, 3)), "?", 2.5]
)
def test_a_wrong_type_raises_input_error_or_is_harmless(network, file, wrong, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    faults, accepted = {}, []
    for name, call in calls(network, file):
        try:
            call(wrong)
            accepted.append(name)
        except bspgui.InputError:
            pass
        except Exception as error:
            faults[name] = repr(error)
    assert not faults
    assert isinstance(wrong, str | float) or not accepted

"""Files in the shapes that planners bring, and real networks, each with its right answer."""

import json

import numpy as np
import pytest

import bspgui
from bspgui.core.network.pieces import piece_sizes
from tests.core.formats.helpers import read_case
from tests.support import DATA, data_file

CASES = "asked/cases.json"
FILES = [case["file"] for case in json.loads((DATA / CASES).read_bytes())] if DATA.exists() else ["absent"]


def node_of(network, end):
    return network.nearest(*end) if isinstance(end, list) else end


def front_between(network, pair):
    return bspgui.solve(network, node_of(network, pair["source"]), node_of(network, pair["target"])).costs


@pytest.mark.parametrize("file", FILES)
def test_an_asked_case(file):
    (case,) = (case for case in json.loads(data_file(CASES).read_bytes()) if case["file"] == file)
    network = read_case(data_file(f"asked/{file}"), case)
    if "error_names" not in case and "front" in case:
        found = front_between(network, case)
        assert found.shape == np.shape(case["front"])
        np.testing.assert_allclose(found, case["front"], rtol=case.get("tolerance", 1e-12))


@pytest.mark.parametrize("folder", ["geodanet", "piedmont", "qgis-training", "melun", "doerpfeldstr"])
def test_a_real_network(folder):
    checks = json.loads(data_file(f"gis/{folder}/checks.json").read_bytes())
    path = data_file(f"gis/{folder}/{checks['file']}")
    network = bspgui.read(path, costs=("length", "hops"), **checks.get("options", {}))
    counts = checks.get("joined_at_shared_vertices", checks)
    assert (network.node_count, network.arc_count) == (counts["nodes"], counts["arcs"])
    assert len(piece_sizes(network.table)) == counts["pieces"]
    for pair in checks["pairs"]:
        assert front_between(network, pair)[0, 0] == pytest.approx(pair["length"], rel=0.01)
        if "least_seconds" in pair:
            least = front_between(network.with_costs("time", "hops"), pair)[0, 0]
            assert least == pytest.approx(pair["least_seconds"], rel=0.001)


@pytest.mark.parametrize(
    ("file", "units", "is_credited"),
    [
        ("graphml/zeeland.graphml", ("m", "s"), True),
        ("gis/doerpfeldstr/net.net.xml.gz", ("m", "s"), True),
        ("asked/sumo.net.xml", ("m", "s"), False),
        ("asked/networkx.gml", (None, None), False),
    ],
)
def test_what_came_from_openstreetmap_keeps_its_units_and_its_credit(file, units, is_credited):
    network = bspgui.read(data_file(file))
    assert (network.units, "OpenStreetMap" in network.table.credit) == (units, is_credited)

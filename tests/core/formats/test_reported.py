"""Small files after faults that users of other tools have reported, each with its right answer."""

import csv
import io
import json

import numpy as np
import pytest

import bspgui
from bspgui.cli import main
from tests.core.formats.helpers import read_case
from tests.support import DATA, data_file

CLIMB_WITHIN = 2  # metres


def cases_in(name):
    if not DATA.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason="the real data is absent"))]
    found = []
    for case in json.loads((DATA / "reported" / name).read_bytes()):
        files = [
            word for word in case.get("command") or [case["file"]] if (DATA / "reported" / word).exists()
        ]
        found.append(pytest.param(case, id="+".join(files)))
    return found


def end_of(network, end):
    if not isinstance(end, list):
        return end
    return bspgui.Point(*end)


def assert_front(found, case):
    assert len(found) == len(case["front"]), found
    np.testing.assert_allclose(np.ravel(found), np.ravel(case["front"]), rtol=case.get("tolerance", 1e-12))


def test_the_cases_are_there():
    assert json.loads(data_file("reported/cases.json").read_bytes())


@pytest.mark.parametrize("case", cases_in("cases.json"))
def test_a_reported_file(case):
    network = read_case(data_file(f"reported/{case['file']}"), case)
    if "error_names" not in case and "front" in case:
        ends = (end_of(network, case[end]) for end in ("source", "target"))
        assert_front(bspgui.solve(network, *ends).costs, case)


@pytest.mark.parametrize("case", cases_in("commands.json"))
def test_a_reported_command(case, capsys, monkeypatch):
    monkeypatch.chdir(data_file("reported/commands.json").parent)
    status = main(case["command"])
    output, messages = capsys.readouterr()
    if "says" in case:
        assert case["says"].casefold() in (output + messages).casefold()
        return
    if "or_says" in case and case["or_says"] in messages:
        return
    assert status == 0, messages
    header, *rows = csv.reader(io.StringIO(output))
    assert len(rows) >= case.get("least_rows", 0)
    if "front" in case:
        costs = slice(header.index("route") + 1, header.index("supported"))
        assert_front([list(map(float, row[costs])) for row in rows], case)
    if "climb" in case:
        assert float(rows[0][header.index("climb")]) == pytest.approx(case["climb"], abs=CLIMB_WITHIN)

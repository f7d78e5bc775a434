import json
from dataclasses import replace

import numpy as np
import pytest

import bspgui
from bspgui.core.arcs.table import Shapes
from bspgui.core.exports import csv_rows as export
from bspgui.core.exports.routes import arc_table
from tests.support import network_of


def network_on_earth():
    table = network_of([(1, 2, 1, 1), (2, 0, 1, 1), (0, 1, 1, 1)]).table
    shapes = Shapes(np.array([0, 1, 2, 4]), np.array([[8.6, 47.6], [0, 0], [8.1, 47.1], [8.2, 47.2]]))
    corners = np.array([[8.0, 47], [8.5, 47.5], [9, 48]])
    columns = dict(zip(("route", "time"), table.columns.values(), strict=True))
    return bspgui.Network(
        replace(table, columns=columns, coordinates=corners, shapes=shapes, geographic=True)
    )


def only_feature(folder, source, target):
    bspgui.solve(network_on_earth(), source, target).save(folder / "a.geojson")
    (feature,) = json.loads((folder / "a.geojson").read_bytes())["features"]
    return feature


def test_geojson_follows_the_bends(tmp_path):
    feature = only_feature(tmp_path, 0, 2)
    assert [x for x, _ in feature["geometry"]["coordinates"]] == [8, 8.1, 8.2, 8.5, 8.6, 9]
    assert (feature["properties"]["route"], feature["properties"]["cost_route"]) == (1, 2)


def test_a_route_without_arcs(tmp_path):
    assert only_feature(tmp_path, 1, 1)["geometry"] == {"type": "Point", "coordinates": [8.5, 47.5]}
    assert len(list(arc_table(bspgui.solve(network_on_earth(), 1, 1), [0]))) == 1


def test_geojson_needs_longitude_and_latitude(tmp_path):
    with pytest.raises(bspgui.InputError, match="longitude"):
        bspgui.solve(network_of([(0, 1, 1, 1)]), 0, 1).save(tmp_path / "a.geojson")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("rows", "fits"), [([["x" * 32_767]], True), ([["x" * 32_768]], False), ([[]] * (2**20 + 1), False)]
)
def test_what_excel_can_hold(rows, fits):
    size = export.SheetSize()
    assert list(size.measuring(rows)) == rows
    assert size.fits_excel == fits

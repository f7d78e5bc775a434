import numpy as np
import pytest
import shapely
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from bspgui.core.arcs.alterations import NewLinks
from bspgui.ui.dialogs.join import JoinDialog
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.network import NetworkPanel
from tests.core.formats.joins.test_layers_joined import ROADS, at, box, write_layer, write_raster
from tests.core.formats.schemes.test_schemes import layer, line
from tests.ui import driving
from tests.ui.driving import click, click_menu, settle


@pytest.fixture
def roads(window, tmp_path):
    lines = [shapely.LineString(at(each)) for each in ROADS]
    driving.open_files(window, [write_layer(tmp_path / "roads.gpkg", lines, time=[1, 2, 3])], 1, 3)
    settle(window)
    return window


def drop(window, file):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(file)])
    how = (QPoint(600, 300), Qt.DropAction.CopyAction, data, driving.LEFT, Qt.KeyboardModifier.NoModifier)
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(window, kind(*how))
    settle(window)
    return window.findChild(JoinDialog)


def join(window, dialog):
    click(dialog.join_button)
    window.activateWindow()
    settle(window)


def ground_at(window, x, y):
    view = window.part(RouteMap)
    position = view.viewport.to_position(window.state.geometry.from_file(at([x, y])))
    return driving.picture_of(view).pixelColor(position.toPoint()).name()


def test_dropped_polygons_show_and_close_roads_until_undone(roads, tmp_path):
    bare = ground_at(roads, 150, 25)
    dialog = drop(roads, write_layer(tmp_path / "flood.geojson", [box(130, -9, 170, 40)], "EPSG:4326"))
    dialog.closes.setChecked(True)
    join(roads, dialog)
    assert roads.state.answer.result.costs.tolist() == [[320, 3]]
    assert ground_at(roads, 150, 25) != bare == ground_at(roads, 50, 25)
    for _ in range(2):
        click_menu(roads, "Edit", "Undo")
        settle(roads)
    assert "flood" not in roads.state.network.columns and ground_at(roads, 150, 25) == bare


def test_a_dropped_raster_is_a_cost_at_once(roads, tmp_path):
    bare, dialog = (
        ground_at(roads, 150, 25),
        drop(roads, write_raster(tmp_path / "a.tif", np.full((20, 30), 7))),
    )
    dialog.name.setText("noise")
    join(roads, dialog)
    assert (
        "Joined noise from a.tif" in roads.part(Banner).message.text() and ground_at(roads, 150, 25) != bare
    )
    driving.pick(roads.part(NetworkPanel).costs[1], "noise")
    settle(roads)
    assert roads.state.answer.result.costs.tolist() == [[200, 14]]


def test_a_new_link_is_drawn_and_undone(roads):
    roads.state.alter(NewLinks(layer(line([(50, 0), (50, -30), (200, -30), (200, 0)], time=0.5))))
    settle(roads)
    assert (
        roads.state.answer.result.costs.tolist() == [[200, 4], [260, 1]]
        and len(roads.state.geometry.nodes) == 4
    )
    roads.state.trip.set_target(3)
    settle(roads)
    for _ in range(2):
        click_menu(roads, "Edit", "Undo")
        settle(roads)
    assert len(roads.state.geometry.nodes) == 3 and roads.state.answer.result.costs.tolist() == [
        [200, 4],
        [320, 3],
    ]

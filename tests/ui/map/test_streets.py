from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF
from PySide6.QtGui import (
    QContextMenuEvent,
    QFont,
    QFontMetricsF,
    QHelpEvent,
    QPolygonF,
    QTextDocument,
    QTransform,
)
from PySide6.QtWidgets import QApplication, QMenu, QToolTip

import bspgui
from bspgui.core.arcs.table import NUMBER, Column, Shapes, Texts
from bspgui.ui.map.classes import classify
from bspgui.ui.map.layer import Swatches
from bspgui.ui.map.layers.pair import place_badge
from bspgui.ui.map.names.lettering import Lettering
from bspgui.ui.map.names.named_streets import NamedStreets
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import build_geometry, distances_to_segments
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.pictures.saving import Figure, save_figure
from bspgui.ui.widgets.theme import LIGHT
from tests.support import data_file
from tests.ui import driving
from tests.ui.map.test_map import geometry_of


def between(window, one, other):
    return (driving.on_map(window, one) + driving.on_map(window, other)) / 2


def legend(window):
    driving.settle(window)
    keys = [key for key in window.part(RouteMap).keys(LIGHT) if isinstance(key, Swatches)]
    return [(key.title, [text for _, text in key.entries]) for key in keys]


def exported_text(window, folder):
    view = window.part(RouteMap)
    save_figure(Figure(view.size(), view.drawing_for_print()), folder / "map.svg")
    return (folder / "map.svg").read_text("utf-8")


def test_a_road_is_its_line_in_both_directions():
    pairs = [(0, 1), (1, 0), (0, 1), (1, 0), (1, 0), (1, 2)]
    bends = [(3, 4), (7, 4), (7, 4), (3, 4), (5, -4)]
    shapes = Shapes(np.array([0, 0, 0, 2, 4, 5, 5]), np.array(bends, float))
    geometry = geometry_of(pairs, [(0, 0), (10, 0), (20, 0)], shapes=shapes)
    points = [(5, 0.5), (5, 4), (5, -4), (15, 0), (15, 3)]
    roads = [geometry.road_near(geometry.from_file(np.array(point)), 1).tolist() for point in points]
    assert roads == [[0, 1], [2, 3], [4], [5], []]
    assert geometry.is_one_way.tolist() == [False] * 4 + [True] * 2


def test_coordinates_and_the_scale_heed_the_system():
    mercator = geometry_of([(0, 1)], [(1113194.9, 8399737.9), (1113294.9, 8399737.9)], crs="EPSG:3857")
    assert mercator.describe_point(mercator.nodes[0]) == "60.00000, 10.00000"
    assert mercator.metres_a_unit == pytest.approx(0.5, rel=0.01)
    degrees = geometry_of([(0, 1)], [(7.4, 43.7), (7.5, 43.8)], geographic=True)
    assert degrees.describe_point(degrees.nodes[1]) == "43.80000, 7.50000"
    plain = geometry_of([(0, 1)], [(0, 0), (300, 400)])
    assert (plain.describe_point(plain.nodes[1]), plain.metres_a_unit) == ("x 300, y 400", None)


def test_names_lie_along_their_streets_and_never_overlap(qapp):
    geometry = build_geometry(bspgui.read(data_file("gis/poa/poa_osm.pbf")).table)
    streets, metrics = NamedStreets(geometry), QFontMetricsF(QFont())
    x, y = geometry.from_file(np.array([-51.21, -30.04])).tolist()
    for scale, names_side_streets in ((0.1, False), (0.6, True)):
        viewport = Viewport(x, y, scale, 900, 700)
        labels = [each for each in Lettering(geometry, viewport, metrics).arrange(streets) if each.kind >= 0]
        assert len(labels) > 5
        assert any(label.kind == 0 for label in labels) == names_side_streets
        boxes = []
        for label in labels:
            assert abs(label.angle) <= 90
            arcs = np.flatnonzero(geometry.table.street_names == label.text)
            street = viewport.to_pixels(geometry.segments(arcs)[0])
            assert distances_to_segments(np.array([label.x, label.y]), street).min() < metrics.height() + 5
            box = QRectF(-label.width / 2, -metrics.height() / 2, label.width, metrics.height())
            boxes.append(QTransform().translate(label.x, label.y).rotate(label.angle).map(QPolygonF(box)))
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_pictures_have_the_names_and_the_credit(named_town, tmp_path):
    drawing = exported_text(named_town, tmp_path)
    assert all(text in drawing for text in ("Hill Road", "&lt;b&gt;Mill", "Old School", "surveyors"))
    driving.click_menu(named_town, "View", "Street names")
    drawing = exported_text(named_town, tmp_path)
    assert "Hill Road" not in drawing
    assert "surveyors" in drawing


def test_the_mouse_shows_a_roads_values_as_text_and_the_coordinates(named_town):
    view, spot = named_town.part(RouteMap), between(named_town, 1, 3)
    QApplication.sendEvent(view, QHelpEvent(QEvent.Type.ToolTip, spot, view.mapToGlobal(spot)))
    tip = QTextDocument()
    tip.setHtml(QToolTip.text())
    QToolTip.hideText()
    assert tip.toPlainText().splitlines() == [
        *("<b>Mill</b> & Lane", "One-way: 1 → 3", "length: 2", "time: 3", "toll: 0", "kind: <i>lane")
    ]
    driving.hover(view, driving.on_map(named_town, 2))
    x, y = (float(part.split()[1]) for part in named_town.statusBar().coordinates.text().split(", "))
    assert (x, y) == pytest.approx((500, 400), abs=5)


def test_streets_take_the_colours_of_a_column_or_of_any_values(named_town):
    view = named_town.part(RouteMap)
    driving.click_menu(named_town, "View", "Colour streets by", "kind")
    assert legend(named_town) == [("kind", ["main", "<i>lane", "blank"])]
    QApplication.sendEvent(
        view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(9, 9), QPoint(9, 9))
    )
    menu = view.findChild(QMenu)
    next(each for each in menu.actions()[-1].menu().actions() if each.text() == "toll").trigger()
    menu.close()
    assert legend(named_town) == [("toll", ["0", "1", "9"])]
    view.colour_by(np.arange(7) == 6, "dead end")
    assert legend(named_town) == [("dead end", ["no", "yes"])]
    assert LIGHT.pinned[1] in driving.colours_between(named_town, 5, 6, 0.8)
    named_town.state.open_city()
    assert legend(named_town) == []


def test_classes():
    even = classify(np.append(np.arange(60.0), [np.nan, np.inf]))
    assert (even.labels[0], even.labels[-1], even.rest) == ("0 to 9", "50 to 59", "no finite number")
    assert np.bincount(even.of_arc + 1).tolist() == [2, *[10] * 6]
    assert classify(np.append(np.zeros(900, int), np.arange(1, 11))).labels[:2] == ["0", "1 to 2"]
    assert classify(np.array([1.0001, 1.0002])).labels == ["1.0001", "1.0002"]
    assert classify(np.array([np.nan])).labels == []
    words = classify(np.array([*"abcdefghij", "j"]))
    assert (words.labels[0], len(words.labels), words.rest) == ("j", 8, "other")
    texts = Texts(np.array([NUMBER, 0, 0], np.int32), np.array(["A1"], object))
    assert classify(Column(np.array([66, 0, 0]), texts=texts)).labels == ["A1", "66"]


@pytest.mark.parametrize("size", [3, 30, 200])
def test_a_badge_is_clear_of_both_routes(size):
    one, other = (np.array([(0, 0), (size / 2, side * size / 4), (size, 0)]) + 300 for side in (1, -1))
    routes = np.vstack([np.hstack([line[:-1], line[1:]]) for line in (one, other)])
    routes = np.vstack([routes, [(0, 300, 300, 300), (300 + size, 300, 900, 300)]])
    anchor, centre = place_badge(one, 0.33, routes, Viewport(width=900, height=600))
    assert distances_to_segments(centre, routes).min() > 18
    assert distances_to_segments(anchor, routes[:2]).min() < 1e-9


def test_the_road_under_the_mouse(town):
    view = town.part(RouteMap)
    assert view.road_at(QPointF(between(town, 5, 6))).tolist() == [6]
    assert view.road_at(QPointF(between(town, 2, 3))).tolist() == []

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtGui import QColor

import bspgui
from bspgui.core.arcs.table import Shapes
from bspgui.core.kernels.control import Control
from bspgui.ui.map.view import MapView
from bspgui.ui.model.geometry import build_geometry
from bspgui.ui.model.shown_front import prepare_front
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.plot.thinning import spread_routes
from bspgui.ui.widgets.theme import DARK, LIGHT, theme
from tests.support import network_of
from tests.ui import driving


def geometry_of(pairs, coordinates, **fields):
    table = network_of([(*pair, 1, 1) for pair in pairs], len(coordinates)).table
    return build_geometry(replace(table, coordinates=np.array(coordinates, float), **fields))


def test_longitude_and_latitude_keep_their_aspect():
    geometry = geometry_of([(0, 1)], [(10, 59.5), (12, 60.5)], geographic=True)
    east, down = geometry.nodes[1] - geometry.nodes[0]
    assert (east, down) == pytest.approx((111_195, -111_195))


def test_two_way_streets_are_drawn_once_and_artificial_arcs_never():
    pairs, artificial = [(0, 1), (1, 0), (2, 1), (2, 0)], np.array([False, False, False, True])
    geometry = geometry_of(pairs, [(-1, -1), (1, -1), (1, 1)], artificial=artificial)
    assert geometry.streets[0].tolist() == [[-1, 1, 1, 1], [1, -1, 1, 1]]


def test_arcs_follow_their_bends():
    shapes = Shapes(np.array([0, 2, 2, 3]), np.array([[-3.0, -1], [-1, -1], [0, 7]]))
    geometry = geometry_of([(0, 1), (1, 2), (2, 0)], [(-4, 0), (0, 0), (4, 0)], shapes=shapes)
    segments, owners = geometry.segments(np.array([2, 0, 1]))
    assert owners.tolist() == [0, 0, 1, 1, 1, 2]
    assert segments[:, :2].tolist() == [[4, 0], [0, -7], [-4, 0], [-3, 1], [-1, 1], [0, 0]]
    assert segments[:, 2:].tolist() == np.roll(segments[:, :2], -1, axis=0).tolist()


def test_the_nearest_node():
    random = np.random.default_rng(1)
    points = np.sort(random.random((300, 2)), axis=0)
    geometry = geometry_of([(i, i + 1) for i in range(299)], points)
    for point in random.normal(size=(50, 2)):
        assert geometry.nearest_node(point) == np.hypot(*(geometry.nodes - point).T).argmin()


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_every_route_is_drawn_in_its_colour(town, colours):
    theme().use(colours)
    try:
        driving.settle(town)
        image = driving.picture_of(town.part(RouteMap))
    finally:
        theme().use(LIGHT)

    def drawn_between(one, other):
        middle = (driving.on_map(town, one) + driving.on_map(town, other)) / 2
        return [image.pixelColor(middle + QPoint(0, shift)) for shift in (-1, 0, 1)]

    for route, node in enumerate((2, 3, 4)):
        assert colours.ramp[town.state.answer.front.shade(route)] in drawn_between(1, node)
    assert drawn_between(5, 6) != [QColor(colours.land)] * 3 == drawn_between(2, 3)


def test_pan_and_zoom_move_no_pin_and_can_be_shared(town):
    view, twin = town.part(RouteMap), MapView(town.jobs)
    view.viewport_changed.connect(twin.look_at)
    twin.viewport_changed.connect(view.look_at)
    before = driving.on_map(town, 3)
    driving.drag(view, QPoint(30, 90), QPoint(70, 120))
    assert driving.on_map(town, 3) == before + QPoint(40, 30)
    scale = view.viewport.scale
    view.zoom(2, QPointF(driving.on_map(town, 3)))
    assert (driving.on_map(town, 3) - before - QPoint(40, 30)).manhattanLength() <= 2
    assert (twin.viewport.x, twin.viewport.scale) == (view.viewport.x, 2 * scale)
    assert driving.ends(town) == ("1", "5")


def test_an_arc_takes_its_middle_route():
    network = network_of([(0, 1, 1, 1), (1, 2, 1, 3), (1, 2, 2, 2), (1, 2, 3, 1), (1, 2, 9, 9)])
    front = prepare_front(bspgui.solve(network, 0, 2), Control())
    assert front.traffic.arcs.tolist() == [0, 1, 2, 3]
    assert front.traffic.middle_route.tolist() == [1, 0, 1, 2]
    assert front.traffic.share.tolist() == [1, 1 / 3, 1 / 3, 1 / 3]


def test_a_long_front_is_thinned_until_zoomed_into():
    costs = np.array([np.arange(1e6), np.arange(1e6)[::-1]])
    routes = spread_routes(costs, None, [[-1e4, 1.1e6], [-1e4, 1.1e6]], 400)
    assert 150 < len(routes) <= 400
    assert (routes[0], routes[-1]) == (0, 999_999)
    assert spread_routes(costs, None, [[9.5, 14.5], [999_987, 1e6]], 400).tolist() == [10, 11, 12]

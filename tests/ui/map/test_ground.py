from itertools import combinations

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

import bspgui
from bspgui.core.roads.road_kinds import Way
from bspgui.core.solving.question import Trip
from bspgui.ui.map.layer import Scene
from bspgui.ui.map.layers import pins
from bspgui.ui.map.layers.ground.streets import StreetsLayer
from bspgui.ui.map.layers.pair import badge_areas
from bspgui.ui.map.names.lettering import Lettering
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import build_geometry
from bspgui.ui.model.work import Opened
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.widgets.theme import DARK, LIGHT
from tests.support import data_file
from tests.ui import driving

# Machado, Oliveira and Fernandes (2009), for linear RGB: full vision, protanopia, deuteranopia, tritanopia.
VISIONS = [
    np.eye(3),
    [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
]
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def as_lab(colour, vision):
    rgb = np.array(QColor(colour).getRgbF()[:3])
    seen = (vision @ np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)).clip(0, 1)
    xyz = TO_XYZ @ seen / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("colours", [LIGHT, DARK], ids=["light", "dark"])
def test_every_kind_of_vision_tells_the_levels_of_stress_apart(colours):
    for vision in map(np.array, VISIONS):
        for one, other in combinations([*colours.stress, colours.land], 2):
            difference = as_lab(one, vision) - as_lab(other, vision)
            assert abs(difference[0]) > 9, (one, other)
            assert np.linalg.norm(difference) > 20, (one, other)


def test_a_level_of_stress_keeps_its_colour_where_another_is_absent(town):
    view = town.part(RouteMap)
    view.colour_by(np.array([1, 1, 3, 3, 1, 1, 1]), "stress")
    driving.settle(town)
    key = next(key for key in view.keys(LIGHT) if getattr(key, "title", "") == "stress")
    assert [colour.name() for colour, _ in key.entries] == [LIGHT.stress[0], LIGHT.stress[2]]


@pytest.fixture(scope="module")
def monaco():
    return bspgui.read(data_file("osm/monaco.osm.gz"), profile="foot")


def test_the_ground_has_water_parks_and_paths_and_buildings_from_close_by(qapp, monaco):
    geometry = build_geometry(monaco.table)
    assert {Way.ROAD, Way.PATH} <= set(geometry.ways)

    def colours_at(scale):
        image = QImage(600, 600, QImage.Format.Format_RGB32)
        image.fill(0)
        x, y = geometry.from_file(np.array([7.427, 43.739]))
        with QPainter(image) as painter:
            StreetsLayer().drawing()(painter, Scene(geometry, Viewport(x, y, scale, 600, 600), LIGHT))
        return {QColor(rgb).name() for rgb in np.unique(np.frombuffer(image.bits(), np.uint32)).tolist()}

    assert {LIGHT.water, LIGHT.park, LIGHT.path, LIGHT.building} <= colours_at(1)
    assert {LIGHT.water, LIGHT.building} & colours_at(0.2) == {LIGHT.water}


def test_a_typed_trip_fills_the_view_and_names_keep_off_its_routes(window, monaco, monkeypatch):
    labels, arrange = [], Lettering.arrange

    def noting(self, streets):
        labels[:] = arrange(self, streets)
        return labels

    monkeypatch.setattr(Lettering, "arrange", noting)
    window.state.adopt(Opened(monaco, Trip()))
    driving.settle(window)
    view, geometry = window.part(RouteMap), window.state.geometry
    ends = [
        geometry.nearest_node(geometry.from_file(np.array(p))) for p in ((7.418, 43.733), (7.421, 43.737))
    ]
    whole = view.viewport.scale
    window.part(driving.EndsPanel).source.setFocus()
    driving.type_ends(window, *(geometry.table.ids[node] for node in ends))
    driving.wait_until(lambda: window.state.answer.front and view.is_sharp and not window.jobs.running)
    assert view.viewport.scale > 2 * whole
    assert view.viewport.holds(geometry.nodes[ends]).all()

    segments = view.viewport.to_pixels(geometry.segments(window.state.answer.front.traffic.arcs)[0])
    points = np.linspace(segments[:, :2], segments[:, 2:], 20).reshape(-1, 2)
    assert len(labels) > 3
    for label in labels:
        upright = (points - (label.x, label.y)) @ [1, 1j] * np.exp(-1j * np.radians(label.angle))
        assert not ((abs(upright.real) < label.width / 2) & (abs(upright.imag) < 6)).any(), label.text


def test_the_pins_names_keep_off_two_pinned_routes_and_their_badges(window, monkeypatch):
    cards = []
    monkeypatch.setattr(pins, "draw_card", lambda _painter, card, _colours: cards.append(card))
    window.resize(1280, 720)
    window.state.open_city()
    driving.settle(window)
    view, choice = window.part(RouteMap), window.part(RoutesTab).choice
    for route in (choice.front.knee, 56):  # the second reaches the target from below
        choice.toggle_pin(route)
    driving.settle(window)
    view.grab()
    scene = Scene(view.map_geometry, view.viewport, LIGHT)
    routes = view.viewport.to_pixels(view.map_geometry.segments(np.union1d(*choice.pair.arcs))[0])
    assert len(badges := badge_areas(choice.pair, scene)) == 2 and len(cards) >= 2
    for card in cards[-2:]:
        assert not any(map(card.intersects, badges))
        assert not any(card.contains(*point) for point in routes.reshape(-1, 2).tolist())

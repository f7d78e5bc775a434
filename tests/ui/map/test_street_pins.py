"""Pins that stand on a street."""

import numpy as np
import pytest

import bspgui
from bspgui.core.solving.question import Waypoint
from bspgui.ui.actions.view.own_places import show_places
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.panels.sidebar.ends import EndsPanel
from tests.ui import driving


def at(window, x, y):
    return (
        window.part(RouteMap)
        .viewport.to_position(window.state.geometry.from_file(np.array([x, y])))
        .toPoint()
    )


def beside_the_first_arc(window):
    table = window.state.network.table
    start, end = table.coordinates[[table.tail[0], table.head[0]]]
    return start + 0.4 * (end - start) + 0.06 * (end - start)[::-1] * (-1, 1)


def test_a_dragged_pin_stands_on_the_street_and_on_a_junction_means_the_node(named_town):
    window, state, view = named_town, named_town.state, named_town.part(RouteMap)
    whole, point = state.answer.result.costs[:, 0], beside_the_first_arc(window)
    driving.drag(view, driving.on_map(window, 1), at(window, *point))
    driving.settle(window)
    result = state.answer.result
    assert state.trip.value.source.point and state.trip.source == state.network.node(1)
    assert (
        result.costs[0].tolist()
        == bspgui.solve(state.network, state.trip.value.source.point, 5).costs[0].tolist()
    )
    assert result.costs[0, 0] not in whole
    assert window.part(EndsPanel).source.text() == "Hill Road"
    ((arc, spans),) = state.answer.front.parts.items()
    assert (arc, *spans.pop()) == pytest.approx((0, 0.4, 1), abs=0.02)

    driving.drag(view, at(window, *point), driving.on_map(window, 1))
    driving.settle(window)
    assert state.trip.value.source == Waypoint("1")
    driving.click_menu(window, "Edit", "Undo")
    driving.settle(window)
    assert state.answer.result.costs.tolist() == result.costs.tolist()


def test_an_id_that_is_also_the_name_of_an_own_place_gets_a_warning(named_town, tmp_path):
    warnings = []
    named_town.state.warned.connect(warnings.append)
    (tmp_path / "own.csv").write_text("name,x,y\n2,{},{}\n".format(*beside_the_first_arc(named_town)))
    show_places(named_town.state, str(tmp_path / "own.csv"))
    driving.settle(named_town)
    driving.type_into(named_town.part(EndsPanel).source, "2")
    driving.settle(named_town)
    assert named_town.state.trip.value.source == Waypoint("2")
    assert "not as your place of that name" in warnings[-1]


def test_own_places_are_typed_and_clicked(named_town, tmp_path):
    window, state = named_town, named_town.state
    x, y = beside_the_first_arc(window)
    (tmp_path / "own.csv").write_text(f"name,x,y\nBakery,{x},{y}\n")
    show_places(state, str(tmp_path / "own.csv"))
    driving.settle(window)
    driving.type_into(window.part(EndsPanel).source, "bakery")
    driving.settle(window)
    wanted = Waypoint.of(bspgui.Point(x, y), "Bakery")
    assert state.trip.value.source == wanted
    state.trip.set_ends(None, None)
    driving.settle(window)
    driving.click(window.part(RouteMap), at(window, x, y))
    assert state.trip.value.source == wanted

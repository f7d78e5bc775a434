"""Exporting the plot and the map as pictures."""

import numpy as np
from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QColor

from bspgui.core.exports.descriptions import describe_demands
from bspgui.core.exports.headings import finding, trip_title
from bspgui.core.roads.road_kinds import Way
from bspgui.ui.frame import Frame
from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import bounds_of
from bspgui.ui.panels.changes.card import ChangeCard
from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.pictures.framing import KeyLine, framed
from bspgui.ui.pictures.saving import Figure, ask_to_save_figure
from bspgui.ui.plot.panel import FrontPanel
from bspgui.ui.tabs.routes import RoutesTab
from bspgui.ui.widgets.theme import PAPER

_LONG_SIDE, _LEAST_WIDTH, _LEAST_HEIGHT = 800, 560, 360  # of a map, in pixels
_MAP_MARGIN = 60  # room for the pins with their names
_KEY_HEIGHT = 32  # of a line of the legend
_LEAST_PLOT = QSize(640, 420)
_MOST_LISTED = 6  # routes
_MOST_CLOSED_ARCS = 200  # that a map makes room for


def install(window: Frame) -> None:
    menu, state = window.add_submenu("File", "Export &picture"), window.state

    def export(what: str, stem: str, figure: Figure) -> None:
        result = state.answer.result
        stem = f"{stem}-{result.source}-{result.target}" if result else stem
        ask_to_save_figure(window, state, f"Export the {what}", stem, figure)

    window.add_action(
        menu,
        "&Plot…",
        lambda: export("plot", "front", plot_picture(window)),
        enabled=lambda: state.answer.front,
    )
    window.add_action(
        menu, "&Map…", lambda: export("map", "map", map_picture(window)), enabled=lambda: state.geometry
    )


def plot_picture(window: Frame) -> Figure:
    panel = window.part(FrontPanel)
    key = [KeyLine(panel.key.text()), KeyLine(panel.remark.text()), *_route_lines(window)]
    plot = panel.parallel if panel.is_parallel else panel.plot
    on_screen = plot.size()
    plot.resize(on_screen.expandedTo(_LEAST_PLOT))
    try:
        return _titled(window, panel.figure(), key)
    finally:
        plot.resize(on_screen)


def map_picture(window: Frame) -> Figure:
    """With the change and its cost as a caption."""
    view = window.part(RouteMap)
    assert view.map_geometry is not None
    viewport, key = _filled_viewport(window, view), _route_lines(window)
    if (pair := window.part(RoutesTab).choice.pair) and pair.is_shared[0].any():
        key.append(KeyLine("Shared by A and B", QColor(PAPER.text)))
    if view.coloured_column is None:
        kinds = (Way.CYCLEWAY, PAPER.cycleway), (Way.PATH, PAPER.path)
        key += [KeyLine(way.name.title(), QColor(ink)) for way, ink in kinds if way in view.map_geometry.ways]
    figure = Figure(QSize(viewport.width, viewport.height), view.drawing_for_print(viewport))
    return _titled(window, figure, [*key, KeyLine(window.part(ChangeCard).caption)])


def _titled(window: Frame, figure: Figure, key: list[KeyLine]) -> Figure:
    state = window.state
    assert state.network is not None
    title, about = state.network.name, []
    if result := state.answer.result:
        demands = describe_demands(result.network, state.question)
        title, about = trip_title(result), [f"{title}: {finding(result)}", demands and f"Asked: {demands}."]
    return framed(figure, window.font(), title, " ".join(about).strip(), [each for each in key if each.text])


def _route_lines(window: Frame) -> list[KeyLine]:
    """The figures of the pinned routes, the selected one, and all on show if few, in their colours."""
    front, selected, choice = (
        window.state.answer.front,
        window.state.answer.selected,
        window.part(RoutesTab).choice,
    )
    if not front:
        return []
    lines = {}
    for side, route in enumerate(choice.pinned):
        colour = QColor(PAPER.pinned[side]) if choice.pair else PAPER.ramp[front.shade(route)]
        lines[route] = KeyLine(f"{'AB'[side]} · {front.describe(route)}", colour)
    few = choice.shown.tolist() if len(choice.shown) <= _MOST_LISTED and not choice.pair else []
    for route in few if selected is None else [*few, selected]:
        lines.setdefault(route, KeyLine(front.describe(route), PAPER.ramp[front.shade(route)]))
    return list(lines.values())


def _filled_viewport(window: Frame, view: RouteMap) -> Viewport:
    """Cut to the routes, or to the network if its colours are the point. A close-up stays as it is."""
    geometry, front = view.map_geometry, window.state.answer.front
    assert geometry is not None
    points = geometry.bounds
    if front and len(front.traffic.arcs) and view.coloured_column is None:
        closed = np.flatnonzero(front.result.network.avoided)
        arcs = np.append(front.traffic.arcs, closed if len(closed) <= _MOST_CLOSED_ARCS else closed[:0])
        points = geometry.segments(arcs)[0].reshape(-1, 2)
    bounds = bounds_of(points)
    extent = np.maximum(np.ptp(bounds, axis=0), geometry.spacing)
    is_close_up = (extent * view.viewport.scale > (view.width(), view.height())).any()
    if is_close_up or not view.viewport.holds(points).any():
        return view.viewport
    width, height = (
        (extent / extent.max() * (_LONG_SIDE - 2 * _MAP_MARGIN) + 2 * _MAP_MARGIN).round().tolist()
    )
    frame = Viewport(width=max(int(width), _LEAST_WIDTH), height=max(int(height), _LEAST_HEIGHT))
    foot = _KEY_HEIGHT * max(len(view.keys(PAPER)) - 1, 0) + _KEY_HEIGHT // 2
    fitted = frame.fitted(bounds, geometry.spacing, _MAP_MARGIN)
    return fitted.resized(frame.width, frame.height + foot).panned(QPointF(0, -foot / 2))

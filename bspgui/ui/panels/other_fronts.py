"""After a run that found the fronts to several nodes or to all, a click on one of them shows its front."""

from functools import partial

from PySide6.QtCore import QLineF, QObject, QPointF, QSignalBlocker
from PySide6.QtGui import QColor, QPainter

from bspgui.ui.map.layer import Drawing, Layer, Scene
from bspgui.ui.map.layers.legend import LegendLayer
from bspgui.ui.map.strokes import pen
from bspgui.ui.panels.route_map import RouteMap
from bspgui.ui.state import State

_RING_PIXELS = 6
_REACH_PIXELS = 10


class _TargetsLayer(Layer):
    """A ring on each further target."""

    depth = 55

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        state.ends_changed.connect(self.changed)
        state.method_changed.connect(self.changed)

    def drawing(self) -> Drawing:
        return partial(_draw_rings, self._state.further_targets)


def _draw_rings(nodes: tuple[int, ...], painter: QPainter, scene: Scene) -> None:
    painter.setPen(pen(scene.colours.target, 3))
    painter.setBrush(QColor(scene.colours.land))
    for node in nodes:
        painter.drawEllipse(
            scene.viewport.to_position(scene.geometry.nodes[node]), _RING_PIXELS, _RING_PIXELS
        )


class OtherFronts(QObject):
    """Sees each click before the map does, and words the map's hint while there are such fronts."""

    def __init__(self, state: State, route_map: RouteMap) -> None:
        super().__init__(route_map)
        self._state, self._map = state, route_map
        self._legend = route_map.findChildren(LegendLayer)[0]
        route_map.add_layer(_TargetsLayer(state))
        route_map.clicked.disconnect(route_map._click)
        route_map.clicked.connect(self._click)
        self._legend.changed.connect(self._reword_hint)
        state.result_changed.connect(route_map._show_hint)

    def _click(self, position: QPointF) -> None:
        if (node := self._node_at(position)) is None:
            self._map._click(position)
        else:
            self._state.set_target(node)

    def _node_at(self, position: QPointF) -> int | None:
        result, geometry = self._state.result, self._map.map_geometry
        if result is None or geometry is None:
            return None

        def distance(node: int) -> float:
            return QLineF(position, self._map.viewport.to_position(geometry.nodes[node])).length()

        if not result.method.keeps_all_fronts:
            node = min(self._state.further_targets, key=distance, default=None)
        else:
            node = self._map.node_near(position)
            if self._state.hovered is None:  # else the click may be meant for that route
                return node
        return node if node is not None and distance(node) <= _REACH_PIXELS else None

    def _reword_hint(self) -> None:
        result = self._state.result
        if result is not None and (result.method.keeps_all_fronts or self._state.further_targets):
            what = "any node" if result.method.keeps_all_fronts else "a ring"
            with QSignalBlocker(self._legend):
                self._legend.show_hint(f"Click {what} to see its front")

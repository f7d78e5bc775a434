"""What a spot of the map means as a stop: one of the user's places, a junction, or else that very point."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QObject, QPointF

from bspgui.core.base.arrays import Mask
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import served_nodes
from bspgui.core.network.places.nearest_node import scraps
from bspgui.core.network.places.point import Point
from bspgui.core.network.places.road_index import road_index
from bspgui.core.network.places.space import in_space
from bspgui.core.solving.question import Waypoint
from bspgui.ui.map.layers.own_places import OwnPlacesLayer
from bspgui.ui.map.view import MapView
from bspgui.ui.model.state import State
from bspgui.ui.model.state.trip import Stop

_ON_A_NODE_PIXELS = 8
_APART_PIXELS = 20  # with shorter arcs, every click is by some node, whether or not it was meant
_JOB = "roads for points"
# A long survey would take a core from the map and the front, for which the user is waiting.
_ARCS_SURVEYED_AT_ONCE, _PATIENCE_SECONDS = 50_000, 1.5


class _Ground(NamedTuple):
    is_sound: Mask  # each node: whether a trip can start and end there
    takes_points: bool


class StopFinder(QObject):
    def __init__(self, state: State, view: MapView) -> None:
        super().__init__(view)
        self._state, self._view = state, view
        self._ground: _Ground | None = None  # until it is known, stops are nodes
        self._places = OwnPlacesLayer()
        view.add_layer(self._places)
        state.geometry_changed.connect(self._follow_geometry)
        state.network_changed.connect(self._survey)
        state.trip.places_changed.connect(self._show_places)

    def node_near(self, position: QPointF) -> int | None:
        """Nodes that are stranded or on no street are passed over, unless the mouse is on one."""
        geometry, node = self._view.map_geometry, MapView.node_near(self._view, position)
        if (
            node is None
            or geometry is None
            or self._ground is None
            or self._ground.is_sound[node]
            or self._is_on(node, position)
        ):
            return node
        distances = np.hypot(*(geometry.nodes - self._view.viewport.to_map(position)).T)
        return int(np.where(self._ground.is_sound, distances, np.inf).argmin())

    def stop_at(self, position: QPointF) -> Stop | None:
        geometry, viewport, ground = self._view.map_geometry, self._view.viewport, self._ground
        if geometry is None or ground is None or not ground.takes_points:
            return self.node_near(position)
        if place := self._places.place_at(position, geometry, viewport):
            return Waypoint.of(place)
        node = geometry.nearest_node(viewport.to_map(position))
        is_meant = ground.is_sound[node] or geometry.spacing * viewport.scale >= _APART_PIXELS
        if is_meant and self._is_on(node, position):
            return node
        # No more digits than a pixel has.
        digits = int(np.ceil(np.log10(viewport.scale * abs(geometry.stretch).max()))) + 1
        point = geometry.to_file(viewport.to_map(position)).round(digits)
        if np.isnan(in_space(geometry.table, point[None])).any():  # off the globe
            return self.node_near(position)
        return Waypoint.of(Point(*point))

    def _is_on(self, node: int, position: QPointF) -> bool:
        view = self._view
        assert view.map_geometry is not None
        return (
            QLineF(position, view.viewport.to_position(view.map_geometry.nodes[node])).length()
            <= _ON_A_NODE_PIXELS
        )

    def _show_places(self) -> None:
        self._places.show_places(self._state.trip.places.points)

    def _follow_geometry(self) -> None:
        self._ground = None
        self._show_places()
        self._survey()

    def _survey(self) -> None:
        state = self._state
        state.jobs.abandon(_JOB)
        if state.geometry and (network := state.network):
            patience = _PATIENCE_SECONDS if network.arc_count > _ARCS_SURVEYED_AT_ONCE else 0
            state.jobs.start(_JOB, lambda _: _ground_of(network), self._adopt, patience=patience)

    def _adopt(self, ground: _Ground) -> None:
        self._ground = ground


def _ground_of(network: Network) -> _Ground:
    if network.table.coordinates is None or network.closed.all():
        return _Ground(~scraps(network.table) if network.node_count else np.empty(0, bool), False)
    road_index(network.table)
    return _Ground(served_nodes(network), True)

"""The map of the current query: pins to place and drag, routes to hover over and choose."""

from functools import partial
from itertools import chain, repeat

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu

from bspgui.core.base.arrays import Floats, Indices
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.snapping import stand_name
from bspgui.core.solving.question import Waypoint
from bspgui.ui.map.layers.hint import HintLayer
from bspgui.ui.map.layers.pair import badge_areas
from bspgui.ui.map.layers.pins import FIRST_VIA, SOURCE, TARGET, Pin, PinsLayer
from bspgui.ui.map.layers.targets import TargetsLayer
from bspgui.ui.model.choice import Choice
from bspgui.ui.model.geometry import MapGeometry, bounds_of, distances_to_segments
from bspgui.ui.model.state import State
from bspgui.ui.panels.routes import colour_menu, map_menu
from bspgui.ui.panels.routes.front_map import FrontMap
from bspgui.ui.panels.routes.map_pointing import MapPointing
from bspgui.ui.panels.routes.other_fronts import other_fronts_hint, solved_node_at
from bspgui.ui.panels.routes.stop_finder import StopFinder

_PATIENCE_MILLISECONDS = 400  # of a dragged pin, with the solve for its last place
_ON_THE_ROUTE_PIXELS = 4
_SMALL_TRIP = 0.3  # as a share of the view
_END_ROLES = Role.SOURCE, Role.TARGET
_ROOM_AROUND_ENDS = 0.7  # each way from their middle, as a share of their distance


class RouteMap(FrontMap):
    """Clicks place the source and the target in turn. One on a route chooses it, unless a target is due."""

    def __init__(self, state: State, choice: Choice) -> None:
        super().__init__(state, choice)
        self._pointing, self._finder = MapPointing(state, self), StopFinder(state, self)
        self._targets, self._pins, self._hint = TargetsLayer(), PinsLayer(), HintLayer()
        for layer in (self._targets, self._pins, self._hint):
            self.add_layer(layer)
        self._seen_stops: set[Waypoint] = set()
        self._target_is_due = self._aiming = False
        self._dragged_pin: tuple[int, QPointF] | None = None
        self._dragged_stops: list[Waypoint | None] = []
        self._drag_timer = QTimer(self, singleShot=True)
        self._drag_timer.timeout.connect(self._commit_drag)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.clicked.connect(self._click)
        state.geometry_changed.connect(self._show_geometry)
        state.trip.changed.connect(self._show_ends)
        state.trip.names_changed.connect(self._show_pins)
        state.network_changed.connect(self._show_pins)
        self.names.changed.connect(self._show_pins)
        choice.pins_changed.connect(self._clear_the_routes)
        state.answer.front_changed.connect(self._clear_the_routes)
        state.settings.method_changed.connect(self._show_targets)
        state.answer.result_changed.connect(self._show_hint)
        state.jobs.changed.connect(self._hurry_drag)

    def node_near(self, position: QPointF) -> int | None:
        return self._finder.node_near(position)

    def road_at(self, position: QPointF) -> Indices:
        """The selected route is drawn wide, and hides the roads beside it."""
        front, route, geometry = self._state.answer.front, self._state.answer.selected, self.map_geometry
        if front and route is not None and geometry and len(arcs := front.result.arcs(route)):
            segments, owners = geometry.segments(arcs)
            distances = distances_to_segments(self.viewport.to_map(position), segments)
            if distances.min() * self.viewport.scale <= _ON_THE_ROUTE_PIXELS:
                return geometry.road_of(arcs.item(owners[distances.argmin()]))
        return super().road_at(position)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._aim(False)
        if event.button() == Qt.MouseButton.LeftButton and (pin := self._pin_at(event.position())):
            self._dragged_pin, self._dragged_stops = pin, self._stops
            self._state.set_dragging(True)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        # While fronts come quickly, a dragged pin moves with each, and no paint between holds up the next.
        state = self._state
        awaits_front = (
            self._dragged_pin
            and state.solver.is_answering
            and state.answer.front is None
            and self._choice.front
            and not state.answer.is_dimmed
        )
        if not awaits_front:
            self._pointing.follow_mouse(event.position())
        if self._dragged_pin:
            end, offset = self._dragged_pin
            if (stop := self._finder.stop_at(event.position() - offset)) is not None:
                self._dragged_stops[end] = state.trip.waypoint(stop)
            if not awaits_front:
                self._pins.show_pins(self._pins_of(self._dragged_stops))
            if not self._drag_timer.isActive():
                self._drag_timer.start(_PATIENCE_MILLISECONDS if self._state.solver.is_answering else 0)
        elif event.buttons():
            super().mouseMoveEvent(event)
        else:
            self._hover(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._commit_drag()
        self._dragged_pin = None
        self._state.set_dragging(False)
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """S and T place the ends under the sight, which appears once the keyboard moves the map."""
        place = {"s": self._state.trip.set_source, "t": self._state.trip.set_target}.get(event.text().lower())
        if (
            place
            and self._aiming
            and (stop := self._finder.stop_at(QRectF(self.rect()).center())) is not None
        ):
            place(stop)
            return
        before = self.viewport
        super().keyPressEvent(event)
        if place or self.viewport != before:
            self._aim(True)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._aim(event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._aim(False)

    def leaveEvent(self, event: QEvent) -> None:
        self._state.answer.hover(None)
        self._pointing.follow_mouse(None)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (stop := self._finder.stop_at(QPointF(event.pos()))) is None:
            return
        self._state.answer.hover(None)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        pin, _ = self._pin_at(QPointF(event.pos())) or (SOURCE, None)
        map_menu.offer_stops(menu, self._state, stop, pin - FIRST_VIA if pin >= FIRST_VIA else None)
        menu.addSeparator()
        map_menu.offer_closures(menu, self._state, road := self.road_at(QPointF(event.pos())))
        self._pointing.layer.show_road(road)
        menu.aboutToHide.connect(lambda: self._pointing.layer.show_road(None))
        menu.addSeparator()
        self.offer_colours(menu.addMenu(colour_menu.TITLE))
        self._state.geometry_changed.connect(menu.close)
        menu.popup(event.globalPos())

    @property
    def _stops(self) -> list[Waypoint | None]:
        trip = self._state.trip.value
        return [trip.source, trip.target, *trip.via]

    def _pin_points(self, geometry: MapGeometry, among: set[Waypoint] | None = None) -> Floats:
        pins = self._pins_of([stop if among is None or stop in among else None for stop in self._stops])
        return np.array([pin.way(geometry) for pin in pins if pin]).reshape(-1, 2)

    def _aim(self, aiming: bool) -> None:
        self._aiming = aiming
        self._pointing.layer.show_sight(aiming)
        self._show_hint()

    def _pin_at(self, position: QPointF) -> tuple[int, QPointF] | None:
        return self._pins.pin_at(position, self.map_geometry, self.viewport) if self.map_geometry else None

    def _route_at(self, position: QPointF) -> int | None:
        return None if self._target_is_due else self._routes.route_near(position, self.viewport)

    def _hover(self, position: QPointF) -> None:
        on_pin = self._pin_at(position) is not None
        route = None if on_pin else self._route_at(position)
        self._state.answer.hover(route)
        shape = Qt.CursorShape.CrossCursor if route is None else Qt.CursorShape.PointingHandCursor
        self.setCursor(Qt.CursorShape.OpenHandCursor if on_pin else shape)

    def _click(self, position: QPointF) -> None:
        if (solved := solved_node_at(self._state, self, position)) is not None:
            self._state.trip.set_target(solved)
        elif (route := self._route_at(position)) is not None:
            self._state.answer.select(route)
        elif (stop := self._finder.stop_at(position)) is not None:
            end = TARGET if self._target_is_due else SOURCE
            (self._state.trip.set_source if end == SOURCE else self._state.trip.set_target)(stop)
            self._target_is_due = end == SOURCE
            self._show_hint()

    def _hurry_drag(self) -> None:
        """The next solve runs while this front is painted."""
        if (
            self._drag_timer.isActive()
            and self._state.answer.front is not None
            and not self._state.solver.is_answering
        ):
            self._commit_drag()

    def _commit_drag(self) -> None:
        self._drag_timer.stop()
        if self._dragged_pin:
            self._state.trip.set_ends(*self._dragged_stops[:FIRST_VIA])
            self._state.trip.set_via(list(filter(None, self._dragged_stops[FIRST_VIA:])))

    def _show_geometry(self) -> None:
        self._dragged_pin = self.coloured_column = None
        geometry = self._state.geometry
        self.show_geometry(geometry)
        if geometry:
            self._find_reach()
        self._fit_stops()

    def _pins_of(self, stops: list[Waypoint | None]) -> list[Pin | None]:
        trip, network = self._state.trip, self._state.network

        def pin(stop: Waypoint, role: Role) -> Pin:
            assert network is not None
            stand = trip.stand_of(stop, role)
            name = stop.name or stand_name(network.table, stand) if self.names.is_shown else ""
            return Pin.at(network, stand, name)

        return [
            stop and pin(stop, role)
            for stop, role in zip(stops, chain(_END_ROLES, repeat(Role.VIA)), strict=False)
        ]

    def _show_pins(self) -> None:
        self._pins.show_pins(self._pins_of(self._stops))

    def _clear_the_routes(self) -> None:
        if front := self._state.answer.front:
            pair = self._choice.pair
            arcs = np.union1d(*pair.arcs) if pair else front.traffic.arcs
            self._pins.keep_off(arcs, partial(badge_areas, pair) if pair else None)

    def _show_ends(self) -> None:
        state = self._state
        self._show_pins()
        self._target_is_due = state.trip.source is not None and state.trip.target is None
        self._show_targets()
        self._show_hint()
        self._bring_into_view()

    def _bring_into_view(self) -> None:
        """For a stop that was found by its name, lies off the map, or makes a typed trip too small to see."""
        stops, geometry = set(filter(None, self._stops)), self.map_geometry
        new, self._seen_stops = stops - self._seen_stops, stops
        if geometry and new and not self._dragged_pin:
            is_named = any(stop.name for stop in new) and not self.underMouse()
            pixels = np.ptp(self._pin_points(geometry), axis=0) * self.viewport.scale
            is_small = (pixels < _SMALL_TRIP * np.array([self.width(), self.height()])).all()
            is_typed = self.window().focusWidget() is not self  # a click gives the map the focus
            if (
                is_named
                or (is_typed and is_small)
                or not self.viewport.holds(self._pin_points(geometry, new)).all()
            ):
                self._fit_stops()

    def _fit_stops(self) -> None:
        if geometry := self.map_geometry:
            stops = self._pin_points(geometry)
            bounds = bounds_of(stops)
            if reach := _ROOM_AROUND_ENDS * np.ptp(bounds, axis=0).max():
                self.fit((bounds.mean(axis=0) + np.array([[-reach], [reach]])).clip(*geometry.bounds))
            elif len(stops) and not self.viewport.holds(stops).all():
                self.look_at(
                    self.viewport.panned(QRectF(self.rect()).center() - self.viewport.to_position(stops[0]))
                )

    def _show_targets(self) -> None:
        self._targets.show_targets(self._state.trip.further_targets)

    def _show_hint(self) -> None:
        if self._aiming:
            self._hint.show_hint("Shift+arrows move the map; S and T place the source and the target")
        elif hint := other_fronts_hint(self._state):
            self._hint.show_hint(hint)
        elif self._target_is_due:
            self._hint.show_hint("Now click the target")
        elif self._state.trip.source is None:
            self._hint.show_hint("Click the map to place the source")
        else:
            self._hint.show_hint("Drag a pin, or right-click a road to close it")

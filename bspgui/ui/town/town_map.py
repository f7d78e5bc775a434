"""The town's map: a study's marks, the pin of a reach, and the drawing and picking that make a scheme."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QMargins, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip

from bspgui.core.base.arrays import Array, Floats, Indices, Integers
from bspgui.core.base.wording import spoken
from bspgui.core.exports.findings import Marks, amount
from bspgui.core.studies.town.reach import Reach
from bspgui.core.studies.town.words import costs_text
from bspgui.core.studies.workspaces.town_setup import Study
from bspgui.ui.map.layer import Drawing
from bspgui.ui.map.layers.ground.closures import ClosuresLayer
from bspgui.ui.map.layers.hint import HintLayer
from bspgui.ui.map.layers.own_places import OwnPlacesLayer
from bspgui.ui.map.layers.pins import PinsLayer
from bspgui.ui.map.view import MapView
from bspgui.ui.model.changes import schemes
from bspgui.ui.model.changes.carriageways import other_carriageway
from bspgui.ui.model.changes.town_asked import TownAsked
from bspgui.ui.model.geometry import MapGeometry, bounds_of, distances_to_segments
from bspgui.ui.model.state import State
from bspgui.ui.panels.routes import map_menu
from bspgui.ui.town.layers import ArcsLayer, MarksLayer, SketchLayer
from bspgui.ui.town.runner import STUDY
from bspgui.ui.widgets.basic import as_markup, shortened

_NEAR_PIXELS = 10
_MOST_POINTS_TOLD = 8
_MOST_LETTERS = 40
_FRONT = "a street's front"  # a job


class TownMap(MapView):
    dragging_changed = Signal(bool)
    drawing_changed = Signal(bool)
    link_drawn = Signal(object)  # its corners, in the network's own system
    values_asked = Signal(object)  # for these arcs

    def __init__(self, state: State, asked: TownAsked) -> None:
        super().__init__(state.jobs)
        self._state, self._asked = state, asked
        self.marks_layer, self._scheme, self._picked = (
            MarksLayer(),
            ArcsLayer(46, "the scheme"),
            ArcsLayer(45),
        )
        self._closures, self._sketch = ClosuresLayer(), SketchLayer()
        self._pins, self._hint, self.sources_layer = PinsLayer(), HintLayer(), OwnPlacesLayer()
        for layer in (
            *(self.marks_layer, self._scheme, self._picked),
            *(self._closures, self._sketch, self._pins, self._hint, self.sources_layer),
        ):
            self.add_layer(layer)
        self._marks: Marks | None = None
        self._reach: Reach | None = None
        self._corners: list[Floats] | None = None  # while a link is drawn
        self._pin_grip: QPointF | None = None
        self._dragged_to: QPointF | None = None  # where the pin has yet to go
        self._seen: MapGeometry | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.clicked.connect(self._click)
        state.geometry_changed.connect(self._show_geometry)
        state.network_changed.connect(self._show_scheme)
        asked.changed.connect(self._show_pin)
        self._show_geometry()

    @property
    def marks_on_show(self) -> Drawing | None:
        return self._pictures[self.marks_layer].on_show

    def show_marks(self, marks: Marks | None, reach: Reach | None) -> None:
        self._marks, self._reach = marks, reach
        self.marks_layer.show_marks(marks if self.map_geometry else None)
        self._picked.show_arcs(None)
        if self._corners is None:
            self._sketch.show_corners([])
        self._follow_drag()

    def point_out(self, point: Floats) -> None:
        if self.map_geometry and np.isfinite(point).all():
            self._sketch.show_corners([spot := self.map_geometry.from_file(point)])
            self._bring_into_view(spot[None])

    def point_out_arcs(self, arcs: Integers) -> None:
        if self.map_geometry:
            self._picked.show_arcs(arcs)
            self._bring_into_view(self.map_geometry.segments(arcs)[0][:, :2])

    def set_drawing(self, is_drawing: bool) -> None:
        self._corners = [] if is_drawing and self.map_geometry else None
        self._sketch.show_corners([])
        self._show_pin()
        self.drawing_changed.emit(self._corners is not None)
        if is_drawing:
            self.setFocus()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self._tell(event):
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pin = self.map_geometry and self._pins.pin_at(event.position(), self.map_geometry, self.viewport)
        if pin and self._corners is None and event.button() == Qt.MouseButton.LeftButton:
            self._pin_grip = pin[1]
            self.dragging_changed.emit(True)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pin_grip is not None:
            self._dragged_to = event.position() - self._pin_grip
            self._follow_drag()
        elif self._corners and not event.buttons():
            self._sketch.show_corners([*self._corners, self.viewport.to_map(event.position())])
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pin_grip is not None:
            self._pin_grip = None
            self._follow_drag()
            self.dragging_changed.emit(False)
        super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._corners:
            self._click(event.position())
            self._finish_link()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._corners is not None and event.key() == Qt.Key.Key_Escape:
            self.set_drawing(False)
        elif self._corners and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish_link()
        elif self._corners and event.key() == Qt.Key.Key_Backspace:
            self._corners.pop()
            self._sketch.show_corners(list(self._corners))
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        network, road = self._state.network, self.road_at(QPointF(event.pos()))
        if network is None or not len(road):
            return
        menu, names = QMenu(self), network.table.street_names
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        name = "" if names is None else str(names[road[0]])
        short, cost = (
            shortened(each, menu, _MOST_LETTERS).replace("&", "&&")
            for each in (name, spoken(network.cost_names[1]))
        )
        picks: dict[str, Array] = {"this stretch": road}
        if self.map_geometry and len(other := other_carriageway(self.map_geometry, road)):
            picks = {"both carriageways": np.union1d(road, other), "this carriageway": road}
        if name:
            picks[f"all of {short}"] = np.flatnonzero(names == name)
        for what, arcs in picks.items():
            menu.addAction(f"Upgrade {what}: no {cost}", partial(schemes.upgrade, self._state, arcs))
        for what, arcs in picks.items():
            menu.addAction(f"New values on {what}…", partial(self.values_asked.emit, arcs))
        menu.addSeparator()
        map_menu.offer_closures(menu, self._state, road)
        self._state.geometry_changed.connect(menu.close)
        menu.popup(event.globalPos())

    def _click(self, position: QPointF) -> None:
        if self._corners is None:
            if self._asked.setup.study is Study.REACH and not self._asked.setup.sources:
                self._place_pin(position)
            return
        point = self.viewport.to_map(position)
        if (
            not self._corners
            or np.hypot(*(point - self._corners[-1])) * self.viewport.scale > _NEAR_PIXELS / 2
        ):
            self._corners.append(point)
            self._sketch.show_corners(list(self._corners))

    def _finish_link(self) -> None:
        corners, geometry = self._corners, self.map_geometry
        if corners and len(corners) > 1 and geometry:
            first, last = (self._on_a_road(geometry, each) for each in (corners[0], corners[-1]))
            self.set_drawing(False)
            self.link_drawn.emit(geometry.to_file(np.array([first, *corners[1:-1], last])))

    def _on_a_road(self, geometry: MapGeometry, point: Floats) -> Floats:
        """A pixel may be many metres, so an end goes to the nearest road, or a junction that is as near."""
        node = geometry.nodes[geometry.nearest_node(point)]
        gap = float(np.hypot(*(node - point)))
        if gap * self.viewport.scale <= _NEAR_PIXELS / 2 or not len(road := geometry.road_near(point, gap)):
            return np.array(node)
        return _nearest_spot(geometry, road.item(0), point)[0]

    def _follow_drag(self) -> None:
        """The pin moves once an answer, since painting it at every step would halve their pace."""
        if self._dragged_to is not None and (self._pin_grip is None or not self._state.jobs.find(STUDY)):
            position, self._dragged_to = self._dragged_to, None
            self._place_pin(position)

    def _place_pin(self, position: QPointF) -> None:
        """Never on a link's own node, which neither the base nor another scheme has."""
        if self._state.network and self.map_geometry and (node := self.node_near(position)) is not None:
            ids = self._state.network.table.as_read.ids
            if node >= len(ids):
                gaps = self.map_geometry.nodes[: len(ids)] - self.viewport.to_map(position)
                node = int(np.hypot(*gaps.T).argmin())
            self._asked.set(pin=str(ids[node]))

    def _tell(self, event: QHelpEvent) -> bool:
        """What the study found under the mouse, if anything."""
        marks, geometry, position = self._marks, self.map_geometry, QPointF(event.pos())
        if marks is None or geometry is None:
            return False
        about = QRect(event.pos(), event.pos()).marginsAdded(QMargins() + _NEAR_PIXELS)
        at, point = event.globalPos(), self.viewport.to_map(position)

        def show(text: str) -> None:
            QToolTip.showText(at, as_markup(text), self, about)

        if marks.points is not None:
            gaps = np.nan_to_num(np.hypot(*(geometry.from_file(marks.points) - point).T), nan=np.inf)
            rows = np.flatnonzero((gaps == gaps.min()) & (gaps * self.viewport.scale <= _NEAR_PIXELS))
        elif (reach := self._reach) and len(road := self.road_at(position)):
            self._state.jobs.start(_FRONT, lambda _: front_text(reach, geometry, road, point), show)
            return True
        else:
            assert marks.arcs is not None
            rows = np.flatnonzero(np.isin(marks.arcs, self.road_at(position)))
        if len(rows):
            values = (amount(each, marks.is_change) for each in marks.values[rows[:2]].tolist())
            show(f"{marks.title}: {' and '.join(values)}")
        return bool(len(rows))

    def _bring_into_view(self, points: Floats) -> None:
        if not self.viewport.holds(points).any():
            middle = self.viewport.to_position(bounds_of(points).mean(axis=0))
            self.look_at(self.viewport.panned(QRectF(self.rect()).center() - middle))

    def _show_geometry(self) -> None:
        """A new link makes the map again, which must not move it."""
        geometry, seen, viewport = self._state.geometry, self._seen, self.viewport
        self.show_geometry(geometry)
        self.set_drawing(False)
        self.placeholder = "Drawing the map…" if self._state.network else ""
        if geometry:
            self._seen = geometry
            if seen and seen.table.as_read is geometry.table.as_read:
                self.look_at(viewport)
            self.show_marks(self._marks, self._reach)
        self._show_scheme()

    def _show_scheme(self) -> None:
        if (network := self._state.network) and self.map_geometry:
            self._closures.show_closed(network.avoided)
            self._scheme.show_arcs(network.table.scheme_arcs)
        else:
            self._closures.show_closed(np.zeros(0, bool))

    def _show_pin(self) -> None:
        setup, network = self._asked.setup, self._state.network
        has_pin = setup.study is Study.REACH and not setup.sources
        node = network.ids.find(setup.pin) if network and has_pin and setup.pin else None
        self._pins.show_stops([None, node] if setup.towards else [node], {})
        if self._corners is not None:
            self._hint.show_hint("Click along the link, and double-click its end. Esc cancels")
        elif has_pin:
            self._hint.show_hint("Click the map to place the pin" if node is None else "Drag the pin")
        else:
            self._hint.show_hint("Right-click a road to upgrade or close it")


def front_text(reach: Reach, geometry: MapGeometry, road: Indices, point: Floats) -> str:
    network = reach.network
    shares = np.array([_nearest_spot(geometry, arc, point)[1] for arc in road.tolist()])
    front, names = reach.front_on(road.astype(np.int64), shares), network.table.street_names
    lines = [] if names is None or not names[road[0]] else [str(names[road[0]])]
    for costs in front[:_MOST_POINTS_TOLD].tolist():
        lines.append(costs_text(network, costs))
    if len(front) > _MOST_POINTS_TOLD:
        lines.append(f"and {len(front) - _MOST_POINTS_TOLD:,} more")
    return "\n".join(lines if len(front) else [*lines, "Out of reach"])


def _nearest_spot(geometry: MapGeometry, arc: int, point: Floats) -> tuple[Floats, float]:
    """With its share of the arc's length."""
    segments = geometry.segments(np.array([arc]))[0]
    nearest = int(distances_to_segments(point, segments).argmin())
    lengths = np.hypot(*(segments[:, 2:] - segments[:, :2]).T)
    start, step = segments[nearest, :2], segments[nearest, 2:] - segments[nearest, :2]
    share = float(np.clip((point - start) @ step / (step @ step or 1), 0, 1))
    return start + share * step, float(lengths[:nearest].sum() + share * lengths[nearest]) / (
        lengths.sum() or 1
    )

"""The front as a staircase, with supported points filled and unsupported ones hollow."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication

from bspgui.core.arrays import Floats, Integers
from bspgui.ui.plot.axes import ThemedPlot
from bspgui.ui.plot.thinning import spread_routes
from bspgui.ui.shown_front import ShownFront
from bspgui.ui.state import SOLVE, State
from bspgui.ui.theme import faded, theme

_MOST_POINTS = 400
_REACH_PIXELS = 16
_GROWTH_MILLISECONDS = 250


class FrontPlot(ThemedPlot):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._front: ShownFront | None = None
        self._drawn = np.empty(0, np.int64)
        self._pressed_at = QPointF()
        self._staircase = pg.PlotCurveItem(antialias=True)
        self._unsupported, self._supported, self._growing, self._hover_ring, self._selection_ring = points = [
            pg.ScatterPlotItem(antialias=True) for _ in range(5)
        ]
        for item in (self._staircase, *points):
            self.addItem(item)
        self.setAccessibleName("Pareto front")
        self.setMinimumSize(260, 170)
        self.disableAutoRange()
        self._growth_timer = QTimer(self, interval=_GROWTH_MILLISECONDS)
        self._growth_timer.timeout.connect(self._ask_for_growth)
        self._growth_timer.start()
        self.getViewBox().sigRangeChanged.connect(self._draw_points)
        state.network_changed.connect(self._name_axes)
        state.front_changed.connect(self._show_front)
        state.result_changed.connect(self._forget_growth)
        state.selection_changed.connect(self._draw_rings)
        state.hover_changed.connect(self._draw_rings)
        theme().changed.connect(self._recolour)
        self._recolour()
        self._show_front()

    def position_of(self, route: int) -> QPointF:
        """Where a route's point is in the viewport."""
        assert self._front is not None
        return self.getViewBox().mapViewToScene(QPointF(*self._front.costs[:, route]))

    def fit_front(self) -> None:
        self._fit(self._front.costs if self._front else np.empty((2, 0)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        was_click = (event.position() - self._pressed_at).manhattanLength() < QApplication.startDragDistance()
        if was_click and (route := self._route_near(event.position())) is not None:
            self._state.select(route)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        if self._route_near(event.position()) is None:
            self.fit_front()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not event.buttons():
            self._state.hover(self._route_near(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._state.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.ignore()  # the tab steps along the front

    def _route_near(self, position: QPointF) -> int | None:
        if not self._front or not len(self._drawn):
            return None
        box = self.getViewBox()
        point, (pixel_width, pixel_height) = box.mapSceneToView(position), box.viewPixelSize()
        x, y = self._front.costs[:, self._drawn]
        distances = np.hypot((x - point.x()) / pixel_width, (y - point.y()) / pixel_height)
        return int(self._drawn[distances.argmin()]) if distances.min() <= _REACH_PIXELS else None

    def _name_axes(self) -> None:
        if network := self._state.network:
            self.name_axes(*network.cost_names)

    def _show_front(self) -> None:
        self._front = self._state.front
        self._growing.clear()
        self.fit_front()
        self._draw_points()

    def _fit(self, costs: Floats) -> None:
        is_empty = costs.size == 0
        for side in ("left", "bottom"):
            self.getAxis(side).setTicks([] if is_empty else None)
        if not is_empty:
            low, high = np.sort(costs[:, [0, -1]]).T
            margin = np.where(high > low, (high - low) * 0.06, np.maximum(high * 0.05, 1))
            x_range, y_range = np.column_stack([low - margin, high + margin]).tolist()
            self.setRange(xRange=x_range, yRange=y_range, padding=0)

    def _recolour(self) -> None:
        colours = theme().colours
        # Made once, since pyqtgraph draws a symbol anew for each pen and brush that it has not seen.
        self._brushes = [pg.mkBrush(colour) for colour in colours.ramp]
        self._pens = [pg.mkPen(colour, width=1.4) for colour in colours.ramp]
        self._blank_pen, self._blank_brush = pg.mkPen(colours.surface, width=0.8), pg.mkBrush(colours.surface)
        self._ring_pens = pg.mkPen(colours.muted, width=1.5), pg.mkPen(colours.text, width=2)
        self._staircase.setPen(pg.mkPen(faded(colours.muted, 0.6), width=1))
        self._draw_points()
        self._draw_rings()

    def _draw_points(self) -> None:
        if not (front := self._front):
            for item in (self._staircase, self._supported, self._unsupported):
                item.setData(x=np.empty(0), y=np.empty(0))
            return
        view = self.getViewBox().viewRange()
        routes = spread_routes(front.costs, None, view, _MOST_POINTS)
        supported = spread_routes(front.costs, front.supported_routes, view, _MOST_POINTS // 2)
        unsupported = routes[~front.result.supported[routes]]
        self._drawn = np.union1d(routes, supported)
        size = 7 if len(routes) <= 120 else 5
        pens = [self._pens[shade] for shade in front.shades(unsupported)]
        brushes = [self._brushes[shade] for shade in front.shades(supported)]
        self._unsupported.setData(*front.costs[:, unsupported], size=size, pen=pens, brush=self._blank_brush)
        self._supported.setData(*front.costs[:, supported], size=size + 4, pen=self._blank_pen, brush=brushes)
        self._staircase.setData(*_staircase(front.costs, self._drawn))

    def _draw_rings(self) -> None:
        state, rings = self._state, (self._hover_ring, self._selection_ring)
        for ring, pen, route in zip(rings, self._ring_pens, (state.hovered, state.selected), strict=True):
            if state.front and route is not None:
                ring.setData(*state.front.costs[:, [route]], size=18, pen=pen, brush=None)
            else:
                ring.clear()

    def _ask_for_growth(self) -> None:
        jobs, network = self._state.jobs, self._state.network
        job = jobs.find(SOLVE)
        if network and job and (found := job.control.found_so_far) and not jobs.find(self._growth_timer):
            jobs.start(self._growth_timer, lambda _: network.in_file_units(_few(found())), self._show_growth)

    def _show_growth(self, points: Floats) -> None:
        if self._front is None:
            costs = points.T.astype(np.float64)
            self._growing.setData(*costs, size=4, pen=None, brush=theme().colours.muted)
            self._fit(costs)

    def _forget_growth(self) -> None:
        self._state.jobs.abandon(self._growth_timer)
        if self._state.result is None:
            self._growing.clear()


def _few(points: Integers) -> Integers:
    return points[np.linspace(0, len(points) - 1, min(len(points), _MOST_POINTS)).astype(np.int64)]


def _staircase(costs: Floats, routes: Integers) -> tuple[Floats, Floats]:
    """Through `routes`, and on to the neighbours just out of view."""
    neighbours = np.concatenate([routes[:1] - 1, routes[-1:] + 1]).clip(0, costs.shape[1] - 1)
    x, y = costs[:, np.union1d(routes, neighbours)].repeat(2, axis=1)
    return x[1:], y[:-1]

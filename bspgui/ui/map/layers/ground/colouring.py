"""The streets in the colours of a value. Each direction of a two-way street keeps to its right."""

import re
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from bspgui.core.arcs.table import Column
from bspgui.core.base.arrays import Array, Floats
from bspgui.ui.map.classes import TRUTHS, Classes, classify
from bspgui.ui.map.layer import Drawing, Layer, Scene, Swatches
from bspgui.ui.map.strokes import draw_segments, pen
from bspgui.ui.model.geometry import MapGeometry, may_cross
from bspgui.ui.model.jobs import JobRunner
from bspgui.ui.widgets.theme import Colours

_WIDTHS = 0.6, 2.6  # the least and the most
_STRESS = re.compile(r"((high|level.of.traffic|traffic).)?stress\b|lts\b", re.IGNORECASE)  # begins a title
_STRESS_LEVELS = ["1", "2", "3", "4"]


class ColouringLayer(Layer):
    depth = 5
    in_background = True

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self._geometry: MapGeometry | None = None
        self._title = ""
        self._classes: Classes | None = None
        self._drawing: Drawing | None = None

    def show_values(self, values: Array | Column | None, title: str = "") -> None:
        """The earlier colours stay until these are ready."""
        key, geometry = ("colour", id(self)), self._geometry
        if values is None or geometry is None:
            self._jobs.abandon(key)
            self._adopt("", (None, None))
        else:
            self._jobs.start(key, lambda _: _prepare(geometry, values, title), partial(self._adopt, title))

    def show_geometry(self, geometry: MapGeometry | None) -> None:
        self._geometry = geometry
        self.show_values(None)

    def drawing(self) -> Drawing | None:
        return self._drawing

    def key(self, colours: Colours) -> Swatches | None:
        if (classes := self._classes) is None:
            return None
        entries = list(zip(_palette(classes, self._title, colours), classes.labels, strict=True))
        return Swatches(
            self._title, entries + ([(QColor(colours.streets[0]), classes.rest)] if classes.rest else [])
        )

    def _adopt(self, title: str, prepared: tuple[Classes | None, Drawing | None]) -> None:
        self._title, (self._classes, self._drawing) = title, prepared
        self.changed.emit()


def _palette(classes: Classes, title: str, colours: Colours) -> list[QColor]:
    count = len(classes.labels)
    if classes.labels == TRUTHS:  # the second kind is green, which would say the opposite of "closed"
        return [QColor(colours.streets[0]), QColor(colours.pinned[1])]
    if not classes.are_ordered:
        return list(map(QColor, colours.kinds[:count]))
    if _STRESS.match(title):
        return _stress_palette(classes.labels, colours)
    return [QColor(colours.grades[round(at)]) for at in np.linspace(0, len(colours.grades) - 1, count)]


def _stress_palette(labels: list[str], colours: Colours) -> list[QColor]:
    """A level keeps its colour in a town that lacks another. Of amounts, only the least is green."""
    if set(labels) <= set(_STRESS_LEVELS):
        return [QColor(colours.stress[_STRESS_LEVELS.index(label)]) for label in labels]
    stops = np.array([QColor(colour).getRgb() for colour in colours.stress])
    last = len(stops) - 1
    positions = np.append(0, np.linspace(last, 1, max(len(labels) - 1, 0))[::-1])[: len(labels)]
    channels = [np.interp(positions, range(len(stops)), channel) for channel in stops.T]
    return [QColor(*map(round, rgb)) for rgb in zip(*channels, strict=True)]


def _prepare(geometry: MapGeometry, values: Array | Column, title: str) -> tuple[Classes, Drawing]:
    classes, lines = classify(values), []
    for index in range(len(classes.labels)):
        (arcs,) = (classes.of_arc == index).nonzero()
        arcs = arcs[~geometry.is_artificial(arcs)]
        is_one_way = geometry.is_one_way[arcs]
        lines.append((geometry.segments(arcs[is_one_way])[0], geometry.segments(arcs[~is_one_way])[0]))
    return classes, partial(_draw, classes, title, lines)


def _draw(
    classes: Classes, title: str, lines: list[tuple[Floats, Floats]], painter: QPainter, scene: Scene
) -> None:
    geometry, viewport, colours = scene
    width = float(np.clip(0.33 * (geometry.spacing * viewport.scale) ** 0.5, *_WIDTHS))
    for colour, (one_way, two_way) in zip(_palette(classes, title, colours), lines, strict=True):
        painter.setPen(pen(colour, 1.4 * width, Qt.PenCapStyle.SquareCap))
        draw_segments(painter, viewport, one_way)
        painter.setPen(pen(colour, width, Qt.PenCapStyle.SquareCap))
        seen = two_way[may_cross(two_way, viewport.corners)]
        draw_segments(painter, viewport, _moved_right(seen, 0.4 * width / viewport.scale))


def _moved_right(segments: Floats, distance: float) -> Floats:
    ways = segments[:, 2:] - segments[:, :2]
    right = ways[:, ::-1] * (-distance, distance) / np.maximum(np.hypot(*ways.T), 1e-300)[:, None]
    return segments + np.tile(right, 2)

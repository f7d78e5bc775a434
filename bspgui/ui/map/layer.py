"""What every layer of a map has in common."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPainter

from bspgui.ui.map.viewport import Viewport
from bspgui.ui.model.geometry import MapGeometry
from bspgui.ui.widgets.theme import Colours


class Scene(NamedTuple):
    geometry: MapGeometry
    viewport: Viewport
    colours: Colours


Drawing = Callable[[QPainter, Scene], None]


class Ramp(NamedTuple):
    """A line of the legend: a band of colours between two words."""

    low: str
    colours: Sequence[QColor]
    high: str


class Swatches(NamedTuple):
    """A card of the legend: what each colour means, under a title if there is one."""

    title: str
    entries: Sequence[tuple[QColor, str]]


Key = Ramp | Swatches


class Layer(QObject):
    """Emit `changed` when there is something else to draw."""

    changed = Signal()

    depth = 0  # layers with more are on top: streets 0, routes 20, the chosen route 40, names 42, pins 60
    opacity = 1.0
    in_background = False  # for a drawing that may take more than a few milliseconds
    margin = 128  # pixels that a background one draws past each edge, for the start of a pan
    changes_at_once = False  # for a background one that is usually quick enough to draw once
    can_wait = False  # for a background one whose last picture will do while it keeps changing
    keeps_pace = False  # for a background one that is the very thing that a drag is about

    def drawing(self) -> Drawing | None:
        """What draws the layer as it is now. A background one must read nothing that may change."""
        raise NotImplementedError

    def drawing_for_print(self) -> Drawing | None:
        """Without what only guides the mouse. It must read nothing that may change."""
        return self.drawing()

    def key(self, colours: Colours) -> Key | None:
        """What the legend says of the layer."""
        return None

    def show_geometry(self, geometry: MapGeometry | None) -> None:
        """The map has another network."""

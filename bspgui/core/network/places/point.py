"""A place on the map, which need not be on any road."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from bspgui.core.arcs.crs import DEGREES
from bspgui.core.base.errors import InputError

_LONGEST_CRS = 50


@dataclass(frozen=True)
class Point:
    """x then y, so longitude then latitude. Without `crs`, it is in the network's own system.

    A trip from or to it starts or ends at the nearest point of a road.
    """

    x: float
    y: float
    crs: str | None = None
    name: str = field(default="", compare=False)
    values: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        try:
            x, y = float(self.x), float(self.y)
        except (TypeError, ValueError, OverflowError):
            x = y = math.nan
        if not (math.isfinite(x) and math.isfinite(y)):
            raise InputError(f"a point needs two numbers, not {self.x!r} and {self.y!r}")
        for name, value in ("x", x), ("y", y), ("crs", None if self.crs is None else str(self.crs)):
            object.__setattr__(self, name, value)

    def __repr__(self) -> str:
        is_long = self.crs and len(self.crs) > _LONGEST_CRS  # a WKT fills a screen, and begins with its name
        crs = f"{self.crs!s:.{_LONGEST_CRS}}…" if is_long else self.crs
        return f"Point(x={self.x!r}, y={self.y!r}, crs={crs!r}, name={self.name!r})"

    @property
    def text(self) -> str:
        """As people write it: degrees with the latitude first."""
        first, second = (self.y, self.x) if self.crs in (DEGREES, "EPSG:4326") else (self.x, self.y)
        return f"{first:.9g}, {second:.9g}"

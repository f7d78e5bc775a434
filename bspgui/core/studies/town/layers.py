"""A layer of places as a study's sites, with the columns that weigh them."""

from collections import Counter
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array
from bspgui.core.base.errors import InputError
from bspgui.core.formats.gis.cells import Cells
from bspgui.core.formats.gis.points import places_of
from bspgui.core.network.network import Network
from bspgui.core.network.places.space import in_space
from bspgui.core.roads import column_names
from bspgui.core.roads.columns import quoted
from bspgui.core.roads.written_numbers import is_number
from bspgui.core.studies.places import located_points
from bspgui.core.studies.town.sites import Sites, amounts_of


class Layer(NamedTuple):
    file: str
    sites: Sites
    cells: Cells
    notices: list[str]  # `amounts` adds to them

    @property
    def numeric_columns(self) -> list[str]:
        """Those that mostly hold amounts. A bad cell must not hide one, but be named when it is used."""
        return [name for name, cells in self.cells.items() if _are_mostly_amounts(cells)]

    def amounts(self, wanted: str | None) -> Array:
        """Of the column with this name, in which an empty cell is 0. Without one, 1 for each site."""
        if wanted is None:
            return amounts_of(None, "", len(self.sites))
        name = wanted if wanted in self.cells else column_names.named(self.cells, [column_names.key(wanted)])
        if name is None:
            cause = f"no column is named '{wanted}'; those of numbers are: {', '.join(self.numeric_columns)}"
            raise InputError(cause, self.file)
        numbers = self.cells.numbers(name)
        for site, number, cell in zip(self.sites.names, numbers, self.cells[name], strict=True):
            if not 0 <= (number or 0) < np.inf:
                raise InputError(
                    f"{name} of {site} must be a number of zero or more, not {quoted(cell)}", self.file
                )
        notice = f"{Path(self.file).name}: empty cells of {name}, taken as 0: {numbers.count(None):,}."
        if None in numbers and notice not in self.notices:
            self.notices.append(notice)
        return amounts_of([number or 0 for number in numbers], name, len(numbers))


def read_layer(
    path: str | PathLike[str], network: Network, crs: str | None = None, at_nodes: bool = False
) -> Layer:
    """`crs` is that of the points, if their file does not say."""
    points = located_points(network.table, path, crs, are_zones=True)
    is_nowhere = np.isnan(in_space(network.table, points.coordinates, points.crs)).any(axis=0)
    for row in np.flatnonzero(is_nowhere & np.isfinite(points.coordinates).all(axis=1))[:1]:
        x, y = points.coordinates[row]
        raise InputError(f"point {points.names[row]}: {x:.10g}, {y:.10g} is no place on the map", path)
    placed = {each.name: each for each in places_of(points._replace(cells=Cells({})))}
    sites = Sites(points.names, list(map(placed.get, points.names)), at_nodes)
    return Layer(str(path), sites, points.cells, list(points.notices))


def _are_mostly_amounts(cells: Sequence[str]) -> bool:
    uses = Counter(filter(None, map(str.strip, cells)))
    return 2 * sum(count for cell, count in uses.items() if cell[0] != "-" and is_number(cell)) > uses.total()

"""Making, describing and clearing a scheme: closures, new values and new links."""

import json
import re
from collections.abc import Callable, Mapping

from bspgui.core.arcs.alterations import Join, NewLinks, NewValues
from bspgui.core.arcs.crs import DEGREES, crs_of, transform
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.arrays import Array, Floats
from bspgui.core.network.network import Network
from bspgui.core.solving.variants import with_alterations
from bspgui.ui.model.changes import closures
from bspgui.ui.model.state import State


def describe(network: Network) -> list[str]:
    changes = [str(each) for each in network.table.alterations if not isinstance(each, Join)]
    return [*changes, closures.describe(network)] if network.edits != network.variant.base.edits else changes


def upgrade(state: State, arcs: Array, then: Callable[[], object] = lambda: None) -> None:
    """They lose all their second cost, as with a protected track."""
    if state.network:
        state.alter(NewValues(tuple(arcs.tolist()), ((state.network.cost_names[1], "0"),)), then)


def drawn_link(table: ArcTable, corners: Floats, values: Mapping[str, float]) -> NewLinks:
    """The corners are in the table's own system."""
    line = transform(corners, crs, DEGREES) if (crs := crs_of(table)) else corners
    geometry = {"type": "LineString", "coordinates": line.tolist()}
    feature = {"type": "Feature", "properties": dict(values), "geometry": geometry}
    return NewLinks(json.dumps({"type": "FeatureCollection", "features": [feature]}))


def lacking_columns(network: Network, links: NewLinks) -> list[str]:
    """Those that the costs need, and that neither the links nor their length nor the profile gives. Slow."""
    table, formulas = network.table, network.edits.formulas
    linked = with_alterations(table, (*table.alterations, links), formulas)
    needed = " ".join([*network.cost_names, *formulas.values()])
    return [
        name
        for name, column in table.columns.items()
        if linked.columns[name].problem
        and not column.problem
        and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", needed)
    ]

"""A table of nodes beside an edge list: their ids, and usually their coordinates."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bspgui.core.arc_table import ArcTable, Column
from bspgui.core.arrays import Array, Indices
from bspgui.core.errors import InputError
from bspgui.core.formats import column_names, coordinates
from bspgui.core.formats.columns import GrowingArray
from bspgui.core.formats.id_codes import IdCodes
from bspgui.core.formats.source import Source
from bspgui.core.formats.tabular import Table


class NodeRows(NamedTuple):
    source: Source
    codes: Array
    axes: list[Column]  # x and y, or none
    named_degrees: bool


def is_node_table(table: Table) -> bool:
    """By its header; a table without one may be anything."""
    names = table.names
    return column_names.find_pair(names, column_names.ENDS) is None and (
        column_names.find_pair(names, column_names.AXES) is not None
        or column_names.find(names, column_names.NODE_ID[:3]) is not None
    )


def read_nodes(table: Table, codes: IdCodes) -> NodeRows:
    axes = column_names.find_pair(table.names, column_names.AXES)
    if table.header_line is None and len(table.names) >= 3:
        axes = (1, 2)
    id_place = column_names.find(table.names, column_names.NODE_ID) or 0
    if axes and id_place in axes:
        raise table.source.error("no column holds the nodes' ids; call one 'id'", table.header_line)

    ids, lines = GrowingArray(np.int32), GrowingArray(np.int32)
    numbers = {place: table.number_column(place) for place in axes or ()}
    for batch in table.batches():
        if "" in batch.columns[id_place]:
            raise table.source.error("the node's id is empty", batch.lines[batch.columns[id_place].index("")])
        ids.extend(codes.encode(batch.columns[id_place]))
        lines.extend(batch.lines)
        for place, column in numbers.items():
            column.add(batch.columns[place], batch.lines)
    columns = table.finish_columns(list(numbers.values()), lines.finish())
    named_degrees = column_names.find_pair(table.names, column_names.DEGREE_AXES) is not None
    return NodeRows(table.source, ids.finish(), list(columns.values()), named_degrees)


def with_coordinates(arcs: ArcTable, rows: NodeRows, nodes: Indices) -> ArcTable:
    """`nodes` is the node of each row. Coordinates only serve the map, so bad ones never block a file."""
    if not rows.axes:
        return arcs
    try:
        points = coordinates.place_nodes(arcs.ids, nodes, rows.axes[0], rows.axes[1], rows.source)
    except InputError as error:
        return replace(arcs, notices=[*arcs.notices, f"The coordinates are left out: {error}."])
    in_degrees = coordinates.fit_degrees if rows.named_degrees else coordinates.look_like_degrees
    return replace(arcs, coordinates=points, geographic=in_degrees(points))

"""A table's rows in another order: repeated, left out or turned round."""

from dataclasses import replace

import numpy as np

from bspgui.core.arcs.table import ArcTable, Column, Shapes
from bspgui.core.base.arrays import Array, Integers, Mask
from bspgui.core.base.ranges import offsets, ranges


def column_of_rows(column: Column, rows: Integers, lines: Array | None = None) -> Column:
    """`lines` are those of these rows, if they are at hand."""
    return replace(
        column,
        values=column.values[rows],
        lines=column.lines[rows] if lines is None and column.lines is not None else lines,
        texts=column.texts and column.texts._replace(codes=column.texts.codes[rows]),
        shares=None if column.shares is None else column.shares[rows],
    )


def values_of_rows(table: ArcTable, rows: Integers) -> ArcTable:
    """These rows' columns, names and kinds. The caller gives them their ends and shapes."""
    lines: dict[int, Array | None] = {}  # most columns share theirs

    def taken(values: Array | None) -> Array | None:
        return None if values is None else values[rows]

    def taken_column(column: Column) -> Column:
        if id(column.lines) not in lines:
            lines[id(column.lines)] = taken(column.lines)
        return column_of_rows(column, rows, lines[id(column.lines)])

    return replace(
        table,
        columns={name: taken_column(column) for name, column in table.columns.items()},
        street_names=taken(table.street_names),
        prominence=taken(table.prominence),
        artificial=taken(table.artificial),
        is_reversed=taken(table.is_reversed),
        has_new_values=taken(table.has_new_values),
    )


def arcs_of_rows(table: ArcTable, rows: Integers, is_reversed: Mask) -> ArcTable:
    tail, head = table.tail[rows], table.head[rows]
    arcs = replace(
        values_of_rows(table, rows),
        tail=np.where(is_reversed, head, tail),
        head=np.where(is_reversed, tail, head),
        is_reversed=is_reversed if table.is_reversed is None else is_reversed ^ table.is_reversed[rows],
    )
    if table.shapes is None:
        return arcs
    first, stop = table.shapes.first_point[rows], table.shapes.first_point[rows + 1]
    arc, bends = ranges(first, stop)
    bends = np.where(is_reversed[arc], (first + stop - 1)[arc] - bends, bends)
    heights = table.heights
    if heights is not None and heights.bends is not None:
        heights = heights._replace(bends=heights.bends[bends])
    shapes = Shapes(offsets(stop - first), table.shapes.points.take(bends, axis=0))
    return replace(arcs, shapes=shapes, heights=heights)


def with_reverse_arcs(table: ArcTable) -> ArcTable:
    """Add the reverse of every arc, with the same values, after all the forward ones."""
    rows = np.arange(len(table.tail))
    return arcs_of_rows(table, np.tile(rows, 2), np.repeat([False, True], len(rows)))

"""Cutting arcs at new nodes. The first piece of an arc keeps its position, and the others come last."""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.rows import values_of_rows
from bspgui.core.arcs.table import ArcTable, Column, Shapes
from bspgui.core.arcs.turns import turn_keys
from bspgui.core.base.arrays import Floats, Integers
from bspgui.core.base.ranges import offsets
from bspgui.core.network.places.space import arc_line
from bspgui.core.roads.amounts import find_amounts, lengths_of
from bspgui.core.roads.sharing import Shares


class Cut(NamedTuple):
    arc: int
    share: float  # of its length, from its tail
    node: int


class _Piece(NamedTuple):
    position: int
    arc: int
    start: float
    stop: float
    tail: int
    head: int


def cut_arcs(table: ArcTable, cuts: list[Cut]) -> ArcTable:
    """The table has the cuts' nodes already."""
    if not cuts:
        return table
    count, pieces = len(table.tail), _pieces(table, sorted(set(cuts)))
    positions = [piece.position for piece in pieces]
    rows = np.append(np.arange(count), [piece.arc for piece in pieces if piece.position >= count])
    tail, head, spans = table.tail[rows], table.head[rows], np.ones(len(rows))
    tail[positions], head[positions] = [each.tail for each in pieces], [each.head for each in pieces]
    spans[positions] = [piece.stop - piece.start for piece in pieces]
    cut = replace(values_of_rows(table, rows), tail=tail, head=head)
    shapes = table.shapes or Shapes(np.zeros(count + 1, np.int64), np.empty((0, 2)))
    bends = {each.position: arc_line(table, each.arc, each.start, each.stop)[1:-1] for each in pieces}
    profiles = table.height_profiles
    if profiles is not None:
        profiles = with_lines_at(profiles, {each.position: _profile(profiles, each) for each in pieces})
    earlier = np.arange(count) if table.cut_from is None else table.cut_from
    cut = replace(
        cut,
        columns=_shared_out(table, cut.columns, rows, spans),
        shapes=with_lines_at(shapes, bends),
        height_profiles=profiles,
        cut_from=np.append(earlier, rows[count:]),
        cut_spans=_spans(table, rows, pieces),
    )
    return _with_rules(cut, rows, pieces)


def with_lines_at(shapes: Shapes, lines: dict[int, Floats]) -> Shapes:
    """These positions get other lines. Those past the end, which must follow one another, are added."""
    first, known = shapes.first_point, len(shapes.first_point) - 1
    counts = np.zeros(max([known - 1, *lines]) + 1, np.int64)
    counts[:known] = np.diff(first)
    parts, done = [], 0
    for position in sorted(lines):
        parts += [shapes.points[first[done] : first[min(position, known)]], lines[position]]
        counts[position], done = len(lines[position]), min(position + 1, known)
    return Shapes(offsets(counts), np.concatenate([*parts, shapes.points[first[done] :]]))


def _pieces(table: ArcTable, cuts: list[Cut]) -> list[_Piece]:
    """In the order of their arcs, and along each."""
    pieces: list[_Piece] = []
    next_position = len(table.tail)
    for arc, share, node in cuts:
        if not pieces or pieces[-1].arc != arc:
            pieces.append(_Piece(arc, arc, 0, 1, table.tail.item(arc), table.head.item(arc)))
        whole = pieces.pop()
        pieces += [
            whole._replace(stop=share, head=node),
            whole._replace(position=next_position, start=share, tail=node),
        ]
        next_position += 1
    return pieces


def _spans(table: ArcTable, rows: Integers, pieces: list[_Piece]) -> Floats:
    spans = np.tile([0.0, 1.0], (len(rows), 1)) if table.cut_spans is None else table.cut_spans[rows]
    for piece in pieces:
        spans[piece.position] = np.interp([piece.start, piece.stop], [0, 1], spans[piece.position])
    return spans


def _profile(profiles: Shapes, piece: _Piece) -> Floats:
    metres, heights = profiles.points[profiles.first_point[piece.arc] : profiles.first_point[piece.arc + 1]].T
    start, stop = piece.start * metres[-1], piece.stop * metres[-1]
    kept = np.concatenate([[start], metres[(start < metres) & (metres < stop)], [stop]])
    return np.column_stack([kept - start, np.interp(kept, metres, heights)])


def _shared_out(
    table: ArcTable, columns: dict[str, Column], rows: Integers, spans: Floats
) -> dict[str, Column]:
    """A cut adds nothing to any cost. A column that is no amount also keeps its value on each piece."""
    order = np.argsort(rows, kind="stable")
    shares, stretch = Shares(rows[order], spans[order]), np.argsort(order)
    stated = (table.origin and table.origin.options.amounts) or None
    amounts = find_amounts(table.columns, lengths_of(table), stated).sure
    shared = dict(columns)
    for name, column in columns.items():
        if column.shares is None and (name in amounts or column.unit):
            shared[name] = replace(column, values=shares.of(column.values, stretch))
        elif not column.is_text:
            shared[name] = replace(column, shares=shares.of(column.as_cost().values, stretch))
    return shared


def _with_rules(table: ArcTable, rows: Integers, pieces: list[_Piece]) -> ArcTable:
    """Bans and turns begin with an arc's last piece, and end with its first."""
    along: dict[int, list[int]] = {}
    for piece in pieces:
        along.setdefault(piece.arc, []).append(piece.position)
    bans = tuple(
        (along.get(first, [first])[-1], *chain.from_iterable(along.get(arc, [arc]) for arc in inner), last)
        for first, *inner, last in table.turn_bans
    )
    local = table.local_arcs
    if local is not None:
        local = np.flatnonzero(np.isin(rows, local)).astype(np.int32)
    table = replace(table, turn_bans=bans, local_arcs=local)
    if table.turns is None:
        return table
    last_piece = np.arange(len(rows), dtype=np.int32)
    last_piece[list(along)] = [positions[-1] for positions in along.values()]
    turns = np.column_stack([last_piece[table.turns[:, 0]], table.turns[:, 1]])
    order = np.argsort(turn_keys(*turns.T))
    columns = {
        name: column if column.at_turns is None else replace(column, at_turns=column.at_turns[order])
        for name, column in table.columns.items()
    }
    return replace(table, turns=turns[order], columns=columns)

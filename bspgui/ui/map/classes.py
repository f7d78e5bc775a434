"""Sorting arcs into a few classes by a value, one for each colour."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.table import NUMBER, Column, Texts
from bspgui.core.base.arrays import Array
from bspgui.ui.map.road_text import number_text

MOST_GRADES = 6
MOST_KINDS = 8
TRUTHS = ["no", "yes"]

_LABEL_DIGITS = 3


class Classes(NamedTuple):
    of_arc: Array  # places in `labels`, or -1 for the rest
    labels: list[str]
    are_ordered: bool
    rest: str  # what the arcs without a class have; empty if there are none


def classify(values: Array | Column) -> Classes:
    """Numbers fall in ranges with about as many arcs each, and the commonest words get a class each."""
    if isinstance(values, Column):
        return _classify_column(values)
    if values.dtype.kind == "b":
        return _kinds(Texts(values.astype(np.int32), np.array(TRUTHS)), in_order=True)
    if values.dtype.kind in "iuf":
        return _grades(values, np.isfinite(values))
    words, codes = np.unique(values.astype(str), return_inverse=True)
    return _kinds(Texts(codes.astype(np.int32), words))


def _classify_column(column: Column) -> Classes:
    if column.texts is None:
        return classify(column.values)
    codes, words = column.texts
    is_number = codes == NUMBER
    is_blank = np.append(words == "", False)[codes]
    if 2 * np.count_nonzero(is_number) > np.count_nonzero(~is_blank):  # as speeds are, despite some "walk"
        return _grades(column.values, is_number & np.isfinite(column.values))
    numbers, ranks = np.unique(column.values[is_number], return_inverse=True)
    codes = codes.copy()
    codes[is_number] = len(words) + ranks
    return _kinds(Texts(codes, np.array([*words.tolist(), *map(number_text, numbers.tolist())], object)))


def _grades(values: Array, is_known: Array) -> Classes:
    known = np.sort(values[is_known])
    starts = distinct = known[np.append(True, known[1:] != known[:-1])[: len(known)]]
    if len(distinct) > MOST_GRADES:
        starts = _evenly(known, MOST_GRADES)
        if len(starts) < MOST_GRADES and starts[0] == known[len(known) // MOST_GRADES]:
            starts = np.append(distinct[0], _evenly(distinct[1:], MOST_GRADES - 1))  # as where few pay a toll
        elif len(starts) < MOST_GRADES:
            starts = _evenly(distinct, MOST_GRADES)
    ends = distinct[np.append(np.searchsorted(distinct, starts[1:]), len(distinct))[: len(starts)] - 1]
    of_arc = np.where(is_known, np.searchsorted(starts, values, "right") - 1, -1).astype(np.int8)
    return Classes(of_arc, _ranges(starts, ends), True, "" if is_known.all() else "no finite number")


def _evenly(ordered: Array, count: int) -> Array:
    return np.unique(ordered[np.arange(count) * len(ordered) // count])


def _ranges(starts: Array, ends: Array) -> list[str]:
    """With enough digits to tell the classes apart."""
    for digits in range(_LABEL_DIGITS, 18):
        lows, highs = ([number_text(each, digits) for each in side.tolist()] for side in (starts, ends))
        if len(set(lows)) == len(lows):
            break
    return [low if low == high else f"{low} to {high}" for low, high in zip(lows, highs, strict=True)]


def _kinds(texts: Texts, in_order: bool = False) -> Classes:
    counts = np.bincount(texts.codes, minlength=len(texts.words))
    is_blank = texts.words == ""
    (used,) = ((counts > 0) & ~is_blank).nonzero()
    shown = used if in_order else used[np.argsort(-counts[used], kind="stable")][:MOST_KINDS]
    classes = np.full(len(counts), -1, np.int8)
    classes[shown] = shown if in_order else np.arange(len(shown))
    rest = (["other"] if len(used) > len(shown) else []) + (["blank"] if counts[is_blank].any() else [])
    labels = texts.words if in_order else texts.words[shown]
    return Classes(classes[texts.codes], list(map(str, labels)), False, " or ".join(rest))

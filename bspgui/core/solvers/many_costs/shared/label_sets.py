"""A set of cost vectors at each vertex, none of which is at most another, and the test against it.

Each member has a *signature*: a few of its costs, rounded in a way that keeps their order, in fields of one
word. One subtraction compares all the fields, and one vector instruction does so for several members. Only
members that pass are compared exactly, so the rounding can cost time but never change an answer.

A set is a block of one pool: the signatures, and then a row of values for each member.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.cpython.unsafe.numbers import leading_zeros
from numba.extending import intrinsic

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.jit import as_index, as_int64, in_every_lane, inline, subroutine, vector_at
from bspgui.core.kernels.pool import at, room, with_room, zeros

BLOCK = np.dtype([(name, np.int32) for name in ("start", "count", "capacity", "expanded")])

_GROUP = 8  # signatures compared at once
_MOST_FIELDS = 5
_ROWS_PER_MEMBER = 4  # since a block has room to spare, and leaves smaller ones behind
_FLOAT_ONE = 0x3FF << 52  # the bits of 1.0
_EXPONENT_BITS = 6  # that differ among the floats from 1 to 2**63
_FLOAT_BITS = _EXPONENT_BITS + 52


class LabelSets(NamedTuple):
    """Of each vector, the values from `first` on are kept, and those before `cost_count` are compared."""

    entries: Integers
    size: Integers
    blocks: Array  # one a vertex
    largest: Integers  # [0] is the largest capacity of a block
    first: int
    cost_count: int
    width: int  # of a row
    field_count: int
    field_bits: int
    guards: int  # the top bit of each field, which a signature leaves clear
    exact_below: int  # a smaller cost loses no digit in its field


def new_sets(
    vertex_count: int, cost_count: int, control: Control, first: int = 1, extra: int = 0
) -> LabelSets:
    """A search by rising first cost need not compare that one. `extra` values follow the costs."""
    storage = np.empty(0, np.int64), np.zeros(1, np.int64), zeros(vertex_count, BLOCK, control)
    return LabelSets(*storage, np.array([_GROUP], np.int64), *_shape(cost_count, first, extra))


@cache
def _shape(cost_count: int, first: int, extra: int) -> tuple[int, int, int, int, int, int, int]:
    fields = min(cost_count - first, _MOST_FIELDS)
    bits = min(64 // fields, 32)
    guards = np.uint64(sum(1 << (bits * field + bits - 1) for field in range(fields))).view(np.int64).item()
    exact_below = 2 ** (bits - 1 - _EXPONENT_BITS) if fields == cost_count - first else 0
    return first, cost_count, cost_count - first + extra, fields, bits, guards, exact_below


def with_room_for_a_member(sets: LabelSets, control: Control, more: int = 0) -> LabelSets:
    """And most likely for so many more."""
    return with_room(sets, (2 * sets.largest.item() + _ROWS_PER_MEMBER * more) * (1 + sets.width), control)


def members(sets: LabelSets, vertex: int) -> Integers:
    start, count, capacity, _ = sets.blocks[vertex].item()
    return sets.entries[start + capacity :][: count * sets.width].reshape(count, sets.width)


@inline
def has_room_for_a_member(sets: LabelSets) -> bool:
    return room(sets) >= 2 * sets.largest[0] * (1 + sets.width)


@inline
def row_of(sets: LabelSets, block: Any, member: int) -> int:
    return block.start + block.capacity + member * sets.width


@inline
def signature_of(sets: LabelSets, costs: Integers) -> int:
    """A field is the leading bits of a cost as a float, so it needs no scale."""
    signature = 0
    for field in range(sets.field_count):
        bits = _float_bits(costs[as_index(sets.first + field)] + 1) - _FLOAT_ONE
        signature = signature << sets.field_bits | bits >> (_FLOAT_BITS + 1 - sets.field_bits)
    return signature


@inline
def covers(sets: LabelSets, vertex: int, costs: Integers, signature: int) -> bool:
    """Whether a member is no worse in any cost. The newest are the likeliest."""
    block = at(sets.blocks, vertex)
    end = as_int64(block.count)
    while end > 0:
        group = (end - 1) & -_GROUP
        passed = _compare(sets.entries, block.start + group, signature, sets.guards, True)
        passed &= (1 << (end - group)) - 1
        while passed:
            last = 63 - leading_zeros(passed)
            if _is_exact(sets, costs) or _is_ordered(sets, row_of(sets, block, group + last), costs, 1):
                return True
            passed ^= 1 << last
        end = group
    return False


@inline
def covers_at_all(sets: LabelSets, vertices: Indices, costs: Integers, signature: int) -> bool:
    """Whether each of these sets covers the costs. False if none is named."""
    for index in range(len(vertices)):
        if not covers(sets, vertices[index], costs, signature):
            return False
    return len(vertices) > 0


@inline
def add(sets: LabelSets, vertex: int, costs: Integers, signature: int) -> int:
    """Add a vector that is not covered, and return how many members it drove out. There must be room."""
    block = at(sets.blocks, vertex)
    before = end = as_int64(block.count)
    while end > 0:
        group = (end - 1) & -_GROUP
        passed = _compare(sets.entries, block.start + group, signature, sets.guards, False)
        passed &= (1 << (end - group)) - 1
        while passed:
            last = 63 - leading_zeros(passed)
            if _is_ordered(sets, row_of(sets, block, group + last), costs, -1):
                _remove(sets, block, group + last)
            passed ^= 1 << last
        end = group
    if block.count == block.capacity:
        _move_to_a_larger_block(sets, vertex)
    sets.entries[as_index(block.start + block.count)] = signature
    row = row_of(sets, block, block.count)
    for value in range(sets.width):
        sets.entries[as_index(row + value)] = costs[as_index(sets.first + value)]
    block.count += 1
    return before + 1 - block.count


@inline
def _is_exact(sets: LabelSets, costs: Integers) -> bool:
    """Whether the costs are so small that their signature holds every digit."""
    digits = 0
    for cost in range(sets.first, sets.cost_count):
        digits |= costs[as_index(cost)]
    return digits < sets.exact_below


@inline
def _is_ordered(sets: LabelSets, row: int, costs: Integers, sign: int) -> bool:
    """Whether the row is at most the costs; with a sign of -1, at least."""
    for cost in range(sets.first, sets.cost_count):
        if sign * (costs[as_index(cost)] - sets.entries[as_index(row + cost - sets.first)]) < 0:
            return False
    return True


@inline
def _remove(sets: LabelSets, block: Any, member: int) -> None:
    entries = sets.entries
    block.count -= 1
    entries[as_index(block.start + member)] = entries[as_index(block.start + block.count)]
    row, last_row = row_of(sets, block, member), row_of(sets, block, block.count)
    for value in range(sets.width):
        entries[as_index(row + value)] = entries[as_index(last_row + value)]


@subroutine
def _move_to_a_larger_block(sets: LabelSets, vertex: int) -> None:
    block, start, entries = sets.blocks[vertex], sets.size[0], sets.entries
    capacity = max(2 * block.capacity, _GROUP)
    for member in range(block.count):
        entries[start + member] = entries[block.start + member]
    for value in range(block.count * sets.width):
        entries[start + capacity + value] = entries[block.start + block.capacity + value]
    block.start, block.capacity = start, capacity
    sets.size[0] += capacity * (1 + sets.width)
    sets.largest[0] = max(sets.largest[0], capacity)


@intrinsic
def _float_bits(_typing_context: Any, number: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(builder.sitofp(arguments[0], ir.DoubleType()), ir.IntType(64))

    return types.int64(types.int64), generate


@intrinsic
def _compare(
    _typing_context: Any, entries: Any, start: Any, signature: Any, guards: Any, at_most: Any
) -> Any:
    """A bit for each signature of a group that is at most (or else at least) this one in every field."""

    def generate(context: Any, builder: Any, kinds: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(64), _GROUP)
        group = builder.load(
            vector_at(context, builder, kinds.args[0], arguments[0], arguments[1], vector), align=8
        )
        one, tops = (in_every_lane(builder, word, _GROUP) for word in arguments[2:4])
        excess = builder.select(arguments[4], builder.sub(one, group), builder.sub(group, one))
        has_no_borrow = builder.icmp_unsigned("==", builder.and_(excess, tops), vector(None))
        return builder.zext(builder.bitcast(has_no_borrow, ir.IntType(_GROUP)), ir.IntType(64))

    return types.int64(entries, types.int64, types.int64, types.int64, types.boolean), generate

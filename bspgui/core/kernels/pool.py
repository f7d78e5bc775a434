"""Storage that grows with a search, under its memory limit.

A kernel never grows a pool: one that runs out of `room` returns, and is called again after `with_room`.
"""

import ctypes
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import DTypeLike

from bspgui.core.base.arrays import Array, Integers
from bspgui.core.base.machine import MEGABYTE
from bspgui.core.kernels.control import Control, Stop
from bspgui.core.kernels.jit import as_index, inline

MAX_ENTRIES = 2**31 - 1  # entries refer to each other by 32-bit positions

_FIRST_CAPACITY = 1024
_CACHE_LINE = 64
_NO_BYTES = ctypes.c_char * 0

# A pool has addresses to grow into without being copied. They take no memory until they are written to.
_HEADROOM = 31
_MOST_HEADROOM = 128 * MEGABYTE

_BYTES_COPIED_BETWEEN_POLLS = 4 * MEGABYTE


class Growable(Protocol):
    """A named tuple of arrays, of which only `entries` grows. `size[0]` of them are in use."""

    @property
    def entries(self) -> Array: ...

    @property
    def size(self) -> Integers: ...

    def _replace(self, *, entries: Array) -> Self: ...


AnyGrowable = TypeVar("AnyGrowable", bound=Growable)


class Pool(NamedTuple):
    """The plainest `Growable`: a list, filled from its start."""

    entries: Array
    size: Integers

    @property
    def used(self) -> Array:
        return self.entries[: self.size[0]]


class RunStopped(Exception):
    """The storage did not grow, and `Control.stop` says why. What it held is untouched."""


def empty_pool(entry: DTypeLike) -> Pool:
    return Pool(np.empty(0, entry), np.zeros(1, np.int64))


def with_room(pool: AnyGrowable, count: int, control: Control) -> AnyGrowable:
    """The pool itself if `count` more entries fit, else a larger one that takes its place."""
    old, wanted = pool.entries, pool.size.item() + count
    if wanted <= len(old):
        return pool
    capacity = min(max(wanted, 2 * len(old), _FIRST_CAPACITY), MAX_ENTRIES)
    length = max(capacity, wanted)
    entries = _extended(old, length, control)
    if entries is None:
        entries = grown(old, length, control, min(_HEADROOM * length * old.itemsize, _MOST_HEADROOM))
    return pool._replace(entries=entries)


def _extended(old: Array, length: int, control: Control) -> Array | None:
    """A longer array at the same address, if it was given that much headroom."""
    memory = old.base
    if not isinstance(memory, np.ndarray) or memory.dtype != np.uint8:
        return None
    new = memory[_address(old) - _address(memory) :][: length * old.itemsize]
    if len(new) < length * old.itemsize or length > MAX_ENTRIES:
        return None
    if control.stop or not control.reserve(new.nbytes - old.nbytes):
        raise RunStopped
    return new.view(old.dtype)


def grown(old: Array, length: int, control: Control, headroom: int = 0) -> Array:
    """A longer copy, which takes the array's place under the memory limit."""
    if length > MAX_ENTRIES or not control.reserve(length * old.itemsize):
        control.cancel(Stop.MEMORY_LIMIT)
        raise RunStopped
    try:
        new = on_a_cache_line(np.empty, length, old.dtype, headroom)
    except MemoryError:
        control.cancel(Stop.MEMORY_LIMIT)
        raise RunStopped from None
    if len(old):
        _copy(old.view(np.uint8), new.view(np.uint8), control)
        control.release(old.nbytes)
    return new


def zeros(length: int, entry: DTypeLike, control: Control) -> Array:
    """An array that never grows, but counts against the memory limit."""
    if not control.reserve(length * np.dtype(entry).itemsize):
        raise RunStopped
    return on_a_cache_line(np.zeros, length, np.dtype(entry))


def on_a_cache_line(allocate: Callable[..., Array], length: int, entry: np.dtype, headroom: int = 0) -> Array:
    """Else every other 32-byte entry would lie across two lines."""
    byte_count = length * entry.itemsize
    memory = allocate(byte_count + _CACHE_LINE + headroom, np.uint8)
    return memory[-_address(memory) % _CACHE_LINE :][:byte_count].view(entry)


def _address(array: Array) -> int:
    """Several times as quick as `array.ctypes.data`."""
    return ctypes.addressof(_NO_BYTES.from_buffer(array.data))


def _copy(old: Array, new: Array, control: Control) -> None:
    for start in range(0, len(old), _BYTES_COPIED_BETWEEN_POLLS):
        if control.stop:
            raise RunStopped
        piece = old[start : start + _BYTES_COPIED_BETWEEN_POLLS]
        new[start : start + len(piece)] = piece


@inline
def at(entries: Array, index: int) -> Any:
    return entries[as_index(index)]


@inline
def room(pool: Growable) -> int:
    return len(pool.entries) - pool.size[0]


@inline
def claim(pool: Pool) -> int:
    """The position of one more entry, for the caller to fill. There must be room."""
    pool.size[0] += 1
    return pool.size[0] - 1


@intrinsic
def prefetch(_typing_context: Any, entries: Any, index: Any) -> Any:
    """Have the processor start to load an entry. The index may lie outside the array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        address = builder.bitcast(builder.gep(array.data, [arguments[1]]), ir.IntType(8).as_pointer())
        for_reading, into_every_level, of_data = map(ir.IntType(32), (0, 3, 1))
        operands = [address, for_reading, into_every_level, of_data]
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in operands])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind), operands)

    return types.void(entries, types.int64), generate

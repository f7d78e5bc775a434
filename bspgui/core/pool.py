"""Storage that grows with a search, under its memory limit.

Kernels never allocate: one that runs out of `room` returns, and is called again after `with_room`.
"""

from typing import Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import DTypeLike

from bspgui.core.arrays import Array, Integers
from bspgui.core.control import MEGABYTE, Control, Stop
from bspgui.core.jit import as_index, inline

MAX_ENTRIES = 2**31 - 1  # entries refer to each other by 32-bit positions

_FIRST_CAPACITY = 1024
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
    return pool._replace(entries=grown(old, max(capacity, wanted), control))


def grown(old: Array, length: int, control: Control) -> Array:
    """A longer copy, which takes the array's place under the memory limit."""
    if length > MAX_ENTRIES or not control.reserve(length * old.itemsize):
        control.cancel(Stop.MEMORY_LIMIT)
        raise RunStopped
    try:
        new = np.empty(length, old.dtype)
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
    return np.zeros(length, entry)


def _copy(old: Array, new: Array, control: Control) -> None:
    for start in range(0, len(old), _BYTES_COPIED_BETWEEN_POLLS):
        if control.stop:
            raise RunStopped
        piece = old[start : start + _BYTES_COPIED_BETWEEN_POLLS]
        new[start : start + len(piece)] = piece


@inline
def at(entries: Array, place: int) -> Any:
    return entries[as_index(place)]


@inline
def room(pool: Growable) -> int:
    return len(pool.entries) - pool.size[0]


@inline
def claim(pool: Pool) -> int:
    """The position of one more entry, for the caller to fill. There must be room."""
    pool.size[0] += 1
    return pool.size[0] - 1

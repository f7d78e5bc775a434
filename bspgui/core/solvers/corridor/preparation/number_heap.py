"""A binary heap of plain numbers, for searches too short to repay a `Tree`. Each step returns its size."""

from bspgui.core.base.arrays import Integers
from bspgui.core.kernels.jit import as_place, inline


@inline
def push(heap: Integers, size: int, number: int) -> int:
    _rise(heap, size, number)
    return size + 1


@inline
def pop_least(heap: Integers, size: int) -> int:
    """The gap sinks to the bottom without a branch, and the last number rises from there."""
    last, place = size - 1, 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += heap[as_place(child + 1)] < heap[as_place(child)]
        heap[as_place(place)], place = heap[as_place(child)], child
    _rise(heap, place, heap[as_place(last)])
    return last


@inline
def _rise(heap: Integers, place: int, number: int) -> None:
    while place and number < heap[as_place((place - 1) >> 1)]:
        heap[as_place(place)], place = heap[as_place((place - 1) >> 1)], (place - 1) >> 1
    heap[as_place(place)] = number

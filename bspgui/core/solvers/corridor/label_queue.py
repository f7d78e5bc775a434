"""The open labels of a leaf: buckets over f1, and a heap that orders the bucket in hand.

There are never more buckets than the caller allots, however large the costs.
"""

from typing import NamedTuple

import numpy as np

from bspgui.core.arrays import Array, Indices
from bspgui.core.jit import allocator, inline
from bspgui.core.route_tree import NO_LABEL
from bspgui.core.solvers.corridor.staircase import shift_for

LABEL = np.dtype(
    [
        ("f1", np.int64),  # the cost so far plus the least that remains
        ("f2", np.int64),
        ("lot", np.int64),
        ("vertex", np.uint32),
        ("chain", np.int32),
        ("parent", np.int32),
        ("next", np.int32),  # in its bucket, or in another list once it has left the queue
    ]
)
_STATE = np.dtype([("bucket", np.int64), ("heap_size", np.int64)])


class LabelQueue(NamedTuple):
    buckets: Indices  # the first label of each
    least_f1: int
    shift: int
    state: Array  # one record


@allocator
def new_queue(least_f1: int, most_f1: int, most_buckets: int) -> LabelQueue:
    shift = shift_for(most_f1 - least_f1, most_buckets)
    buckets = np.empty(((most_f1 - least_f1) >> shift) + 1, np.int32)
    for bucket in range(len(buckets)):
        buckets[bucket] = NO_LABEL
    state = np.empty(1, _STATE)
    state[0].bucket, state[0].heap_size = -1, 0
    return LabelQueue(buckets, least_f1, shift, state)


@inline
def push(queue: LabelQueue, labels: Array, heap: Indices, label: int) -> None:
    """The label's f1 must be in the queue's range, and no less than that of the last one popped."""
    bucket = (labels[label].f1 - queue.least_f1) >> queue.shift
    if bucket == queue.state[0].bucket:
        _lift(labels, heap, queue.state[0].heap_size, label)
        queue.state[0].heap_size += 1
    else:
        labels[label].next = queue.buckets[bucket]
        queue.buckets[bucket] = label


@inline
def next_bucket(queue: LabelQueue) -> int:
    """Take the next bucket in hand and return its list of labels, which the caller pushes again or drops."""
    state = queue.state[0]
    while state.bucket + 1 < len(queue.buckets):
        state.bucket += 1
        if queue.buckets[state.bucket] != NO_LABEL:
            return queue.buckets[state.bucket]
    return NO_LABEL


@inline
def pop(queue: LabelQueue, labels: Array, heap: Indices) -> int:
    """The least label by f1, then f2, then lot. The heap must not be empty."""
    top = heap[0]
    last = queue.state[0].heap_size = queue.state[0].heap_size - 1
    place = 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += _precedes(labels[heap[child + 1]], labels[heap[child]])
        heap[place] = heap[child]
        place = child
    if place < last:
        _lift(labels, heap, place, heap[last])
    return top


@inline
def _lift(labels: Array, heap: Indices, place: int, label: int) -> None:
    while place > 0 and _precedes(labels[label], labels[heap[(place - 1) >> 1]]):
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = label


@inline
def _precedes(one: np.record, other: np.record) -> bool:
    return one.f1 < other.f1 + (one.f2 < other.f2 + (one.lot < other.lot))

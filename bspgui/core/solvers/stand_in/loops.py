"""The stand-in's loops, in Python that numba compiles too. Interpreted, they are given memoryviews."""

from heapq import heappop, heappush, heappushpop

import numpy as np

from bspgui.core.base.arrays import Indices, Integers
from bspgui.core.network.graph import Graph

FAR = 2**62

# A label is its parent's number, then the slot of the arc that extends that.
SLOT_BITS = 32
SLOT_MASK = 2**SLOT_BITS - 1
AT_SOURCE = -1

_RADIUS_OVER_MARGIN = 4


def is_raised(flag: Indices) -> bool:
    return flag[0] != 0


def settle(
    backward: Graph, cost: Integers, source: int, target: int, distance: Integers, flag: Indices
) -> int:
    """Distances to the target, to a little beyond the source. Returns a lower bound on all the others."""
    first_out, heads = backward.first_out, backward.head
    distance[target], radius = 0, FAR
    queue = [(0, target, 0, 0)]  # as wide as the other loop's, so that numba compiles only one heap
    while len(queue) and not is_raised(flag):
        reached, vertex, _, _ = heappop(queue)
        if reached > radius:
            return reached
        if reached > distance[vertex]:
            continue
        if vertex == source:
            radius = reached + reached // _RADIUS_OVER_MARGIN
        for slot in range(first_out[vertex], first_out[vertex + 1]):
            head, through = heads[slot] + 0, reached + cost[slot]  # the sum is an int64, as the queue's are
            if through < distance[head]:
                distance[head] = through
                heappush(queue, (through, head, 0, 0))
    return FAR


def set_labels(
    graph: Graph,
    tiebreaks: Integers,
    ends: tuple[int, int],
    bounds: tuple[Integers, Integers],
    best2: Integers,
    expanded: Integers,
    room: tuple[int, int],
    flag: Indices,
) -> tuple[Integers, Integers, tuple[int, int, int, int, int]]:
    """The labels kept; the costs and the number of each at the target; and the counts in the last line.

    Labels leave the queue by their two estimates and then by tiebreak, so the first to reach a vertex with
    some costs has the least tiebreak. `room` is how many may be kept, and as how many a queued one counts.
    """
    first_out, heads, cost1, cost2 = graph.first_out, graph.head, graph.cost1, graph.cost2
    (source, target), (bound1, bound2), (most, queued_size) = ends, bounds, room
    # A label that costs no more in the first estimate mostly comes next, so one such is held back.
    held, is_held = (bound1[source], bound2[source], 0, AT_SOURCE), False
    queue = [held]
    labels, arrivals = [AT_SOURCE], [0]  # numba needs a first entry to know a list's type
    made, cut, dominated, peak_queue = 1, 0, 0, 1
    while len(queue) + is_held and len(labels) + queued_size * peak_queue < most and not is_raised(flag):
        estimate1, estimate2, tiebreak, label = heappushpop(queue, held) if is_held else heappop(queue)
        vertex, is_held = source if label == AT_SOURCE else heads[label & SLOT_MASK], False
        if estimate2 >= best2[target]:
            cut += 1
            continue
        if estimate2 >= best2[vertex]:
            dominated += 1
            continue
        best2[vertex], number = estimate2, len(labels)
        labels.append(label)
        if vertex == target:
            arrivals.append(estimate1)
            arrivals.append(estimate2)
            arrivals.append(number)
            continue
        expanded[vertex] += 1
        spent1, spent2 = estimate1 - bound1[vertex], estimate2 - bound2[vertex]
        for slot in range(first_out[vertex], first_out[vertex + 1]):
            head = heads[slot]
            next2 = spent2 + cost2[slot] + bound2[head]
            made += 1
            if next2 >= best2[target]:
                cut += 1
            elif next2 >= best2[head]:
                dominated += 1
            else:
                next1 = spent1 + cost1[slot] + bound1[head]
                entry = next1, next2, tiebreak + tiebreaks[slot], number << SLOT_BITS | slot
                if is_held or next1 > estimate1:
                    heappush(queue, entry)
                else:
                    held, is_held = entry, True
        if len(queue) > peak_queue:
            peak_queue = len(queue)
    return np.array(labels), np.array(arrivals), (made, cut, dominated, len(queue) + is_held, peak_queue)

"""The kernel of label setting by rising first cost.

A label that leaves the queue is no better in the first cost than any expanded before it, so a vertex need
only remember the other costs. Equal first costs leave by the sum of the others. A queue that ignores that tie
may expand a label that a later one dominates, so the labels found are filtered once more.
"""

from typing import Any, NamedTuple

from bspgui.core.base.arrays import Array, Floats, Indices, Integers, Mask
from bspgui.core.kernels.jit import as_index, inline, is_raised, loop
from bspgui.core.kernels.lanes import LANES
from bspgui.core.kernels.pool import Pool, at, prefetch, room
from bspgui.core.solvers.many_costs.bounds.corner_tree import NO_CORNER, find_corner
from bspgui.core.solvers.many_costs.bounds.guide import (
    Guide,
    Prospects,
    completes_well,
    listed_corner,
    prospects_of,
    weights_beyond,
)
from bspgui.core.solvers.many_costs.labelling.waiting import (
    CORNER,
    EDGE,
    MERGED,
    PARENT,
    Label,
    Waiting,
    field,
    free,
    read,
    unlink,
    write,
)
from bspgui.core.solvers.many_costs.shared.graph import CostGraph, followed_by
from bspgui.core.solvers.many_costs.shared.label_sets import (
    LabelSets,
    add,
    covers,
    covers_at_all,
    has_room_for_a_member,
    signature_of,
)
from bspgui.core.solvers.many_costs.shared.routes import NO_ARCS
from bspgui.core.solvers.queues import Queue, likely_next, pop, push

BAR = -2  # in place of a corner: the row is no label, but a point that cuts the labels that it covers
FLOOR = -1  # in place of a vertex: the row holds the least costs that the label before it stands for

_VERTEX_BITS = 32  # a queue item is a row, then its vertex
_LARGEST_TIE = 2**62


class Goals(NamedTuple):
    targets: Indices  # a label is cut if it is covered at each of these, unless there are none
    is_wanted: Mask  # the vertices whose labels are reported
    limits: Integers  # on each cost, from the graph's base
    only_least: bool  # in the first cost: the first label at the one target lowers that limit
    slack: Integers  # unless it is zero, a label also drives out those that are up to this much better
    allowance: Floats  # for merging


class Storage(NamedTuple):
    queue: Queue
    waiting: Waiting
    sets: LabelSets
    joins: Pool
    found: Pool  # rows of a vertex, a route and its costs


class Needs(NamedTuple):
    """The room that one more label may take."""

    queue: int
    waiting: int
    joins: int
    found: int


class Step(NamedTuple):
    pops: int
    needs: Needs
    label: Label
    further: Label  # with the same array of excess
    stop: Indices


@loop
def enqueue_all(storage: Storage, points: Integers, vertex: int, corner: int, label: Label) -> None:
    for point in range(len(points)):
        for cost in range(len(label.costs)):
            label.costs[cost], label.excess[cost] = points[point, cost], 0
        _enqueue(storage, label, vertex, NO_ARCS, NO_ARCS, corner)


@loop
def take_labels(
    graph: CostGraph, goals: Goals, guide: Guide | None, storage: Storage, tallies: Array, step: Step
) -> tuple[int, int]:
    """Stop early if the storage is full. Returns the number of labels taken, and the last key."""
    queue, waiting, tally, label = storage.queue, storage.waiting, tallies[0], step.label
    taken = key = 0
    while taken < step.pops and queue.size[0] and _has_room(storage, step.needs) and not is_raised(step.stop):
        key, _, item = pop(queue)
        taken, row, vertex = taken + 1, item >> _VERTEX_BITS, item & (2**_VERTEX_BITS - 1)
        if key > goals.limits[0]:
            break
        _prefetch_next(storage)
        corner = field(waiting, row, CORNER)
        read(waiting, row, label)
        is_kept = _is_of_use(storage.sets, goals, vertex, label.costs, corner, tally)
        block = at(storage.sets.blocks, vertex)
        owner = row if corner == MERGED else unlink(waiting, vertex, row, label, is_kept, block.expanded)
        parent, last_edge = field(waiting, owner, PARENT), field(waiting, owner, EDGE)
        free(waiting, row)
        if is_kept:
            _prefetch_edges(graph, guide, storage.sets, vertex)
            _keep(storage.sets, vertex, label.costs, goals.slack, vertex != graph.target, step.further.costs)
        if not is_kept or corner == BAR:
            continue
        route = followed_by(graph, storage.joins, parent, last_edge)
        if goals.is_wanted[vertex] and _arrive(goals, storage, vertex, route, step):
            continue
        block.expanded += 1
        _expand(graph, goals, guide, storage, tally, vertex, route, corner, label, step.further)
        tally.peak_queue = max(tally.peak_queue, queue.size[0])
    return taken, key


@inline
def _is_of_use(sets: LabelSets, goals: Goals, vertex: int, costs: Integers, corner: int, tally: Any) -> bool:
    signature = signature_of(sets, costs)
    if corner == MERGED or covers(sets, vertex, costs, signature):
        tally.dominated += corner != BAR
        return False
    is_cut = corner != BAR and covers_at_all(sets, goals.targets, costs, signature)
    tally.cut += is_cut
    return not is_cut


@inline
def _arrive(goals: Goals, storage: Storage, vertex: int, route: int, step: Step) -> bool:
    """Report a label. True if it is at the only target, and so goes no further."""
    costs, real = step.label.costs, step.further.costs
    for cost in range(len(costs)):
        real[cost] = costs[cost] + step.label.excess[cost]
    _report(storage.found, vertex, route, real)
    if len(storage.waiting.newest):
        _report(storage.found, FLOOR, route, costs)
    is_at_the_end = len(goals.targets) == 1 and vertex == goals.targets[0]
    if is_at_the_end and goals.only_least:
        goals.limits[0] = costs[0]
    return is_at_the_end


@inline
def _keep(
    sets: LabelSets, vertex: int, costs: Integers, slack: Integers, is_slack: bool, kept: Integers
) -> None:
    for cost in range(len(costs)):
        kept[cost] = max(costs[cost] - (slack[cost] if is_slack else 0), 0)
    add(sets, vertex, kept, signature_of(sets, kept))


@inline
def _prefetch_edges(graph: CostGraph, guide: Guide | None, sets: LabelSets, vertex: int) -> None:
    for edge in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
        head = graph.head[as_index(edge)]
        prefetch(sets.entries, at(sets.blocks, head).start + at(sets.blocks, head).count - 1)
        prefetch(graph.cost, edge * len(graph.base))
        if guide is not None:
            prefetch(guide.edge_weights, edge * LANES)
            prefetch(guide.to_target, head * LANES)


@inline
def _expand(
    graph: CostGraph,
    goals: Goals,
    guide: Guide | None,
    storage: Storage,
    tally: Any,
    vertex: int,
    route: int,
    corner: int,
    label: Label,
    child: Label,
) -> None:
    sets, next_corner, costs, further = storage.sets, corner, label.costs, child.costs
    first, end = graph.first_out[vertex], graph.first_out[vertex + 1]
    if guide is not None:
        prospects = prospects_of(guide, vertex, end - first, costs, corner)
        _complete(graph, guide, storage, prospects, vertex, route, label, further)
    for edge in range(first, end):
        head = graph.head[as_index(edge)]
        tally.made += 1
        # A shortlist is quicker to search than the head's labels, and the whole tree is slower.
        if guide is not None and prospects.is_listed:
            next_corner = listed_corner(guide, prospects, weights_beyond(guide, prospects, edge, head))
            if next_corner == NO_CORNER:
                tally.cut += 1
                continue
        is_within = True
        for cost in range(len(costs)):
            further[cost] = costs[cost] + graph.cost[as_index(edge), cost]
            is_within &= further[cost] <= goals.limits[cost]
        signature = signature_of(sets, further)
        if covers(sets, head, further, signature):
            tally.dominated += 1
            continue
        if guide is None:
            is_within = is_within and not covers_at_all(sets, goals.targets, further, signature)
        elif not prospects.is_listed:
            next_corner = find_corner(guide.corners, weights_beyond(guide, prospects, edge, head), corner)
            is_within &= next_corner != NO_CORNER
        if is_within:
            _enqueue(storage, child, head, route, graph.route[as_index(edge)], next_corner)
        else:
            tally.cut += 1


@inline
def _complete(
    graph: CostGraph,
    guide: Guide,
    storage: Storage,
    prospects: Prospects,
    vertex: int,
    route: int,
    label: Label,
    whole: Integers,
) -> None:
    """Follow the trees to the target, a few for each label in turn, and report the routes that look new."""
    first = (at(storage.sets.blocks, vertex).expanded + vertex) * guide.lanes_per_label
    for turn in range(first, first + guide.lanes_per_label):
        lane = turn & (LANES - 1)
        for cost in range(len(whole)):
            whole[cost] = label.costs[cost] + label.excess[cost]
        if completes_well(graph, guide, storage.joins, prospects, vertex, lane, whole):
            onwards = guide.completions.route[vertex, lane]
            _report(storage.found, graph.target, followed_by(graph, storage.joins, route, onwards), whole)


@inline
def _has_room(storage: Storage, needs: Needs) -> bool:
    for_labels = room(storage.queue) >= needs.queue and room(storage.waiting) >= needs.waiting
    for_routes = room(storage.joins) >= needs.joins and room(storage.found) >= needs.found
    return for_labels and for_routes and has_room_for_a_member(storage.sets)


@inline
def _enqueue(storage: Storage, label: Label, vertex: int, parent: int, last_edge: int, corner: int) -> None:
    row, tie = write(storage.waiting, label, vertex, parent, last_edge, corner), 0
    for cost in range(1, len(label.costs)):
        tie = min(tie + label.costs[cost], _LARGEST_TIE)
    push(storage.queue, label.costs[0], tie, row << _VERTEX_BITS | vertex)


@inline
def _prefetch_next(storage: Storage) -> None:
    if storage.queue.size[0]:
        item = likely_next(storage.queue)
        block = at(storage.sets.blocks, item & (2**_VERTEX_BITS - 1))
        prefetch(storage.waiting.entries, item >> _VERTEX_BITS)
        prefetch(storage.sets.entries, block.start + block.count - 1)


@inline
def _report(found: Pool, vertex: int, route: int, costs: Integers) -> None:
    row = found.size[0]
    found.size[0] += 2 + len(costs)
    found.entries[row], found.entries[row + 1] = vertex, route
    for cost in range(len(costs)):
        found.entries[row + 2 + cost] = costs[cost]

"""Step 1: the two ends of the front, and the vertices that a route between them could visit."""

from typing import NamedTuple

from bspgui.core.arrays import Array, Indices
from bspgui.core.graph import Graph
from bspgui.core.jit import inline, is_raised, loop
from bspgui.core.solvers.corridor.hierarchy import Levels
from bspgui.core.solvers.corridor.tree import UNREACHED, Tree, clear, improve, pop, precedes


class EndSearch(NamedTuple):
    """The search for one end. Its marks hold the cost to minimise first, and the other second."""

    leads_with_cost2: bool
    from_source: Tree
    to_target: Tree
    best: Array  # one mark: the best route so far


@loop
def begin(levels: Levels, search: EndSearch, source: int, target: int) -> None:
    """Climb from the source to the edge of the core, where the backward search will meet this one."""
    tree = search.from_source
    clear(tree)
    clear(search.to_target)
    search.best[0].first, search.best[0].second = UNREACHED, 0
    improve(search.to_target, target, 0, 0)
    improve(tree, source, 0, 0)
    graph = _oriented(levels.forward, search)
    while tree.sizes[0].queued:
        vertex = pop(tree)
        if vertex < levels.core_start:
            _scan(graph, tree, vertex)


@loop
def find_end(levels: Levels, search: EndSearch, most_steps: int, flag: Indices) -> bool:
    """Search back from the target. False if the steps ran out first; another call goes on from there."""
    tree, best = search.to_target, search.best[0]
    graph = _oriented(levels.backward, search)
    for _ in range(most_steps):
        least = tree.heap[0]
        if not tree.sizes[0].queued or not precedes(least.first, least.second, best.first, best.second):
            return True
        if is_raised(flag):
            break
        vertex = _settle(tree)
        before, after = search.from_source.marks[vertex], tree.marks[vertex]
        first, second = before.first + after.first, before.second + after.second
        if precedes(first, second, best.first, best.second):
            best.first, best.second = first, second
        _scan(graph, tree, vertex)
    return False


@loop
def bound(levels: Levels, search: EndSearch, limit: int, source: int, earlier: Array, flag: Indices) -> None:
    """Leave marks in `from_source` on just those core vertices that have a route within `limit`.

    `earlier` is the other search's marks if it has done this already, and else empty. A vertex that it
    ruled out is not passed, which keeps this search small where its own cost is mostly zero.
    """
    tree = search.to_target
    graph = _oriented(levels.backward, search)
    while tree.sizes[0].queued and tree.heap[0].first <= limit and not is_raised(flag):
        vertex = _settle(tree)
        if vertex < levels.core_start or _survived(earlier, vertex):
            _scan(graph, tree, vertex)

    tree = search.from_source
    graph = _oriented(levels.forward, search)
    clear(tree)
    improve(tree, source, 0, 0)
    while tree.sizes[0].queued and not is_raised(flag):
        vertex = _settle(tree)
        reach1, reach2 = tree.marks[vertex].first, tree.marks[vertex].second
        for slot in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
            head = graph.head[slot]
            first, second = reach1 + graph.cost1[slot], min(reach2 + graph.cost2[slot], UNREACHED)
            if first + least_remainder(levels, search, head) > limit:
                continue
            mark = tree.marks[head]
            if precedes(first, second, mark.first, mark.second) and _survived(earlier, head):
                improve(tree, head, first, second)


@inline
def least_remainder(levels: Levels, search: EndSearch, vertex: int) -> int:
    """A lower bound on the way to the target. The backward search does not see the climb to the core."""
    return search.to_target.marks[vertex].first if vertex >= levels.core_start else 0


@inline
def _survived(earlier: Array, vertex: int) -> bool:
    return len(earlier) == 0 or earlier[vertex].first < UNREACHED


@inline
def _oriented(graph: Graph, search: EndSearch) -> Graph:
    if search.leads_with_cost2:
        return Graph(graph.first_out, graph.head, graph.cost2, graph.cost1, graph.arc)
    return graph


@inline
def _settle(tree: Tree) -> int:
    vertex = pop(tree)
    tree.settled[tree.sizes[0].settled] = vertex
    tree.sizes[0].settled += 1
    return vertex


@inline
def _scan(graph: Graph, tree: Tree, vertex: int) -> None:
    reach1, reach2 = tree.marks[vertex].first, tree.marks[vertex].second
    for slot in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
        head = graph.head[slot]
        first, second = reach1 + graph.cost1[slot], min(reach2 + graph.cost2[slot], UNREACHED)
        if precedes(first, second, tree.marks[head].first, tree.marks[head].second):
            improve(tree, head, first, second)

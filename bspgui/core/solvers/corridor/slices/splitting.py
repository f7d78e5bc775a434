"""Step 4: divide the front into slices, by dichotomic search, until each is cheap enough to be a leaf."""

from functools import partial

from bspgui.core.base.arrays import Array
from bspgui.core.kernels.control import Control
from bspgui.core.kernels.jit import direct
from bspgui.core.kernels.thread_pool import ThreadPool
from bspgui.core.network.graph import Graph
from bspgui.core.solvers.corridor.ends.first_slice import FirstSlice
from bspgui.core.solvers.corridor.shared.hierarchy import Hierarchy
from bspgui.core.solvers.corridor.shared.narrowing import narrow
from bspgui.core.solvers.corridor.shared.staircase import Weights, nadir_of, weights_across
from bspgui.core.solvers.corridor.shared.subgraph import Slice, Subgraph, edge_count, reverse
from bspgui.core.solvers.corridor.shared.sweep import grow_tree
from bspgui.core.solvers.corridor.shared.tree import NO_DISTANCES
from bspgui.core.solvers.corridor.slices.leaves import Leaves
from bspgui.core.solvers.corridor.slices.via_routes import NO_SPLIT, SliceBounds, Trees, bound_slice
from bspgui.core.solvers.outcome import Outcome

_STEPS_WORTH_SPLITTING = 6
_MOST_SHARE_WORTH_A_COPY = 0.5
_WORK_PER_SPLIT = 70_000
_WORK_PER_SPLIT_EDGE = 4
_EDGES_WORTH_TWO_THREADS = 20_000
_BYTES_PER_SLICE_EDGE = 96  # both directions, with the trees


class Slices:
    def __init__(self, hierarchy: Hierarchy, ends: Array, workers: ThreadPool, control: Control) -> None:
        self._ends = ends
        self._nadir = nadir_of(ends)
        self._workers = workers
        self._control = control
        self._leaves = Leaves(hierarchy, ends, control)

    def solve(self, first: FirstSlice) -> Outcome:
        self._control.found_so_far = self._leaves.points
        if first.fan:
            parts = first.fan.slices(first.whole.subgraph)
            self._workers.add(
                *(partial(self._solve_slice, part, first.backward, stairs) for part, stairs in parts)
            )
        else:
            self._solve_slice(first.whole, first.backward, self._ends, is_whole=True)
        self._workers.finish()
        return self._leaves.outcome(self._workers.threads)

    def _solve_slice(self, part: Slice, backward: Graph, stairs: Array, is_whole: bool = False) -> None:
        """`part` has the subgraph of the slice that it was cut from, and `backward` is its reverse."""
        control = self._control
        held = edge_count(part.subgraph) * _BYTES_PER_SLICE_EDGE
        if control.stop or not control.reserve(held):
            self._leaves.complete = False
            return
        if not is_whole and (narrowed := direct(narrow)(part, stairs, _MOST_SHARE_WORTH_A_COPY)):
            part, backward = narrowed, direct(reverse)(narrowed.subgraph.graph)
        subgraph, left, right = part
        weights = weights_across(stairs, self._nadir)
        trees = Trees(weights, NO_DISTANCES, NO_DISTANCES)
        if is_whole and edge_count(subgraph) > _EDGES_WORTH_TWO_THREADS:
            trees = self._grow_side_by_side(subgraph, backward, weights)
        found = direct(bound_slice)(subgraph, backward, stairs, trees, control.flag)
        if control.stop:
            self._leaves.complete = False
        elif _worth_splitting(subgraph, found):
            stairs, middle, split = found
            self._workers.add(
                partial(self._solve_slice, Slice(subgraph, middle, right), backward, stairs[split:]),
                partial(self._solve_slice, Slice(subgraph, left, middle), backward, stairs[: split + 1]),
            )
        else:
            self._leaves.search(subgraph, found.bounds, found.stairs)
        control.release(held)

    def _grow_side_by_side(self, subgraph: Subgraph, backward: Graph, weights: Weights) -> Trees:
        from_source = partial(grow_tree, subgraph.graph, subgraph.source, weights, False, self._control.flag)
        to_target = partial(grow_tree, backward, subgraph.target, weights, True, self._control.flag)
        return Trees(weights, *self._workers.both(from_source, to_target))


def _worth_splitting(subgraph: Subgraph, found: SliceBounds) -> bool:
    """A leaf makes labels in proportion to its steps and its choices of way; a split copies the edges."""
    steps, edges = len(found.stairs), edge_count(subgraph)
    leaf_work = steps * (edges - len(subgraph.rank))
    split_work = _WORK_PER_SPLIT + _WORK_PER_SPLIT_EDGE * edges
    return found.split != NO_SPLIT and steps > _STEPS_WORTH_SPLITTING and leaf_work > split_work

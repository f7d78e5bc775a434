"""Step 1 for a front whose ends lie far apart in both costs, so that neither cost alone rules out much.

Two searches under a weighted sum then do as well as four under single costs.
"""

import numpy as np

from bspgui.core.base.arrays import Indices
from bspgui.core.kernels.jit import is_raised, loop
from bspgui.core.network.graph import Graph
from bspgui.core.solvers.corridor.ends.lexicographic import EndSearch, settle
from bspgui.core.solvers.corridor.shared.staircase import Nadir, Weights, is_within, weigh
from bspgui.core.solvers.corridor.shared.subgraph import prefetch_edges
from bspgui.core.solvers.corridor.shared.tree import Tree, clear, improve, settled_in


@loop
def settle_within(graph: Graph, tree: Tree, root: int, weights: Weights, nadir: Nadir, flag: Indices) -> None:
    """Settle every vertex whose way from the root weighs no more than the nadir point."""
    limit = weigh(weights, nadir.z1, nadir.z2)
    clear(tree)
    improve(tree, root, 0, 0, 0)
    while tree.sizes[0].queued and not is_raised(flag):
        vertex = settle(tree)
        prefetch_edges(graph, tree.heap[0].vertex)
        so_far = tree.distances[vertex].first
        for slot in range(graph.first_out[vertex], graph.first_out[vertex + 1]):
            head, cost1, cost2 = graph.head[slot], graph.cost1[slot], graph.cost2[slot]
            weighted = so_far + weigh(weights, cost1, cost2)
            if is_within(nadir, cost1, cost2) & (weighted <= limit) & (weighted < tree.distances[head].first):
                improve(tree, head, weighted, 0, 0)


def order_vertices(search: EndSearch, core_start: int, limit: int) -> None:
    """After both searches, leave in `from_source.settled` just the vertices that a route could visit.

    They go by the way behind less the way ahead, which spares the later sweeps most of their repairs.
    """
    tree = search.from_source
    vertices = settled_in(tree)[1:]  # the source stays first
    below_core = vertices < core_start
    behind, ahead = tree.distances["first"][vertices], search.to_target.distances["first"][vertices]
    kept = np.flatnonzero(below_core | (behind + ahead <= limit))
    # numpy sorts 16-bit keys by radix, several times faster than wider ones.
    keys = (behind - ahead + limit) >> max((2 * limit).bit_length() - 16, 0)
    keys[below_core] = 0
    vertices[: len(kept)] = vertices[kept[keys[kept].astype(np.uint16).argsort(kind="stable")]]
    tree.sizes["settled"] = 1 + len(kept)

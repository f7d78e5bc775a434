"""The corridor solver. docs/algorithms.md describes its steps and why it is exact."""

from weakref import WeakKeyDictionary

from bspgui.core.control import Control
from bspgui.core.network import Network
from bspgui.core.outcome import Outcome, Query
from bspgui.core.solvers import Method
from bspgui.core.solvers.corridor.crew import Crew
from bspgui.core.solvers.corridor.hierarchy import Hierarchy, flat_hierarchy
from bspgui.core.solvers.corridor.slices import Slices
from bspgui.core.solvers.corridor.workspace import Workspace

_KEPT: WeakKeyDictionary[Network, tuple[Hierarchy, list[Workspace]]] = WeakKeyDictionary()


def search(network: Network, query: Query, method: Method, control: Control) -> Outcome:
    if network not in _KEPT:
        _KEPT[network] = flat_hierarchy(network), []
    hierarchy, spare = _KEPT[network]
    source, target = (hierarchy.rank_of_vertex.item(vertex) for vertex in (query.source, query.target))
    with Crew(query.threads, control) as crew:
        try:
            workspace = spare.pop()
        except IndexError:
            workspace = Workspace(network.vertex_count)
        first = workspace.first_slice(hierarchy.levels, source, target, crew, control)
        spare.append(workspace)
        if first is None:
            return Outcome(complete=not control.stop, threads=crew.threads)
        subgraph, ends = first
        return Slices(hierarchy, ends, crew, control).solve(subgraph)

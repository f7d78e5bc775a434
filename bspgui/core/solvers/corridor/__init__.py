"""The corridor solver. docs/algorithms.md describes its steps and why it is exact."""

from bspgui.core.control import Control
from bspgui.core.network import Network
from bspgui.core.outcome import Outcome, Query
from bspgui.core.solvers import Method
from bspgui.core.solvers.corridor.compiling import warm_up
from bspgui.core.solvers.corridor.crew import Crew
from bspgui.core.solvers.corridor.preparation import kept_for, prepare, preparing_afterwards
from bspgui.core.solvers.corridor.slices import Slices
from bspgui.core.solvers.corridor.workspace import Workspace

__all__ = ["prepare", "preparing_afterwards", "search", "warm_up"]


def search(network: Network, query: Query, method: Method, control: Control) -> Outcome:
    kept = kept_for(network)
    hierarchy = kept.hierarchy
    source, target = hierarchy.rank_of_vertex.item(query.source), hierarchy.rank_of_vertex.item(query.target)
    with Crew(query.threads, control) as crew:
        try:
            workspace = kept.spare.pop()
        except IndexError:
            workspace = Workspace(network.vertex_count)
        first = workspace.first_slice(hierarchy.levels, source, target, crew, control)
        kept.spare.append(workspace)
        if first is None:
            return Outcome(complete=not control.stop, threads=crew.threads)
        return Slices(hierarchy, first.ends, crew, control).solve(first)

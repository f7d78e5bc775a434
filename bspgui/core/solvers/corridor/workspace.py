"""Step 1 from end to end, on arrays that one query after another can reuse."""

import numpy as np

from bspgui.core.arrays import Array
from bspgui.core.control import Control
from bspgui.core.solvers.corridor import ends
from bspgui.core.solvers.corridor.crew import Crew
from bspgui.core.solvers.corridor.hierarchy import Levels
from bspgui.core.solvers.corridor.staircase import POINT
from bspgui.core.solvers.corridor.subgraph import ABSENT, Bounded, Subgraph, extract
from bspgui.core.solvers.corridor.tree import MARK, UNREACHED, new_tree

# A search that ends within this many steps is over before a second thread could start.
_STEPS_ALONE = 1500
_ALL_STEPS = 2**62
_NO_MARKS = np.empty(0, MARK)


class Workspace:
    def __init__(self, vertex_count: int) -> None:
        self._searches = [
            ends.EndSearch(
                leads_with_cost2, new_tree(vertex_count), new_tree(vertex_count), np.zeros(1, MARK)
            )
            for leads_with_cost2 in (False, True)
        ]
        self._number = np.full(vertex_count, ABSENT, np.int32)

    def first_slice(
        self, levels: Levels, source: int, target: int, crew: Crew, control: Control
    ) -> tuple[Subgraph, Array] | None:
        """The subgraph and the ends of the front; None if there is no route or the run was stopped."""
        by_cost1, by_cost2 = self._searches
        ends.begin(levels, by_cost1, source, target)
        ends.begin(levels, by_cost2, source, target)
        if ends.find_end(levels, by_cost1, _STEPS_ALONE, control.flag):
            ends.find_end(levels, by_cost2, _ALL_STEPS, control.flag)
        else:
            crew.both(
                lambda: ends.find_end(levels, by_cost1, _ALL_STEPS, control.flag),
                lambda: ends.find_end(levels, by_cost2, _ALL_STEPS, control.flag),
            )
        (least1, most2, _), (least2, most1, _) = by_cost1.best.item(), by_cost2.best.item()
        if control.stop or least1 == UNREACHED:
            return None

        earlier, later = Bounded(by_cost1, most1), Bounded(by_cost2, most2)
        if most1 * least2 > most2 * least1 or least1 == 0:
            earlier, later = later, earlier  # the cost with less room to vary rules out more
        ends.bound(levels, *earlier, source, _NO_MARKS, control.flag)
        ends.bound(levels, *later, source, earlier.search.from_source.marks, control.flag)
        if control.stop:
            return None
        points = [(least1, most2)] if least1 == most1 else [(least1, most2), (most1, least2)]
        return extract(levels, earlier, later, target, self._number), np.array(points, POINT)

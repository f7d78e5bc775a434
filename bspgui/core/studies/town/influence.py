"""The trips that a scheme can affect: those that can pass one of its changes within a budget."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Indices, Integers, Mask
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network
from bspgui.core.network.turns.local import local_arcs
from bspgui.core.studies.town import warmup
from bspgui.core.studies.town.edges import Positions
from bspgui.core.studies.town.layout import Layout, has_the_arcs_of
from bspgui.core.studies.town.setting import NO_BUDGET

_ROUNDINGS = 3  # of the budget, and of the parts of arcs at a route's ends


class Influence(NamedTuple):
    """In the first cost that has a budget. Any other pair has the same routes in the base and the scheme."""

    spare: Integers  # of each origin: the most that is left of the budget at a change; below zero if none
    needed: Integers  # of each destination: the least from a change to it

    @property
    def origins(self) -> Mask:
        return self.spare >= self.needed.min(initial=NO_BUDGET)


def influence(base: Layout, scheme: Layout, control: Control) -> Influence | None:
    """None if any trip may change.

    Before its first changed arc and after its last, a route costs the same in both. Leaving out the rules and
    costs of turns only lowers that, so two searches in one cost bound it.
    """
    from bspgui.core.solvers.to_many.distances import Distances

    if not _are_comparable(base, scheme):
        return None
    warmup.load()
    old, new = base.setting.network, scheme.setting.network
    column = int(np.argmax(base.setting.budgets < NO_BUDGET))
    slack = _ROUNDINGS * 10 ** max(old.digits[column] - scheme.setting.digits[column], 0)
    budget = int(base.setting.budgets[column] // base.setting.factors[column]) + slack
    is_changed, nodes = _changed_arcs(old, new), []
    origins, destinations = ((base.origins, scheme.origins), (base.destinations, scheme.destinations))
    for before, after in origins, destinations:
        has_moved = _has_moved(before.positions, after.positions)
        for moved in (each.positions.only(has_moved) for each in (before, after)):
            is_changed[moved.arc] = True
            nodes.append(moved.node)
    kept = np.flatnonzero(~is_changed[: old.arc_count] & ~old.closed)
    cost = np.pad(old.cost[:, column], (0, new.arc_count - old.arc_count))
    least = []
    for ends, is_back in (origins, True), (destinations, False):
        tail, head = (new.head, new.tail) if is_back else (new.tail, new.head)
        old_head = old.tail if is_back else old.head
        changes = np.unique(np.concatenate([*nodes, head[is_changed], old_head[is_changed[: old.arc_count]]]))
        at_nodes = Distances(new.node_count, tail[kept], head[kept], cost[kept], budget, changes).measure(
            control
        )
        at_ends = np.full(ends[0].positions.end_count, budget + 1)
        for at in (each.positions for each in ends):
            part = (cost[at.arc] * (1 - at.share if is_back else at.share)).astype(np.int64)
            np.minimum.at(at_ends, at.end_at_node, at_nodes[at.node])
            np.minimum.at(
                at_ends, at.end_on_arc, np.where(is_changed[at.arc], 0, at_nodes[tail[at.arc]] + part)
            )
        least.append(at_ends)
    return Influence(budget - least[0], least[1])


def _are_comparable(base: Layout, scheme: Layout) -> bool:
    one, other = base.setting, scheme.setting
    old, new = one.network, other.network
    if old.cost_names != new.cost_names or old.arc_count > new.arc_count or not one.has_budgets:
        return False
    # The scheme's budgets, as the base would scale them.
    finer = 10 ** np.subtract(other.digits, one.digits).clip(0)
    coarser = 10 ** np.subtract(one.digits, other.digits).clip(0)
    budgets = [
        np.where(b < NO_BUDGET, b // by, b) for b, by in ((one.budgets, coarser), (other.budgets, finer))
    ]
    return (
        np.array_equal(budgets[0], budgets[1])
        and (one.digits == other.digits or base.question.budgets == scheme.question.budgets)
        and np.array_equal(old.ids.values, new.ids.values[: old.node_count])
        and np.array_equal(_zones(old), _zones(new))
    )


def _zones(network: Network) -> Integers:
    return np.flatnonzero([] if network.table.zones is None else network.table.zones)


def _changed_arcs(old: Network, new: Network) -> Mask:
    """Of the new network's. An arc counts as changed with the rules and costs of the turns into it."""
    is_changed, kept = np.ones(new.arc_count, bool), slice(old.arc_count)
    is_changed[kept] = _costs_differ(old, old.cost, new, new.cost[kept])
    compared = [(old.tail, new.tail), (old.head, new.head), (old.closed, new.closed)]
    if not has_the_arcs_of(old, new):
        compared += zip(local_arcs(old.table), local_arcs(new.table), strict=True)
        for ban in set(old.table.turn_bans) ^ set(new.table.turn_bans):
            is_changed[list(ban)] = True
    for before, after in compared:
        is_changed[kept] |= before != after[kept]
    tables = [each.table.turns for each in (old, new) if each.turn_costs and each.table.turns is not None]
    if tables:
        turns = np.concatenate(tables)
        (added, is_closed), (now_added, is_now_closed) = (_of_turns(each, turns) for each in (old, new))
        is_changed[turns[_costs_differ(old, added, new, now_added) | (is_closed != is_now_closed), 1]] = True
    return is_changed


def _of_turns(network: Network, turns: Indices) -> tuple[Integers, Mask]:
    if network.turn_costs is None:
        return np.zeros((len(turns), network.cost_count), np.int64), np.zeros(len(turns), bool)
    rows = network.turn_costs.rows(*turns.T)
    return network.turn_costs.added[rows], network.turn_costs.is_closed[rows]


def _costs_differ(old: Network, before: Integers, new: Network, after: Integers) -> Mask:
    differs = np.zeros(len(before), bool)
    for one, other, gained in zip(
        before.T, after.T, np.subtract(new.digits, old.digits).tolist(), strict=True
    ):
        coarse, fine = (one, other) if gained >= 0 else (other, one)
        whole, rest = np.divmod(fine, 10 ** abs(gained))
        differs |= (whole != coarse) | (rest != 0)
    return differs


def _has_moved(before: Positions, after: Positions) -> Mask:
    if before is after:
        return np.zeros(before.end_count, bool)

    def spots(ends: Positions) -> set[tuple[float, ...]]:
        at_nodes = zip(ends.end_at_node.tolist(), ends.node.tolist(), strict=True)
        return {
            *at_nodes,
            *zip(ends.end_on_arc.tolist(), ends.arc.tolist(), ends.share.tolist(), strict=True),
        }

    has_moved = np.zeros(before.end_count, bool)
    has_moved[[int(spot[0]) for spot in spots(before) ^ spots(after)]] = True
    return has_moved

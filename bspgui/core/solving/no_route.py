"""Why there is no route."""

from collections.abc import Sequence
from itertools import pairwise

from bspgui.core.network.network import Network
from bspgui.core.network.pieces import piece_of_node
from bspgui.core.network.places.snapping import Stand, stand_name
from bspgui.core.network.reach import Reach, reach_by_direction
from bspgui.core.network.turns import zone_vertices
from bspgui.core.network.units import AmountFormat
from bspgui.core.solvers.outcome import Aim


def no_route_cause(network: Network, stops: Sequence[Stand]) -> str:
    """For stops that no route passes in this order. Rules are added one by one, until one cuts the way."""
    for start, stop in pairwise(stops):
        if cause := _cause_between(network, start, stop):
            source, target = (
                (each.point and stand_name(network.table, each)) or network.ids[each.node]
                for each in (start, stop)
            )
            return cause if len(stops) == 2 else f"from {source} to {target}, {cause}"
    causes = ["takes a banned turn"] if network.table.turn_bans or network.turn_costs else []
    if network.table.local_arcs is not None:
        causes.append(
            "cuts through a way for residents or customers, which serves only to start or end a trip"
        )
    return f"every way {' or '.join(causes or ['runs against a one-way street'])}"


def _cause_between(network: Network, start: Stand, stop: Stand) -> str | None:
    if start.is_at(stop) or any(
        a.arc == b.arc and a.share <= b.share for a in start.sides for b in stop.sides
    ):
        return None
    sources = [network.head.item(side.arc) for side in start.sides] or [start.node]
    targets = [network.tail.item(side.arc) for side in stop.sides] or [stop.node]
    causes = [
        None if source == target else _cause(network, source, target)
        for source in sources
        for target in targets
    ]
    return causes[0] if all(causes) else None


def budget_cause(network: Network, aim: Aim, least_costs: Sequence[int], all_digits: Sequence[int]) -> str:
    """For budgets that rule out every route."""
    amounts, is_one_too_low = [], False
    for name, unit, digits, least, budget in zip(
        network.cost_names, network.units, all_digits, least_costs, aim.budgets, strict=True
    ):
        text = AmountFormat(unit, digits, [least, least if budget is None else budget])
        amounts.append(f"{name} {text(least)}" + ("" if budget is None else f" (budget {text(budget)})"))
        is_one_too_low |= budget is not None and budget < least
    ending = "" if is_one_too_low else ", but no route meets all the budgets at once"
    return f"the least possible values are {', '.join(amounts)}{ending}"


def _cause(network: Network, source: int, target: int) -> str | None:
    table, is_open = network.table, ~network.closed
    if piece_of_node(table)[source] != piece_of_node(table)[target]:
        return "they lie in separate pieces of the network"
    if not reach_by_direction(table).from_vertex(source)[target]:
        return "every way runs against a one-way street"
    tail, head = network.tail[is_open], network.head[is_open]
    if not (is_open.all() or Reach(network.node_count, tail, head).from_vertex(source)[target]):
        return "every way takes a closed road"
    vertices, arrival = zone_vertices(table)
    has_zones = len(vertices) > network.node_count
    if has_zones and not Reach(len(vertices), tail, arrival[head]).from_vertex(source)[arrival[target]]:
        return "every way passes through a zone or a barrier, where routes may only start or end"
    return None

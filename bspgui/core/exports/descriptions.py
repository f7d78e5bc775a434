"""Results in words, the same in the window and on the command line."""

import math
from collections.abc import Sequence
from decimal import Decimal

from bspgui.core.base.machine import MEGABYTE
from bspgui.core.base.wording import counted, duration
from bspgui.core.kernels.control import Stop
from bspgui.core.network.costs import format_cost
from bspgui.core.network.network import Network
from bspgui.core.network.units import AmountFormat
from bspgui.core.solvers.outcome import Counters
from bspgui.core.solving.aims import read_aim
from bspgui.core.solving.arc_parts import digits_of_parts
from bspgui.core.solving.question import Question
from bspgui.core.solving.result import Result


def describe_result(result: Result, ends: Sequence[str] = ()) -> str:
    """`ends` are names for the source and the target, in place of their ids."""
    routes = counted(len(result), "route")
    within = " within the budgets" if result.aim.budgets else ""
    if not result.complete:
        answer = f"{_stopped(result)}: {routes} so far, the front is incomplete"
        answer += f" but {closeness}" if (closeness := describe_closeness(result)) else ""
    elif not len(result):
        trip = "from {} to {}".format(*ends or (result.source, result.target))
        answer = f"No route{within if result.least_costs else ''} {trip}: {result.no_route_cause}"
    elif result.tolerance:
        answer = f"{routes}{within}, {describe_closeness(result)}"
    elif result.aim.minimise is not None:
        answer = f"The route of least {result.network.cost_names[result.aim.minimise]}{within}"
    else:
        answer = counted(len(result), "efficient route") + within
    return f"{answer} · {_effort(result)}"


def describe_demands(network: Network, question: Question) -> str:
    """What is asked beyond the whole front between two ends. Empty if nothing is."""
    finest = digits_of_parts(network)  # a part of an arc can use a fraction of a budget
    aim, names = read_aim(network, question, finest), network.cost_names
    parts = [f"through {each}" for each in question.trip.via]
    for name, unit, digits, budget in zip(names, network.units, finest, aim.budgets, strict=False):
        if budget is not None:
            parts.append(f"{name} at most {format_cost(budget, digits)} {unit or ''}".strip())
    if aim.minimise is not None:
        parts.append(f"only the least {names[aim.minimise]}")
    if aim.tolerance:
        parts.append(f"within {_percent(aim.tolerance)}")
    return ", ".join(parts)


def describe_closeness(result: Result) -> str:
    """The tolerance that is proved. Empty if the answer is exact, or nothing is."""
    if not 0 < result.tolerance < math.inf:
        return ""
    best = "every efficient route" if result.aim.minimise is None else "the best"
    return f"within {_percent(result.tolerance)} of {best}"


def cost_formats(result: Result) -> list[AmountFormat]:
    """One for each cost, with enough digits to tell the routes apart."""
    return list(map(AmountFormat, result.network.units, result.digits, result.points.T.tolist()))


def describe_ranges(result: Result) -> str:
    """For a front that has a route."""
    ranges = []
    for name, text, costs in zip(
        result.network.cost_names, cost_formats(result), result.points.T, strict=True
    ):
        ranges.append(f"{name} {' to '.join(dict.fromkeys(map(text, (costs.min(), costs.max()))))}")
    return " · ".join(ranges)


def describe_fronts(result: Result, sizes: Sequence[int]) -> str:
    """For one run's fronts to several targets."""
    reached = f"to {sum(map(bool, sizes)):,} of {counted(len(sizes), 'target')}"
    if result.complete:
        kind = "route" if result.aim.tolerance else "efficient route"
        return f"{counted(sum(sizes), kind)} {reached} · {_effort(result)}"
    routes = counted(sum(sizes), "route")
    return f"{_stopped(result)}: {routes} {reached} so far, the fronts are incomplete · {_effort(result)}"


def describe_counters(counters: Counters) -> str:
    """All but the labels expanded, which `describe_result` gives."""
    labels = (
        f"{counters.labels_made:,} made, {counters.labels_dominated:,} dominated, {counters.labels_cut:,} cut"
    )
    megabytes = counters.peak_bytes / MEGABYTE
    memory = f"{megabytes:,.1f} MB" if megabytes >= 0.1 else "under 0.1 MB"
    return f"{labels} · peak queue {counters.peak_queue:,} · {memory}"


def _percent(share: float) -> str:
    return f"{Decimal(repr(share)).scaleb(2):f}%"


def _stopped(result: Result) -> str:
    if result.stopped_by is None:
        return "Still running"
    return "Stopped" if result.stopped_by is Stop.CANCELLED else f"Stopped at the {result.stopped_by}"


def _effort(result: Result) -> str:
    solver = " by the stand-in" if result.outcome.by_stand_in else ""
    return f"{duration(result.seconds)}{solver} · {counted(result.counters.labels_expanded, 'label')}"

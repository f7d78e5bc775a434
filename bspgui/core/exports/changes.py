"""What a change to the network or the trip costs, in words."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted, listed, percent, spoken
from bspgui.core.kernels.control import Control
from bspgui.core.network.units import AmountFormat
from bspgui.core.solving.answering import StandInUse, answer
from bspgui.core.solving.arc_parts import costs_of_parts
from bspgui.core.solving.choosing import find_point
from bspgui.core.solving.question import Question
from bspgui.core.solving.result import Result

_MOST_REPRICED = 5000  # routes


class Change(NamedTuple):
    before: Result | None = None
    words: str = ""
    heading: str = ""


def change_since(
    before: Question,
    after: Result,
    stand_in: StandInUse,
    control: Control,
    known: Result | None = None,
    name_of: Callable[[str], str] = spoken,
) -> Change:
    """Answers the earlier question, unless `known` does. That may also lend its network."""
    network = after.network
    if (
        known
        and known.network.table.as_read is network.table.as_read
        and known.network.decimals == network.decimals
    ):
        network = known.network if known.question.variant == before.variant else network
    if known is None or network is not known.network or not _answers(known, before):
        try:
            known = answer(network, before, control, stand_in)
        except InputError:
            stops = (each.id for each in before.trip.waypoints if not each.point)
            is_new = any(network.table.as_read.ids.find(each) is None for each in stops)
            cause = (
                "a stop is on a new link" if is_new else "a cost has no value on the closed or changed roads"
            )
            return Change(None, f"There is no front to compare with, as {cause}.")
    words = describe_change(known, after, name_of)
    return Change(known, f"Within the tolerance: {words}" if words and after.aim.tolerance else words)


def _answers(result: Result, question: Question) -> bool:
    """Every method finds the same front."""
    return result.complete and question == replace(
        result.question, method=question.method, limits=question.limits
    )


def change_of_costs(before: Result, after: Result) -> Change:
    """Between two whole answers for one trip and the same closures. Empty if the costs are as they were."""
    old, new = before.network, after.network
    if old.cost_names == new.cost_names:
        named = zip(new.cost_names, old.cost_definitions, new.cost_definitions, strict=True)
        edited = [spoken(name) for name, was, now in named if was != now]
        if not edited and (before.aim != after.aim or np.array_equal(old.cost, new.cost)):
            return Change()
        heading = f"Another formula for {listed(edited)}" if edited else "The costs have other values"
        if more := new.arc_count - old.arc_count:
            heading = f"The network has {counted(abs(more), 'arc')} {'more' if more > 0 else 'fewer'}"
        return Change(before, describe_change(before, after), heading)
    has_same_arcs = old.table.as_read is new.table.as_read and old.arc_count == new.arc_count
    come, gone = (
        listed([spoken(name) for name in one.cost_names if name not in other.cost_names])
        for one, other in ((new, old), (old, new))
    )
    if not (come or gone) or not has_same_arcs or not (len(before) and len(after)):
        return Change()
    heading = (
        f"With {come} in place of {gone}" if come and gone else f"With {come}" if come else f"Without {gone}"
    )
    return Change(None, _describe_repricing(before, after), heading)


def _describe_repricing(before: Result, after: Result) -> str:
    """Fronts of other costs have no common measure, so the earlier routes are priced in the new costs."""
    network, counts = after.network, f"Trade-offs: {len(before):,} before, {len(after):,} now"
    if len(before) > _MOST_REPRICED:
        return f"{counts}."
    priced = [
        costs_of_parts(network, after.digits, arcs, before.spans(route)).sum(axis=0).tolist()
        for route in range(len(before))
        if not network.closed[arcs := before.arcs(route)].any()
    ]
    bests = [
        _best(
            spoken(name), network.units[cost], after.digits[cost], min(each[cost] for each in priced), least
        )
        for cost, (name, least) in enumerate(
            zip(network.cost_names, after.points.min(axis=0).tolist(), strict=True)
        )
        if priced and name not in before.network.cost_names
    ]
    kept = sum(find_point(after.points, point) is not None for point in priced)
    return " ".join([*bests, f"{counts}, {_how_many(kept)} the same."])


def describe_change(before: Result, after: Result, name_of: Callable[[str], str] = spoken) -> str:
    """Empty if the two fronts have different costs, which cannot be compared."""
    if before.network.cost_names != after.network.cost_names:
        return ""
    if not (before.complete and after.complete):
        return "A stopped run does not show what the change costs."
    if not len(after):
        return "The change leaves no route." if len(before) else "There is no route, as before."
    if not len(before):
        return "There was no route before the change."
    digits = list(map(max, before.digits, after.digits))
    old, new = _points(before, digits), _points(after, digits)
    if old == new:
        return "The change costs nothing: every trade-off remains."
    bests = [
        _best(
            name_of(name),
            unit,
            digits[cost],
            min(point[cost] for point in old),
            min(point[cost] for point in new),
        )
        for cost, (name, unit) in enumerate(zip(after.network.cost_names, after.network.units, strict=True))
    ]
    kept = len(old & new)
    left = f"Trade-offs: {len(old):,} before, {len(new):,} now, {_how_many(kept)} the same."
    return " ".join([*bests, left])


def _how_many(count: int) -> str:
    return f"{count:,}" if count else "none"


def _points(result: Result, digits: list[int]) -> set[tuple[int, ...]]:
    factors = [10 ** (wanted - own) for wanted, own in zip(digits, result.digits, strict=True)]
    return {tuple(map(int.__mul__, point, factors)) for point in result.points.tolist()}


def _best(name: str, unit: str | None, digits: int, old: int, new: int) -> str:
    text = AmountFormat(unit, digits, [old, new], rough=True)
    if old != new and text(old) == text(new):
        text = AmountFormat(unit, digits, [old, new])
    if old == new:
        return f"The best {name} stays {text(old)}."
    share = f" ({'+' if new > old else '−'}{percent(abs(new - old), old)})" if old else ""
    return f"The best {name} {'rises' if new > old else 'falls'} from {text(old)} to {text(new)}{share}."

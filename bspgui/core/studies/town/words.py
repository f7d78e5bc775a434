"""A study's answer in a few sentences."""

from collections.abc import Sequence

import numpy as np

from bspgui.core.base.arrays import Array
from bspgui.core.base.wording import counted, spoken
from bspgui.core.network.network import Network
from bspgui.core.network.units import AmountFormat
from bspgui.core.studies.town.access import Access
from bspgui.core.studies.town.changes import AccessChange, FlowChange, extremes
from bspgui.core.studies.town.flows import Flows
from bspgui.core.studies.town.reach import Reach
from bspgui.core.studies.town.sites import Sites

_NAMED_ORIGINS = 3
_DIGITS = 6


def amount_text(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1000 else f"{number:.4g}"


def describe_reach(reach: Reach) -> str:
    nodes = f"{np.count_nonzero(reach.is_reached):,} of {counted(reach.network.node_count, 'node')}"
    return f"Within reach: {nodes}."


def describe_access(access: Access, people: Array | None = None) -> str:
    who, mean = "an origin" if people is None else "a person", amount_text(access.mean(people))
    empty = f"{np.count_nonzero(access.reached == 0):,} of {len(access.origins):,}"
    total = amount_text(access.counts.sum())
    return f"On average, {who} reaches {mean} of {total}. Origins that reach none: {empty}."


def describe_flows(flows: Flows) -> str:
    pairs = np.count_nonzero(~flows.is_served & (flows.demand.trips > 0))
    lost = f"{amount_text(flows.trips_without_route)}, of {counted(int(pairs), 'pair')}" if pairs else "0"
    sentences = [f"Trips with a route: {amount_text(flows.trips_served)}.", f"Without: {lost}."]
    if flows.trips_served:
        sentences.append(f"The mean trip: {costs_text(flows.network, flows.totals / flows.trips_served)}.")
    return " ".join(sentences)


def describe_access_change(change: AccessChange, people: Array | None = None) -> list[str]:
    before, after = (amount_text(each.mean(people)) for each in (change.base, change.scheme))
    return [
        f"The mean goes from {before} to {after}.",
        *_origins_text(change.scheme.origins, change.gain, ("gain", "lose")),
    ]


def describe_flow_change(change: FlowChange) -> list[str]:
    network, origins = change.scheme.network, change.scheme.demand.origins
    served, cut_off = amount_text(change.trips_newly_served), amount_text(change.trips_cut_off)
    sentences = [
        f"Trips newly served: {served}. Cut off: {cut_off}.",
        f"The trips that have a route in both save in all: {costs_text(network, change.saving)}.",
        *_origins_text(origins, change.served_by_origin, ("gain trips", "lose trips")),
    ]
    for name, unit, savings in zip(network.cost_names, network.units, change.saving_by_origin.T, strict=True):
        verbs = [f"{verb} {spoken(name, unit_follows=bool(unit))}" for verb in ("save", "take on more")]
        sentences += _origins_text(origins, savings, verbs, unit)
    return sentences


def cost_title(network: Network, cost: int) -> str:
    name, unit = network.cost_names[cost], network.units[cost]
    return f"{spoken(name, unit_follows=True)} ({unit})" if unit else spoken(name)


def costs_text(network: Network, costs: Array | Sequence[float]) -> str:
    parts = zip(network.cost_names, costs, network.units, strict=True)
    return ", ".join(
        f"{spoken(name, unit_follows=bool(unit))} {_in_unit(each, unit)}" for name, each, unit in parts
    )


def _in_unit(number: float, unit: str | None) -> str:
    if unit is None:
        return amount_text(number)
    scaled = round(number * 10**_DIGITS)
    return AmountFormat(unit, _DIGITS, [scaled], rough=True)(scaled)


def _origins_text(origins: Sites, gain: Array, verbs: Sequence[str], unit: str | None = None) -> list[str]:
    sentences = []
    counts: Sequence[int] = np.count_nonzero([gain > 0, gain < 0], axis=1).tolist()
    for verb, count, most in zip(verbs, counts, extremes(gain, _NAMED_ORIGINS), strict=True):
        named = ", ".join(f"{origins.names[each]} ({_in_unit(abs(gain[each]), unit)})" for each in most)
        if count:
            sentences.append(f"Origins that {verb}: {count:,}; most of all {named}.")
    return sentences

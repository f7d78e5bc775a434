"""The streets where the quickest trips meet the most of the second cost."""

from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.components import component_roots
from bspgui.core.base.arrays import Integers
from bspgui.core.base.ranges import ranges
from bspgui.core.network.network import Network
from bspgui.core.network.street_texts import street_texts
from bspgui.core.studies.town.flows import Flows

MOST_RANKED = 100  # outside the window


class RankedStreet(NamedTuple):
    name: str  # empty if it has none
    arcs: Integers  # those of the street that have some of the second cost, which an upgrade would change
    exposure: float  # the sum over them of the quickest trips times the second cost, in the file's units
    peak_trips: float  # the quickest trips on its busiest such arc


def ranked_streets(flows: Flows, count: int = 20) -> list[RankedStreet]:
    network = flows.network
    exposure = flows.quickest_volume * network.cost[:, 1] / 10 ** network.digits[1]
    street, (codes, words) = _street_of_arc(network), street_texts(network.table)
    totals, ranked = np.bincount(street, exposure), []
    for each in np.argsort(-totals, kind="stable")[: min(count, np.count_nonzero(totals))]:
        arcs = np.flatnonzero((street == each) & (network.cost[:, 1] > 0))
        peak = float(flows.quickest_volume[arcs].max())
        ranked.append(RankedStreet(words[codes[arcs[0]]], arcs, float(totals[each]), peak))
    return ranked


def _street_of_arc(network: Network) -> Integers:
    """A street is arcs of one name that hang together, or nameless ones between the same two nodes.

    Any one arc may join its parts, as a crossing joins two carriageways.
    """
    codes, words = street_texts(network.table)
    ends = np.sort([network.tail, network.head], axis=0).astype(np.int64)
    between = np.unique(ends[0] * network.node_count + ends[1], return_inverse=True)[1]
    group = np.where((words == "")[codes], len(words) + between, codes)
    group_count, tail, head = group.max(initial=0) + 1, *ends
    # A corner is a group at a node.
    corners, corner = np.unique((ends * group_count + group).ravel(), return_inverse=True)
    arc, at_tail = ranges(*(corners.searchsorted(node * group_count) for node in (tail, tail + 1)))
    wanted = head[arc] * group_count + corners[at_tail] % group_count
    is_joined = np.isin(wanted, corners)
    joined = (each.astype(np.int32) for each in (at_tail[is_joined], corners.searchsorted(wanted[is_joined])))
    return component_roots(len(corners), *joined)[corner[: network.arc_count]].astype(np.int64)

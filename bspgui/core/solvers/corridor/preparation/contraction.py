"""Contracting vertices one by one, with shortcuts for the efficient ways through each."""

from typing import NamedTuple

import numpy as np

from bspgui.core.base.arrays import Array, Indices, Integers
from bspgui.core.kernels.jit import inline, is_raised, loop, subroutine
from bspgui.core.solvers.corridor.preparation import reliances, witness
from bspgui.core.solvers.corridor.preparation.reliances import Ledger
from bspgui.core.solvers.corridor.preparation.witness import MOST_CANDIDATES, NONE, WitnessSearch
from bspgui.core.solvers.corridor.preparation.working_graph import (
    Adjacency,
    WorkingGraph,
    add_link,
    links_of,
    remove_link,
    replaces,
)

STATUS = np.dtype(
    [
        ("edge_difference", np.int32),  # shortcuts less edges removed, when that was last tried
        ("neighbour_round", np.int32),  # the last round that contracted a neighbour
        ("contracted", np.bool_),
    ],
    align=True,
)
TALLY = np.dtype([(name, np.int64) for name in ("contracted", "edges", "shortcuts")])

_NEVER = 2**30


class Contraction(NamedTuple):
    graph: WorkingGraph
    witnesses: WitnessSearch
    status: Array  # one a vertex
    order: Indices  # the vertices contracted so far
    shortcuts: Array
    tiebreaks: Integers  # of arcs, and then of shortcuts
    arc_count: int
    tally: Array  # one record
    ledger: Ledger


class Round(NamedTuple):
    number: int
    tolerance: int  # the most edge difference that a contraction may have
    witness_steps: int
    most_work: int


@loop
def contract_round(work: Contraction, remaining: Indices, this: Round, flag: Indices) -> None:
    """Contract those that are cheap enough, but no two neighbours, which keeps the hierarchy shallow."""
    for vertex in remaining:
        status = work.status[vertex]
        if status.neighbour_round == this.number or status.edge_difference > this.tolerance:
            continue
        if is_raised(flag) or work.witnesses.state[0].work > this.most_work:
            return
        ins, outs = len(links_of(work.graph.into, vertex)), len(links_of(work.graph.out, vertex))
        if ins * outs >= MOST_CANDIDATES:
            status.edge_difference = _NEVER
        elif ins * outs <= 2 * (ins + outs) + 4 * this.tolerance:
            count = _plan(work, vertex, this.witness_steps)
            status.edge_difference = count - ins - outs
            if status.edge_difference <= this.tolerance and _has_room(work, count):
                _contract(work, vertex, this.number)


@loop
def drop_dominated_edges(
    work: Contraction, remaining: Indices, least_cost1: int, least_cost2: int, this: Round, flag: Indices
) -> None:
    """Remove the edges that have a witness, looking only at those that cost at least so much."""
    witnesses, graph = work.witnesses, work.graph
    for tail in remaining:
        if is_raised(flag) or witnesses.state[0].work > this.most_work:
            return
        witness.forget(witnesses)
        for link in links_of(graph.out, tail)[:MOST_CANDIDATES]:
            if link.cost1 >= least_cost1 and link.cost2 >= least_cost2:
                witness.propose(
                    witnesses, link.other, link.cost1, link.cost2, work.tiebreaks[link.edge], link.edge, NONE
                )
        witness.search(witnesses, graph.out, tail, this.witness_steps)
        if reliances.has_room(work.ledger, witnesses.state[0].relied + witnesses.state[0].count):
            _drop_needless(work, tail)


@subroutine
def _drop_needless(work: Contraction, tail: int) -> None:
    ledger, batch = work.ledger, reliances.next_batch(work.ledger)
    for candidate in witness.candidates_of(work.witnesses):
        if not candidate.needed:
            remove_link(work.graph.out, tail, candidate.edge)
            remove_link(work.graph.into, candidate.other, candidate.edge)
            reliances.note_dropped(ledger, batch, tail, candidate)
            work.tally[0].edges -= 1
    if batch != reliances.next_batch(ledger):
        for edge in witness.relied_edges(work.witnesses):
            reliances.rely(ledger, batch, edge)
        for candidate in witness.candidates_of(work.witnesses):  # one may have dominated its parallel
            reliances.rely(ledger, batch, candidate.edge)


@inline
def _plan(work: Contraction, vertex: int, witness_steps: int) -> int:
    """Leave the shortcuts that contracting the vertex needs among the candidates, and return their number."""
    witnesses = work.witnesses
    arriving, leaving = links_of(work.graph.into, vertex), links_of(work.graph.out, vertex)
    witness.forget(witnesses)
    count = 0
    for index in range(len(arriving)):
        tail = arriving[index].other
        if _has_link_to(arriving[:index], tail):
            continue
        for first in arriving[index:]:
            for second in leaving:
                if first.other == tail and second.other != tail:
                    cost1, cost2 = first.cost1 + second.cost1, first.cost2 + second.cost2
                    witness.propose(
                        witnesses,
                        second.other,
                        cost1,
                        cost2,
                        work.tiebreaks[first.edge] + work.tiebreaks[second.edge],
                        first.edge,
                        second.edge,
                    )
        count += witness.search(witnesses, work.graph.out, tail, witness_steps)
    return count


@inline
def _has_link_to(links: Array, other: int) -> bool:
    for link in links:  # noqa: SIM110  (numba has no generator expressions)
        if link.other == other:
            return True
    return False


@inline
def _has_room(work: Contraction, count: int) -> bool:
    """Whether the arrays can take the planned shortcuts, even if each makes two lists move."""
    out, into = work.graph
    wanted = 0
    for shortcut in witness.candidates_of(work.witnesses):
        if shortcut.needed:
            wanted += 2 * (len(links_of(out, shortcut.tail)) + len(links_of(into, shortcut.other)) + count)
    has_links = max(out.used[0], into.used[0]) + wanted <= len(out.links)
    has_ledger = reliances.has_room(work.ledger, work.witnesses.state[0].relied + count)
    return has_links and has_ledger and work.tally[0].shortcuts + count <= len(work.shortcuts)


@inline
def _contract(work: Contraction, vertex: int, round_number: int) -> None:
    """The vertex keeps its own lists, which become its edges to higher ranks."""
    tally = work.tally[0]
    out, into = work.graph
    _detach(work, links_of(out, vertex), into, round_number)
    _detach(work, links_of(into, vertex), out, round_number)
    for edge in witness.relied_edges(work.witnesses):
        reliances.rely(work.ledger, tally.contracted, edge)
    for planned in witness.candidates_of(work.witnesses):
        if planned.needed:
            shortcut = work.shortcuts[tally.shortcuts]
            shortcut.first_half, shortcut.second_half = planned.edge, planned.second_half
            shortcut.arc_count = _arc_count(work, planned.edge) + _arc_count(work, planned.second_half)
            planned.edge = work.arc_count + tally.shortcuts
            work.tiebreaks[planned.edge] = planned.tiebreak
            tally.shortcuts += 1
            _note_replaced(work, planned)
            tally.edges += add_link(out, planned.tail, planned.other, planned, work.tiebreaks)
            add_link(into, planned.other, planned.tail, planned, work.tiebreaks)
    work.status[vertex].contracted = True
    work.order[tally.contracted] = vertex
    tally.contracted += 1
    work.ledger.first_shortcut[tally.contracted] = tally.shortcuts


@inline
def _note_replaced(work: Contraction, shortcut: np.record) -> None:
    batch = reliances.next_batch(work.ledger)
    for link in links_of(work.graph.out, shortcut.tail):
        if link.other == shortcut.other and replaces(shortcut, link, work.tiebreaks):
            reliances.note_dropped(work.ledger, batch, shortcut.tail, link)
            reliances.rely(work.ledger, batch, shortcut.edge)


@inline
def _detach(work: Contraction, links: Array, opposite: Adjacency, round_number: int) -> None:
    for link in links:
        work.witnesses.state[0].work += len(links_of(opposite, link.other))
        remove_link(opposite, link.other, link.edge)
        work.status[link.other].neighbour_round = round_number
    work.tally[0].edges -= len(links)


@inline
def _arc_count(work: Contraction, edge: int) -> int:
    return 1 if edge < work.arc_count else work.shortcuts[edge - work.arc_count].arc_count

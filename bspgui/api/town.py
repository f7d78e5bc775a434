"""Asking a question of a whole town."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import fields
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bspgui.api.arguments import FILE, LIST, NUMBER, PLACE, TRUTH, expect, listed
from bspgui.api.asking import Place, question_from
from bspgui.core.base.arrays import Array, Indices
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.network.places.point import Point
from bspgui.core.roads import column_names
from bspgui.core.solving.question import Amount, Question

if TYPE_CHECKING:
    from bspgui.api.flows import Flows
    from bspgui.core.studies.town.changes import Answer
    from bspgui.core.studies.town.choice import Choice
    from bspgui.core.studies.town.demand import Demand
    from bspgui.core.studies.town.reach import Reach
    from bspgui.core.studies.town.sites import Sites
    from bspgui.core.studies.workers import Workers

Budgets = Mapping[str, Amount | None] | None
File = str | PathLike[str]


def reach(
    network: Network,
    sources: Place | Iterable[Place],
    budgets: Budgets = None,
    towards: bool = False,
    *,
    output: File | None = None,
    table: str | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
) -> "Reach":
    """What one route from any of the `sources` reaches within all the budgets, or with `towards`, to any.

    The answer's `nodes` are the ids that are reached, and `front(place)` is an array like `result.costs`.
    `output` is a CSV file or GeoPackage, for the `table` "nodes" or "streets".
    """
    from bspgui.core.studies.town import reach as study
    from bspgui.core.studies.town import tables

    question = _question(network, budgets, time_limit, memory_limit, None)
    expect(TRUTH, towards=towards)
    _check_output(network, output, table, ["nodes", "streets"])
    answer = study.reach(network, question, _sites(network, sources, "source"), bool(towards))
    if output is not None:
        tables.save(output, network, tables.of_reach(answer), table)
    return answer


def access(
    network: Network,
    origins: Iterable[Place],
    destinations: Iterable[Place],
    budgets: Budgets = None,
    counts: Iterable[float] | None = None,
    *,
    against_base: bool = False,
    people: Iterable[float] | None = None,
    output: File | None = None,
    table: str | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
) -> Array:
    """For each origin, the sum of the `counts` of the destinations that it reaches within all the budgets.

    Without `counts`, each destination counts 1. With `against_base`, it is what each gains by the network's
    closures, new values and new links. `output` is a CSV file or GeoPackage, for the `table` "origins", or
    "curve": the mean over the origins' `people`, for each budget of the second cost.
    """
    from bspgui.core.studies.town import access as study
    from bspgui.core.studies.town import tables
    from bspgui.core.studies.town.changes import AccessChange
    from bspgui.core.studies.town.sites import amounts_of

    question = _question(network, budgets, time_limit, memory_limit, threads)
    starts, ends = _sites(network, origins, "origin"), _sites(network, destinations, "destination")
    weights, amounts = amounts_of(people, "people", len(starts)), amounts_of(counts, "counts", len(ends))
    _check_output(network, output, table, ["origins", "curve"])

    def ask(workers: "Workers", asked: Question, base: Any, beside: Network | None) -> study.Access:
        return study.access(
            network, asked, starts, ends, amounts, workers, tables.has_curve(output, table), base, beside
        )

    answer, base = _answered(question, against_base, ask)
    change = AccessChange(base, answer) if base else None
    if output is not None:
        tables.save(output, network, tables.of_access(answer, change, weights), table)
    for notice in answer.notices:  # which an array cannot carry
        warnings.warn(notice, stacklevel=2)
    return change.gain if change else answer.reached


def flows(
    network: Network,
    demand: Iterable[tuple[Place, Place, float]] | str | PathLike[str],
    detour: float | None = None,
    budgets: Budgets = None,
    *,
    weights: Iterable[Sequence[float]] | None = None,
    against_base: bool = False,
    output: File | None = None,
    table: str | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
) -> "Flows":
    """Send trips along efficient routes. `demand` is rows of a source, a target and trips, or a file of them.

    A pair's trips are shared equally among its front's points. With a `detour`, such as 0.25, all take the
    least second cost within that share above the least first cost. With `weights`, such as [(1, 0), (1, 2)],
    equal classes each take their least weighted sum. There is no congestion.

    The answer's `volume` is the trips on each arc. `costs` has each row's mean costs, or NaN without a route.
    `ranking` lists the streets where the quickest trips meet the most of the second cost. With
    `against_base`, `change` compares with the network without its closures, new values and new links.
    `output` is a CSV file or GeoPackage, for the `table` "arcs", "ranking", "pairs" or "origins".
    """
    from bspgui.api.flows import Flows
    from bspgui.core.studies.town import flows as study
    from bspgui.core.studies.town import tables
    from bspgui.core.studies.town.changes import FlowChange
    from bspgui.core.studies.town.demand_files import read_demand

    question, choice = (
        _question(network, budgets, time_limit, memory_limit, threads),
        _choice(detour, weights),
    )
    trips = read_demand(demand, network) if isinstance(demand, str | PathLike) else _demand(network, demand)
    names = ["arcs", "ranking", "pairs", *(["origins"] if against_base else [])]
    _check_output(network, output, table, names, [demand] if isinstance(demand, str | PathLike) else [])

    def ask(workers: "Workers", asked: Question, base: Any, beside: Network | None) -> study.Flows:
        return study.flows(network, asked, trips, choice, workers, base, beside)

    answer, base = _answered(question, against_base, ask)
    change = FlowChange(base, answer) if base else None
    if output is not None:
        tables.save(output, network, tables.of_flows(answer, change, table == "pairs"), table)
    return Flows(**{each.name: getattr(answer, each.name) for each in fields(answer)}, change=change)


def _answered(
    question: Question,
    is_compared: bool,
    study: "Callable[[Workers, Question, Answer | None, Network | None], Answer]",
) -> "tuple[Answer, Answer | None]":
    """With the base's answer, if it `is_compared`."""
    from bspgui.core.studies.supervision import Supervisor
    from bspgui.core.studies.town.changes import against_base, check_has_scheme
    from bspgui.core.studies.workers import local_workers

    expect(TRUTH, against_base=is_compared)
    with local_workers(Supervisor(), question.limits.threads) as workers:
        ask = partial(study, workers)
        if not is_compared:
            return ask(question, None, None), None
        check_has_scheme(question, "against_base")
        return against_base(ask, question, ask(question.in_the_base(), None, None))


def _check_output(
    network: Network, output: Any, table: Any, names: list[str], inputs: Iterable[File] = ()
) -> None:
    from bspgui.core.exports.layers import check_result_file

    expect(FILE.or_none, output=output)
    if table is not None and (output is None or table not in names):
        raise InputError(f"table goes with an output, and is one of: {', '.join(names)}")
    if output is not None:
        check_result_file(output, network, map(Path, inputs))


def _question(
    network: Network, budgets: Budgets, seconds: float | None, megabytes: float | None, threads: int | None
) -> Question:
    return question_from(
        network, budgets=budgets, time_limit=seconds, memory_limit=megabytes, threads=threads
    )


def _sites(network: Network, given: Any, role: str) -> "Sites":
    from bspgui.core.studies.town.sites import Sites

    places = listed(PLACE, f"the {role}s", given)
    return Sites.of(
        [each if isinstance(each, Point) else network.ids[network.node(each, role)] for each in places]
    )


def _choice(detour: Any, weights: Any) -> "Choice":
    from bspgui.core.studies.town.choice import Choice

    expect(NUMBER.or_none, detour=detour)
    expect(LIST.or_none, weights=weights)
    classes = None
    if weights is not None:
        classes = list(weights)
        if classes and all(isinstance(each, NUMBER.types) for each in classes):
            classes = [classes]
        classes = [tuple(listed(NUMBER, "the weights", each)) for each in classes]
    return Choice(detour, classes)


def _demand(network: Network, rows: Any) -> "Demand":
    from bspgui.core.studies.town.demand import Demand
    from bspgui.core.studies.town.sites import amounts_of

    sources, targets, trips = _columns(rows)
    (origins, origin), (destinations, destination) = _distinct(sources), _distinct(targets)
    ends = _sites(network, origins, "source"), _sites(network, destinations, "target")
    return Demand(*ends, origin, destination, amounts_of(trips, "the trips", len(origin)).astype(np.float64))


def _columns(rows: Any) -> list[Any]:
    expect(LIST, demand=rows)
    if getattr(rows, "shape", ())[1:] == (3,):
        return _columns_of_frame(rows) if hasattr(rows, "iloc") else list(rows.T)
    rows = list(rows.itertuples(index=False) if hasattr(rows, "itertuples") else rows)
    for number, row in enumerate(rows, 1):
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != 3:
            raise InputError(f"row {number} of the demand must be a source, a target and trips, not {row!r}")
    return [[row[each] for row in rows] for each in range(3)]


def _columns_of_frame(frame: Any) -> list[Array]:
    """By their names, or else in their order. One by one, so that long ids do not become floats."""
    from bspgui.core.studies.town.demand_files import TRIP_ENDS

    ends = column_names.find_pair(list(map(str, frame.columns)), TRIP_ENDS) or (0, 1)
    return [np.asarray(frame.iloc[:, each]) for each in (*ends, *{0, 1, 2}.difference(ends))]


def _distinct(ends: Any) -> tuple[list[Any], Indices]:
    """And the number of each among those."""
    if isinstance(ends, np.ndarray) and ends.dtype != object:
        distinct = np.unique(ends)
        return distinct.tolist(), distinct.searchsorted(ends).astype(np.int32)
    # Rows mostly repeat the very same objects, and hashing a Point a million times would take seconds.
    identities = np.fromiter(map(id, ends), np.uint64, len(ends))
    _, firsts, which = np.unique(identities, return_index=True, return_inverse=True)
    order, numbers = np.argsort(firsts), np.empty(len(firsts), np.int32)
    number_of: dict[Any, int] = {}
    try:
        numbers[order] = [number_of.setdefault(ends[row], len(number_of)) for row in firsts[order].tolist()]
    except TypeError:
        raise InputError(f"each source and target must be {PLACE.words}") from None
    return list(number_of), numbers[which]

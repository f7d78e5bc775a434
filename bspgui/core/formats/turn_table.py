"""A table of turns beside a network: a row bans a run of nodes, prices a turn, or marks a local arc."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from bspgui.core.arcs.options import ReadOptions
from bspgui.core.arcs.table import ArcTable
from bspgui.core.arcs.turns import with_turn_costs
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted, listed
from bspgui.core.formats.files.source import Source
from bspgui.core.formats.tables import delimited
from bspgui.core.formats.tables.id_codes import find_node
from bspgui.core.formats.tables.tabular import Table
from bspgui.core.network.formulas.columns import find_name
from bspgui.core.roads import column_names
from bspgui.core.roads.columns import parse_number, quoted

ENDING = "_turns.csv"
PARALLEL = "parallel"  # for each step, which of the arcs between its two nodes is meant, from 1
EFFECT, BAN, COST, LOCAL = "effect", "ban", "cost", "local"  # a column, and its values
ADD = "add "  # before the name of a cost, the column of what a turn adds to it

_NODE_COLUMN = re.compile(r"(from|via|to)(?:node)?(?:id)?([0-9]{0,4})")
_VIA = re.compile(r"\bvia([ _]?node)?([ _]?id)?[ _]?1?\b", re.IGNORECASE)
# With one of these, a table lists turns that are counted, priced or allowed.
_OTHER_PURPOSE = ("penalty", "cost", "delay", "time", "volume", "count", "flow", "capacity", "allowed")
_MOST_RUNS_A_ROW = 10_000


class _Rule(NamedTuple):
    line: int
    ids: list[str]
    parallel: str
    effect: str
    amounts: dict[str, float]  # by cost


class ArcFinder:
    def __init__(self, table: ArcTable) -> None:
        self._node_count = len(table.ids)
        keys = table.tail.astype(np.int64) * self._node_count + table.head
        self._order = np.argsort(keys, kind="stable")
        self._keys = keys[self._order]

    def between(self, tail: int, head: int) -> list[int]:
        """In the file's order."""
        key = int(tail) * self._node_count + int(head)
        return self._order[self._keys.searchsorted(key) : self._keys.searchsorted(key, "right")].tolist()


def is_turn_table(source: Source) -> bool:
    """A network may have such a name too, but then has no column called via."""
    return source.name.casefold().endswith(ENDING) and bool(_VIA.search(source.head_text))


def names_for(file_name: str, stem: str) -> list[str]:
    """roads.csv_turns.csv is for roads.csv alone, and goes before roads_turns.csv."""
    return [file_name + ENDING, stem + ENDING]


def find_beside(network: Source, name: str) -> Source | None:
    """`name` is the network's, which for one of several files may be shorter than the file's."""
    names = dict.fromkeys([*names_for(network.name, network.stem), name + ENDING])
    source = next(filter(None, map(network.beside, names)), None)
    if source is None:
        return None
    try:
        _node_columns(source, _open(source))
    except InputError as error:
        network.reading.notices.append(f"{source.name} is passed over: {error.cause}.")
        return None
    return source


def has_effects(source: Source) -> bool:
    """Whether it may hold more than bans."""
    return EFFECT in source.head_lines[0].casefold()


def with_turn_table(table: ArcTable, source: Source) -> ArcTable:
    finder, heeds_bans = ArcFinder(table), source.reading.options.turn_bans
    runs: dict[str, list[tuple[int, ...]]] = {BAN: [], COST: [], LOCAL: []}
    amounts: dict[str, list[float]] = defaultdict(list)
    ban_count = 0
    for row in _rows(source, table):
        if row.effect == BAN and not heeds_bans:
            continue
        ban_count += row.effect == BAN
        try:
            own = _runs(table, finder, row)
        except InputError as error:
            advice = "; mend the row, or do without (--no-turn-bans)" if row.effect == BAN else ""
            raise source.error(error.cause + advice, row.line) from None
        runs[row.effect] += own
        for name, amount in row.amounts.items():
            amounts[name] += [amount] * len(own)
    notices = []
    if ban_count:
        table = replace(table, turn_bans=tuple(dict.fromkeys([*table.turn_bans, *runs[BAN]])))
        notices.append(
            f"Routes obey {counted(ban_count, 'turn ban')} from {source.name} (--no-turn-bans lifts them)."
        )
    if amounts:
        before, after = np.array(runs[COST]).T
        table = with_turn_costs(
            table, before, after, {name: np.array(each) for name, each in amounts.items()}
        )
        notices.append(f"{source.name} adds to {listed(list(amounts))} at {counted(len(before), 'turn')}.")
    if runs[LOCAL]:
        local = np.union1d(np.ravel(runs[LOCAL]), [] if table.local_arcs is None else table.local_arcs)
        table = replace(table, local_arcs=local.astype(np.int32))
        notices.append(f"Only to start or end a trip, by {source.name}: {counted(len(runs[LOCAL]), 'arc')}.")
    return replace(table, notices=[*table.notices, *notices])


def _open(source: Source) -> Table:
    # What the user says of the network's header and separator need not hold here.
    options = ReadOptions(encoding=source.reading.options.encoding)
    return delimited.open_table(Source(source.path, replace(source.reading, options=options), source.member))


def _node_columns(source: Source, table: Table) -> list[int]:
    """From, each via, and to."""
    found = [
        (_NODE_COLUMN.fullmatch(column_names.key(name)), index) for index, name in enumerate(table.names)
    ]
    roles = sorted(
        (("from", "via", "to").index(match[1]), int(match[2] or 0), index) for match, index in found if match
    )
    if [role for role, _, _ in roles] != [0, *[1] * max(len(roles) - 2, 1), 2]:
        raise source.error("a table of turn bans needs the columns from, via and to", table.header_line)
    if (other := column_names.find(table.names, _OTHER_PURPOSE)) is not None:
        cause = f"with the column {quoted(table.names[other])}, its turns may not all be banned ones"
        raise source.error(cause, table.header_line)
    return [index for _, _, index in roles]


def _rows(source: Source, network: ArcTable) -> Iterator[_Rule]:
    table = _open(source)
    start, *vias, end = nodes = _node_columns(source, table)
    parallel, effect_column = (column_names.find(table.names, [name]) for name in (PARALLEL, EFFECT))
    amounts_of_arcs = [name for name, column in network.columns.items() if not column.is_text]
    added = {
        index: find_name(name.removeprefix(ADD), amounts_of_arcs)
        for index, name in enumerate(table.names)
        if name.startswith(ADD) and effect_column is not None
    }
    for row in table.rows:
        source.reading.check_cancelled()
        cells = table.fitted(row)
        if any(cell.startswith("only_") for index, cell in enumerate(cells) if index not in nodes):
            raise source.error("this row allows only one turn; list each banned one instead", row.line)
        ids = [cells[start], *filter(None, (cells[via] for via in vias)), cells[end]]
        effect = BAN if effect_column is None else cells[effect_column].casefold()
        amounts = {}
        for index, name in added.items() if effect == COST else ():
            amount = parse_number(cells[index] or "0")
            if name is None:
                raise source.error(f"{table.names[index]} names no cost of the network", table.header_line)
            if amount is None or not amount >= 0:
                raise source.error(
                    f"{table.names[index]} must be zero or more, not {quoted(cells[index])}", row.line
                )
            amounts[name] = amount
        if effect == COST and not amounts:
            raise source.error(f"the cost of a turn needs a column such as '{ADD}time'", row.line)
        effect = effect if effect in (COST, LOCAL) else BAN
        yield _Rule(row.line, ids, "" if parallel is None else cells[parallel], effect, amounts)


def _runs(table: ArcTable, finder: ArcFinder, rule: _Rule) -> list[tuple[int, ...]]:
    ids, parallel = rule.ids, rule.parallel
    if rule.effect != LOCAL and len(ids) < 3:
        raise InputError("via is empty")
    if len(ids) > {LOCAL: 2, COST: 3}.get(rule.effect, len(ids)):
        raise InputError(f"a row of the effect {rule.effect} has too many nodes under via")
    steps = []
    for tail, head in pairwise(ids):
        steps.append(finder.between(_node(table, tail), _node(table, head)))
        if not steps[-1]:
            raise InputError(f"no arc runs from {quoted(tail)} to {quoted(head)}")
    if parallel:
        choices = [
            count if isinstance(count := parse_number(word), int) and count > 0 else 0
            for word in parallel.split()
        ]
        steps = [arcs[choice - 1 : choice] for arcs, choice in zip(steps, choices, strict=False)]
        if not (len(choices) == len(ids) - 1 and all(steps)):
            raise InputError(
                f"{PARALLEL} must count off one arc for each step, which {quoted(parallel)} does not"
            )
    if math.prod(map(len, steps)) > _MOST_RUNS_A_ROW:
        raise InputError(
            f"too many parallel arcs fit these nodes; say which are meant in the column {PARALLEL}"
        )
    return list(product(*steps))


def _node(table: ArcTable, cell: str) -> int:
    if (node := find_node(table.ids, cell)) is None:
        raise InputError(f"the network has no node {quoted(cell)}")
    return node

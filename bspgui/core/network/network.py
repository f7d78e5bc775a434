"""A network with its chosen costs, ready to solve."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from bspgui.core.arcs.node_ids import NodeId
from bspgui.core.arcs.rows import with_reverse_arcs
from bspgui.core.arcs.table import HOPS, ArcTable
from bspgui.core.base.arrays import Array, Indices, Integers, Mask
from bspgui.core.base.checkpoints import checkpoint
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import counted
from bspgui.core.network.costs import DEFAULT_DECIMALS, MAX_DECIMALS, MOST_COSTS
from bspgui.core.network.edits import Edits, Variant
from bspgui.core.network.formulas.columns import Columns, find_name
from bspgui.core.network.formulas.syntax import definition, split_definition
from bspgui.core.network.graph import Graph, build_graph
from bspgui.core.network.per_table import file_label
from bspgui.core.network.pieces import piece_notices
from bspgui.core.network.reach import Reach
from bspgui.core.network.turns.costs import saved_cost, scaled_costs
from bspgui.core.network.turns.graph import NO_ARC, turn_graph, zone_vertices
from bspgui.core.network.units import known_unit, unit_in_name


class Network:
    """A directed network with two to twelve exact costs on each arc. It never changes once made.

    `tail`, `head` and `cost` are in the file's order. Solvers are given `searched`, and search its `forward`
    and `backward`. Their vertices are the nodes plus one more for each zone: arcs leave a zone from its node
    and reach it at its extra vertex, so that no solver can pass through one. The rules of turns add further
    vertices, and edges that are copies of arcs; see turns/graph.py. `cost` is without the costs of turns.
    """

    def __init__(
        self,
        table: ArcTable,
        costs: Sequence[str] | None = None,
        decimals: int = DEFAULT_DECIMALS,
        edits: Edits | None = None,
    ) -> None:
        if not 0 <= decimals <= MAX_DECIMALS:
            raise InputError(f"decimals must be from 0 to {MAX_DECIMALS}, not {decimals}")
        self.table = table
        self.name = table.name
        self.ids = table.ids
        self.tail = table.tail.astype(np.int32, copy=False)
        self.head = table.head.astype(np.int32, copy=False)
        self.decimals = decimals
        self.edits = edits = with_formulas(table, edits or Edits(), costs)
        self.columns = list(dict.fromkeys([*offered_costs(table), *edits.formulas]))
        self.cost_names = choose_costs(table, costs, edits)
        self.units = tuple(map(self.unit_of, self.cost_names))

        columns = Columns(table, edits.formulas)
        self.avoided = edits.closed(columns)  # by the user; `closed` adds the arcs of infinite cost
        self._closure_notices, columns.notices = columns.notices, []
        scaled, self.turn_costs = scaled_costs(columns, self.cost_names, self.avoided, decimals)
        self.cost: Integers = np.column_stack([each.values for each in scaled])
        self.digits = tuple(each.digits for each in scaled)
        self.is_rounded = any(each.rounded_count for each in scaled)
        self.closed: Mask = np.any([self.avoided, *(each.closed for each in scaled)], axis=0)
        self._cost_notices = [*(table.default_cost_notices if costs is None else ()), *columns.notices]
        self._cost_notices += [notice for each in scaled for notice in each.notices]
        self.opened: Self | None = None  # the network that `edited` made this one from, by closing arcs
        checkpoint()
        self._build_vertices()
        for graph in ("forward", "backward"):  # only a network that `edited` makes may never need them
            checkpoint()
            getattr(self, graph)

    def _build_vertices(self) -> None:
        self.arc_of_edge: Indices | None = None  # None: the edges are the arcs
        self._unrolled: Network | None = None
        self.node_of_vertex: Indices
        self.arrival_vertex: Indices
        self._turns = turns = turn_graph(self.table, turns_cost=self.turn_costs is not None)
        if turns is None:
            self.node_of_vertex, self.arrival_vertex = zone_vertices(self.table)
            return
        self.node_of_vertex, self.arrival_vertex = turns.node_of_vertex, turns.arrival_vertex
        self.arc_of_edge = turns.arc
        cost = np.where((turns.arc == NO_ARC)[:, None], 0, self.cost[turns.arc])
        self._closed_by_turn = np.zeros(len(cost), bool)
        if self.turn_costs is not None:
            rows = self.turn_costs.rows(turns.arc_before[turns.tail], turns.arc)
            cost += self.turn_costs.added[rows]
            self._closed_by_turn = self.turn_costs.is_closed[rows]
        edges = turns.as_table(self.table, self.cost_names, cost)
        self._unrolled = Network(edges, list(edges.columns), edits=self._closed_edges())

    def _closed_edges(self) -> Edits:
        assert self.arc_of_edge is not None
        is_closed = (self.closed[self.arc_of_edge] & (self.arc_of_edge != NO_ARC)) | self._closed_by_turn
        return Edits(closed_arcs=tuple(np.flatnonzero(is_closed).tolist()))

    @cached_property
    def forward(self) -> Graph:
        return self._unrolled.forward if self._unrolled else self._graph(is_reversed=False)

    @cached_property
    def backward(self) -> Graph:
        return self._unrolled.backward if self._unrolled else self._graph(is_reversed=True)

    def _graph(self, is_reversed: bool) -> Graph:
        arrival, open_arcs = self.arrival_vertex[self.head], np.flatnonzero(~self.closed).astype(np.int32)
        tail, head = (arrival, self.tail) if is_reversed else (self.tail, arrival)
        return build_graph(self.vertex_count, tail, head, self.cost, open_arcs)

    @classmethod
    def from_arrays(
        cls,
        tail: ArrayLike,
        head: ArrayLike,
        first: ArrayLike,
        second: ArrayLike,
        *more: ArrayLike,
        names: Sequence[str] | None = None,
        coordinates: Mapping[Any, Sequence[float]] | None = None,
        undirected: bool = False,
        decimals: int = DEFAULT_DECIMALS,
    ) -> Self:
        """Arc i runs from the node with the id tail[i] to head[i], and costs first[i], second[i] and so on.

        `coordinates` maps each id to its x and y.
        """
        costs = first, second, *more
        names = [f"cost{number + 1}" for number in range(len(costs))] if names is None else names
        from bspgui.core.roads import in_memory

        table = in_memory.table_from_arrays(tail, head, costs, names, coordinates)
        return cls(with_reverse_arcs(table) if undirected else table, None, decimals)

    @classmethod
    def from_networkx(
        cls, graph: Any, costs: Sequence[str] | None = None, *, decimals: int = DEFAULT_DECIMALS
    ) -> Self:
        """Any networkx graph. `costs` names edge attributes; by default, length and travel time."""
        from bspgui.core.roads import in_memory

        return cls(in_memory.table_from_networkx(graph), costs, decimals)

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def vertex_count(self) -> int:
        return len(self.node_of_vertex)

    @property
    def arc_count(self) -> int:
        return len(self.tail)

    @property
    def cost_count(self) -> int:
        return len(self.cost_names)

    @property
    def searched(self) -> "Network":
        """What a solver or its preprocessing is given: this network, with its rules of turns built in."""
        return self._unrolled or self

    @cached_property
    def variant(self) -> Variant:
        return Variant(self.cost_names, self.edits, self.table.alterations)

    @cached_property
    def notices(self) -> list[str]:
        notices = [
            *self.table.notices,
            *piece_notices(self.table),
            *self._closure_notices,
            *self._cost_notices,
        ]
        if count := np.count_nonzero(self.avoided):
            notices.append(f"Closed as asked: {counted(int(count), 'arc')}.")
        return list(dict.fromkeys(notices))

    @cached_property
    def costless(self) -> Mask | None:
        """The open arcs that add to no cost, if one leads to another. Else no efficient route can loop."""
        is_costless = ~self.cost.any(axis=1) & ~self.closed
        return is_costless if np.isin(self.head[is_costless], self.tail[is_costless]).any() else None

    @cached_property
    def reach(self) -> Reach:
        """Which vertices lead to which."""
        tails = np.repeat(np.arange(self.vertex_count), np.diff(self.forward.first_out))
        return Reach(self.vertex_count, tails, self.forward.head)

    def has_route(self, source_node: int, target_node: int) -> bool:
        arrival = self.arrival_vertex.item(target_node)
        return source_node == target_node or self.reach.leads(source_node, arrival)

    def reachable(self, source_node: int) -> tuple[Mask, Mask]:
        """The nodes and the arcs that some route from this node takes."""
        vertices = self.reach.from_vertex(source_node)
        nodes, arcs = np.zeros(self.node_count, bool), np.zeros(self.arc_count + 1, bool)
        nodes[self.node_of_vertex[vertices]] = True
        edges = self.forward.arc[np.repeat(vertices, np.diff(self.forward.first_out))]
        arcs[edges if self.arc_of_edge is None else self.arc_of_edge[edges]] = True
        return nodes, arcs[:NO_ARC]

    def costs_along(self, arcs: Indices) -> Integers:
        """A row for each arc of a route: its scaled costs, with those of the turn into it."""
        costs = self.cost[arcs]
        if self.turn_costs is not None:
            costs[1:] += self.turn_costs.added[self.turn_costs.rows(arcs[:-1], arcs[1:])]
        return costs

    def ways_through(self, node: int) -> dict[int, int]:
        """The vertices at which a trip may reach a via point, and for each the one that it goes on from."""
        arrival = self.arrival_vertex.item(node)
        if (
            self._turns is None
            or arrival == node
            or (self.table.zones is not None and self.table.zones[node])
        ):
            return {arrival: node}
        vertices = np.flatnonzero(self.node_of_vertex == node)[:-1]  # the last is where routes end
        return dict(zip(vertices.tolist(), self._turns.after_a_stop[vertices].tolist(), strict=True))

    def __repr__(self) -> str:
        size = f"{self.node_count:,} nodes, {self.arc_count:,} arcs"
        return f"<Network {self.name}: {size}, {' against '.join(self.cost_names)}>"

    def with_costs(self, first: str, second: str, *more: str) -> Self:
        """The same network with other costs, each a column or "name = formula". Closed arcs stay closed."""
        return type(self)(self.table, (first, second, *more), self.decimals, self.edits)

    def without(self, arcs: str | Iterable[int]) -> Self:
        """The same network with these arc positions closed, or the arcs for which a condition holds."""
        return self.edited(self.edits.closing(arcs, self.arc_count))

    def edited(self, edits: Edits) -> Self:
        """With these edits in place of its own. If they only close more arcs, this takes a moment."""
        opened, columns = self.opened or self, Columns(self.table, edits.formulas)
        if edits == opened.edits:
            return opened
        if (
            edits.formulas != opened.edits.formulas
            or (opened.avoided > (avoided := edits.closed(columns))).any()
        ):
            return type(self)(self.table, self.cost_names, self.decimals, edits)
        edited = copy(opened)
        for name in vars(opened).copy():
            if isinstance(vars(Network).get(name), cached_property):
                vars(edited).pop(name, None)
        edited.opened, edited.edits, edited._closure_notices = opened, edits, columns.notices
        edited.avoided, edited.closed = avoided, opened.closed | avoided
        edited.units = tuple(map(edited.unit_of, edited.cost_names))
        edited._unrolled = opened._unrolled and opened._unrolled.edited(edited._closed_edges())
        return edited

    @property
    def cost_definitions(self) -> tuple[str, ...]:
        """The costs as `read` takes them."""
        own = self.edits.formulas
        return tuple(definition(name, own[name]) if name in own else name for name in self.cost_names)

    def unit_of(self, name: str) -> str | None:
        """The user's word counts first, then the format's, then the column's name."""
        if name in self.edits.units:
            return known_unit(self.edits.units[name]) if self.edits.units[name] else None
        column = None if name in self.edits.formulas else self.table.columns.get(name)
        return (column and column.unit) or unit_in_name(name)

    def table_to_save(self) -> ArcTable:
        """With its costs as plain columns, which are infinite on closed arcs."""
        columns, saved = Columns(self.table, self.edits.formulas), dict(self.table.columns)
        for name in self.cost_names:
            if self.avoided.any() or name in self.edits.formulas:
                saved[name] = saved_cost(columns, name, self.avoided)
            elif name in saved:
                saved[name] = saved[name].as_cost()
        return replace(self.table, columns=saved)

    def node(self, node_id: NodeId, role: str = "node") -> int:
        """The node that the file calls `node_id`; `role` names it in the error if there is none."""
        node = self.ids.find(node_id)
        if node is None:
            raise InputError(
                f"unknown {role} '{node_id}': the network has no such node", file_label(self.table)
            )
        return node

    def in_file_units(self, points: Integers, digits: tuple[int, ...] = ()) -> Array:
        """Scaled points as the file would write them: integers, unless a cost has decimals."""
        digits = digits or self.digits
        return points / np.power(10.0, digits) if any(digits) else points


def offered_costs(table: ArcTable) -> list[str]:
    numeric = [name for name, column in table.columns.items() if not column.is_text]
    return list(dict.fromkeys([*numeric, HOPS]))


def with_formulas(table: ArcTable, edits: Edits, costs: Sequence[str] | None) -> Edits:
    """Takes in those of the costs that are written as "name = formula"."""
    new: dict[str, str] = {}
    for name, formula in filter(None, (_as_definition(table, edits, cost) for cost in costs or ())):
        if new.setdefault(name, formula) != formula:
            raise InputError(f"two formulas are called '{name}'; give each a name of its own")
    return replace(edits, formulas={**edits.formulas, **new})


def _as_definition(table: ArcTable, edits: Edits, cost: str) -> tuple[str, str] | None:
    return None if cost in table.columns or cost in edits.formulas else split_definition(str(cost))


def choose_costs(table: ArcTable, costs: Sequence[str] | None, edits: Edits | None = None) -> tuple[str, ...]:
    """The names of the columns or formulas in `costs`, in any case, or else of the table's default ones."""
    edits = with_formulas(table, edits or Edits(), costs)
    offered = list(dict.fromkeys([*offered_costs(table), *edits.formulas]))

    def find(wanted: str) -> str:
        if defined := _as_definition(table, edits, wanted):
            return defined[0]
        name = find_name(str(wanted), [*offered, *table.columns])
        is_formula = any(sign in str(wanted) for sign in "+*/<>")
        if name and (name.casefold() == str(wanted).strip().casefold() or not is_formula):
            return name
        advice = "; a formula needs a name, as in: effort = 2 * length" if is_formula else ""
        cause = f"no cost named '{wanted}'; choose from: {', '.join(offered)}{advice}"
        raise InputError(cause, file_label(table))

    if costs is None:
        costs = table.default_costs or [*offered, HOPS][:2]
    if isinstance(costs, str) or not 2 <= len(costs) <= MOST_COSTS:
        raise InputError(f"name two to twelve costs from: {', '.join(offered)}", file_label(table))
    return tuple(map(find, costs))

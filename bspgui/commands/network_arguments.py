"""The arguments that name a network and say how to read it."""

import argparse
import csv
import sys
from dataclasses import fields

import numpy as np

from bspgui.commands.alteration_arguments import add_alteration_arguments, chosen_alterations
from bspgui.core.arcs.options import DEFAULT_JOIN_WITHIN, PROFILES, ReadOptions
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.errors import InputError
from bspgui.core.network.costs import DEFAULT_DECIMALS
from bspgui.core.network.edits import Edits
from bspgui.core.network.formulas.columns import find_name
from bspgui.core.network.formulas.syntax import split_definition
from bspgui.core.network.network import Network, choose_costs, offered_costs, with_formulas
from bspgui.core.network.summary import summary
from bspgui.core.network.units import UNITS, known_unit
from bspgui.core.solving.variants import with_alterations

_CHARACTER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "point": "."}


def add_network_arguments(parser: argparse.ArgumentParser, required: bool = True) -> None:
    group = parser.add_argument_group("network")
    group.add_argument(
        "files", nargs="+" if required else "*", metavar="FILE", help="a network; companion files are found"
    )
    group.add_argument(
        "--costs", metavar="A,B,…", type=names_in, help="the columns to use as costs: two to twelve"
    )
    group.add_argument(
        "--cost",
        metavar="COST",
        action="append",
        default=[],
        help='a column, or "name = formula" over the columns; repeat it for each cost',
    )
    group.add_argument(
        "--decimals",
        metavar="N",
        type=int,
        default=DEFAULT_DECIMALS,
        help="decimal places to keep in costs (default: %(default)s)",
    )
    group.add_argument("--undirected", action="store_true", help="let every arc be used in both directions")
    group.add_argument("--directed", action="store_true", help="one arc a row, as written")

    if required:  # the window has controls for these
        _add_edit_arguments(parser)
        add_alteration_arguments(parser)

    group = parser.add_argument_group("maps")
    group.add_argument("--layer", metavar="NAME", help="the layer of a GIS file that holds the lines")
    group.add_argument("--crs", help="the coordinate system, such as EPSG:27700 (default: the file's)")
    group.add_argument(
        "--join-within",
        metavar="METRES",
        type=float,
        help=f"how far a line's end may miss another line (default: {DEFAULT_JOIN_WITHIN})",
    )
    group.add_argument(
        "--profile",
        metavar="P",
        help=f"whose roads to take: {', '.join(PROFILES)} (default: all; in OpenStreetMap, {PROFILES[0]})",
    )
    group.add_argument("--area", metavar="W,S,E,N", help="the part of an extract to read, in degrees")
    group.add_argument("--elevation", metavar="FILE", action="append", help="heights: GeoTIFF, .hgt or .asc")
    group.add_argument("--smoothing", metavar="METRES", type=float, help="average heights over this width")
    group.add_argument("--delays", action="store_true", help="add the time of signals, turns and the like")
    group.add_argument("--speed", metavar="KMH", type=float, help="a rider's or walker's speed on the level")
    group.add_argument("--pushing", action="store_true", help="let a rider walk where riding is barred")
    group.add_argument("--no-turn-bans", dest="turn_bans", action="store_false", help="allow every turn")

    group = parser.add_argument_group("columns", "What they mean, where their names do not say.")
    group.add_argument("--direction", metavar="COLUMN", help="the one that says which ways a road runs")
    for flag, way in (("--along", "as drawn"), ("--against", "the other way")):
        group.add_argument(
            flag, metavar="VALUE", action="append", help=f"its value for only {way}; may be repeated"
        )
    group.add_argument("--names", metavar="COLUMN", help="the one that holds the streets' names")
    group.add_argument("--levels", metavar="A,B", type=names_in, help="the levels of a line's start and end")
    group.add_argument("--amounts", metavar="A,…", type=names_in, help="those that add up along a route")

    group = parser.add_argument_group("tables", "Needed only where the file does not settle the matter.")
    group.add_argument(
        "--ends",
        metavar="A,B",
        type=names_in,
        help="the columns of an arc's ends, by name or by number from 1",
    )
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether columns are named")
    group.add_argument("--separator", metavar="C", type=_character, help="a character, 'tab' or 'space'")
    group.add_argument("--decimal-mark", metavar="C", type=_character, help="'point' or 'comma'")
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8, cp1252 or shift-jis")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook that holds the arcs")


def _add_edit_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("changes to the network", "Each may be repeated.")
    for flag, value, meaning in (
        ("--avoid", "CONDITION", 'close the arcs for which it holds, such as "toll > 0"'),
        ("--close", "ARC,…", "close the arcs at these positions in the file's order, from 0"),
        ("--formula", "NAME=FORMULA", "a column of your own that is no cost, for other formulas to use"),
        ("--unit", "NAME=UNIT", f"a cost's unit: {', '.join(UNITS)}"),
    ):
        group.add_argument(flag, metavar=value, action="append", default=[], help=meaning)


def named_costs(arguments: argparse.Namespace) -> list[str] | None:
    """Those of --costs, and then those of --cost that it does not name."""
    costs = list(arguments.costs or ())
    for cost in arguments.cost:
        defined = split_definition(cost)
        if defined and (name := find_name(defined[0], arguments.costs or ())) in costs:
            costs[costs.index(name)] = cost
        else:  # --cost A,B is also short for --costs
            costs += [cost] if defined or "(" in cost else names_in(cost)
    return None if arguments.costs is None and not costs else costs


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{field.name: getattr(arguments, field.name) for field in fields(ReadOptions)})


def read_network(arguments: argparse.Namespace) -> Network:
    from bspgui.core.formats.opening import read_table

    table = read_table(*arguments.files, options=read_options(arguments))
    costs = named_costs(arguments)
    formulas = with_formulas(table, Edits(), [*(costs or ()), *map(_formula, arguments.formula)]).formulas
    table = with_alterations(table, chosen_alterations(arguments, table), formulas)
    if arguments.costs is None and costs and len(costs) == 1:
        costs.insert(0, _other_default_cost(table, (split_definition(costs[0]) or costs)[0]))
    units = dict(_unit(text, [*offered_costs(table), *formulas]) for text in arguments.unit)
    closed = [_arc(each) for text in arguments.close for each in names_in(text)]
    closed += np.flatnonzero(np.isin(table.uncut_arcs, closed)).tolist()  # where new links cut them
    edits = Edits(formulas, units, conditions=tuple(arguments.avoid)).closing(closed, len(table.tail))
    network = Network(table, costs, arguments.decimals, edits)
    for notice in (summary(network), *network.notices):
        print(notice, file=sys.stderr)
    return network


def _other_default_cost(table: ArcTable, name: str) -> str:
    first, second, *_ = choose_costs(table, None)
    return second if find_name(name, [first]) else first


def _formula(text: str) -> str:
    if not split_definition(text):
        raise InputError(f"write --formula as NAME = FORMULA, not '{text}'")
    return text


def _arc(text: str) -> int:
    if not text.isdecimal():
        raise InputError(f"--close takes the positions of arcs, such as 17,18; not '{text}'")
    return int(text)


def _unit(text: str, names: list[str]) -> tuple[str, str]:
    wanted, _, unit = text.rpartition("=")
    if (name := find_name(wanted, names)) is None:
        raise InputError(f"write --unit as NAME=UNIT, not '{text}'; the names are: {', '.join(names)}")
    return name, known_unit(unit)


def names_in(text: str) -> list[str]:
    """A name that holds a comma goes in quotes, as in CSV."""
    return [name.strip() for name in next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True))]


def _character(text: str) -> str:
    return _CHARACTER_NAMES.get(text.lower(), text)

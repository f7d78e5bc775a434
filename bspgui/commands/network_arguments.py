"""The arguments that name a network and say how to read it."""

import argparse
import sys

from bspgui.core.costs import DEFAULT_DECIMALS
from bspgui.core.formats import read
from bspgui.core.network import Network


def add_network_arguments(parser: argparse.ArgumentParser, required: bool = True) -> None:
    group = parser.add_argument_group("network")
    group.add_argument(
        "files", nargs="+" if required else "*", metavar="FILE", help="a network; companion files are found"
    )
    group.add_argument("--costs", metavar="A,B", type=_names, help="the two columns to use as costs")
    group.add_argument(
        "--decimals",
        metavar="N",
        type=int,
        default=DEFAULT_DECIMALS,
        help="decimal places to keep in costs (default: %(default)s)",
    )


def read_network(arguments: argparse.Namespace) -> Network:
    network = read(*arguments.files, costs=arguments.costs, decimals=arguments.decimals)
    for notice in network.notices:
        print(notice, file=sys.stderr)
    return network


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]

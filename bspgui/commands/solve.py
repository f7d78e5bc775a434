"""`bspgui solve`."""

import argparse

from bspgui.commands import ExitStatus, common
from bspgui.commands.network_arguments import add_network_arguments, read_network
from bspgui.core import solving, warmup
from bspgui.core.control import Control
from bspgui.core.export import front_table
from bspgui.core.wording import describe_result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_arguments(parser)
    parser.add_argument("--source", required=True, metavar="S", help="the id of the node to start from")
    parser.add_argument("--target", required=True, metavar="T", help="the id of the node to reach")
    common.add_output_argument(parser)
    common.add_method_arguments(parser)
    common.add_limit_arguments(parser)


def run(arguments: argparse.Namespace) -> ExitStatus:
    method = common.chosen_method(arguments)
    control = Control(arguments.time_limit, arguments.memory_limit)
    network = read_network(arguments)
    source, target = network.node(arguments.source, "source"), network.node(arguments.target, "target")
    if not warmup.is_cached(method):
        common.tell("Preparing the solver; this happens only once.")
    result = solving.run(network, source, target, method, control, arguments.threads)
    common.emit(front_table(result), arguments.output)
    common.tell(describe_result(result))
    return ExitStatus.ANSWERED if result.complete else ExitStatus.STOPPED

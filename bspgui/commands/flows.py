"""`bspgui flows`."""

import argparse

from bspgui.commands import ExitStatus, many_runs
from bspgui.commands import question_arguments as asking
from bspgui.commands import study_arguments as studying
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Limits, Question
from bspgui.core.studies.town import tables
from bspgui.core.studies.town.changes import FlowChange
from bspgui.core.studies.town.choice import Choice
from bspgui.core.studies.town.demand import Demand, between_layers
from bspgui.core.studies.town.demand_files import read_demand
from bspgui.core.studies.town.flows import Flows, flows
from bspgui.core.studies.town.words import describe_flow_change, describe_flows
from bspgui.core.studies.workers import Workers

_TABLES = {
    "arcs": "the trips on each",
    "ranking": "the streets where the quickest trips meet the most of the second cost",
    "pairs": "each one's mean costs",
    "origins": "what each saves, with --against-base",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--demand",
        metavar="FILE",
        help="a TNTP trip file, or a table of source, target and trips; with --origins it names their points",
    )
    studying.add_layer_arguments(parser, required=False)
    group = parser.add_argument_group(
        "choice", "Without these, trips are shared equally among a front's points."
    )
    rules = group.add_mutually_exclusive_group()
    rules.add_argument(
        "--detour",
        metavar="SHARE",
        type=asking.share,
        help="all take the least second cost within this of the least first cost: 0.25 or 25%%",
    )
    rules.add_argument(
        "--weights",
        metavar="A,B",
        type=_weights,
        action="append",
        help="a class that takes its least weighted sum; repeat it for equal classes",
    )
    many_runs.add_cluster_argument(parser)
    studying.add_study_arguments(parser, _TABLES)


@studying.stoppable
def run(arguments: argparse.Namespace) -> ExitStatus:
    _check(arguments)
    choice, inputs = Choice(arguments.detour, arguments.weights), [arguments.origins, arguments.destinations]
    network, question, _ = studying.read_study(arguments, [arguments.demand, *inputs])
    demand = _demand(arguments, network, question.limits)

    def study(workers: Workers, asked: Question, base: Flows | None, beside: Network | None) -> Flows:
        return flows(network, asked, demand, choice, workers, base, beside)

    answer, base = studying.answered(arguments, question, study)
    change = FlowChange(base, answer) if base else None
    studying.tell_all(
        [*answer.notices, describe_flows(answer), *(describe_flow_change(change) if change else ())]
    )
    studying.write(arguments, network, tables.of_flows(answer, change, arguments.table == "pairs"))
    return ExitStatus.ANSWERED


def _check(arguments: argparse.Namespace) -> None:
    if arguments.origins is None and (arguments.demand is None or arguments.destinations):
        raise InputError("name the trips: --demand FILE, or --origins POINTS with or without --destinations")
    if arguments.demand and (arguments.people or arguments.counts):
        raise InputError("--demand gives the trips itself, so it takes neither --people nor --counts")
    if arguments.table == "origins" and not arguments.against_base:
        raise InputError("--table origins goes with --against-base")


def _demand(arguments: argparse.Namespace, network: Network, limits: Limits) -> Demand:
    if arguments.origins is None:
        return read_demand(arguments.demand, network)
    origins, destinations = studying.layers(arguments, network)
    amounts = origins.amounts(arguments.people), destinations.amounts(arguments.counts)
    studying.tell_all([*origins.notices, *destinations.notices])
    if arguments.demand:
        return read_demand(arguments.demand, network, origins.sites, destinations.sites)
    return between_layers(origins.sites, destinations.sites, *amounts, limits)


def _weights(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a number for each cost, as in 1,2; not '{text}'") from None

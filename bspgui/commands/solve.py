"""`bspgui solve`."""

import argparse
from collections.abc import Iterator, Sequence

from bspgui.commands import ExitStatus, common
from bspgui.commands import question_arguments as asking
from bspgui.commands.network_arguments import named_costs
from bspgui.core.base.errors import InputError
from bspgui.core.exports.changes import change_since
from bspgui.core.exports.descriptions import (
    describe_counters,
    describe_fronts,
    describe_ranges,
    describe_result,
)
from bspgui.core.exports.fronts import RouteRow, RouteTable, front_fields, front_rows
from bspgui.core.exports.route_files import check_route_file, line_format, save_routes
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.solvers.algorithms import ALGORITHMS, choose_method
from bspgui.core.solvers.outcome import WHOLE_FRONT
from bspgui.core.solving import warmup
from bspgui.core.solving.answering import StandInUse, answer, fitted_method, trip_stands
from bspgui.core.solving.first_answer import begin_compiling, needs_stand_in
from bspgui.core.solving.question import Question, Waypoint
from bspgui.core.solving.result import Result
from bspgui.core.studies.workspaces.preference import RouteCosts, route_at
from bspgui.core.studies.workspaces.record import is_workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sources = parser.add_mutually_exclusive_group()
    sources.add_argument("--source", metavar="S", help="the id of the node to start from")
    sources.add_argument(
        "--from", dest="origin", metavar="PLACE", help='a street or place, "latitude,longitude", or an id'
    )
    targets = parser.add_mutually_exclusive_group()
    targets.add_argument(
        "--target",
        action="append",
        default=[],
        metavar="T",
        help="the id of the node to reach; with the paper's algorithms, repeat it for several in one run",
    )
    targets.add_argument("--to", action="append", default=[], metavar="PLACE", help="a place, as for --from")
    targets.add_argument("--all-targets", action="store_true", help="every node, from a run with no bound")
    common.add_route_output_argument(parser, has_report=True)
    asking.add_question_arguments(parser)
    asking.add_method_arguments(parser)


def run(arguments: argparse.Namespace) -> ExitStatus:
    _check(arguments)
    has_aim = arguments.budget or arguments.minimise or arguments.tolerance or arguments.as_saved
    if not has_aim and len(named_costs(arguments) or ()) <= 2:
        begin_compiling(asking.chosen_method(arguments))
    network, question, workspace = asking.read_question(arguments)
    if workspace is None:
        question = question.between(*_ends(arguments, network))
    elif question.trip.source is None or question.trip.target is None:
        raise InputError("the workspace has no source and target on this network", arguments.files[0])
    stands = trip_stands(network, question)
    if arguments.all_targets:
        targets = [Waypoint.at(network, node) for node in range(network.node_count)]
    else:
        wanted = zip(
            stands.targets, filter(None, (question.trip.target, *question.trip.more_targets)), strict=True
        )
        targets = list({(stand.node, stand.sides): waypoint for stand, waypoint in wanted}.values())
    if arguments.output is not None:
        check_route_file(arguments.output, network, arguments.files)
    _tell_of_waiting(network, question)
    # Whoever names the algorithm or limits it gets that very one, once it is compiled.
    is_particular = arguments.algorithm is not None or question.limits.control().is_limited
    stand_in = StandInUse.WHILE_COMPILING if is_particular else StandInUse.TO_SPARE_LOADING
    result = answer(network, question, stand_in=stand_in)
    _write(result, targets, arguments.output)
    if network.variant.has_scheme and len(targets) == 1 and result.complete:
        # The columns keep the names by which flags know them.
        change = change_since(
            question.in_the_base(), result, stand_in, question.limits.control(), name_of=str
        )
        common.tell(change.words)
    if workspace and result.complete and result.aim == WHOLE_FRONT:
        _tell_of_lost_pins(result, workspace.preference.pinned)
    return ExitStatus.ANSWERED if result.complete else ExitStatus.STOPPED


def _check(arguments: argparse.Namespace) -> None:
    has_source = arguments.source is not None or arguments.origin is not None
    has_target = arguments.target or arguments.to or arguments.all_targets
    if is_workspace(arguments.files[0]):
        if has_source or has_target:
            raise asking.settled_by_workspace(arguments)
    elif not has_source:
        raise InputError("name the source with --source or --from")
    elif not has_target:
        raise InputError("name the target with --target, --to or --all-targets")
    if arguments.all_targets and not asking.chosen_method(arguments).keeps_all_fronts:
        able = ", ".join(name for name in ALGORITHMS if choose_method(name).keeps_all_fronts)
        raise InputError(f"--all-targets needs an algorithm with no bound; choose from: {able}")
    if arguments.output is not None:
        line_format(arguments.output, arguments.all_targets or len({*arguments.target, *arguments.to}) > 1)


def _ends(arguments: argparse.Namespace, network: Network) -> list[Waypoint]:
    """The source, and then the targets."""
    if arguments.origin is None:
        source = Waypoint.at(network, network.node(arguments.source, "source"))
    else:
        source = asking.waypoint(network, arguments.origin, Role.SOURCE, arguments)
    targets = [Waypoint.at(network, network.node(each, "target")) for each in arguments.target]
    targets += [asking.waypoint(network, each, Role.TARGET, arguments) for each in arguments.to]
    return [source, *dict.fromkeys(targets or [source])]


def _tell_of_waiting(network: Network, question: Question) -> None:
    fitted = fitted_method(network, question)
    if needs_stand_in(network, fitted) and not question.limits.control().is_limited:
        common.tell("The solver is not compiled yet, so a slower stand-in takes this query until it is.")
    elif not warmup.is_cached(fitted):
        common.tell("Preparing the solver; this happens only once.")


def _tell_of_lost_pins(result: Result, pinned: Sequence[RouteCosts]) -> None:
    for point in pinned:
        if route_at(result, point) is None:
            named = zip(result.network.cost_names, point, strict=True)
            costs = ", ".join(f"{name} {cost.normalize():f}" for name, cost in named)
            common.tell(f"A pinned route is no longer on the front: {costs}.")


def _write(result: Result, targets: Sequence[Waypoint], output: str | None) -> None:
    sizes = []

    def rows() -> Iterator[RouteRow]:
        for front in map(result.to_waypoint, targets):
            sizes.append(len(front))
            yield from front_rows(front)

    table = RouteTable(result.network, front_fields(result), rows(), result if len(targets) == 1 else None)
    if output is None:
        common.emit(table.as_csv_rows(), None)
    else:
        save_routes(output, table)
    common.tell(describe_result(result) if len(targets) == 1 else describe_fronts(result, sizes))
    if len(targets) == 1 and len(result) and any(result.network.units):
        common.tell(describe_ranges(result))
    common.tell(f"Labels: {describe_counters(result.counters)}")

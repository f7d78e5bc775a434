"""What `reach`, `access` and `flows` share."""

import argparse
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial, wraps
from typing import TypeVar

from bspgui.commands import ExitStatus, common
from bspgui.commands import question_arguments as asking
from bspgui.commands.progress import ProgressBar
from bspgui.core.exports.descriptions import describe_demands
from bspgui.core.exports.layers import check_result_file, is_geopackage
from bspgui.core.formats.gis.points import split_layer
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network
from bspgui.core.solvers.to_many.stopping import StoppedError
from bspgui.core.solving.question import Question
from bspgui.core.solving.waypoints import Snap
from bspgui.core.studies.cluster import open_workers
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town import tables, warmup
from bspgui.core.studies.town.changes import Answer, against_base, check_has_scheme
from bspgui.core.studies.town.layers import Layer, read_layer
from bspgui.core.studies.workers import Workers

Value = TypeVar("Value")
Run = Callable[[argparse.Namespace], ExitStatus]

POINTS = "a layer of points or zones, or a table with the columns lon and lat, or x and y"
_POLL_SECONDS = 0.1


def add_study_arguments(parser: argparse.ArgumentParser, meanings: Mapping[str, str]) -> None:
    """`meanings` say what each table holds. The first is the default."""
    parser.add_argument("--points-crs", metavar="CRS", help="that of points whose file states none")
    common.add_output_argument(parser, "the CSV file or GeoPackage")
    listed = "; ".join(f"{name}: {meaning}" for name, meaning in meanings.items())
    parser.add_argument(
        "--table",
        choices=list(meanings),
        help=f"the one to write (default: the first; a GeoPackage has several). {listed}",
    )
    asking.add_question_arguments(parser, is_for_a_study=True)


def add_layer_arguments(parser: argparse.ArgumentParser, required: bool) -> None:
    parser.add_argument("--origins", metavar="POINTS", required=required, help=POINTS)
    parser.add_argument("--destinations", metavar="POINTS", help="likewise (default: the origins)")
    parser.add_argument("--people", metavar="COLUMN", help="of the origins (default: 1 each)")
    parser.add_argument(
        "--counts", metavar="COLUMN", help="of the destinations, such as jobs (default: 1 each)"
    )
    parser.add_argument(
        "--against-base",
        action="store_true",
        help="compare with the network without its closures, new values and new links",
    )


def stoppable(run: Run) -> Run:
    @wraps(run)
    def guarded(arguments: argparse.Namespace) -> ExitStatus:
        try:
            return run(arguments)
        except StoppedError as error:
            common.tell(f"bspgui: {error}, so nothing is written")
            return ExitStatus.STOPPED

    return guarded


def read_study(arguments: argparse.Namespace, inputs: Iterable[str | None]) -> asking.Asked:
    """It refuses a bad output before any long work."""
    if arguments.output is not None:
        is_geopackage(arguments.output)
    network, question, workspace = asking.read_question(arguments)
    if arguments.output is not None:
        check_result_file(arguments.output, network, [split_layer(each)[0] for each in inputs if each])
    budgets_only = Question(question.variant, budgets=question.budgets)
    if demands := describe_demands(network, budgets_only):
        common.tell(f"For every trip: {demands}.")
    if not warmup.is_cached() and getattr(arguments, "cluster", None) is None:
        common.tell("Preparing the solver; this happens only once.")
    return asking.Asked(network, question, workspace)


def layer(arguments: argparse.Namespace, network: Network, path: str) -> Layer:
    return read_layer(path, network, arguments.points_crs, arguments.snap is Snap.NODE)


def layers(arguments: argparse.Namespace, network: Network) -> tuple[Layer, Layer]:
    origins = layer(arguments, network, arguments.origins)
    return origins, layer(arguments, network, arguments.destinations) if arguments.destinations else origins


def tell_all(notices: Iterable[str]) -> None:
    for notice in dict.fromkeys(notices):
        common.tell(notice)


def answered(
    arguments: argparse.Namespace,
    question: Question,
    study: Callable[[Workers, Question, Answer | None, Network | None], Answer],
) -> tuple[Answer, Answer | None]:
    """The answer, and with --against-base that of the base."""
    if arguments.against_base:
        check_has_scheme(question, "--against-base")
    supervisor = Supervisor()
    with open_workers(supervisor, arguments.cluster, question.limits.threads) as workers:
        ask = partial(study, workers)
        if not arguments.against_base:
            return watched(lambda: ask(question, None, None), supervisor, "of the origins"), None
        base = watched(lambda: ask(question.in_the_base(), None, None), supervisor, "of the base")
        return watched(lambda: against_base(ask, question, base), supervisor, "of the origins")


def watched(work: Callable[[], Value], control: Control, text: str) -> Value:
    """On another thread, so that this one can show progress and take an interrupt."""
    with closing(ProgressBar()) as bar, ThreadPoolExecutor(1) as worker:
        try:
            working = worker.submit(work)
            while not wait([working], _POLL_SECONDS).done:
                if control.progress is not None:
                    bar.show(control.progress, text)
        except BaseException:
            control.cancel()
            raise
    return working.result()


def write(arguments: argparse.Namespace, network: Network, usual: tables.Tables) -> None:
    if arguments.output is None:
        common.emit(usual[arguments.table or next(iter(usual))]().as_csv_rows(), None)
    else:
        tables.save(arguments.output, network, usual, arguments.table)

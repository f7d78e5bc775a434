"""`bspgui access`."""

import argparse

from bspgui.commands import ExitStatus, many_runs
from bspgui.commands import study_arguments as studying
from bspgui.core.network.network import Network
from bspgui.core.solving.question import Question
from bspgui.core.studies.town import tables
from bspgui.core.studies.town.access import Access, access
from bspgui.core.studies.town.changes import AccessChange
from bspgui.core.studies.town.words import describe_access, describe_access_change
from bspgui.core.studies.workers import Workers

_TABLES = {"origins": "what each reaches", "curve": "the mean, for each budget of the second cost"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    studying.add_layer_arguments(parser, required=True)
    many_runs.add_cluster_argument(parser)
    studying.add_study_arguments(parser, _TABLES)


@studying.stoppable
def run(arguments: argparse.Namespace) -> ExitStatus:
    network, question, _ = studying.read_study(arguments, [arguments.origins, arguments.destinations])
    origins, destinations = studying.layers(arguments, network)
    people = origins.amounts(arguments.people) if arguments.people else None
    counts = destinations.amounts(arguments.counts)
    studying.tell_all([*origins.notices, *destinations.notices])
    with_curve = tables.has_curve(arguments.output, arguments.table)

    def study(workers: Workers, asked: Question, base: Access | None, beside: Network | None) -> Access:
        return access(
            network, asked, origins.sites, destinations.sites, counts, workers, with_curve, base, beside
        )

    answer, base = studying.answered(arguments, question, study)
    change = AccessChange(base, answer) if base else None
    changes = describe_access_change(change, people) if change else []
    studying.tell_all([*answer.notices, describe_access(answer, people), *changes])
    studying.write(arguments, network, tables.of_access(answer, change, people))
    return ExitStatus.ANSWERED

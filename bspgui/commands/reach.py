"""`bspgui reach`."""

import argparse
from functools import partial

from bspgui.commands import ExitStatus, common
from bspgui.commands import question_arguments as asking
from bspgui.commands import study_arguments as studying
from bspgui.core.base.errors import InputError
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.solving.question import Trip, Waypoint
from bspgui.core.solving.waypoints import Snap
from bspgui.core.studies.town import tables
from bspgui.core.studies.town.reach import reach
from bspgui.core.studies.town.sites import Sites
from bspgui.core.studies.town.words import amount_text, describe_reach

_TABLES = {
    "nodes": "each node's front",
    "streets": "the parts of arcs that are reached",
    "places": "which of --places are",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sources = parser.add_mutually_exclusive_group()
    sources.add_argument(
        "--from",
        "--source",
        dest="starts",
        action="append",
        default=[],
        metavar="PLACE",
        help='an id, a street or place, or "latitude,longitude"; repeat it for several',
    )
    sources.add_argument("--sources", metavar="POINTS", help=studying.POINTS)
    parser.add_argument("--towards", action="store_true", help="routes end at the sources, as at a school")
    parser.add_argument("--places", metavar="POINTS", help="a layer, of which those within reach are counted")
    parser.add_argument(
        "--counts", metavar="COLUMN", help="of the places, such as their people (default: 1 each)"
    )
    studying.add_study_arguments(parser, _TABLES)


@studying.stoppable
def run(arguments: argparse.Namespace) -> ExitStatus:
    if arguments.places is None and (arguments.counts or arguments.table == "places"):
        raise InputError("--counts and --table places go with --places")
    network, question, _ = studying.read_study(arguments, [arguments.sources, arguments.places])
    sources, control = _sources(arguments, network, question.trip), question.limits.control()
    places = arguments.places and studying.layer(arguments, network, arguments.places)
    counts = places and places.amounts(arguments.counts)
    answer = studying.watched(
        lambda: reach(network, question, sources, arguments.towards, control), control, ""
    )
    studying.tell_all([*answer.notices, describe_reach(answer)])
    usual = tables.of_reach(answer)
    if places:
        is_reached = answer.includes(places.sites)
        total = f"{amount_text(counts[is_reached].sum())} of {amount_text(counts.sum())}"
        studying.tell_all([*places.notices, *answer.locate(places.sites).notices("places")])
        common.tell(f"{arguments.counts or 'Places'} within reach: {total}.")
        usual["places"] = partial(tables.reached_places, answer, places.sites, is_reached, counts)
    studying.write(arguments, network, usual)
    return ExitStatus.ANSWERED


def _sources(arguments: argparse.Namespace, network: Network, saved: Trip) -> Sites:
    if arguments.sources:
        layer = studying.layer(arguments, network, arguments.sources)
        studying.tell_all(layer.notices)
        return layer.sites
    role = Role.TARGET if arguments.towards else Role.SOURCE
    given: list[Waypoint] = [asking.waypoint(network, text, role, arguments) for text in arguments.starts]
    if not (given := given or list(filter(None, [saved.target if arguments.towards else saved.source]))):
        raise InputError("name the sources: --from PLACE, or --sources POINTS")
    return Sites(
        list(map(str, given)), [each.point or each.id for each in given], arguments.snap is Snap.NODE
    )

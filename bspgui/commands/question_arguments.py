"""From the arguments, or from a workspace that they name, to a network and the question to ask of it."""

import argparse
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from bspgui.commands import common
from bspgui.commands.network_arguments import add_network_arguments, read_network
from bspgui.core.base.errors import InputError
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network
from bspgui.core.network.places.access import Role
from bspgui.core.network.places.names import NO_PLACES
from bspgui.core.network.places.snapping import stand_name
from bspgui.core.network.summary import summary
from bspgui.core.solvers.algorithms import ALGORITHMS, DEFAULT_ALGORITHM, OPTIONS, Method, choose_method
from bspgui.core.solving.question import Amount, Limits, Question, Trip, Waypoint
from bspgui.core.solving.variants import varied
from bspgui.core.solving.waypoints import Snap, find_waypoint
from bspgui.core.studies.places import own_places
from bspgui.core.studies.workspaces.record import Workspace, is_workspace, load_workspace
from bspgui.core.studies.workspaces.reopening import reopen
from bspgui.core.studies.workspaces.schemes import Scheme


class Asked(NamedTuple):
    network: Network
    question: Question  # without ends, unless they are a workspace's
    workspace: Workspace | None = None


def add_question_arguments(
    parser: argparse.ArgumentParser, time_limit: float | None = None, is_for_a_study: bool = False
) -> None:
    """All but the ends and the method. A study of a whole town has no via points, and needs whole fronts."""
    add_network_arguments(parser)
    parser.add_argument(
        "--as-saved",
        action="store_true",
        help="with a workspace: its budgets, tolerance, method and limits too, unless a flag gives others",
    )
    parser.add_argument("--scheme", metavar="NAME", help="with a workspace: this one of its schemes")
    parser.set_defaults(via=[], places=None, minimise=None, tolerance=None)
    if not is_for_a_study:
        passing = "an id or a place to pass; repeat it in order"
        parser.add_argument("--via", action="append", metavar="PLACE", help=passing)
        own = "a layer of your own places, to be found by name"
        parser.add_argument("--places", metavar="POINTS", help=own)
    parser.add_argument(
        "--snap",
        type=Snap,
        choices=list(Snap),
        default=Snap.STREET,
        help="whether a place stands at the nearest point of a road (the default) or at the nearest node",
    )
    _add_aim_arguments(parser, is_for_a_study)
    _add_limit_arguments(parser, time_limit, "the whole study" if is_for_a_study else "each solve")


def add_method_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("algorithm")
    names = ", ".join(f"{name} ({row.alias})" if row.alias else name for name, row in ALGORITHMS.items())
    group.add_argument("--algorithm", metavar="A", help=f"{names}; default: {DEFAULT_ALGORITHM}")
    for name, option in OPTIONS.items():
        group.add_argument(f"--{name.replace('_', '-')}", help=", ".join(option.choices))


def chosen_method(arguments: argparse.Namespace, otherwise: Method | None = None) -> Method:
    options = {name: value for name in OPTIONS if (value := getattr(arguments, name, None)) is not None}
    if (algorithm := getattr(arguments, "algorithm", None)) is not None:
        return choose_method(algorithm, **options)
    method = otherwise or choose_method()
    return choose_method(method.algorithm, **method.options | options)


def read_question(arguments: argparse.Namespace) -> Asked:
    """It refuses what it can before the network is read, and tells what was read."""
    budgets, limits = _budgets(arguments), _limits(arguments, Limits())
    if is_workspace(arguments.files[0]):
        network, workspace = _read_workspace(arguments)
        saved = workspace.question
        base = saved if arguments.as_saved else Question(saved.variant, replace(saved.trip, more_targets=()))
    elif arguments.as_saved or arguments.scheme is not None:
        flag = "--as-saved" if arguments.as_saved else "--scheme"
        raise InputError(f"{flag} goes with a workspace", arguments.files[0])
    else:
        chosen_method(arguments)
        network, workspace = read_network(arguments), None
        via = tuple(waypoint(network, text, Role.VIA, arguments) for text in arguments.via)
        base = Question(network.variant, Trip(via=via))
    question = replace(
        base,
        budgets={**base.budgets, **budgets},
        minimise=arguments.minimise or base.minimise,
        tolerance=base.tolerance if arguments.tolerance is None else arguments.tolerance,
        method=chosen_method(arguments, base.method),
        limits=_limits(arguments, base.limits) if workspace else limits,
    )
    return Asked(network, question.without_idle_targets(), workspace)


def read_any_network(arguments: argparse.Namespace) -> Network:
    """For a command that asks nothing of it."""
    return _read_workspace(arguments)[0] if is_workspace(arguments.files[0]) else read_network(arguments)


def waypoint(network: Network, text: str, role: Role, arguments: argparse.Namespace) -> Waypoint:
    """For an id or a place. It tells where a place stands."""
    own = own_places(network.table, arguments.places)[0] if arguments.places else NO_PLACES
    found, stand, warnings = find_waypoint(network, text, role, arguments.snap, own)
    if network.ids.find(text) is None:
        node, street = network.ids[stand.node], stand_name(network.table, stand)
        if stand.sides and stand.gap:
            where = (
                f"on {street or 'a road'} near node {node}, {stand.gap.text} from {found.name or 'the point'}"
            )
        else:
            where = f"node {node}, at {name}" if (name := found.name or street) else f"node {node}"
        common.tell(" ".join([f"The {role.value} is {where}.", *warnings]))
    return found


def settled_by_workspace(arguments: argparse.Namespace) -> InputError:
    cause = "a workspace names its own network, costs and places; give only the output, method and limits"
    return InputError(cause, arguments.files[0])


def _read_workspace(arguments: argparse.Namespace) -> tuple[Network, Workspace]:
    add_network_arguments(parser := argparse.ArgumentParser())
    unset = vars(parser.parse_args(["--", arguments.files[0]]))
    if getattr(arguments, "via", None) or any(
        getattr(arguments, name) != each for name, each in unset.items()
    ):
        raise settled_by_workspace(arguments)
    path = Path(arguments.files[0])
    workspace, network, changed, notes = reopen(load_workspace(path), Control())
    changes = [f"{name} has changed since {path.name} was saved." for name in changed]
    if (name := getattr(arguments, "scheme", None)) not in (None, workspace.town.scheme_name):
        variant, losses = _scheme_named(name, workspace, path).on(network)
        network, notes = varied(network, variant), [*notes, *losses]
        workspace = replace(workspace, question=replace(workspace.question, variant=variant))
    for notice in dict.fromkeys([summary(network), *changes, *notes, *network.notices]):
        common.tell(notice)
    return network, workspace


def _scheme_named(name: str, workspace: Workspace, path: Path) -> Scheme:
    schemes = {each.name: each for each in workspace.town.other_schemes}
    if name not in schemes:
        names = ", ".join(sorted(filter(None, [workspace.town.scheme_name, *schemes])))
        raise InputError(
            f"no scheme is named '{name}'; {f'choose from: {names}' if names else 'it has no named ones'}",
            path,
        )
    return schemes[name]


def _add_aim_arguments(parser: argparse.ArgumentParser, only_budgets: bool) -> None:
    group = parser.add_argument_group("less than the whole front")
    group.add_argument(
        "--budget",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help='the most that a cost may be, such as time=900 or "time=15 min"; repeat it for other costs',
    )
    if only_budgets:
        return
    group.add_argument(
        "--minimise", "--minimize", metavar="NAME", help="only the route that is best in this cost"
    )
    group.add_argument(
        "--tolerance",
        metavar="SHARE",
        type=share,
        help="a few routes, one of them within this of each efficient route: 0.01 or 1%%",
    )


def _budgets(arguments: argparse.Namespace) -> dict[str, Amount | None]:
    budgets: dict[str, Amount | None] = {}
    for text in arguments.budget:
        name, _, amount = (part.strip() for part in text.rpartition("="))
        if not name or name in budgets:
            raise InputError(f"write --budget as NAME=VALUE, once for a cost; not '{text}'")
        budgets[name] = None if amount.lower() in ("none", "inf") else amount
    return budgets


def share(text: str) -> float:
    try:
        return float(Decimal(text[:-1]).scaleb(-2)) if text.endswith("%") else float(text)
    except (ArithmeticError, ValueError):
        raise argparse.ArgumentTypeError(f"write it as 0.01 or 1%, not '{text}'") from None


def _add_limit_arguments(parser: argparse.ArgumentParser, time_limit: float | None, run: str) -> None:
    group = parser.add_argument_group("limits")
    parser.set_defaults(usual_time_limit=time_limit)
    usual = "none" if time_limit is None else f"{time_limit:g}"
    group.add_argument("--time-limit", metavar="SECONDS", type=float, help=f"for {run} (default: {usual})")
    group.add_argument(
        "--memory-limit", metavar="MB", type=float, help=f"for {run} (default: half of what is free)"
    )
    group.add_argument("--threads", metavar="N", type=int, help="the most to use (default: all cores)")


def _limits(arguments: argparse.Namespace, saved: Limits) -> Limits:
    seconds = (arguments.time_limit, saved.seconds, arguments.usual_time_limit)
    megabytes = saved.megabytes if arguments.memory_limit is None else arguments.memory_limit
    return Limits(next((each for each in seconds if each is not None), None), megabytes, arguments.threads)

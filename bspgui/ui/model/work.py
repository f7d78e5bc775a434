"""What the state object runs in the background. Nothing here touches Qt."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from bspgui.core.arcs.options import RIDERS_COSTS, USUAL_SMOOTHING, AmbiguousInput
from bspgui.core.arcs.table import ArcTable
from bspgui.core.base.errors import InputError
from bspgui.core.formats.files.reading import Reading
from bspgui.core.generators import Value, generate
from bspgui.core.kernels.control import Control
from bspgui.core.network.network import Network, choose_costs, offered_costs
from bspgui.core.network.places.access import Role
from bspgui.core.solvers.algorithms import Method
from bspgui.core.solving import first_answer, warmup
from bspgui.core.solving.aims import read_aim
from bspgui.core.solving.question import Question, Trip
from bspgui.core.solving.variants import with_alterations
from bspgui.core.solving.waypoints import stands_of
from bspgui.core.studies.pairs import random_ends
from bspgui.core.studies.workspaces.carrying import carried_over, closed_ends, with_lost_nodes_as_points
from bspgui.core.studies.workspaces.other_modes import on_the_same_streets
from bspgui.core.studies.workspaces.request import FileRequest
from bspgui.ui.model.cost_meanings import is_extract
from bspgui.ui.model.jobs import Job

_DRAWS = 20
_NO_TRIP = Trip()


class Opened(NamedTuple):
    network: Network
    trip: Trip = Trip()
    notes: Sequence[str] = ()  # to warn of


class RefusedRequest(InputError):
    """Why a request failed, and what the user needs in order to change it."""

    def __init__(self, error: InputError, request: FileRequest, table: ArcTable | None) -> None:
        super().__init__(error.cause, error.file, error.line)
        self.request = request
        # Known if the files were read, and only their costs were refused.
        self.offered_costs = offered_costs(table) if table else []
        self.default_costs = choose_costs(table, None) if table else None
        self.is_ambiguous = isinstance(error, AmbiguousInput)


def is_ambiguous(error: object) -> bool:
    """Whether only the user can say how to go on."""
    return error.is_ambiguous if isinstance(error, RefusedRequest) else isinstance(error, AmbiguousInput)


def load_readers(_job: Job) -> None:
    """The start-up leaves them out, and the first file should not wait for them."""
    import_module("bspgui.core.formats.opening")


def read_files(request: FileRequest, control: Control) -> Opened:
    from bspgui.core.formats.opening import read_table

    table = None
    try:
        table = read_table(*request.files, options=request.options, control=control)
        return Opened(Network(table, _costs_for(request, table), request.decimals))
    except InputError as error:
        refusal = RefusedRequest(error, request, table)
    raise refusal  # outside the handler, so that it keeps none of the reader's frames alive


def looked_at(request: FileRequest, is_new: bool, control: Control) -> tuple[FileRequest, bool]:
    """The request as the window reads it, and whether the user must first choose a profile or a layer.

    An extract that `is_new`, and so was not set up in the window before, gets delays and smoothing.
    """
    from bspgui.core.formats.recognition import recognise

    # A pipe cannot be read twice, and reading will name whatever else is wrong.
    with suppress(InputError, OSError):
        if (is_new or request.costs is None) and all(Path(file).is_file() for file in request.files):
            reading = Reading(options := request.options, control)
            with reading.open_files:
                row, sources = recognise(request.files, reading)
                if "profile" in row.settings:
                    if is_new:
                        smoothing = USUAL_SMOOTHING if options.smoothing is None else options.smoothing
                        request = replace(request, options=replace(options, delays=True, smoothing=smoothing))
                    return request, request.costs is None and options.profile is None
                has_layers = bool(row.layers and options.layer is None and len(row.layers(sources)) > 1)
                return request, request.costs is None and has_layers
    return request, False


def _costs_for(request: FileRequest, table: ArcTable) -> Sequence[str] | None:
    """A rider's two default costs often agree, and then give one route."""
    is_rider = request.options.profile == "bicycle" and table.columns.keys() >= set(RIDERS_COSTS)
    return RIDERS_COSTS if request.costs is None and is_rider else request.costs


def read_again(old: Network, asked: Question, request: FileRequest, control: Control) -> Opened:
    """Change how a network is read, keeping what is asked of it. Other costs or rounding need no file."""
    from bspgui.core.formats.opening import read_table

    table = old.table
    if table.origin is not None and table.origin.options != request.options:
        try:
            table = read_table(*request.files, options=request.options, control=control)
        except InputError as error:
            raise RefusedRequest(error, request, None) from None
    if table is not old.table and is_extract(old):
        variant, table, notes = on_the_same_streets(asked.variant, old.table, table)
        asked, ends_on = replace(asked, variant=variant), table
    else:
        table = with_alterations(table, asked.variant.alterations, asked.variant.edits.formulas)
        notes, ends_on = [], old.table
    asked = replace(asked, trip=with_lost_nodes_as_points(asked.trip, old.table, table))
    asked, losses = carried_over(asked, closed_ends(asked, ends_on), table)
    network = Network(table, _costs_for(request, table), request.decimals, asked.variant.edits)
    return Opened(network, asked.trip, notes + losses)


def ready_to_show(network: Network, trip: Trip = _NO_TRIP) -> Network:
    """Its notices and its roads for points are worked out when first needed: not on the window's thread."""
    _ = network.notices
    stands_of(network, [each for each in trip.waypoints if each.point], Role.VIA)
    return network


def another_pair(network: Network, present: tuple[int | None, int | None]) -> tuple[int, int]:
    """One with a route, and not the present one if there is a choice."""
    for _ in range(_DRAWS):
        if (pair := random_ends(network)) != present:
            break
    return pair


def build(generator: str, parameters: Mapping[str, Value], _control: Control) -> Opened:
    table, source, target = generate(generator, **parameters)
    network = Network(table)
    return Opened(network, Trip.between(network, source, target))


def kernels_for(network: Network, question: Question) -> list[Method]:
    """What must be ready for a question. It refuses a method that cannot take the network's costs."""
    return [question.method.fitted_to(network.cost_count, read_aim(network, question))]


def prepare_solvers(methods: Iterable[Method], job: Job) -> None:
    for method in methods:
        if not job.control.stop:
            job.title = "Loading the solvers"
            prepare_solver(method, job)


def prepare_solver(method: Method, job: Job) -> Method:
    """Make a method ready to run, without ever compiling in this process."""
    if not warmup.is_cached(method):
        job.title = "Preparing the solver (first use only)"
        warmup.compile_in_child(method, job.control)
    if not job.control.stop:
        warmup.load(method)
    return method


def prepare_to_answer(network: Network, method: Method, job: Job) -> Method:
    """As `prepare_solver`, but with no wait for a method that has a stand-in."""
    has_stand_in = first_answer.needs_stand_in(network, method)
    first_answer.get_ready(network, method)
    return method if has_stand_in else prepare_solver(method, job)

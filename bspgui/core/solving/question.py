"""All that a user asks of a network, as one plain value. Every surface builds one; `answer` takes it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from bspgui.core.base.errors import InputError
from bspgui.core.kernels.control import Control
from bspgui.core.network.edits import Variant
from bspgui.core.network.network import Network
from bspgui.core.network.places.point import Point
from bspgui.core.solvers.algorithms import ALGORITHMS, Method, choose_method

Amount = float | Decimal | str  # in the file's units, or text with a unit


class Waypoint(NamedTuple):
    """A node, or a point, which finds its road again on every network that is asked."""

    id: str  # of the node; empty for a point
    name: str = ""  # by which the user found it
    point: Point | None = None

    @classmethod
    def of(cls, point: Point, name: str = "") -> "Waypoint":
        return cls("", name or point.name, Point(point.x, point.y, point.crs))

    def __str__(self) -> str:
        return self.name or (self.id if self.point is None else self.point.text)

    @classmethod
    def at(cls, network: Network, node: int, name: str = "") -> "Waypoint":
        return cls(str(network.ids[node]), name)


@dataclass(frozen=True)
class Trip:
    """An end is None while it is still to be chosen, or where many pairs take its place."""

    source: Waypoint | None = None
    target: Waypoint | None = None
    via: tuple[Waypoint, ...] = ()
    more_targets: tuple[Waypoint, ...] = ()

    @classmethod
    def between(
        cls, network: Network, source: int, target: int, via: Iterable[int] = (), more: Iterable[int] = ()
    ) -> "Trip":
        """From nodes, not ids."""
        passed, others = (tuple(Waypoint.at(network, node) for node in nodes) for nodes in (via, more))
        return cls(Waypoint.at(network, source), Waypoint.at(network, target), passed, others)

    @property
    def waypoints(self) -> list[Waypoint]:
        return list(filter(None, (self.source, *self.via, self.target, *self.more_targets)))


@dataclass(frozen=True)
class Limits:
    """For each run."""

    seconds: float | None = None
    megabytes: float | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        for name, limit in (("time", self.seconds), ("memory", self.megabytes)):
            if limit is not None and not limit >= 0:
                raise InputError(f"the {name} limit must be zero or more, not {limit}")
        if self.threads is not None and self.threads < 1:
            raise InputError(f"threads must be 1 or more, not {self.threads}")

    def control(self) -> Control:
        return Control(self.seconds, self.megabytes)


NO_LIMITS = Limits()


@dataclass(frozen=True)
class Question:
    variant: Variant
    trip: Trip = Trip()
    # By the cost's name. Each replaces any that the file sets, and None lifts that.
    budgets: Mapping[str, Amount | None] = field(default_factory=dict)
    minimise: str | None = None  # the cost in which the one route that is wanted must be best
    tolerance: float = 0.0
    method: Method = field(default_factory=choose_method)
    limits: Limits = NO_LIMITS

    def between(self, source: Waypoint, target: Waypoint, *more_targets: Waypoint) -> "Question":
        """For one of many trips, which all pass the same via points."""
        return replace(self, trip=Trip(source, target, self.trip.via, more_targets))

    def in_the_base(self) -> "Question":
        return replace(self, variant=self.variant.base)

    def for_the_whole_front(self) -> "Question":
        return replace(self, budgets={}, minimise=None, tolerance=0.0)

    def without_idle_targets(self) -> "Question":
        """The window keeps further targets even while the method has no use for them."""
        if takes_more_targets(self.method):
            return self
        return replace(self, trip=replace(self.trip, more_targets=()))


def takes_more_targets(method: Method) -> bool:
    """Without a bound there is no need of them, as every node's front is found."""
    return ALGORITHMS[method.algorithm].several_targets and not method.keeps_all_fronts

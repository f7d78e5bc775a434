"""The one table of algorithms, which the window, the commands and the tests all read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from itertools import product
from typing import TYPE_CHECKING, Protocol, cast

from bspgui.core.errors import InputError

if TYPE_CHECKING:
    from bspgui.core.control import Control
    from bspgui.core.network import Network
    from bspgui.core.outcome import Outcome, Query


@dataclass(frozen=True)
class Choice:
    title: str
    summary: str


@dataclass(frozen=True)
class Option:
    """A setting that some algorithms have. Its key in OPTIONS is its keyword and its flag."""

    title: str
    choices: Mapping[str, Choice]


@dataclass(frozen=True)
class Algorithm:
    title: str
    summary: str
    module: str  # in this package; a Solver
    options: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # valid values, the default first
    alias: str | None = None


OPTIONS = {
    "queue": Option(
        "Structure",
        {"binary-heap": Choice("Binary heap", "An array heap: a good choice on any network.")},
    ),
}

ALGORITHMS = {
    "corridor": Algorithm(
        "Corridor", "The fastest: searches only narrow corridors around weighted-sum routes.", "corridor"
    ),
    "boa": Algorithm(
        "BOA*",
        "Biobjective A*, guided by each cost's distance to the target.",
        "boa",
        {"queue": ("binary-heap",)},
    ),
}

DEFAULT_ALGORITHM = "corridor"


class Solver(Protocol):
    def search(self, network: "Network", query: "Query", method: "Method", control: "Control") -> "Outcome":
        """Find the front. Poll `control.flag`, and ask `control.reserve` before taking more memory."""


@dataclass(frozen=True)
class Method:
    """An algorithm with a value for each of its options. Make one with `choose_method`."""

    algorithm: str
    settings: tuple[tuple[str, str], ...] = ()

    @property
    def options(self) -> dict[str, str]:
        return dict(self.settings)

    @property
    def queue(self) -> str | None:
        return self.options.get("queue")

    @property
    def solver(self) -> Solver:
        return cast(Solver, import_module(f"{__name__}.{ALGORITHMS[self.algorithm].module}"))

    def __str__(self) -> str:
        """The algorithm, then each option that is not at its default: `setting:queue=list`."""
        valid = ALGORITHMS[self.algorithm].options
        changed = [f"{option}={value}" for option, value in self.settings if value != valid[option][0]]
        return ":".join([self.algorithm, *changed])


def choose_method(algorithm: str = DEFAULT_ALGORITHM, **options: str | None) -> Method:
    """Fill in the defaults, and refuse a combination that does not exist."""
    name = next((name for name, row in ALGORITHMS.items() if algorithm in (name, row.alias or name)), None)
    if name is None:
        raise InputError(f"unknown algorithm '{algorithm}'; choose from: {', '.join(ALGORITHMS)}")
    valid = ALGORITHMS[name].options
    for option, value in options.items():
        if value is None:
            continue
        if option not in OPTIONS:
            raise InputError(f"unknown option '{option}'; choose from: {', '.join(OPTIONS)}")
        if option not in valid:
            users = ", ".join(other for other, row in ALGORITHMS.items() if option in row.options)
            raise InputError(f"{name} has no {option} to choose; these algorithms do: {users}")
        if value not in valid[option]:
            raise InputError(f"{name} has no {option} '{value}'; choose from: {', '.join(valid[option])}")
    return Method(name, tuple((option, options.get(option) or valid[option][0]) for option in valid))


def parse_method(text: str) -> Method:
    """The inverse of `str(method)`."""
    algorithm, *settings = text.strip().split(":")
    options = {option: value for option, _, value in (setting.partition("=") for setting in settings)}
    if "algorithm" in options:
        raise InputError(f"unknown option 'algorithm'; choose from: {', '.join(OPTIONS)}")
    return choose_method(algorithm, **options)


def all_methods() -> list[Method]:
    """Every valid combination."""
    return [
        Method(name, tuple(zip(row.options, values, strict=True)))
        for name, row in ALGORITHMS.items()
        for values in product(*row.options.values())
    ]

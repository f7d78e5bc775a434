"""What is asked of a whole town, beside the question's network."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from typing import Any

from bspgui.core.studies.workspaces.schemes import Scheme

_FILES = ("sources", "origins", "destinations", "trips")
MOST_DETOUR = 1000  # per cent


class Study(StrEnum):
    REACH = "reach"
    ACCESS = "access"
    FLOWS = "flows"


class Rule(StrEnum):
    """By which trips choose among their efficient routes."""

    SHARES = "shares"
    DETOUR = "detour"
    WEIGHTS = "weights"


@dataclass(frozen=True)
class TownSetup:
    study: Study = Study.ACCESS
    scheme_name: str = ""  # of the one in force, which is the question's
    other_schemes: tuple[Scheme, ...] = ()  # with names of their own
    budgets: Mapping[str, Decimal | None] = field(default_factory=dict)  # in the file's units; None lifts one
    pin: str = ""  # a node's id: the source of a reach that has no layer of them
    sources: Path | None = None
    towards: bool = False
    origins: Path | None = None
    people: str = ""  # a column of the origins
    destinations: Path | None = None  # the origins, if there are none
    counts: str = ""  # a column of the destinations
    trips: Path | None = None
    rule: Rule = Rule.SHARES
    detour: int = 25  # per cent
    weights: str = ""  # as typed: "1, 0; 1, 2"

    @property
    def files(self) -> list[Path]:
        return [file for name in _FILES if (file := getattr(self, name))]

    def as_json(self, name_of: Callable[[Path], str]) -> dict[str, Any]:
        files = {name: name_of(file) for name in _FILES if (file := getattr(self, name))}
        budgets = {name: None if each is None else str(each) for name, each in self.budgets.items()}
        schemes = [each.as_json(name_of) for each in self.other_schemes]
        return {**vars(self), **files, "budgets": budgets, "other_schemes": schemes}

    @classmethod
    def from_json(cls, stored: Any, path_of: Callable[[str], Path]) -> "TownSetup":
        """Raises one of parts.DAMAGE if it is damaged."""
        given = cls(**stored)
        texts = given.scheme_name, given.pin, given.people, given.counts, given.weights
        budgets = {name: _budget(each) for name, each in dict(given.budgets).items()}
        if not all(isinstance(each, str) for each in texts) or given.detour not in range(MOST_DETOUR + 1):
            raise ValueError
        files: dict[str, Any] = {name: path_of(file) for name in _FILES if (file := getattr(given, name))}
        kinds: dict[str, Any] = {"study": Study(given.study), "rule": Rule(given.rule)}
        schemes = tuple(Scheme.from_json(each, path_of) for each in given.other_schemes)
        if len({each.name for each in schemes}) < len(schemes):
            raise ValueError
        return replace(
            given,
            **files,
            **kinds,
            other_schemes=schemes,
            budgets=budgets,
            towards=bool(given.towards),
            detour=int(given.detour),
        )


def _budget(stored: Any) -> Decimal | None:
    if stored is None:
        return None
    if not 0 <= float(stored) < math.inf:
        raise ValueError
    return Decimal(str(stored))

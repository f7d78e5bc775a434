"""What is worked out from an arc table when first needed, and shared by all its networks."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from bspgui.core.arcs.table import ArcTable

Fact = TypeVar("Fact")


def once_a_table(work_out: Callable[[ArcTable], Fact]) -> Callable[[ArcTable], Fact]:
    """Keeps the answer in the table itself, as `cached_property` does, so that the two are freed together."""
    key = _key(work_out)

    @wraps(work_out)
    def recall(table: ArcTable) -> Fact:
        if key not in vars(table):
            vars(table)[key] = work_out(table)
        return vars(table)[key]

    return recall


def is_known(fact: Callable[[ArcTable], object], table: ArcTable) -> bool:
    """Whether a function under `once_a_table` has its answer already."""
    return _key(fact) in vars(table)


def _key(work_out: Callable[[ArcTable], object]) -> str:
    return f"{work_out.__module__}.{work_out.__name__}"


def file_label(table: ArcTable) -> str:
    """How an error names the network."""
    return str(table.files[0]) if table.files else table.name

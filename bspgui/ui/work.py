"""What the state object runs in the background. Nothing here touches Qt."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from bspgui.core import warmup
from bspgui.core.control import Control
from bspgui.core.costs import DEFAULT_DECIMALS
from bspgui.core.formats import ReadOptions, read_table
from bspgui.core.generators import city
from bspgui.core.network import Network
from bspgui.core.solvers import Method
from bspgui.ui.jobs import Job


class Opened(NamedTuple):
    network: Network
    source: int | None = None
    target: int | None = None


@dataclass(frozen=True)
class FileRequest:
    """Files, and all that is needed to read them the same way again."""

    files: Sequence[str | Path]
    options: ReadOptions = field(default_factory=ReadOptions)
    costs: Sequence[str] | None = None
    decimals: int = DEFAULT_DECIMALS


def read_files(request: FileRequest, control: Control) -> Opened:
    table = read_table(*request.files, options=request.options, control=control)
    return Opened(Network(table, request.costs, request.decimals))


def build_city(_control: Control) -> Opened:
    table = city.generate_city()
    return Opened(Network(table), *city.showcase_pair(table))


def prepare_solver(method: Method, job: Job) -> Method:
    """Make a method ready to run, without ever compiling in this process."""
    if not warmup.is_cached(method):
        job.title = "Preparing the solver (first use only)"
        warmup.compile_in_child(method, job.control)
    if not job.control.stop:
        warmup.load(method)
    return method

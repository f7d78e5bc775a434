"""Running one solver on one query."""

import os
import time

import numpy as np

from bspgui.core import warmup
from bspgui.core.control import Control
from bspgui.core.errors import InputError
from bspgui.core.network import Network
from bspgui.core.node_ids import NodeId
from bspgui.core.outcome import Outcome, Query
from bspgui.core.result import Result
from bspgui.core.solvers import DEFAULT_ALGORITHM, Method, choose_method

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(
    network: Network,
    source: NodeId,
    target: NodeId,
    algorithm: str = DEFAULT_ALGORITHM,
    queue: str | None = None,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    **options: str | None,
) -> Result:
    """Find every efficient route from `source` to `target`.

    `time_limit` is in seconds and `memory_limit` in megabytes (by default half of what is free). A run that
    meets either returns the routes that it has, with `complete` False.
    """
    method = choose_method(algorithm, queue=queue, **options)
    ends = network.node(source, "source"), network.node(target, "target")
    return run(network, *ends, method, Control(time_limit, memory_limit), threads)


def prepare(network: Network, method: Method, control: Control) -> float:
    """Finish what the method works out once a network, and return the seconds that this took.

    Call it before timing, so that every run is alike and no background work competes with one.
    """
    warmup.load(method)
    hook = getattr(method.solver, "prepare", None)
    return hook(network, control) if hook else 0.0


def run(
    network: Network, source: int, target: int, method: Method, control: Control, threads: int | None = None
) -> Result:
    """`solve` for callers that hold nodes rather than ids, and a control to cancel or watch the run."""
    if threads is not None and threads < 1:
        raise InputError(f"threads must be 1 or more, not {threads}")
    warmup.load(method)
    with control.clock_running():
        start = time.perf_counter()
        if source == target:
            outcome = Outcome(np.zeros((1, 2), np.int64))
        else:
            query = Query(source, network.arrival_vertex.item(target), threads or CORES)
            outcome = method.solver.search(network, query, method, control)
        seconds = time.perf_counter() - start
    outcome.counters.peak_bytes = control.peak_bytes
    return Result(
        network, source, target, method, outcome, seconds, None if outcome.complete else control.stop
    )

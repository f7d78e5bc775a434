"""Workers on a Dask cluster, with the optional extra `cluster`."""

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any
from weakref import WeakSet

from bspgui.core.base import version
from bspgui.core.base.errors import InputError
from bspgui.core.base.wording import how_to_add
from bspgui.core.studies.supervision import Supervisor, twin
from bspgui.core.studies.workers import Shared, Workers, local_workers

_WAIT_SECONDS = 10
_SECONDS_BETWEEN_CHECKS = 2


class _LostWorkError(Exception):
    pass


class _ClusterWorkers(Workers):
    def __init__(self, client: Any, supervisor: Supervisor) -> None:
        super().__init__(client.get_executor(pure=False), list(client.nthreads().values()), supervisor)
        self._client = client
        self._shared: WeakSet[Any] = WeakSet()
        self._checked = time.monotonic()

    def share(self, value: object) -> Any:
        self._shared.add(future := self._client.scatter(Shared(value), broadcast=True, hash=False))
        return future

    def check(self) -> None:
        """Dask would wait for ever, both for a scheduler and for what only a lost worker held."""
        if time.monotonic() < self._checked + _SECONDS_BETWEEN_CHECKS:
            return
        try:
            # The client's own `who_has` takes no time limit.
            ask, keys = self._client.scheduler.who_has, [each.key for each in self._shared]
            holders = self._client.sync(ask, keys=keys, callback_timeout=2 * _WAIT_SECONDS)
        except (
            OSError,
            RuntimeError,
            AttributeError,
            CancelledError,
        ):  # the last two, if it has closed itself
            raise _LostWorkError("its scheduler no longer answers") from None
        if not all(holders.values()):
            raise _LostWorkError("the workers that held the network have gone or restarted")
        self._checked = time.monotonic()


def open_workers(
    supervisor: Supervisor, cluster: str | None = None, threads: int | None = None
) -> AbstractContextManager[Workers]:
    """On the cluster at this address, or without one, on this machine."""
    return local_workers(supervisor, threads) if cluster is None else connect(cluster, supervisor)


@contextmanager
def connect(address: str, supervisor: Supervisor) -> Iterator[Workers]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise InputError(f"a cluster needs {how_to_add('cluster', 'distributed')}") from None
    try:
        client = Client(address, timeout=_WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at '{address}' ({error})") from None
    try:
        _check_cluster(client, address)
        yield _ClusterWorkers(client, supervisor)
    except (CancelledError, CommClosedError, KilledWorker, _LostWorkError) as error:
        cause = f", as {error}" if isinstance(error, _LostWorkError) else ""
        message = f"the cluster at {address} lost the work{cause}; finished rows of CSV are kept"
        raise InputError(message) from error
    finally:
        # Dask itself cannot stop a task that has begun.
        with suppress(OSError, RuntimeError, CancelledError):
            if client.status == "running":
                client.run(_cancel, supervisor.token, on_error="ignore", callback_timeout=_WAIT_SECONDS)
        with suppress(OSError):
            client.close(timeout=_WAIT_SECONDS)


def _check_cluster(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WAIT_SECONDS)
    except TimeoutError:
        raise InputError(f"the Dask scheduler at {address} has no workers") from None

    def probe(module: str) -> str:
        """A local function travels whole, so it runs even where this package is missing."""
        try:
            package = __import__("bspgui")
        except ImportError as error:
            return f"lacks it ({error})"
        try:
            return f"has {__import__(module, fromlist=['']).exact_version()}"
        except ImportError:
            return f"has {getattr(package, '__version__', '1.0.0')}"

    # The scheduler unpacks each task, so it needs the package too.
    found = {f"scheduler at {address}": client.run_on_scheduler(probe, version.__name__)}
    found |= {f"worker at {name}": text for name, text in client.run(probe, version.__name__).items()}
    for name, text in found.items():
        if text != f"has {version.exact_version()}":
            advice = f"install bspgui {version.exact_version()}, with the extra 'cluster', on the scheduler"
            raise InputError(f"{advice} and every worker; the {name} {text}")


def _cancel(token: str) -> None:
    twin(token).cancel()

"""The one way that the window runs work in the background."""

import os
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from bspgui.core.base.checkpoints import abandoned_when, checkpoint
from bspgui.core.kernels.control import Control

Value = TypeVar("Value")

_QUIET_SECONDS = 0.15  # for the window to paint what a job has delivered, which may start more
_POLL_SECONDS = 0.02


@dataclass(eq=False)
class Job:
    """What running work shares with the window. The work may change `title` and `control.progress`."""

    key: Hashable
    title: str  # shown in the status bar; empty for work that users need not know of
    control: Control
    on_done: Callable[[Any], object]
    on_failed: Callable[[Exception], object]
    patience: float  # seconds
    thread: threading.Thread = field(init=False)
    started: float = field(default_factory=time.monotonic)
    value: Any = None
    error: Exception | None = None
    is_abandoned: bool = False

    def abandon(self) -> None:
        self.is_abandoned = True
        self.control.cancel()


@dataclass(eq=False)
class _Write:
    """The key of one write, which no other job shares."""

    path: str


class JobRunner(QObject):
    """Runs each job on its own thread, and calls back on the window's. Work must touch no widget."""

    changed = Signal()  # a job began or ended
    failed = Signal(object)  # the exception of a job that has no `on_failed`
    _ended = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._wanted: dict[Hashable, Job] = {}
        self._alive: set[Job] = set()
        self._closed = False
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        key: Hashable,
        work: Callable[[Job], Value],
        on_done: Callable[[Value], object],
        *,
        title: str = "",
        control: Control | None = None,
        on_failed: Callable[[Exception], object] | None = None,
        patience: float = 0,
    ) -> None:
        """Start `work`, abandoning any job with the same key.

        A job with `patience` first gives way to those without, for up to so many seconds.
        """
        if self._closed:
            return
        if earlier := self._wanted.pop(key, None):
            earlier.abandon()
        job = Job(key, title, control or Control(), on_done, on_failed or self.failed.emit, patience)
        job.thread = threading.Thread(target=self._run, args=(job, work), name=f"job {key}", daemon=True)
        self._wanted[key] = job
        self._alive.add(job)
        job.thread.start()
        self.changed.emit()

    def write(
        self, path: str | PathLike[str], work: Callable[[Job], Value], on_done: Callable[[Value], object]
    ) -> Job | None:
        """Start `work` once the earlier writes to this file have ended. Nothing takes its place."""
        key = _Write(os.path.realpath(path))
        earlier = [job for job in self.running if isinstance(job.key, _Write) and job.key.path == key.path]

        def in_turn(job: Job) -> Value:
            for each in earlier:
                each.thread.join()
            return work(job)

        self.start(key, in_turn, on_done, title=f"Writing {Path(path).name}")
        return self.find(key)

    def finish_writing(self) -> list[Exception]:
        """Wait for the writes and deliver what they return. Gives the errors of those that failed."""
        writes = [job for job in self.running if isinstance(job.key, _Write)]
        for job in writes:
            self._deliver(job)
        return [job.error for job in writes if job.error]

    def find(self, key: Hashable) -> Job | None:
        return self._wanted.get(key)

    @property
    def running(self) -> list[Job]:
        """The jobs whose results are awaited, oldest first."""
        return list(self._wanted.values())

    def stop(self, key: Hashable) -> None:
        """Ask a job to end early. What it returns is still delivered."""
        if job := self._wanted.get(key):
            job.control.cancel()

    def abandon(self, *keys: Hashable) -> None:
        """Ask jobs to end early, and drop what they return."""
        for key in keys:
            if job := self._wanted.pop(key, None):
                job.abandon()
                self.changed.emit()

    def close(self) -> None:
        """Finish the writes, abandon every other job, wait for the threads, and start no more."""
        self._closed = True
        self.finish_writing()
        self.abandon(*self._wanted)
        while self._alive:
            self._alive.pop().thread.join()

    def _run(self, job: Job, work: Callable[[Job], object]) -> None:
        try:
            with abandoned_when(lambda: job.is_abandoned):
                self._give_way(job)
                job.value = work(job)
        except Exception as error:
            job.error = error
        self._ended.emit(job)

    def _give_way(self, job: Job) -> None:
        busy_at = time.monotonic()
        while time.monotonic() < min(job.started + job.patience, busy_at + _QUIET_SECONDS):
            time.sleep(_POLL_SECONDS)
            checkpoint()
            if not all(each.patience for each in self.running):
                busy_at = time.monotonic()

    def _deliver(self, job: Job) -> None:
        job.thread.join()
        self._alive.discard(job)
        if self._wanted.get(job.key) is not job:
            return
        del self._wanted[job.key]
        try:
            if job.error is None:
                job.on_done(job.value)
            else:
                job.on_failed(job.error)
        finally:
            self.changed.emit()

"""A first start, staged: the default solver counts as compiled only when the test says so."""

import threading
from contextlib import contextmanager

import pytest

from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solvers.stand_in import solver as stand_in
from bspgui.core.solving import first_answer, warmup


class Compiling:
    """Takes the place of the background thread."""

    def __init__(self):
        self.first_kernel_done, self.stand_in_done, self.solver_done = (threading.Event() for _ in range(3))

    def is_marked(self, name):
        return self.stand_in_done.is_set() or (
            name == stand_in.FIRST_KERNEL and self.first_kernel_done.is_set()
        )

    def is_alive(self):
        return not self.solver_done.is_set()

    def join(self, seconds):
        self.solver_done.wait(seconds)


@contextmanager
def still_compiling(has_small_kernel=False):
    compiling, method = Compiling(), choose_method()
    stand_in.load_kernels()  # as in a process that has imported numba
    if has_small_kernel:
        compiling.stand_in_done.set()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(first_answer, "SERVED", (method,))
        patch.setattr(first_answer, "is_marked", compiling.is_marked)
        patch.setattr(warmup, "_IN_BACKGROUND", {method: compiling})
        patch.setattr(warmup, "is_loaded", lambda _: False)
        patch.setattr(warmup, "is_cached", lambda _: compiling.solver_done.is_set())
        yield compiling

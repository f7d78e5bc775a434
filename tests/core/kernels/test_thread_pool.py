import threading
import weakref

import pytest

from bspgui.core.kernels.control import Control
from bspgui.core.kernels.thread_pool import ThreadPool, end_idle_helpers


def threads_that_meet(count):
    """Each task waits for all the others, so each has a thread of its own."""
    barrier = threading.Barrier(count, timeout=30)

    def meet():
        barrier.wait()
        return threading.current_thread()

    with ThreadPool(count, Control()) as workers:
        threads = set(workers.all([meet] * count))
    assert workers.threads == len(threads) == count
    return threads - {threading.current_thread()}


def test_helpers_serve_one_pool_after_another_until_they_are_ended():
    helpers = threads_that_meet(3)
    assert threads_that_meet(3) == helpers
    end_idle_helpers()
    assert not any(helper.is_alive() for helper in helpers)


@pytest.mark.parametrize("most_threads", [1, 2, 5])
def test_tasks_may_add_tasks(most_threads):
    leaves = []

    def split(depth):
        if depth:
            workers.add(lambda: split(depth - 1), lambda: split(depth - 1))
        else:
            leaves.append(depth)

    with ThreadPool(most_threads, Control()) as workers:
        split(8)
        workers.finish()
    assert len(leaves) == 256
    assert workers.threads <= most_threads


def test_a_helpers_error_cancels_the_run_and_reaches_the_caller():
    control, barrier, caller = Control(), threading.Barrier(2, timeout=30), threading.current_thread()

    def fail_in_a_helper():
        barrier.wait()
        if threading.current_thread() is not caller:
            raise KeyError

    with pytest.raises(KeyError), ThreadPool(2, control) as workers:
        workers.both(fail_in_a_helper, fail_in_a_helper)
    assert control.stop


def test_an_idle_helper_keeps_nothing_of_a_run_alive():
    control, barrier, freed = Control(), threading.Barrier(2, timeout=30), threading.Event()
    weakref.finalize(control, freed.set)
    ThreadPool(2, control).both(barrier.wait, barrier.wait)
    del control
    assert freed.wait(30)

"""Drawing in the background waits while the window paints.

Qt draws with the GIL held, and a paint calls into Python hundreds of times. Each call would wait its turn.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_MOST_WAIT_SECONDS = 0.1

_AT_REST = threading.Event()
_AT_REST.set()


@contextmanager
def right_of_way() -> Iterator[None]:
    _AT_REST.clear()
    try:
        yield
    finally:
        _AT_REST.set()


def give_way() -> None:
    """Call it between strokes. On the window's own thread it does nothing."""
    if not _AT_REST.is_set() and threading.current_thread() is not threading.main_thread():
        _AT_REST.wait(_MOST_WAIT_SECONDS)

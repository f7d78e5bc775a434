import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bspgui.core.control import Control
from bspgui.core.jit import loop
from bspgui.core.pool import with_room
from bspgui.core.queues import create_queue, pop, push
from bspgui.core.solvers import OPTIONS

POP = None

every_queue = pytest.mark.parametrize("name", OPTIONS["queue"].choices)


@loop
def push_one(queue, key, tie, item):
    push(queue, key, tie, item)


@loop
def pop_one(queue):
    return pop(queue)


def assert_agrees_with_a_sorted_list(name, steps):
    """A step is POP, or a push of (how far the key is above the last one popped, tie)."""
    queue, control = create_queue(name), Control()
    waiting, last_key = [], 0
    for number, step in enumerate([*steps, *[POP] * len(steps)]):
        if step is not POP:
            entry = (last_key + step[0], step[1], (number - 5) * 2**33)
            queue = with_room(queue, 1, control)
            push_one(queue, *entry)
            waiting.append(entry)
        elif waiting:
            waiting.sort()
            entry = pop_one(queue)
            assert entry[:2] == waiting[0][:2]
            waiting.remove(entry)
            last_key = entry[0]
        assert queue.size[0] == len(waiting)


@every_queue
@given(data=st.data(), largest=st.sampled_from([1, 5, 1000, 10**12]))
def test_entries_come_out_as_from_a_sorted_list(name, data, largest):
    a_push = st.tuples(st.integers(0, largest), st.integers(0, largest))
    steps = data.draw(st.lists(st.lists(a_push, max_size=12) | st.lists(st.just(POP), max_size=6)))
    assert_agrees_with_a_sorted_list(name, [step for burst in steps for step in burst])


@every_queue
def test_order_survives_growth(name):
    pushes = np.random.default_rng(1).integers(0, 50, (4000, 2)).tolist()
    assert_agrees_with_a_sorted_list(name, [POP if i % 5 == 4 else step for i, step in enumerate(pushes)])

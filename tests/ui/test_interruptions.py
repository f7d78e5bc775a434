import threading

import pytest

from bspgui.core.kernels.control import Stop
from bspgui.core.solving import warmup
from bspgui.ui.model.state import SOLVE
from bspgui.ui.panels.banner import Banner
from bspgui.ui.panels.sidebar.run import RunPanel
from bspgui.ui.panels.tables.route_table import RouteTable
from bspgui.ui.plot.panel import FrontPanel
from tests.ui import driving
from tests.ui.driving import click, settle, wait_until


@pytest.fixture
def solving(window, tmp_path):
    """The job of a solve that would never end."""
    driving.open_files(window, driving.write_endless_chain(tmp_path), 0, 40)
    wait_until(lambda: (job := window.jobs.find(SOLVE)) and job.control.found_so_far)
    return window.jobs.find(SOLVE)


def test_stop_keeps_the_routes_so_far(window, solving):
    click(window.part(RunPanel).stop_button)
    settle(window)
    result = window.state.answer.result
    assert result.stopped_by is Stop.CANCELLED
    assert window.part(RouteTable).model().rowCount() == len(result) > 0
    assert window.statusBar().summary.text().startswith("Stopped")
    assert window.part(FrontPanel).heading.text() == "Incomplete front"
    assert not window.part(RunPanel).stop_button.isEnabled()


def test_closing_mid_solve_ends_the_thread(window, solving):
    window.close()
    assert not solving.thread.is_alive()
    settle(window)
    assert window.state.answer.result is None


def test_opening_another_network_mid_solve_drops_its_result(window, solving, tmp_path):
    driving.open_files(window, driving.write_town(tmp_path))
    wait_until(lambda: not solving.thread.is_alive())
    settle(window)
    assert (window.state.network.node_count, window.state.answer.result, window.state.answer.front) == (
        6,
        None,
        None,
    )
    driving.type_ends(window, 1, 5)
    settle(window)
    assert window.state.answer.result.costs.tolist() == driving.TOWN_FRONT


def test_moving_an_end_mid_solve_answers_the_new_query(window, solving):
    driving.type_ends(window, 0, 3)
    wait_until(lambda: not solving.thread.is_alive())
    settle(window)
    assert window.state.answer.result.costs.tolist() == [[i, 7 - i] for i in range(8)]


def test_the_memory_limit(window, tmp_path):
    driving.type_into(window.part(RunPanel).memory_limit, 4)
    driving.open_files(window, driving.write_endless_chain(tmp_path), 0, 40)
    settle(window)
    assert window.statusBar().summary.text().startswith("Stopped at the memory limit")


def test_a_first_compile_is_announced_and_outlives_a_moved_pin(window, tmp_path, monkeypatch):
    compiled, controls = threading.Event(), []

    def compile_slowly(_method, control):
        controls.append(control)
        while not (compiled.wait(0.01) or control.stop):
            pass

    monkeypatch.setattr(warmup, "is_cached", lambda _: False)
    monkeypatch.setattr(warmup, "compile_in_child", compile_slowly)
    driving.open_files(window, driving.write_town(tmp_path), 1, 2)
    wait_until(lambda: controls and "Preparing the solver" in window.statusBar().activity.text())
    driving.type_ends(window, 1, 5)
    assert len(controls) == 1
    compiled.set()
    settle(window)
    assert not controls[0].stop
    assert window.state.answer.result.costs.tolist() == driving.TOWN_FRONT


def test_an_unexpected_error_is_shown_without_a_traceback(town):
    town.jobs.start("faulty", lambda _: 1 / 0, print)
    settle(town)
    banner = town.part(Banner)
    assert banner.message.text() == "Something unexpected went wrong: division by zero"
    assert banner.copy_button.isVisible()

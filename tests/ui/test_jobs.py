import threading
import time

from bspgui.core.base.checkpoints import checkpoint
from bspgui.core.base.errors import InputError
from bspgui.ui.panels.banner import Banner
from tests.ui.driving import settle


def test_saves_of_one_file_land_in_order(window, tmp_path):
    path, told = tmp_path / "study", []

    def slowly(_):
        time.sleep(0.2)
        return path.write_text("first")

    window.jobs.write(path, slowly, told.append)
    window.jobs.write(tmp_path / "." / "study", lambda _: path.write_text("second"), told.append)
    settle(window)
    assert (path.read_text(), told) == ("second", [5, 6])


def test_a_save_that_fails_while_quitting_keeps_the_window(window, tmp_path):
    def fail(_):
        time.sleep(0.1)
        raise InputError("could not be written: the disk is full", "study.bspgui")

    window.jobs.write(tmp_path / "study.bspgui", fail, print)
    assert not window.close()
    assert window.isVisible() and "the disk is full" in window.part(Banner).message.text()
    assert window.close()


def test_a_job_gives_way_to_one_that_starts_after_it(window, monkeypatch):
    monkeypatch.setattr("bspgui.ui.model.jobs._QUIET_SECONDS", 0.3)
    ended = []
    window.jobs.start("later", lambda _: "later", ended.append, patience=60)
    window.jobs.start("first", lambda _: time.sleep(0.5) or "first", ended.append)
    settle(window)
    assert ended == ["first", "later"]


def test_a_replaced_rebuild_stops(town, monkeypatch):
    entered, may_go_on, built = threading.Event(), threading.Event(), []

    def wait_at_the_first():
        if not entered.is_set():
            entered.set()
            may_go_on.wait(20)
        checkpoint()

    monkeypatch.setattr("bspgui.core.network.costs.checkpoint", wait_at_the_first)
    monkeypatch.setattr(
        "bspgui.ui.model.work.ready_to_show", lambda network, _trip: built.append(network) or network
    )
    town.state.set_costs("length", "toll")
    assert entered.wait(20)
    town.state.set_costs("time", "toll")
    may_go_on.set()
    settle(town)
    town.jobs.close()
    assert [network.cost_names for network in built] == [("time", "toll")]

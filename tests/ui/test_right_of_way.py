import threading

from bspgui.ui.panels.routes.route_map import RouteMap
from bspgui.ui.widgets import right_of_way
from tests.ui.driving import wait_until


def test_drawing_in_the_background_waits_while_the_window_paints(town, monkeypatch):
    monkeypatch.setattr(right_of_way, "_MOST_WAIT_SECONDS", 60)
    drawing, waited = threading.Thread(target=right_of_way.give_way, daemon=True), []

    def draw_meanwhile():
        if not waited:
            right_of_way.give_way()  # the window never waits for itself
            drawing.start()
            drawing.join(0.05)
            waited.append(drawing.is_alive())

    view = town.part(RouteMap)
    view.painted.connect(draw_meanwhile)
    view.update()
    wait_until(lambda: waited and not drawing.is_alive())
    assert waited == [True]

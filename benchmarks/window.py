"""How quickly the window starts, loads, draws and stops.

    python -m benchmarks.window [--data FOLDER] [--only TITLE]

It opens real windows, so it needs a display (or QT_QPA_PLATFORM=offscreen). Each scenario runs in a new
process, on a kernel cache that begins empty, or with --only, on the usual one.
The exit status is 1 if a target is missed.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.figures import Figure, report

ROOT = Path(__file__).resolve().parents[1]
ACROSS_PORTO_ALEGRE = (-51.2287, -30.0277), (-51.175, -30.055)

_DRAGS, _CLOSURES = 9, 12
_DRAG_SECONDS, _MOUSE_SECONDS = 1.5, 0.006


class Session:
    """A window in this process, with a timer that records each wait for the event loop."""

    def __init__(self) -> None:
        from PySide6.QtCore import QSettings, Qt, QTimer

        from bspgui.display import display_problem

        if problem := display_problem():
            sys.exit(problem)
        from bspgui.ui.app import create_window
        from bspgui.ui.panels.routes.route_map import RouteMap

        self._scratch = tempfile.TemporaryDirectory()
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, self._scratch.name)
        self.window = create_window()
        sys.excepthook = sys.__excepthook__
        self.state, self.map = self.window.state, self.window.part(RouteMap)
        self._errors: list[Exception] = []
        self.state.failed.connect(self._errors.append)
        self._last_tick, self._longest_gap = time.perf_counter(), 0.0
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()

    def wait(self, condition: Callable[[], object]) -> float:
        """Run the event loop until the condition holds, and return the seconds taken."""
        from PySide6.QtCore import QEventLoop

        start, loop, has_held = time.perf_counter(), QEventLoop(), False

        def check() -> None:
            nonlocal has_held  # an event that is already due may undo it
            has_held = has_held or bool(condition())
            if self._errors or has_held or time.perf_counter() - start > 300:
                loop.quit()

        self._timer.timeout.connect(check)
        loop.exec()
        self._timer.timeout.disconnect(check)
        if self._errors or not has_held:
            sys.exit(f"The window never got there. {self._errors}")
        return time.perf_counter() - start

    def pause(self, seconds: float) -> None:
        end = time.perf_counter() + seconds
        self.wait(lambda: time.perf_counter() > end)

    def settle(self) -> float:
        return sum(self.wait(lambda: not self.window.jobs.running) for _ in range(2))

    def stall(self, during: str) -> Figure:
        """The longest since this was last called."""
        longest, self._longest_gap, self._last_tick = self._longest_gap, 0.0, time.perf_counter()
        return Figure(f"longest stall while {during}", longest * 1000, "ms", at_most=100)

    def _tick(self) -> None:
        now = time.perf_counter()
        self._longest_gap, self._last_tick = max(self._longest_gap, now - self._last_tick), now


def new_york_queries(data: Path) -> list[dict]:
    return json.loads((data / "expected" / "ny.json").read_bytes())["queries"]


def start_up(launched: float, _data: Path) -> list[Figure]:
    session = Session()
    state, window = session.state, session.window
    state.open_city()
    session.wait(window.windowHandle().isExposed)
    figures = [Figure("window up", time.time() - launched, "s", at_most=2)]
    session.stall("appearing")
    session.wait(lambda: state.geometry and session.map.is_sharp)
    figures.append(Figure("city drawn", time.time() - launched, "s", at_most=2))
    session.wait(lambda: state.answer.front)
    figures.append(Figure("first front", time.time() - launched, "s", at_most=30))
    session.pause(0.5)  # until preprocessing has begun
    session.settle()
    window.close()
    return [*figures, session.stall("building the city and preparing the solver")]


def new_york(_launched: float, data: Path) -> list[Figure]:
    session = Session()
    state = session.state
    session.pause(0.3)
    session.stall("appearing")
    state.open_files([data / "dimacs" / "USA-road-d.NY.gr.gz"])
    loaded = session.wait(lambda: state.network)
    figures = [Figure("three files loaded", loaded, "s", at_most=2.5)]
    drawn = loaded + session.wait(lambda: state.geometry and session.map.is_sharp)
    figures += [
        Figure("and drawn", drawn, "s"),
        Figure("background work done", drawn + session.settle(), "s"),
        session.stall("loading"),
    ]

    queries = new_york_queries(data)
    for query in sorted(queries, key=lambda each: len(each["front"]))[::-5][::-1]:
        state.trip.set_ends(state.network.node(query["source"]), state.network.node(query["target"]))
        session.settle()
        if state.answer.result.costs.tolist() != query["front"]:
            sys.exit(f"Wrong front from {query['source']} to {query['target']}.")
    figures.append(session.stall("solving"))
    figures += _frame_rates(session, f"{len(state.answer.result)} routes shown")
    session.window.close()
    return figures


def live(_launched: float, data: Path) -> list[Figure]:
    session = Session()
    state = session.state
    state.open_files([data / "dimacs" / "USA-road-d.NY.gr.gz"])
    session.settle()
    queries = new_york_queries(data)
    pairs = [(state.network.node(each["source"]), state.network.node(each["target"])) for each in queries]
    state.trip.set_ends(*pairs[0])
    session.settle()
    session.pause(0.5)  # until preprocessing has begun
    session.settle()
    figures = [*_drag_pin(session, pairs[:_DRAGS]), *_close_roads(session, pairs[:_CLOSURES])]
    session.window.close()
    return figures


def three_costs(_launched: float, data: Path) -> list[Figure]:
    session = Session()
    from benchmarks.suites import porto_alegre
    from bspgui.core.arcs.options import ReadOptions
    from bspgui.core.studies.workspaces.request import FileRequest

    state, folder, costs = session.state, data / "gis" / "poa", ("time", "climb", "high_stress")
    pairs = [(query.source, query.target) for query in porto_alegre(data, *costs, count=_DRAGS)[1]]
    options = ReadOptions(profile="bicycle", elevation=[str(folder / "poa_elevation.tif")])
    state.read(FileRequest([folder / "poa_osm.pbf"], options, costs=costs))
    session.settle()
    state.trip.set_ends(*pairs[0])
    session.settle()
    session.pause(0.5)  # until preprocessing has begun
    session.settle()
    if state.network.cost_names != costs:
        sys.exit("Porto Alegre has other costs.")
    figures = _drag_pin(session, pairs, least_rate=20)
    session.window.close()
    return figures


class _Fronts:
    """Notes when the map first paints each front's routes, and each paint that has none."""

    def __init__(self, session: Session) -> None:
        from bspgui.ui.tabs.routes import RoutesTab

        self.times: list[float] = []
        self.blanks = 0
        self._session, self._choice, self._last = session, session.window.part(RoutesTab).choice, None
        session.map.painted.connect(self._note)

    def wait_for_next(self, ask: Callable[[], object]) -> float:
        self._session.settle()
        self._session.pause(0.2)
        count, start = len(self.times), time.perf_counter()
        ask()
        self._session.wait(lambda: len(self.times) > count)
        return self.times[count] - start

    def _note(self) -> None:
        front, drawing = self._choice.front, self._session.map.routes_on_show
        self.blanks += front is None or (bool(front) and drawing is None)
        if front is not None and drawing is not self._last:
            if not front.result.complete or front.result.tolerance:
                sys.exit("A front was not exact.")
            self.times.append(time.perf_counter())
        self._last = drawing


def _drag_pin(session: Session, pairs: list[tuple[int, int]], least_rate: int = 30) -> list[Figure]:
    """The mouse takes the target's pin to the next pair's target, at its own pace."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    state, view, gaps, fronts = session.state, session.map, [], _Fronts(session)
    for (source, target), (_, goal) in pairwise(pairs):
        state.trip.set_ends(source, target)
        view.fit_network()
        session.settle()
        session.wait(lambda: view.is_sharp)
        start, end = (
            view.viewport.to_position(state.geometry.nodes[node]).toPoint() - QPoint(0, 14)
            for node in (target, goal)
        )
        QTest.mousePress(view, Qt.MouseButton.LeftButton, pos=start)
        began, fronts.times = time.perf_counter(), []
        while (share := (time.perf_counter() - began) / _DRAG_SECONDS) < 1:
            QTest.mouseMove(view, start + (end - start) * share)
            session.pause(_MOUSE_SECONDS)
        QTest.mouseRelease(view, Qt.MouseButton.LeftButton, pos=end)
        if state.trip.target == target:
            sys.exit("The pin did not move.")
        gaps += [after - before for before, after in pairwise(fronts.times)]
    return [
        Figure(
            "dragging a pin: exact fronts drawn, at the median",
            1 / statistics.median(gaps),
            "/s",
            at_least=least_rate,
        ),
        Figure("  slowest tenth", 1 / statistics.quantiles(gaps, n=10)[-1], "/s"),
        Figure("  paints without routes", fronts.blanks, "", at_most=0),
    ]


def _close_roads(session: Session, pairs: list[tuple[int, int]]) -> list[Figure]:
    from bspgui.ui.model.changes import closures

    state, fronts, queries, closings = session.state, _Fronts(session), [], []
    for pair in pairs:
        queries.append(fronts.wait_for_next(partial(state.trip.set_ends, *pair)))
        arcs = state.answer.result.arcs(state.answer.selected)
        road = state.geometry.road_of(arcs[len(arcs) // 2])
        closings.append(fronts.wait_for_next(partial(closures.close, state, road)))
        fronts.wait_for_next(partial(closures.reopen_all, state))
    query, closing = map(statistics.geometric_mean, (queries, closings))
    return [
        Figure("a prepared query, until it is drawn", query * 1000, "ms"),
        Figure("closing a road on its route, until drawn", closing * 1000, "ms"),
        Figure("  against the query", closing / query, "×", at_most=3),
        Figure("  paints without routes", fronts.blanks, "", at_most=0),
    ]


def compare(_launched: float, data: Path) -> list[Figure]:
    session = Session()
    from bspgui.core.solving import warmup
    from bspgui.ui.tabs.compare import CompareTab

    state, tab = session.state, session.window.part(CompareTab).view
    for method in tab.setup.tree.methods:  # compiling happens once, and is timed by other scenarios
        warmup.load(method)
    state.open_files([data / "dimacs" / "USA-road-d.NY.gr.gz"])
    session.settle()
    query = max(new_york_queries(data), key=lambda each: len(each["front"]))
    state.trip.set_ends(state.network.node(query["source"]), state.network.node(query["target"]))
    session.settle()
    session.window.tabs.setCurrentWidget(session.window.part(CompareTab))
    tab.setup.run_button.click()
    seconds, entries = session.settle(), tab.comparison.entries
    session.window.close()
    return [
        Figure("default run, on the longest front", seconds, "s", at_most=60),
        Figure(
            f"  of {len(entries)} methods, finished",
            sum(bool(e.trials[0].times) for e in entries),
            "",
            at_least=1,
        ),
    ]


def named_city(_launched: float, data: Path) -> list[Figure]:
    session = Session()
    from bspgui.core.arcs.options import ReadOptions
    from bspgui.core.studies.workspaces.request import FileRequest

    state, view, figures = session.state, session.map, []
    state.read(FileRequest([data / "gis" / "poa" / "poa_osm.pbf"], ReadOptions(profile="car")))
    session.settle()
    geometry = state.geometry
    state.trip.set_ends(*(geometry.nearest_node(geometry.from_file(end)) for end in ACROSS_PORTO_ALEGRE))
    session.settle()
    session.pause(0.5)  # until preprocessing has begun
    session.settle()
    if not state.answer.front or view.names.drawing() is None:
        sys.exit("Porto Alegre has no route or no names.")
    for title, closer in {"main roads named": 1, "all streets named": 4}.items():
        view.fit_routes()
        view.zoom(closer)
        view.repaint()
        session.wait(lambda: view.is_sharp)
        figures += _frame_rates(session, title)
    session.window.close()
    return figures


def _frame_rates(session: Session, what: str) -> list[Figure]:
    from PySide6.QtCore import QPointF

    view = session.map
    moves = {
        "pan": lambda way: view.look_at(view.viewport.panned(QPointF(4 * way, 2 * way))),
        "zoom": lambda way: view.zoom(1.06**way),
    }
    return [
        figure for name, move in moves.items() for figure in _frame_rate(session, f"{name}, {what}", move)
    ]


def _frame_rate(session: Session, name: str, move: Callable[[int], object]) -> list[Figure]:
    """Each frame is a move and a whole repaint. Sharp pictures arrive from the background meanwhile."""
    from PySide6.QtWidgets import QApplication

    frames = []
    for way in ([1] * 50 + [-1] * 50) * 2:
        start = time.perf_counter()
        move(way)
        session.map.repaint()
        QApplication.processEvents()
        frames.append(time.perf_counter() - start)
    return [
        Figure(name, 1 / statistics.mean(frames), "fps", at_least=30),
        Figure(
            "  slowest twentieth of the frames", 1 / statistics.quantiles(frames, n=20)[-1], "fps", None, 30
        ),
        Figure("  sharp again after", session.wait(lambda: session.map.is_sharp) * 1000, "ms"),
    ]


def stop(_launched: float, _data: Path) -> list[Figure]:
    session = Session()
    from bspgui.core.solvers.algorithms import ALGORITHMS, choose_method
    from bspgui.ui.model.state import SOLVE
    from bspgui.ui.panels.sidebar.run import RunPanel

    state, figures = session.state, []
    with tempfile.TemporaryDirectory() as folder:
        arcs = "".join(f"{i},{i + 1},{2**i},0\n{i},{i + 1},0,{2**i}\n" for i in range(40))
        (chain := Path(folder) / "chain.csv").write_text(f"from,to,first,second\n{arcs}")
        state.open_files([chain])
        session.settle()
    session.stall("appearing")
    for name in ALGORITHMS:
        state.settings.set_method(choose_method(name))
        state.trip.set_ends(state.network.node(0), state.network.node(40))
        state.solve()
        session.wait(lambda: state.jobs.find(SOLVE))
        session.pause(0.7)
        session.window.part(RunPanel).stop_button.click()
        seconds = session.wait(lambda: state.answer.result)
        figures.append(
            Figure(f"{name}: {state.answer.result.stopped_by} after", seconds * 1000, "ms", at_most=100)
        )
        figures.append(
            Figure(f"  {len(state.answer.result):,} routes drawn after", seconds + session.settle(), "s")
        )
    session.window.close()
    return [*figures, session.stall("compiling, solving and stopping")]


SCENARIOS = {
    "Empty kernel cache": start_up,
    "Next start": start_up,
    "New York": new_york,
    "Live on New York": live,
    "Three costs in Porto Alegre": three_costs,
    "Compare on New York": compare,
    "Porto Alegre, with names": named_city,
    "Stop, on a chain with 2^40 efficient routes": stop,
}


def _in_child(title: str, data: Path, cache: Path) -> list[Figure]:
    command = [
        sys.executable,
        "-m",
        "benchmarks.window",
        "--data",
        str(data),
        "--child",
        title,
        str(time.time()),
    ]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    done = subprocess.run(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, check=True)
    return [Figure(*row) for row in json.loads(done.stdout)]


def _compiled(cache: Path) -> set[tuple[Path, int]]:
    return {(path, path.stat().st_mtime_ns) for path in cache.rglob("*.nbc")}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    data = os.environ.get("BSPGUI_DATA") or ROOT.parent / "shared" / "data"
    parser.add_argument("--data", type=Path, default=data, help="the folder with dimacs/, expected/ and gis/")
    parser.add_argument("--only", choices=SCENARIOS, metavar="TITLE", help="run one scenario")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        title, launched = arguments.child
        print(json.dumps(SCENARIOS[title](float(launched), arguments.data)))
        return 0
    if arguments.only:
        return int(not report(arguments.only, SCENARIOS[arguments.only](time.time(), arguments.data)))

    missed = False
    with tempfile.TemporaryDirectory() as folder:
        cache = Path(folder) / "cache"
        for title, scenario in SCENARIOS.items():
            before = _compiled(cache)
            figures = _in_child(title, arguments.data.resolve(), cache)
            if scenario is start_up:
                limits = (0, None) if before else (None, 1)
                figures.append(Figure("kernels compiled", len(_compiled(cache) - before), "", *limits))
            missed |= not report(title, figures)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())

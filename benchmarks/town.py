"""Flows, schemes and reach in Porto Alegre by bicycle, against the textbook search in baseline/reach.cpp.

    python -m benchmarks.town [--origins N]

The baseline's time is that of 200 evenly spread origins, scaled to all. Answers are checked against it.
The exit status is 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

import bspgui
from benchmarks.figures import Figure, report
from benchmarks.peers import compile_baseline
from benchmarks.suites import argument_parser
from bspgui import Network, Point
from bspgui.core.arcs.shapes import great_circle
from bspgui.core.base.arrays import Integers
from bspgui.core.base.machine import MEGABYTE
from bspgui.core.kernels.control import Control
from bspgui.core.solving.question import Question
from bspgui.core.studies.supervision import Supervisor
from bspgui.core.studies.town import warmup
from bspgui.core.studies.town.choice import Choice
from bspgui.core.studies.town.demand import between_layers
from bspgui.core.studies.town.flows import Flows, flows
from bspgui.core.studies.town.layout import Layout
from bspgui.core.studies.town.ranking import ranked_streets
from bspgui.core.studies.town.running import study_graph
from bspgui.core.studies.town.sites import Sites
from bspgui.core.studies.workers import local_workers
from bspgui.core.studies.workspaces.town_setup import Study

Value = TypeVar("Value")

_LEAST_SPEED_UP, _MOST_SCHEME_SHARE, _LEAST_REDRAWS, _MOST_MEGABYTES = 4, 0.5, 20, 1000
_MOST_PREPARING_PERCENT = 25
_MOST_GROWTH_WITH_ROUTES = 1.5  # each thread holds the labels of one search
_BASELINE_ORIGINS, _CHECKED_ORIGINS, _COUNTED_ORIGINS, _PINS = 200, 5, 20, 100
_SCHEMES, _ROUNDS = 5, 3
_LOCAL_METRES, _DRAG_SECONDS, _MOUSE_MILLISECONDS = 250, 3, 8
_COSTS = "time", "high_stress"
_SHORT_TRIP = {"time": 900}


def timed(work: Callable[[], Value]) -> tuple[float, Value]:
    start = time.perf_counter()
    value = work()
    return time.perf_counter() - start, value


def spread_over(items: Sequence[Value], count: int) -> list[Value]:
    return [items[index] for index in np.linspace(0, len(items) - 1, min(count, len(items))).astype(int)]


class Baseline:
    """It is given the graph that has the turn bans built in, which it knows nothing of."""

    def __init__(self, source: Path, network: Network, folder: Path) -> None:
        graph, self._network = network.forward, network
        tails = np.repeat(np.arange(network.vertex_count), np.diff(graph.first_out))
        edges = np.column_stack([tails + 1, graph.head + 1, graph.cost1, graph.cost2])
        np.savetxt(folder / "edges", edges, "%d", header=f"{network.vertex_count} {len(edges)}", comments="")
        self._command = [compile_baseline(source, folder), folder / "edges"]

    def answers(self, ids: Sequence[Any], budgets: dict[str, int], *flags: str) -> list[Any]:
        network = self._network
        costs = zip(network.cost_names, network.digits, strict=True)
        limits = " ".join(
            str(budgets[name] * 10**digits if name in budgets else -1) for name, digits in costs
        )
        queries = "".join(f"{network.node(each) + 1} {limits}\n" for each in ids)
        output = subprocess.check_output([*self._command, *flags], input=queries, text=True)
        return list(map(json.loads, output.splitlines()))


def check(network: Network, baseline: Baseline, cells: list[Any], budgets: dict[str, int]) -> None:
    """Every node's front, the cells that are reached, and the mean costs of trips to them."""
    origins, nodes = spread_over(cells, _CHECKED_ORIGINS), np.arange(network.node_count)
    node_of_arrival = np.full(network.vertex_count + 1, -1)
    node_of_arrival[network.arrival_vertex + 1] = nodes
    counts = bspgui.access(network, origins, cells, budgets)
    for origin, count, answer in zip(
        origins, counts, baseline.answers(origins, budgets, "fronts"), strict=True
    ):
        points = np.array(answer["fronts"])
        points[:, 0] = node_of_arrival[points[:, 0]]
        points = points[points[:, 0] >= 0]
        points = points[np.argsort(points[:, 0], kind="stable")]
        owner, costs, _ = bspgui.reach(network, origin, budgets).points_at_nodes(nodes)
        np.testing.assert_array_equal(np.column_stack([owner, costs]), points)
        targets = [network.node(cell) for cell in cells]
        sizes, *sums = (np.bincount(owner, each, len(nodes))[targets] for each in (None, *costs.T))
        assert count == np.count_nonzero(sizes)
        means = network.in_file_units(np.column_stack(sums)) / np.where(sizes > 0, sizes, np.nan)[:, None]
        trips = [(origin, cell, 1) for cell in cells]
        np.testing.assert_allclose(bspgui.flows(network, trips, budgets=budgets).costs, means)


def against_baseline(
    network: Network, baseline: Baseline, origins: list[Point], cells: list[Point]
) -> list[Figure]:
    trips, figures = [(origin, cell, 1) for origin in origins for cell in cells], []
    sample = [network.nearest(each.x, each.y) for each in spread_over(origins, _BASELINE_ORIGINS)]
    for title, budgets in ("Within 30 minutes", {"time": 1800}), ("No budget", {}):
        theirs = np.mean([each["seconds"] for each in baseline.answers(sample, budgets)]) * len(origins)
        ours, _ = timed(lambda budgets=budgets: bspgui.flows(network, trips, budgets=budgets))  # type: ignore[misc]
        figures += [
            Figure(f"{title}: reach.cpp, on one core", float(theirs), "s"),
            Figure(f"{title}: flows, with snapping and contraction", ours, "s"),
            Figure(f"{title}: the speed-up", float(theirs / ours), "×", at_least=_LEAST_SPEED_UP),
        ]
    return figures


def preparing(network: Network, cells: list[Point], baseline_seconds: float, folder: str) -> list[Figure]:
    """Each on a copy of the network that has worked nothing out yet. The flows' times include the first."""
    sites, fresh = Sites.of(cells), [Network(replace(network.table), network.cost_names) for _ in range(2)]

    def snap_and_contract() -> None:
        layout = Layout.of(fresh[0], Question(fresh[0].variant, budgets={"time": 1800}), sites, sites)
        study_graph(layout.setting, layout.origins.positions, layout.destinations.positions, Control())

    bspgui.prepare(bspgui.generate("city"))  # loads its kernels
    os.environ["BSPGUI_PREPARED_DIR"] = folder  # so that storing is timed too
    works = {
        "A study's snapping and contraction": snap_and_contract,
        "`prepare`, which no study needs": lambda: bspgui.prepare(fresh[1]),
    }
    figures = []
    for title, work in works.items():
        seconds, _ = timed(work)
        percent = 100 * seconds / baseline_seconds
        figures += [
            Figure(title, seconds, "s"),
            Figure("  of reach.cpp's time within 30 minutes", percent, "%", at_most=_MOST_PREPARING_PERCENT),
        ]
    return figures


def schemes(network: Network, origins: list[Point], cells: list[Point]) -> list[Figure]:
    """Each takes the stress off one of the streets that rank highest. Making its network is not timed."""
    demand, choice = between_layers(Sites.of(origins), Sites.of(cells)), Choice(detour=0.25)
    question = Question(network.variant, budgets=_SHORT_TRIP)
    with local_workers(Supervisor()) as workers:

        def answer(asked: Network, base: Flows | None = None) -> tuple[float, Flows]:
            same = replace(question, variant=asked.variant)
            return timed(lambda: flows(asked, same, demand, choice, workers, base))

        def share(arcs: Integers) -> float:
            rounds = []
            for _ in range(_ROUNDS):
                scheme = network.changed(arcs.tolist(), high_stress=0)
                seconds, quick = answer(scheme, base)
                rounds.append((seconds, answer(network)[0]))
            np.testing.assert_allclose(quick.volume, answer(scheme)[1].volume)
            return float(np.divide(*np.min(rounds, axis=0)))

        _, base = answer(network)
        streets = [each.arcs for each in ranked_streets(base, _SCHEMES)]
        local, whole = [share(busiest_part(base, arcs)) for arcs in streets], share(streets[0])
    title = "A scheme's time over the base's"
    return [
        Figure(f"{title}: local, the median", float(np.median(local)), "×", at_most=_MOST_SCHEME_SHARE),
        Figure(f"{title}: local, the worst", max(local), "×"),
        Figure(f"{title}: all of the first street", whole, "×"),
    ]


def busiest_part(base: Flows, arcs: Integers) -> Integers:
    table = base.network.table
    assert table.coordinates is not None
    tails = table.coordinates[table.tail[arcs]]
    busiest = np.tile(tails[base.quickest_volume[arcs].argmax()], (len(arcs), 1))
    return arcs[great_circle(tails, busiest) <= _LOCAL_METRES]


def redraws(network: Network, cells: list[Point]) -> Figure:
    pins = [Point(each.x + 1e-5, each.y, each.crs) for each in spread_over(cells, _PINS)]
    seconds, _ = timed(lambda: [bspgui.reach(network, pin, _SHORT_TRIP).stretches for pin in pins])
    return Figure(
        "Reach within 15 minutes, without drawing", len(pins) / seconds, "/s", at_least=_LEAST_REDRAWS
    )


def redraws_in_the_window(extract: Path, cells: list[Point]) -> Figure:
    """New pictures on the map, while the mouse drags the pin round and round the town's middle."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QPoint, Qt, QTimer
    from PySide6.QtTest import QTest

    from benchmarks.window import Session
    from bspgui.core.arcs.options import ReadOptions
    from bspgui.core.studies.workspaces.request import FileRequest
    from bspgui.ui.tabs.town import TownTab
    from bspgui.ui.town.view import TownView

    session = Session()
    window, state = session.window, session.state
    state.read(FileRequest([extract], ReadOptions(profile="bicycle"), _COSTS))
    session.wait(lambda: state.geometry)
    window.tabs.setCurrentWidget(window.part(TownTab))
    view, pictures = window.part(TownView), []
    view.study_buttons[Study.REACH].click()
    session.settle()
    assert state.geometry is not None
    middle = state.geometry.from_file(np.mean([(each.x, each.y) for each in cells], axis=0))
    QTest.mouseClick(view.map, Qt.MouseButton.LeftButton, pos=view.map.viewport.to_position(middle).toPoint())
    session.wait(lambda: view.runner.answer and view.map.is_sharp and not window.jobs.running)
    grip = view.map.viewport.to_position(middle).toPoint() - QPoint(0, 20)
    view.map.painted.connect(lambda: pictures.append(view.map.marks_on_show))
    QTest.mousePress(view.map, Qt.MouseButton.LeftButton, pos=grip)
    start = time.perf_counter()

    def move() -> None:
        angle = (time.perf_counter() - start) * 2
        QTest.mouseMove(view.map, grip + QPoint(round(80 * np.sin(angle)), round(80 * np.cos(angle))))

    mouse = QTimer(interval=_MOUSE_MILLISECONDS)
    mouse.timeout.connect(move)
    mouse.start()
    seconds = session.wait(lambda: time.perf_counter() > start + _DRAG_SECONDS)
    mouse.stop()
    QTest.mouseRelease(view.map, Qt.MouseButton.LeftButton, pos=grip)
    session.settle()
    return Figure(
        "Reach within 15 minutes, drawn in the window",
        (len(set(pictures)) - 1) / seconds,
        "/s",
        at_least=_LEAST_REDRAWS,
    )


def memory_growth(network: Network, origins: list[Point], cells: list[Point]) -> list[Figure]:
    """The most that one study allocates, its demand included. Kernels' stores are numpy's arrays too."""

    def megabytes(starts: list[Point], budgets: dict[str, int]) -> float:
        tracemalloc.start()
        with local_workers(Supervisor()) as workers:
            demand = between_layers(Sites.of(starts), Sites.of(cells))
            flows(network, Question(network.variant, budgets=budgets), demand, Choice(), workers)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / MEGABYTE

    def routes(budgets: dict[str, int]) -> int:
        nodes = np.array([network.node(network.nearest(each.x, each.y)) for each in cells])
        reaches = (bspgui.reach(network, each, budgets) for each in spread_over(origins, _COUNTED_ORIGINS))
        return sum(len(each.points_at_nodes(nodes)[0]) for each in reaches)

    short, unlimited = megabytes(origins, _SHORT_TRIP), megabytes(origins, {})
    title = "From 15 minutes to no budget"
    return [
        Figure(
            "Memory of flows within 15 minutes, from a quarter of the origins",
            megabytes(origins[::4], _SHORT_TRIP),
            "MB",
        ),
        Figure("Memory of flows within 15 minutes", short, "MB"),
        Figure(f"{title}: the routes grow", routes({}) / routes(_SHORT_TRIP), "×"),
        Figure(f"{title}: the memory grows", unlimited / short, "×", at_most=_MOST_GROWTH_WITH_ROUTES),
    ]


def peak_memory() -> list[Figure]:
    if sys.platform != "linux":
        return []
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / MEGABYTE
    return [Figure("The most memory that this process has held", peak, "MB", at_most=_MOST_MEGABYTES)]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--origins", type=int, metavar="N", help="a sample of the cells (default: all)")
    arguments = parser.parse_args()
    data = arguments.data
    network = bspgui.read(extract := data / "gis/poa/poa_osm.pbf", profile="bicycle", costs=_COSTS)
    cells = bspgui.read_places(data / "town/poa_hexgrid.csv")
    origins = spread_over(cells, arguments.origins or len(cells))
    warmup.load()
    with tempfile.TemporaryDirectory() as folder:
        baseline = Baseline(data.parent / "baseline" / "reach.cpp", network, Path(folder))
        figures = [*against_baseline(network, baseline, origins, cells), *schemes(network, origins, cells)]
        figures += [redraws(network, cells), *peak_memory(), *memory_growth(network, origins, cells)]
        figures += preparing(network, cells, figures[0].value * len(cells) / len(origins), folder)
        nodes = [network.nearest(each.x, each.y) for each in cells]
        for budgets in {"time": 900, "high_stress": 200}, {"time": 1800}, {}:
            check(network, baseline, nodes, budgets)
    figures.append(redraws_in_the_window(extract, cells))
    return int(not report(f"{len(origins):,} origins and {len(cells):,} destinations", figures))


if __name__ == "__main__":
    sys.exit(main())

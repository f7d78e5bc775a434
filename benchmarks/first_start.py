"""The wait for a first front with an empty cache, and for a network that was prepared before.

    python -m benchmarks.first_start [--released CHECKOUT] [--data FOLDER]

CHECKOUT holds the first release, with which New York's wait is compared. It opens real windows, so it needs
a display (or QT_QPA_PLATFORM=offscreen). The exit status is 1 if a target is missed.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.figures import Figure, report
from benchmarks.suites import argument_parser
from benchmarks.window import new_york_queries

ROOT = Path(__file__).resolve().parents[1]
_ROUNDS = 5
_LONG_ROUNDS = 3

# These run in either version. Each prints one line of JSON.
_WINDOW = """
import json, sys, time
from benchmarks.window import Session
session = Session()
state = session.state
# The first release keeps both in the state itself.
trip, answer = (state.trip, state.answer) if hasattr(state, "answer") else (state, state)
if sys.argv[1:]:
    state.open_files(sys.argv[1:2])
    session.wait(lambda: state.geometry)
    trip.set_ends(*map(state.network.node, sys.argv[2:]))
else:
    state.open_city()
    session.wait(lambda: state.geometry)
session.stall("")
session.wait(lambda: answer.front and session.map.is_sharp)
print(json.dumps([time.time(), session.stall("").value, answer.result.costs.tolist()]))
session.window.close()
"""
_PREPARE = """
import json, sys, bspgui
print(json.dumps(bspgui.prepare(bspgui.read(sys.argv[1]))))
"""


class Runs:
    """Each is a new process, whose cache is the folder `full` or else a new, empty one."""

    def __init__(self, folder: str) -> None:
        self._folder, self.full = folder, tempfile.mkdtemp(dir=folder)

    def python(self, *arguments: object, cache: str | None = None, root: Path = ROOT) -> tuple[float, str]:
        environment = {name: value for name, value in os.environ.items() if name != "BSPGUI_PREPARED_DIR"}
        environment |= {
            "NUMBA_CACHE_DIR": cache or tempfile.mkdtemp(dir=self._folder),
            "PYTHONPATH": str(root),
        }
        command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
        done = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stderr)
        return time.perf_counter() - start, done.stdout

    def window(
        self, *query: object, cache: str | None = None, root: Path = ROOT
    ) -> tuple[float, float, list]:
        """Seconds from the launch until the front is drawn, the longest stall on the way, and the front."""
        launched = time.time()
        drawn, stall, front = json.loads(self.python("-c", _WINDOW, *query, cache=cache, root=root)[1])
        return drawn - launched, stall, front


def prepare_once(runs: Runs, new_york: Path) -> list[Figure]:
    """Also fills the cache."""
    built, *loads = (json.loads(runs.python("-c", _PREPARE, new_york, cache=runs.full)[1]) for _ in range(4))
    loaded = statistics.median(loads)
    return [Figure("building", built, "s"), Figure("loading, over that", loaded / built, "×", at_most=0.2)]


def command_line(runs: Runs, data: Path) -> list[Figure]:
    solve = "-m", "bspgui", "solve", data / "tntp" / "SiouxFalls_net.tntp", "--source", 1, "--target", 20
    ratios = []
    for _ in range(_ROUNDS):
        numba, _ = runs.python("-c", "import numba")
        (empty, rows), (full, _) = runs.python(*solve), runs.python(*solve, cache=runs.full)
        named, same_rows = runs.python(*solve, "--algorithm", "corridor", cache=runs.full)
        if rows != same_rows:
            sys.exit("The stand-in's answer differs.")
        ratios.append((empty / numba, full / numba, named / numba))
    empty, full, named = map(statistics.median, zip(*ratios, strict=True))
    return [
        Figure("empty cache", empty, "×", at_most=8),
        Figure("full cache", full, "×", at_most=3),
        Figure("  with --algorithm corridor, which loads the kernels", named, "×"),
    ]


def city(runs: Runs) -> list[Figure]:
    rounds = [(*runs.window(), *runs.window(cache=runs.full)) for _ in range(_ROUNDS)]
    empty, stalls, fronts, full, usual_stalls, same_fronts = zip(*rounds, strict=True)
    if fronts != same_fronts:
        sys.exit("The stand-in's front differs.")
    return [
        Figure("full cache", statistics.median(full), "s"),
        Figure("  longest stall", statistics.median(usual_stalls), "ms", at_most=100),
        Figure("empty cache, later by", statistics.median(empty) - statistics.median(full), "s", at_most=1),
        Figure("  longest stall", statistics.median(stalls), "ms", at_most=100),
    ]


def first_on_new_york(runs: Runs, data: Path, new_york: Path, released: Path | None) -> list[Figure]:
    queries = sorted(new_york_queries(data), key=lambda query: len(query["front"]))
    figures = []
    for name, query in (("median", queries[len(queries) // 2]), ("largest", queries[-1])):
        ends = query["source"], query["target"]
        ours, theirs = [], []
        for _ in range(_LONG_ROUNDS):
            ours.append(runs.window(new_york, *ends))
            if released:
                theirs.append(runs.window(new_york, *ends, root=released.resolve())[0])
        times, stalls, fronts = zip(*ours, strict=True)
        if any(front != query["front"] for front in fronts):
            sys.exit(f"Wrong front from {ends[0]} to {ends[1]}.")
        seconds = statistics.median(times)
        figures.append(Figure(f"the {name} front, of {len(query['front'])} points", seconds, "s"))
        figures.append(Figure("  longest stall", max(stalls), "ms", at_most=100))
        if released:
            before = statistics.median(theirs)
            figures.append(Figure(f"  over the first release's {before:.0f} s", seconds / before, "×", 1 / 3))
    return figures


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--released", type=Path, metavar="CHECKOUT")
    arguments = parser.parse_args()
    data = arguments.data.resolve()
    new_york = data / "dimacs" / "USA-road-d.NY.gr.gz"
    with tempfile.TemporaryDirectory() as folder:
        runs = Runs(folder)
        met = [
            report("Preparing New York", prepare_once(runs, new_york)),
            report("bspgui solve on 24 nodes, over importing numba", command_line(runs, data)),
            report("From the launch to the city's front", city(runs)),
            report(
                "From the launch to a front on New York, with an empty cache",
                first_on_new_york(runs, data, new_york, arguments.released),
            ),
        ]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())

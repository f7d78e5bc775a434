"""How far `corridor` is ahead with three to five costs, and with a tolerance. Every answer is checked.

    python -m benchmarks.many_costs [--baseline BINARY] [--tmda PATTERN] [--apex BINARY]
                                    [--ltmoa BINARY] [--first N] [--only-prepared] [PART ...]

Without --baseline it needs g++. The exit status is 1 if a target is missed.
"""

import json
import resource
import statistics
import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import bspgui
from benchmarks.figures import Figure, report
from benchmarks.peers import Apex, Baseline, Ltmoa, OneTree, Tmda, compile_baseline
from benchmarks.suites import Query, argument_parser, geometric_mean, load, porto_alegre, time_corridor
from bspgui.core.solvers.algorithms import choose_method
from bspgui.core.solving import warmup

Times = dict[str, float]  # one query's seconds, by solver

UNPREPARED, LTMOA = "unprepared", "LTMOA*"
OURS, CLOSE, BASELINE, TMDA, APEX = "corridor", "within 1%", "baseline", "T-MDA", "A*pex"
TOLERANCE = 0.01
SLOW_SECONDS = 2  # of the baseline, for a query to count with the tolerance
ROUNDS = 3
TOWN_COSTS = "time", "climb", "high_stress", "unpaved"
HARDEST_QUERY = 42  # of New York's 50, with three costs


def netmaker(data: Path, cost_count: int) -> tuple[bspgui.Network, list[Query]]:
    costs = [f"cost{number + 1}" for number in range(cost_count)]
    network = bspgui.read(data / f"netmaker/netmaker-{cost_count}.gr.gz", costs=costs)
    queries = json.loads((data / f"netmaker/netmaker-{cost_count}.json").read_bytes())
    return network, [
        Query(network.node(q["source"]), network.node(q["target"]), size=q["points"]) for q in queries
    ]


def median_time(network: bspgui.Network, query: Query, tolerance: float = 0.0) -> float:
    return statistics.median(time_corridor(network, query, tolerance) for _ in range(ROUNDS))


def race(
    arguments: Namespace, network: bspgui.Network, queries: list[Query], closely: bool = False
) -> list[Times]:
    """The other programs run once a query. With `closely`, the slow queries are also solved within 1%."""
    rows, unprepared = [], bspgui.Network(network.table, network.cost_names)
    bspgui.prepare(network)
    plain = network.searched  # with its turn bans built in, which the other programs do not know
    with Baseline.running(arguments.baseline, plain, arguments.folder) as baseline:
        tmda = arguments.tmda and Tmda(
            Path(arguments.tmda.format(network.cost_count)), plain, arguments.folder
        )
        is_road = closely or network.table.geographic  # LTMOA* has room for only a few arcs a node
        suits_ltmoa = is_road and network.cost_count == 3  # with four, one query takes it minutes
        ltmoa = suits_ltmoa and arguments.ltmoa and Ltmoa(arguments.ltmoa, plain, arguments.folder)
        apex = closely and arguments.apex and Apex(arguments.apex, plain, arguments.folder)
        for query in queries[: arguments.first]:
            ends = query.source, network.arrival_vertex.item(query.target)
            seconds, front = baseline.solve(*ends)
            if query.front not in (None, front):
                sys.exit(f"the baseline is wrong on {network.name}")
            known = query._replace(front=front)
            times = {BASELINE: seconds, OURS: median_time(network, known)}
            if not arguments.only_prepared:
                times[UNPREPARED] = median_time(unprepared, known)
            if tmda:
                times[TMDA] = tmda.seconds(*ends, len(front))
            if ltmoa:
                times[LTMOA] = ltmoa.seconds(*ends, len(front))
            if closely and seconds > SLOW_SECONDS:
                times[CLOSE] = median_time(network, query, TOLERANCE)
                if apex:
                    times[APEX] = apex.seconds(*ends, TOLERANCE)
            spent = "  ".join(f"{name} {1000 * each:,.0f} ms" for name, each in times.items())
            print(f"    {network.name}, {len(front):,} points:  {spent}", file=sys.stderr, flush=True)
            rows.append(times)
    return rows


def speed_up(name: str, rows: Sequence[Times], ours: str, other: str, target: float | None) -> list[Figure]:
    ratios = [times[other] / times[ours] for times in rows if ours in times and other in times]
    name = f"{name}, {len(ratios)} queries: over {other}"
    return [Figure(name, geometric_mean(ratios), "×", at_least=target)] if ratios else []


def new_york(arguments: Namespace) -> list[Figure]:
    rows = race(arguments, *load(arguments.data, "ny-3-costs"), closely=True)
    worst = min(times[BASELINE] / times[OURS] for times in rows)
    return [
        *speed_up("Exact", rows, OURS, BASELINE, 10),
        *speed_up("Exact, unprepared", rows, UNPREPARED, BASELINE, 4),
        Figure("Exact, the worst query: over baseline", worst, "×", at_least=1),
        *speed_up("Exact", rows, OURS, TMDA, 1),
        *speed_up("Exact", rows, OURS, LTMOA, 1),
        *speed_up("Within 1%", rows, CLOSE, BASELINE, 15),
        *speed_up("Within 1%", rows, CLOSE, APEX, 1),
    ]


def town(arguments: Namespace) -> list[Figure]:
    figures = []
    for name, costs, count in ("Three costs", TOWN_COSTS[:3], 40), ("Four costs", TOWN_COSTS, 16):
        network, queries = porto_alegre(arguments.data, *costs, count=count)
        rows = race(arguments, network, queries)
        gains = [times[BASELINE] / times[OURS] for times in rows]
        figures += [
            *speed_up(name, rows, OURS, BASELINE, 4),
            Figure(f"{name}, nine queries in ten", float(np.quantile(gains, 0.1)), "×", at_least=1),
            *speed_up(f"{name}, unprepared", rows, UNPREPARED, BASELINE, None),
            *speed_up(name, rows, OURS, TMDA, 1),
            *speed_up(name, rows, OURS, LTMOA, 1),
        ]
    return figures


def preparing(arguments: Namespace) -> list[Figure]:
    two_costs = bspgui.prepare(load(arguments.data, "ny")[0])
    town = bspgui.prepare(porto_alegre(arguments.data, *TOWN_COSTS[:3])[0])
    three_costs = bspgui.prepare(load(arguments.data, "ny-3-costs")[0])
    return [
        Figure("Preparing New York's two costs", two_costs, "s"),
        Figure("Porto Alegre's three costs, over that", town / two_costs, "×", at_most=2),
        Figure("New York's three costs, over that", three_costs / two_costs, "×", at_most=10),
    ]


def all_queries(arguments: Namespace) -> list[Figure]:
    network, _ = load(arguments.data, "ny-3-costs")
    queries = [Query(query.source, query.target) for query in load(arguments.data, "ny")[1]][
        : arguments.first
    ]
    tree, trees, times = OneTree(network), [], []
    for query in queries:
        trees.append(tree.seconds(query.source))
        times.append(time_corridor(network, query, TOLERANCE))
    in_trees = np.array(times) / statistics.median(trees)
    return [
        Figure(
            f"Within 1%, the slowest of {len(queries)} queries, over one tree",
            in_trees.max(),
            "×",
            at_most=30,
        ),
        Figure("Within 1%, the median query, over one tree", float(np.median(in_trees)), "×"),
        Figure("Queries that take over 30 trees", int((in_trees > 30).sum()), ""),
    ]


def grids(arguments: Namespace) -> list[Figure]:
    names = "grid-50x50-3-costs", "grid-45x45-3-costs-wide"
    rows = [times for name in names for times in race(arguments, *load(arguments.data, name))]
    return [*speed_up("Three costs", rows, OURS, BASELINE, 4), *speed_up("Three costs", rows, OURS, TMDA, 1)]


def more_costs(arguments: Namespace) -> list[Figure]:
    cases = {name: load(arguments.data, name) for name in ("grid-22x22-4-costs", "grid-15x15-5-costs")}
    cases |= {f"NetMaker, {count} costs": netmaker(arguments.data, count) for count in (4, 5)}
    rows = {name: race(arguments, *case) for name, case in cases.items()}
    together = [times for each in rows.values() for times in each]
    return [
        *(figure for name, each in rows.items() for figure in speed_up(name, each, OURS, BASELINE, None)),
        *speed_up("Together", together, OURS, BASELINE, 2),
        *speed_up("Together", together, OURS, TMDA, 1),
    ]


def answers(arguments: Namespace) -> list[Figure]:
    """The published answers, with no other program."""
    figures = []
    for count in (3, 4, 5):
        network, queries = netmaker(arguments.data, count)
        seconds = sum(time_corridor(network, query) for query in queries[: arguments.first])
        figures.append(Figure(f"NetMaker, {count} costs: every size holds", seconds, "s"))
    seconds = 0.0
    for case in json.loads((arguments.data / "rcsp/optima.json").read_bytes()):
        network = bspgui.read(arguments.data / "rcsp" / case["file"])
        result = bspgui.solve(network, case["source"], case["target"], minimise="cost")
        if (result.costs.item(0, 0) if len(result) else None) != case["optimum"]:
            sys.exit(f"corridor is wrong on {case['file']}")
        seconds += result.seconds
    return [*figures, Figure("OR-Library's constrained problems: every optimum holds", seconds, "s")]


def peak_megabytes(data: Path, first: int | None) -> float:
    network, queries = load(data, "ny-3-costs")
    for query in queries[:first]:
        time_corridor(network, query)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def memory(arguments: Namespace) -> list[Figure]:
    with ProcessPoolExecutor(1, get_context("spawn")) as child:
        peak = child.submit(peak_megabytes, arguments.data, arguments.first).result()
    network, _ = load(arguments.data, "ny-3-costs")
    hardest = load(arguments.data, "ny")[1][HARDEST_QUERY]
    result = bspgui.solve(network, network.ids[hardest.source], network.ids[hardest.target], memory_limit=250)
    if result.complete:
        sys.exit("the hardest query now fits the memory limit, so lower that")
    return [
        Figure("Peak of a process that solves New York's queries", peak, "MB", at_most=2048),
        Figure(
            "Proved within 250 MB, on a front too large for that", 1000 * result.tolerance, "‰", at_most=10
        ),
    ]


PARTS: dict[str, Callable[[Namespace], list[Figure]]] = {
    "new-york": new_york,
    "town": town,
    "preparing": preparing,
    "all-queries": all_queries,
    "grids": grids,
    "more-costs": more_costs,
    "answers": answers,
    "memory": memory,
}


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--baseline", type=Path, help="moa.cpp, compiled")
    parser.add_argument("--tmda", metavar="PATTERN", help="T-MDA's programs, with {} for the number of costs")
    parser.add_argument("--ltmoa", type=Path, help="the program moastarv")
    parser.add_argument("--apex", type=Path, help="the program mohs")
    parser.add_argument("--first", type=int, metavar="N", help="only so many queries of each network")
    parser.add_argument("--only-prepared", action="store_true", help="leave out the unprepared runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"no part {unknown.pop()}")
    warmup.load(choose_method().fitted_to(3))
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        arguments.folder = Path(folder)
        source = arguments.data.parent / "baseline" / "moa.cpp"
        arguments.baseline = arguments.baseline or compile_baseline(source, arguments.folder)
        for part in arguments.parts or PARTS:
            start = time.perf_counter()
            figures = PARTS[part](arguments)
            is_met &= report(f"{part} ({time.perf_counter() - start:.0f} s)", figures)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())

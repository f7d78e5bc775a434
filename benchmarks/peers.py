"""The solvers that `corridor` is timed against. Each reports its own search time, without loading."""

import json
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from benchmarks.suites import Front
from bspgui import Network

_TBDA_POINTS, _TBDA_SECONDS = -2, -1  # the last fields of its line of output


def compile_baseline(source: Path, folder: Path) -> Path:
    subprocess.run(["g++", "-O3", "-march=native", source, "-o", folder / "baseline"], check=True)
    return folder / "baseline"


def _write_arcs(network: Network, path: Path, header: str, prefix: str, first_id: int) -> Path:
    arcs = np.column_stack([network.tail + first_id, network.head + first_id, network.cost])
    with path.open("w") as file:
        print(header, network.node_count, network.arc_count, file=file)
        file.writelines(f"{prefix}{tail} {head} {a} {b}\n" for tail, head, a, b in arcs.tolist())
    return path


class Baseline:
    """BOA* in C++. It stays loaded, so that its queries can alternate with ours."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    @classmethod
    @contextmanager
    def running(cls, binary: Path, network: Network, folder: Path) -> Iterator["Baseline"]:
        command = [binary, _write_arcs(network, folder / "network.txt", "", "", first_id=1)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
            yield cls(process)

    def solve(self, source: int, target: int) -> tuple[float, Front]:
        assert self._process.stdin
        assert self._process.stdout
        print(source + 1, target + 1, file=self._process.stdin, flush=True)
        answer = json.loads(self._process.stdout.readline())
        return answer["seconds"], answer["front"]


class Tbda:
    """Builds of T-BDA; the fastest on each query counts. It prints a front's size, not its points."""

    def __init__(self, binaries: Sequence[Path], network: Network, folder: Path) -> None:
        self._binaries = binaries
        self._file = _write_arcs(network, folder / "network.gr", "p sp", "a ", first_id=0)

    def seconds(self, source: int, target: int, points: int) -> float:
        times = []
        for binary in self._binaries:
            command = [binary, self._file, str(source), str(target)]
            fields = subprocess.check_output(command, text=True).strip().rstrip(";").split(";")
            # Searching in two directions, it may count a point once for each.
            if not points <= int(fields[_TBDA_POINTS]) <= 2 * points:
                print(
                    f"  {binary.name} counts {fields[_TBDA_POINTS]} points for {points}; it is timed anyway"
                )
            times.append(float(fields[_TBDA_SECONDS]))
        return min(times)


class OneTree:
    """One shortest-path tree under the first cost, as SciPy grows it."""

    def __init__(self, network: Network) -> None:
        graph, size = network.forward, network.vertex_count
        self._matrix = csr_array((graph.cost1.astype(float), graph.head, graph.first_out), (size, size))

    def seconds(self, source: int) -> float:
        start = time.perf_counter()
        dijkstra(self._matrix, indices=source)
        return time.perf_counter() - start

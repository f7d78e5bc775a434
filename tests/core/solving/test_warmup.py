import subprocess
import sys
from pathlib import Path

import pytest

import bspgui
from bspgui.core.kernels import kernel_cache
from bspgui.core.kernels.control import Control
from bspgui.core.solvers.algorithms import all_methods, choose_method
from bspgui.core.solving import warmup

ROOT = Path(bspgui.__file__).parents[1]

# Prints the kernels that were not in the disk cache.
COUNT_COMPILATIONS = """
import sys
from numba.core import event
from bspgui.core.solving import warmup
from bspgui.core.kernels.control import Control
from bspgui.core.solvers.algorithms import parse_method
from tests.support import doubling_chain, network_of, solve_nodes

with event.install_recorder("numba:compile") as compiled:
    for method in map(parse_method, sys.argv[1:]):
        warmup.load(method)
        for network in doubling_chain(12), network_of([(0, 12, 10**6, 10**6)]):
            solve_nodes(network, 0, 12, method, Control()).path(0)
print(sorted({str(happening.data["dispatcher"]) for _, happening in compiled.buffer}))
"""


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, check=True)


def test_importing_the_package_loads_neither_qt_nor_numba():
    loaded = python("-c", "import sys; from bspgui import *; print(*sys.modules)").stdout.split()
    assert "bspgui" in loaded
    assert not {"PySide6", "pyqtgraph", "numba", "llvmlite"} & set(loaded)


def test_the_next_process_compiles_nothing():
    for method in all_methods():
        warmup.load(method)
        assert warmup.is_cached(method)
    assert python("-c", COUNT_COMPILATIONS, *map(str, all_methods())).stdout.strip() == "[]"


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(kernel_cache, "cache_folder", kernel_cache.cache_folder.__wrapped__)
    return tmp_path


def test_a_child_fills_the_cache(empty_cache):
    method = choose_method("boa")
    assert not warmup.is_cached(method)
    warmup.compile_in_child(method, Control())
    assert warmup.is_cached(method)
    assert list(empty_cache.rglob("boa.*.nbi"))


def test_options_that_act_at_run_time_need_no_new_compilation(empty_cache):
    warmup.load.__wrapped__(choose_method("S"))
    assert warmup.is_cached(choose_method("bS", selection="sum", bound="shortcut"))
    assert not warmup.is_cached(choose_method("S", queue="list"))
    assert not warmup.is_cached(choose_method("bS", seeding="weighted"))


def test_a_cancel_ends_the_child(empty_cache):
    method, control = choose_method("boa"), Control()
    control.cancel()
    warmup.compile_in_child(method, control)
    assert not warmup.is_cached(method)

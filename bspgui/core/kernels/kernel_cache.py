"""Where compiled kernels are kept between runs."""

import hashlib
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from bspgui.core.base.scratch import folder_until_exit

IS_CHECKED = os.environ.get("BSPGUI_CHECKED", "") not in ("", "0")  # see checking.py

_PACKAGE = Path(__file__).resolve().parents[2]
_UNUSED_SECONDS_BEFORE_REMOVAL = 30 * 24 * 3600

_IMPORTS_A_COMPILER = re.compile(rb"^ *(?:from|import) (?:numba|bspgui\.core\.kernels\.jit)\b", re.MULTILINE)
# Kernels also freeze the constants, named tuples and functions that they take from other files.
_OTHER_FROZEN_FILES = ("core/network/graph.py", "core/solvers/stand_in/loops.py")


def cache_root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("bspgui", appauthor=False))


def prepared_folder() -> Path:
    """Where prepared networks are stored."""
    return Path(os.environ.get("BSPGUI_PREPARED_DIR") or cache_root() / "bspgui-prepared")


@cache
def cache_folder() -> Path:
    """A folder for this very version of the kernels: numba misses an edit to a callee in another file."""
    folder = cache_root() / "bspgui-kernels" / _fingerprint()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        os.utime(folder)
    except OSError:
        folder = folder_until_exit()
        os.environ["NUMBA_CACHE_DIR"] = str(folder)  # so that child processes fill the same cache
        return cache_folder.__wrapped__()
    _remove_unused(folder.parent)
    return folder


def _fingerprint() -> str:
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {_PACKAGE} {IS_CHECKED}".encode())
    for path in kernel_sources():
        # numba drops its entries when a file's time changes, so that must change the folder too.
        digest.update(path.read_bytes() + str(path.stat().st_mtime_ns).encode())
    return digest.hexdigest()[:16]


def kernel_sources() -> list[Path]:
    """The files whose text ends up in compiled code."""
    others = {_PACKAGE / name for name in _OTHER_FROZEN_FILES}
    paths = sorted(_PACKAGE.rglob("*.py"))
    return [path for path in paths if path in others or _imports_a_compiler(path.read_bytes())]


def _imports_a_compiler(source: bytes) -> bool:
    """Every start asks this of every file, and looking for a word is far quicker than the pattern."""
    return (b"numba" in source or b"kernels.jit" in source) and bool(_IMPORTS_A_COMPILER.search(source))


def _remove_unused(parent: Path) -> None:
    with suppress(OSError):
        for folder in parent.iterdir():
            if time.time() - folder.stat().st_mtime > _UNUSED_SECONDS_BEFORE_REMOVAL:
                shutil.rmtree(folder)


def mark_cached(name: str) -> None:
    with suppress(OSError):
        _marker(name).touch()


def is_marked(name: str) -> bool:
    """Whether the kernels that go by this name have all been compiled."""
    return _marker(name).exists()


def _marker(name: str) -> Path:
    return cache_folder() / f"{hashlib.sha256(name.encode()).hexdigest()[:16]}.ready"

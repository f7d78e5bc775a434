"""Fetching a Python for Windows, and the wheels that go into it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from packaging.utils import canonicalize_name

from scripts.check_pins import ROOT, SYSTEMS, applying, resolve
from scripts.installer.licences import Notice

SITE_PACKAGES = "Lib/site-packages"

_PYTHON, _PATCH = "3.11", 16
_WINDOWS = SYSTEMS["Windows"]
_PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
_LEFT_OUT = {"ca-certificates", "packaging", "pip", "setuptools", "tk", "tzdata", "vc", "wheel"}


def unpack_from_conda_forge(folder: Path, *arguments: str) -> list[Notice]:
    command = ["micromamba", "create", "--yes", "--log-level=error", "--always-copy", f"--prefix={folder}"]
    command += ["--override-channels", "--channel=conda-forge", *arguments]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    notices = []
    for record in sorted(folder.glob("conda-meta/*.json")):
        package = json.loads(record.read_bytes())
        texts = Path(package["extracted_package_dir"], "info/licenses").rglob("*")
        notices.append(Notice(package["name"], package["license"], sorted(texts)))
    return notices


def add_python(folder: Path) -> list[Notice]:
    notices = unpack_from_conda_forge(folder, "--platform=win-64", f"python={_PYTHON}.{_PATCH}")
    # Only an activated conda environment is sure to look in Library/bin. Any Python looks in DLLs.
    for library in folder.glob("Library/bin/*.dll"):
        if not (folder / library.name).exists():
            shutil.move(library, folder / "DLLs")
    # So that users can add a library.
    _install(folder / SITE_PACKAGES, "--no-index", f"--find-links={folder}/Lib/ensurepip/_bundled", "pip")
    return [notice for notice in notices if notice.name not in _LEFT_OUT]


def add_wheels(site: Path, scratch: Path) -> None:
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    needed, pins = resolve(_WINDOWS, _PYTHON, lines), applying(lines, _WINDOWS.markers(_PYTHON))
    _install(site, *(str(pin) for pin in pins if canonicalize_name(pin.name) in needed))
    subprocess.run([*_PIP, "wheel", "--no-deps", f"--wheel-dir={scratch}", ROOT], check=True)
    _install(site, "--no-index", f"--find-links={scratch}", "bspgui")


def _install(site: Path, *arguments: str) -> None:
    command = [*_PIP, "install", "--no-deps", "--no-compile", "--upgrade", "--root-user-action=ignore"]
    command += ["--only-binary=:all:", f"--python-version={_PYTHON}", f"--target={site}"]
    subprocess.run([*command, *(f"--platform={tag}" for tag in _WINDOWS.tags), *arguments], check=True)

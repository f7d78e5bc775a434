"""run.py with a real virtual environment and pip, on a stand-in project that needs no downloads."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import run

BACKEND = """
import os, zipfile

def build_editable(folder, *_, **__):
    if os.path.exists("refuse"):
        raise SystemExit("no such luck")
    with open("installs", "a") as log:
        log.write("x")
    name, info = "bspgui-1-py3-none-any.whl", "bspgui-1.dist-info"
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        wheel.writestr("bspgui.pth", os.getcwd())
        wheel.writestr(f"{info}/METADATA", "Metadata-Version: 2.1\\nName: bspgui\\nVersion: 1\\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr(f"{info}/RECORD", "")
    return name
"""
PROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
ECHO = "import json, os, sys; print(json.dumps([os.getcwd(), sys.stdin.read(), *sys.argv[1:]])); sys.exit(3)"


class Project:
    def __init__(self, root):
        self.root = root
        files = {"backend.py": BACKEND, "pyproject.toml": PROJECT, "constraints.txt": "", "installs": ""}
        files |= {"bspgui/__init__.py": "", "bspgui/__main__.py": ECHO, "pytest.py": ECHO}
        (root / "bspgui/commands").mkdir(parents=True)
        for name, text in files.items():
            (root / name).write_text(text)
        for name in ("run.py", "bspgui/display.py", "bspgui/commands/__init__.py"):
            shutil.copy(run.ROOT / name, root / name)

    def run(self, *arguments):
        return subprocess.run(
            [sys.executable, self.root / "run.py", *arguments],
            cwd=self.root.parent,
            env=os.environ | {"PIP_NO_INDEX": "1"},
            input="piped",
            capture_output=True,
            text=True,
        )

    @property
    def installs(self):
        return len((self.root / "installs").read_text())


def test_life_of_an_environment(tmp_path):
    """One story, since each new environment takes seconds."""
    project = Project(tmp_path / "a földer")
    (tmp_path / "json.py").write_text("raise SystemExit('imported from the folder of the caller')")
    (project.root / ".venv/bin").mkdir(parents=True)  # half made

    first = project.run("solve", "two words.csv")
    assert first.returncode == 3, first.stderr
    assert json.loads(first.stdout) == [str(tmp_path), "piped", "solve", "two words.csv"]
    assert "Installing" in first.stderr
    (pointer,) = project.root.glob(f".venv/{run.SITE_PACKAGES}/bspgui.pth")
    assert pointer.read_bytes().isascii()  # and so the same in every code page

    again = project.run("solve")
    assert (again.returncode, again.stderr, project.installs) == (3, "", 1)

    (project.root / "constraints.txt").write_text("numpy==2.0.0")
    (project.root / "refuse").touch()
    failed = project.run("solve")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "no such luck" in failed.stderr
    assert "Run this again" in failed.stderr

    (project.root / "refuse").unlink()
    folder, _, *arguments = json.loads(project.run("test", "-k", "city").stdout)
    assert (Path(folder), arguments[-2:], project.installs) == (project.root, ["-k", "city"], 2)
    assert "--numprocesses=logical" in arguments

    assert project.run("solve").stderr == ""


def test_what_calls_for_a_new_install(tmp_path, monkeypatch):
    Project(tmp_path)
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "PYTHON", Path(sys.executable))
    monkeypatch.setattr(run, "STAMP", tmp_path / "stamp")
    run.STAMP.write_text(run.fingerprint(for_tests=False))
    (tmp_path / "bspgui/__init__.py").write_text("edited = True")
    assert run.is_ready(for_tests=False)
    assert not run.is_ready(for_tests=True)
    (tmp_path / "pyproject.toml").write_text("")
    assert not run.is_ready(for_tests=False)


@pytest.mark.parametrize(("for_tests", "wanted"), [(False, ".[osm,gis,parquet]"), (True, ".[dev]")])
def test_what_is_installed(tmp_path, monkeypatch, for_tests, wanted):
    Project(tmp_path)
    commands = []
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(run, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(run, "succeeds", lambda command, **_: commands.append(command) or True)
    run.prepare_environment(for_tests)
    assert commands[-1][-4:] == ["-c", "constraints.txt", "-e", wanted]


def test_two_set_ups_exclude_each_other(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ROOT", tmp_path)
    with (tmp_path / ".venv.lock").open("w") as other:
        with run.only_one_set_up():
            assert not run.try_lock(other.fileno())
        assert run.try_lock(other.fileno())


@pytest.mark.parametrize(
    ("arguments", "needs_qt"),
    [([], True), (["roads.csv"], True), (["solve", "x"], False), (["--help"], False)],
)
def test_only_the_window_needs_qt(arguments, needs_qt):
    assert run.opens_window(arguments) == needs_qt


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have all that Qt needs")
@pytest.mark.parametrize("as_root", [[], ["sudo"], None])
def test_system_libraries_are_installed_where_allowed(monkeypatch, as_root):
    commands = []
    display = {
        "missing_requirements": lambda platform: [] if commands else ["libEGL"],
        "install_commands": lambda missing: [["install", *missing]],
        "install_advice": lambda missing: f"install {missing[0]}",
    }
    monkeypatch.setattr(run, "load", lambda module: display)
    monkeypatch.setattr(run, "way_to_root", lambda: as_root)
    monkeypatch.setattr(run, "succeeds", commands.append)
    advice = run.provide_qt_libraries("xcb")
    if as_root is None:
        assert (advice, commands) == ("install libEGL", [])
    else:
        assert (advice, commands) == (None, [[*as_root, "install", "libEGL"]])

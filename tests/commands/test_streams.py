"""Commands whose streams are full, closed or a terminal, and commands that are told to end."""

import io
import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import psutil
import pytest

from bspgui.commands import progress

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs a shell, signals and /dev/full")
BSPGUI = [sys.executable, "-m", "bspgui"]
# The real command line around a command that only writes, which spares each case the solver's start.
WRITER = """
import sys
from bspgui import cli
from bspgui.commands import common, convert
convert.add_arguments = lambda parser: None
convert.run = lambda _: common.tell("Łódź") or print("Łódź,1") or 0
sys.exit(cli.main(["convert"]))
"""
FAILED = "Łódź\nbspgui: standard output could not be written: "


def run_writer(redirection="", stdout=subprocess.PIPE):
    shell = ["sh", "-c", f'exec "$@" {redirection}', "sh"] if redirection else []
    command = [*shell, sys.executable, "-c", WRITER]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, encoding="utf-8", env=environment)
    return ran.returncode, ran.stdout, ran.stderr


@LINUX
@pytest.mark.parametrize(
    ("redirection", "expected"),
    [
        (">/dev/full", (2, "", FAILED + "No space left on device\n")),
        (">&-", (2, "", FAILED + "Bad file descriptor\n")),
        ("2>&-", (0, "Łódź,1\n", "")),
        ("2>/dev/full", (0, "Łódź,1\n", "")),
    ],
)
def test_full_and_closed_streams(redirection, expected):
    assert run_writer(redirection) == expected


def test_redirected_output_and_messages_are_both_utf_8():
    assert run_writer() == (0, "Łódź,1\n", "Łódź\n")


def test_a_closed_pipe_is_no_failure():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        assert run_writer(stdout=pipe) == (0, None, "Łódź\n")


@LINUX
@pytest.mark.parametrize("command", [["solve", "--source=1", "--target=2"], []], ids=["solve", "window"])
def test_termination_removes_temporary_files_and_children(tmp_path, command):
    (temporary := tmp_path / "temporary").mkdir()
    (tmp_path / "osmium.py").write_text(
        f"open({str(tmp_path / 'began')!r}, 'w'); import time; time.sleep(60)"
    )
    (tmp_path / "x.osm").write_text('<osm version="0.6"></osm>')
    environment = os.environ | {"TMPDIR": str(temporary), "XDG_CONFIG_HOME": str(tmp_path)}
    environment["PYTHONPATH"] = os.pathsep.join([str(tmp_path), *sys.path])
    command, deadline = [*BSPGUI, *command, tmp_path / "x.osm", "--profile=car"], time.monotonic() + 50
    with psutil.Popen(command, env=environment, stderr=subprocess.PIPE) as run:
        while not (tmp_path / "began").exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        children, folders = run.children(), list(temporary.glob("bspgui-*"))
        run.send_signal(signal.SIGTERM)
        messages = run.communicate(timeout=50)[1]
    assert children and folders
    assert (run.returncode, messages.splitlines()[-1]) == (143, b"bspgui: terminated")
    assert not list(temporary.glob("bspgui-*"))
    assert not psutil.wait_procs(children, timeout=10)[1]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_redrawn_on_a_terminal_and_listed_in_a_log(monkeypatch, is_terminal):
    messages = io.StringIO()
    messages.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", messages)
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 0)
    with closing(progress.ProgressBar()) as bar:
        bar.show(0.5, "{half}", at_once=True)
    assert "[##########----------]  50% {half}" in messages.getvalue()
    assert messages.getvalue().count("\n") == (not is_terminal)

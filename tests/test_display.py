import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import PySide6
import pytest

from bspgui import display
from bspgui.display import display_problem

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


@pytest.fixture(autouse=True)
def bare_session(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET", "XDG_SESSION_TYPE", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


@contextmanager
def x_server():
    if not shutil.which("Xvfb") or display.missing_requirements("xcb"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Xvfb or Qt's X11 libraries are absent")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield server, f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def lack(monkeypatch, *libraries, installer="apt-get"):
    monkeypatch.setattr(display, "_loads", lambda library: library not in libraries)
    monkeypatch.setattr(shutil, "which", lambda program: program if program == installer else None)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)


def test_no_display_points_to_the_command_line():
    assert "DISPLAY is not set" in display_problem()
    assert "bspgui solve" in display_problem()


@pytest.mark.parametrize("platform", ["offscreen", "minimal:enable_fonts", "xcb;offscreen"])
def test_platform_without_a_screen_needs_no_display(monkeypatch, platform):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    assert display_problem() is None


def test_x_server_that_answers_hangs_and_is_gone(monkeypatch):
    with x_server() as (server, name):
        monkeypatch.setenv("DISPLAY", name)
        assert display_problem() is None
        with monkeypatch.context() as patch:
            patch.setattr(display, "_PATIENCE", 0.3)
            server.send_signal(signal.SIGSTOP)
            try:
                assert "does not answer" in display_problem()
            finally:
                server.send_signal(signal.SIGCONT)
    assert f"{name} (from DISPLAY) does not answer" in display_problem()


def test_dead_wayland_display_falls_back_to_x11(monkeypatch, tmp_path):
    monkeypatch.setenv("WAYLAND_DISPLAY", str(tmp_path / "gone"))
    assert "Wayland display" in display_problem()
    lack(monkeypatch)
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(display, "_x11_answers", lambda: True)
    assert display_problem() is None


def test_wayland_needs_no_x11(monkeypatch, tmp_path):
    lack(monkeypatch, "libxcb-cursor.so.0")
    monkeypatch.chdir(tmp_path)  # a socket's path must be short
    monkeypatch.setenv("XDG_RUNTIME_DIR", ".")
    monkeypatch.setenv("WAYLAND_DISPLAY", "compositor")
    with socket.socket(socket.AF_UNIX) as compositor:
        compositor.bind("compositor")
        compositor.listen()
        assert display_problem() is None


@pytest.mark.parametrize(
    ("installer", "advice"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libegl1 libxcb-cursor0\n"),
        ("dnf", "sudo dnf install -y libglvnd-egl xcb-util-cursor\n"),
        (None, "libEGL.so.1, libxcb-cursor.so.0"),
    ],
)
def test_missing_libraries_come_with_their_install_command(monkeypatch, installer, advice):
    lack(monkeypatch, "libxcb-cursor.so.0", "libEGL.so.1", installer=installer)
    monkeypatch.setenv("DISPLAY", ":0")
    assert advice in display_problem()


def test_every_xcb_library_that_qt_links_is_checked(monkeypatch):
    plugin = Path(PySide6.__file__).parent / "Qt/plugins/platforms/libqxcb.so"
    linked = {line.split()[0] for line in subprocess.check_output(["ldd", plugin], text=True).splitlines()}
    monkeypatch.setattr(display, "_loads", lambda library: False)
    checked = {need.name for need in display.missing_requirements("xcb")}
    assert "libxcb-cursor.so.0" in linked
    assert {name for name in linked if name.startswith(("libxcb-", "libxkb"))} <= checked

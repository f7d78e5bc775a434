"""Whether a window can open here, found out before Qt would abort the process over it.

This uses the standard library alone, because run.py loads it before anything is installed.
"""

import ctypes
import os
import shutil
import socket
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_PATIENCE = 5  # seconds that a display server may take to answer
_WITHOUT_A_WINDOW = "To find routes without a window, use `bspgui solve` (see `bspgui solve --help`)."


class Requirement(NamedTuple):
    """Something that Qt needs from a Linux system, and its package under each package manager."""

    name: str
    apt: str
    dnf: str
    pacman: str
    zypper: str


_FONT = Requirement("a font", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu", "dejavu-fonts")
_ALWAYS = (
    Requirement("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd", "libglvnd"),
    Requirement("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd", "libglvnd"),
    Requirement("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2", "libglib-2_0-0"),
    Requirement("libgthread-2.0.so.0", "libglib2.0-0", "glib2", "glib2", "libgthread-2_0-0"),
    Requirement("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon", "libxkbcommon0"),
    Requirement("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus", "libdbus-1-3"),
    Requirement("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig", "fontconfig"),
    _FONT,
)
_X11 = (
    Requirement("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11", "libX11-xcb1"),
    Requirement(
        "libxkbcommon-x11.so.0",
        "libxkbcommon-x11-0",
        "libxkbcommon-x11",
        "libxkbcommon-x11",
        "libxkbcommon-x11-0",
    ),
    *(
        Requirement(
            f"libxcb-{part}.so.{version}",
            f"libxcb-{part}{version}",
            source,
            source,
            f"libxcb-{part}{version}",
        )
        for part, version, source in (
            ("cursor", 0, "xcb-util-cursor"),
            ("icccm", 4, "xcb-util-wm"),
            ("image", 0, "xcb-util-image"),
            ("keysyms", 1, "xcb-util-keysyms"),
            ("render-util", 0, "xcb-util-renderutil"),
            ("util", 1, "xcb-util"),
            ("randr", 0, "libxcb"),
            ("render", 0, "libxcb"),
            ("shape", 0, "libxcb"),
            ("shm", 0, "libxcb"),
            ("sync", 1, "libxcb"),
            ("xfixes", 0, "libxcb"),
            ("xkb", 1, "libxcb"),
        )
    ),
)
_WAYLAND = tuple(
    Requirement(
        f"libwayland-{part}.so.0",
        f"libwayland-{part}0",
        f"libwayland-{part}",
        "wayland",
        f"libwayland-{part}0",
    )
    for part in ("client", "cursor")
)
_INSTALLERS = {
    "apt": [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends"]],
    "dnf": [["dnf", "install", "-y"]],
    "pacman": [["pacman", "-S", "--needed", "--noconfirm"]],
    "zypper": [["zypper", "--non-interactive", "install"]],
}

# Run in a process of its own, since Xlib waits for ever on a server that accepts and then says nothing.
_X11_PROBE = """
import ctypes, sys
xcb = ctypes.CDLL("libxcb.so.1")
xcb.xcb_connect.restype = ctypes.c_void_p
sys.exit(xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))))
"""


def display_problem() -> str | None:
    """Why no window can open, and what to do instead; None if one can."""
    if sys.platform != "linux":
        return None
    problems = [_platform_problem(platform) for platform in qt_platforms()]
    if not all(problems):
        return None
    return f"{problems[0]}\n{_WITHOUT_A_WINDOW}"


def qt_platforms() -> list[str]:
    """The platforms that Qt will try on Linux, in order."""
    chosen = [entry.partition(":")[0].lower() for entry in os.environ.get("QT_QPA_PLATFORM", "").split(";")]
    if any(chosen):
        return [platform for platform in chosen if platform]
    if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        return ["wayland", "xcb"]
    return ["xcb"]


def missing_requirements(platform: str) -> list[Requirement]:
    """What this Linux system lacks for Qt to run on the platform."""
    needed = _ALWAYS + (_X11 if platform == "xcb" else _WAYLAND if platform.startswith("wayland") else ())
    return [need for need in needed if not (_has_font() if need is _FONT else _loads(need.name))]


def install_commands(missing: Sequence[Requirement]) -> list[list[str]]:
    """What root must run to install these; nothing if the package manager is unknown."""
    for manager, (*preparations, install) in _INSTALLERS.items():
        if shutil.which(install[0]):
            return [*preparations, install + sorted({getattr(need, manager) for need in missing})]
    return []


def install_advice(missing: Sequence[Requirement]) -> str:
    lack = f"Qt needs what this system lacks: {', '.join(need.name for need in missing)}."
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    command = " && ".join(" ".join(sudo + step) for step in install_commands(missing))
    return (
        f"{lack}\nInstall with:\n    {command}"
        if command
        else f"{lack}\nUse your package manager to add them."
    )


def _platform_problem(platform: str) -> str | None:
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        return "There is no display to open a window on: DISPLAY is not set."
    if platform.startswith("wayland") and (problem := _wayland_problem()):
        return problem
    missing = missing_requirements(platform)
    # Without a font the window still opens, and the font may well lie where we do not look.
    if any(need is not _FONT for need in missing):
        return install_advice(missing)
    if platform == "xcb" and not _x11_answers():
        return f"The display {os.environ['DISPLAY']} (from DISPLAY) does not answer, or refuses this user."
    return None


def _wayland_problem() -> str | None:
    if os.environ.get("WAYLAND_SOCKET"):  # an open connection, handed down by the compositor
        return None
    name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(_PATIENCE)
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return f"The Wayland display {name} does not answer."
    return None


def _x11_answers() -> bool:
    probe = [sys.executable, "-I", "-S", "-c", _X11_PROBE]
    try:
        return subprocess.run(probe, capture_output=True, timeout=_PATIENCE).returncode == 0
    except subprocess.TimeoutExpired:
        return False


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    folders = ("/usr/share/fonts", "/usr/local/share/fonts")
    return any(any(Path(folder).rglob("*.[ot]t[fc]")) for folder in folders)

"""Build the Windows installer, on Linux. It needs micromamba, and Debian's package nsis.

.venv/bin/python -m scripts.installer [--output FOLDER] [--quick]
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bspgui.core.base.version import VERSION
from scripts.check_pins import ROOT, Unresolved
from scripts.installer import gathering, icon, licences, trimming

_HERE = Path(__file__).parent


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.installer", description=__doc__.splitlines()[0])
    parser.add_argument("--output", type=Path, default=ROOT / "dist", help="the folder to write it to")
    parser.add_argument("--quick", action="store_true", help="compress it less, for a trial")
    arguments = parser.parse_args()
    if missing := [tool for tool in ("micromamba", "makensis") if not shutil.which(tool)]:
        sys.exit(f"Install {' and '.join(missing)} first. makensis is in Debian's package nsis.")
    installer = arguments.output.resolve() / f"bspgui-{VERSION}-setup.exe"
    try:
        installer.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            build(Path(scratch), installer, arguments.quick)
    except (OSError, subprocess.CalledProcessError, Unresolved, licences.Unlicensed) as error:
        sys.exit(f"The installer was not built: {error}")
    print(f"{installer}: {installer.stat().st_size / 1e6:.0f} MB")


def build(scratch: Path, installer: Path, is_quick: bool) -> None:
    python = scratch / "python"
    print("Fetching Python and the wheels", flush=True)
    notices = gathering.add_python(python)
    gathering.add_wheels(python / gathering.SITE_PACKAGES, scratch / "wheel")
    notices += licences.of_wheels(python / gathering.SITE_PACKAGES)
    trimming.trim(python)
    inner = licences.inner_libraries(python)
    notices += gathering.unpack_from_conda_forge(scratch / "libraries", "--no-deps", *inner)
    licences.write([*notices, *licences.FROM_DEBIAN], scratch / "bspgui-licences.txt")
    (scratch / "bspgui.ico").write_bytes(icon.as_ico(ROOT / "resources/icons/icon.svg"))
    shutil.copy(_HERE / "start.py", python)
    print("Packing, which takes some minutes", flush=True)
    values = {
        "VERSION": VERSION,
        "CONTENTS": scratch,
        "KILOBYTES": sum(path.stat().st_size for path in python.rglob("*")) // 1024,
        "COMPRESSOR": "zlib" if is_quick else "/SOLID lzma",
        "OUTPUT": scratch / installer.name,
    }
    definitions = [f"-D{name}={value}" for name, value in values.items()]
    subprocess.run(["makensis", "-V2", *definitions, _HERE / "bspgui.nsi"], check=True)
    shutil.move(scratch / installer.name, installer)


if __name__ == "__main__":
    main()

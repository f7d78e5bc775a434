"""One file with the licences of all that the installer carries. The build stops if one is missing."""

import re
from collections.abc import Iterable
from importlib.metadata import distributions
from pathlib import Path
from typing import NamedTuple

from bspgui.core.towns.gazetteer import CREDIT


class Notice(NamedTuple):
    name: str
    licence: str  # its name
    texts: list[Path]


class Unlicensed(Exception):
    """Says what."""


# Qt's wheels and moocore's name the LGPL, and certifi's and tqdm's the MPL, without their text.
FROM_DEBIAN = [
    Notice("NSIS, which made the installer", "", [Path("/usr/share/doc/nsis/copyright")]),
    *(
        Notice("The text of a licence named above", name, [Path("/usr/share/common-licenses", name)])
        for name in ("LGPL-2.1", "LGPL-3", "GPL-3", "MPL-2.0")
    ),
]

_PREFACE = f"""bspgui comes with the programs and libraries below, unchanged but for files that are left out.
Each is under its own licence. You may replace any of them in the folder bspgui-python.
Qt and PySide are used under the LGPL, version 3. Their source is at https://download.qt.io/official_releases/
The names of towns are from {CREDIT}: https://creativecommons.org/licenses/by/4.0/
"""
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
_NOT_TEXT = {".docx", ".rtf", ".py", ".pyi"}
_PUBLIC_DOMAIN = "blessing"  # SQLite's

# Wheels carry these libraries, mostly without their licences, so those come from conda-forge's packages.
_PACKAGE_OF_LIBRARY = {
    **{name: name for name in ("freexl", "geos", "geotiff", "hdf5", "json-c", "lerc", "minizip")},
    **{name: name for name in ("libcurl", "libexpat", "liblzma", "libpng", "libpq", "libxml2")},
    **{name: name for name in ("pcre2", "proj", "qhull", "zstd")},
    **{name: f"lib{name}" for name in ("iconv", "netcdf", "spatialite", "sqlite", "tiff", "zlib")},
    "bz2": "bzip2",
    "gdal": "libgdal-core",
    "gif": "giflib",
    "jpeg": "libjpeg-turbo",
    "libcrypto": "openssl",
    "libscipy_openblas": "libopenblas",
    "libsharpyuv": "libwebp-base",
    "libssl": "openssl",
    "libwebp": "libwebp-base",
    "lz4": "lz4-c",
    "openjp2": "openjpeg",
    "z-": "libzlib",
}
_INSIDE_QT = ("double-conversion", "freetype", "harfbuzz", "libjpeg-turbo", "libpng", "pcre2")


def of_wheels(site: Path) -> list[Notice]:
    notices = []
    for wheel in distributions(path=[str(site)]):
        if wheel.name != "bspgui":
            texts = [site / file for file in wheel.files or () if _LICENCE_FILE.search(file.name)]
            licence = "".join(wheel.metadata.get_all("License-Expression", ()))
            notices.append(Notice(f"{wheel.name} {wheel.version}", licence, texts))
    return sorted(notices, key=lambda notice: notice.name.lower())


def inner_libraries(python: Path) -> list[str]:
    """The names on conda-forge of the libraries inside the wheels."""
    packages = set(_INSIDE_QT)
    for library in python.rglob("*.libs/*.dll"):
        name = library.name.lower()
        found = {package for start, package in _PACKAGE_OF_LIBRARY.items() if name.startswith(start)}
        if not found and not name.startswith("msvcp"):  # whose licence comes with Python
            raise Unlicensed(f"no licence is known for {library.relative_to(python)}; add it in {__name__}")
        packages |= found
    return sorted(packages)


def write(notices: Iterable[Notice], path: Path) -> None:
    parts = [_PREFACE]
    for name, licence, files in {notice[:2]: notice for notice in notices}.values():
        texts = [file for file in files if file.is_file() and file.suffix.lower() not in _NOT_TEXT]
        if not texts and licence != _PUBLIC_DOMAIN:
            raise Unlicensed(f"{name} came without the text of its licence")
        parts.append("\n".join(filter(None, ["=" * 100, name, licence, "=" * 100])))
        parts += [text.read_text(encoding="utf-8-sig", errors="replace") for text in texts]
    path.write_text("\n\n".join(parts), encoding="utf-8-sig", newline="\r\n")

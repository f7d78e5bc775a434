"""bspgui's icon as Windows wants it."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

SIDES = (16, 24, 32, 48, 64, 256)

_HEADER = struct.Struct("<HHH")  # zero, one for an icon, and the number of pictures
_ENTRY = struct.Struct("<BBxxHHII")  # width and height, where 0 is 256; planes, bits a pixel, length, offset


def as_ico(drawing: Path) -> bytes:
    """Qt's own writer takes only one size."""
    pictures = [_as_png(drawing, side) for side in SIDES]
    parts, offset = [_HEADER.pack(0, 1, len(SIDES))], _HEADER.size + len(SIDES) * _ENTRY.size
    for side, picture in zip(SIDES, pictures, strict=True):
        parts.append(_ENTRY.pack(side % 256, side % 256, 1, 32, len(picture), offset))
        offset += len(picture)
    return b"".join([*parts, *pictures])


def _as_png(drawing: Path, side: int) -> bytes:
    reader, buffer = QImageReader(str(drawing)), QBuffer()
    reader.setScaledSize(QSize(side, side))
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise OSError(f"{drawing} could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())

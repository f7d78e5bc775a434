"""Readers: one a format, each returning an arc table."""

from os import PathLike

from bspgui.core.errors import InputError
from bspgui.core.network import Network


def read(*files: str | PathLike[str]) -> Network:
    raise InputError("no reader knows this format", file=files[0])

"""Every best trade-off between two costs on a network."""

from bspgui.core.errors import InputError
from bspgui.core.formats import read
from bspgui.core.network import Network
from bspgui.core.result import Result
from bspgui.core.solving import prepare_default as prepare
from bspgui.core.solving import solve

__all__ = ["InputError", "Network", "Result", "prepare", "read", "solve"]

"""Every best trade-off between costs on a network."""

from importlib import import_module
from typing import TYPE_CHECKING

from bspgui.core.base.errors import InputError
from bspgui.core.base.version import VERSION

__version__ = VERSION
__all__ = [
    "InputError",
    "Network",
    "Point",
    "Result",
    "access",
    "batch",
    "compare",
    "flows",
    "generate",
    "prepare",
    "reach",
    "read",
    "read_places",
    "solve",
]

if TYPE_CHECKING:
    from bspgui.api.asking import batch, prepare, solve
    from bspgui.api.comparing import compare
    from bspgui.api.network import Network, generate, read
    from bspgui.api.places import read_places
    from bspgui.api.result import Result
    from bspgui.api.town import access, flows, reach
    from bspgui.core.network.places.point import Point
else:
    # Each is loaded on first use: the window, the commands and their children pass through here too.
    _NAMES_IN = {
        "api.asking": ("batch", "prepare", "solve"),
        "api.comparing": ("compare",),
        "api.network": ("Network", "generate", "read"),
        "api.places": ("read_places",),
        "api.result": ("Result",),
        "api.town": ("access", "flows", "reach"),
        "core.network.places.point": ("Point",),
    }

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_IN.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f"{__name__}.{module}"), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

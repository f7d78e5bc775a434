"""The largest input that is read. The whole USA road map has 24 million nodes and 58 million arcs."""

from bspgui.core.control import MEGABYTE, free_memory
from bspgui.core.errors import InputError

MAX_NODES = 500_000_000
MAX_ARCS = 1_000_000_000
MAX_NODES_WITHOUT_ARCS = 10_000_000
MAX_COLUMNS = 2_000
MAX_LINE_LENGTH = 4 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 1_000

# Real networks unpack to between 3 and 30 times their size. Small files may expand as they like.
MAX_EXPANSION = 200
FREE_EXPANSION_BYTES = 16 * MEGABYTE

# What a Network holds, with two costs.
_BYTES_PER_NODE = 24
_BYTES_PER_ARC = 96


def check_size(nodes: int, arcs: int, file: str, line: int | None = None) -> None:
    """Refuse a network before anything is allocated for it."""
    for count, limit, noun in ((nodes, MAX_NODES, "nodes"), (arcs, MAX_ARCS, "arcs")):
        if count > limit:
            raise InputError(f"{count:,} {noun} are too many: the limit is {limit:,}", file, line)
    needed = (nodes * _BYTES_PER_NODE + arcs * _BYTES_PER_ARC) // MEGABYTE
    if needed > 256 and needed > (free := free_memory() // MEGABYTE):
        raise InputError(
            f"this network needs about {needed:,} MB of memory; {free:,} MB are free", file, line
        )


def check_promise(nodes: int, arcs: int, file: str, line: int | None) -> None:
    """Check a header's counts. Nodes cost memory even if the file never mentions them again."""
    check_size(nodes, arcs, file, line)
    if nodes - 2 * arcs > MAX_NODES_WITHOUT_ARCS:
        limit = f"the limit is {MAX_NODES_WITHOUT_ARCS:,} nodes without arcs"
        raise InputError(f"{nodes:,} nodes are too many for {arcs:,} arcs: {limit}", file, line)

"""Results in words, the same in the window and on the command line."""

from bspgui.core.control import Stop
from bspgui.core.result import Result


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    if seconds >= 0.9995:
        return f"{seconds:,.{2 if seconds < 10 else 1}f} s"
    return f"{seconds * 1000:.{2 if seconds < 0.001 else 1 if seconds < 0.01 else 0}f} ms"


def describe_result(result: Result) -> str:
    if not result.complete:
        reason = "Stopped" if result.stopped_by is Stop.CANCELLED else f"Stopped at the {result.stopped_by}"
        answer = f"{reason}: {counted(len(result), 'route')} so far, the front is incomplete"
    elif len(result):
        answer = counted(len(result), "efficient route")
    else:
        answer = f"No route from {result.source} to {result.target}"
    return f"{answer} · {duration(result.seconds)} · {counted(result.counters.labels_expanded, 'label')}"

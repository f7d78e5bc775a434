"""One module a subcommand, each with `add_arguments(parser)` and `run(arguments) -> ExitStatus`."""

from enum import IntEnum

COMMANDS = {
    "solve": "Write the Pareto front between two nodes as CSV.",
}


class ExitStatus(IntEnum):
    ANSWERED = 0
    BAD_INPUT = 2
    STOPPED = 3
    INTERRUPTED = 130

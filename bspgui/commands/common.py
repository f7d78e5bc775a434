"""Arguments and output that several subcommands share."""

import argparse
import sys
from collections.abc import Iterable

from bspgui.core.exports.csv_rows import Row, save_rows, write_rows
from bspgui.core.exports.route_files import layer_endings


def add_output_argument(parser: argparse.ArgumentParser, kinds: str = "the CSV file") -> None:
    parser.add_argument("--output", metavar="FILE", help=f"{kinds} to write (default: standard output)")


def add_route_output_argument(parser: argparse.ArgumentParser, has_report: bool = False) -> None:
    report = (
        " the report as .html, or directions as .directions.txt or .directions.csv," if has_report else ""
    )
    add_output_argument(parser, f"the CSV file, or the lines as {', '.join(layer_endings())},{report}")


def emit(rows: Iterable[Row], output: str | None) -> None:
    if output is None:
        write_rows(sys.stdout, rows)
        sys.stdout.flush()
    else:
        save_rows(output, rows)


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)

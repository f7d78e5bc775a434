"""A progress bar on standard error."""

import shutil
import sys
import time

_BAR_LETTERS = 20
_SECONDS_BETWEEN_FRAMES = 0.1
_SECONDS_BETWEEN_LINES = 10


class ProgressBar:
    """Redrawn in place on a terminal. A log gets a line now and then."""

    def __init__(self) -> None:
        self._in_place = sys.stderr.isatty()
        self._due = time.monotonic() + (0 if self._in_place else _SECONDS_BETWEEN_LINES)
        self._drawn = 0

    def show(self, share: float, text: str, at_once: bool = False) -> None:
        """`at_once` is for text that says what is running, which must not lag behind."""
        if time.monotonic() < self._due and not (at_once and self._in_place):
            return
        self._due = time.monotonic() + (_SECONDS_BETWEEN_FRAMES if self._in_place else _SECONDS_BETWEEN_LINES)
        line = f"[{'#' * int(share * _BAR_LETTERS):-<{_BAR_LETTERS}}] {share:4.0%} {text}"
        if self._in_place:
            self._draw(line[: shutil.get_terminal_size().columns - 1])
        else:
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._drawn:
            self._draw("")

    def print_above(self, text: str) -> None:
        """Write to standard output, which may be the same terminal."""
        self.close()
        sys.stdout.write(text)
        sys.stdout.flush()

    def _draw(self, line: str) -> None:
        print(f"\r{line:<{self._drawn}}\r", end="", file=sys.stderr, flush=True)
        self._drawn = len(line)

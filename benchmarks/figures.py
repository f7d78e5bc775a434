"""A measurement beside its target."""

from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def missed(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)

    def __str__(self) -> str:
        target = "" if self.at_most is None else f"at most {self.at_most:g}"
        target = target if self.at_least is None else f"at least {self.at_least:g}"
        value = f"{self.value:.{2 if self.unit in ('s', '×') else 0}f}"
        verdict = "MISSED" if self.missed else ""
        return f"  {self.name:<66}{value:>7} {self.unit:<5}{target:<13}{verdict}".rstrip()


def report(title: str, figures: list[Figure]) -> bool:
    """Print the figures, and return whether all meet their targets."""
    print(title, *figures, sep="\n", flush=True)
    return not any(figure.missed for figure in figures)

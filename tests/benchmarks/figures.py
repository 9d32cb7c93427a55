"""What a benchmark reports."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""
    known_up_to: float | None = None
    """For a miss that the manual explains. It is still shown as one, but fails only beyond this."""

    @property
    def holds(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        too_low = self.at_least is not None and self.value < self.at_least
        return not (too_high or too_low)

    @property
    def fails(self) -> bool:
        return not self.holds and (self.known_up_to is None or self.value > self.known_up_to)


def show(figures: Iterable[Figure]) -> None:
    """Prints each as it comes, and exits with status 1 if any fails."""
    failed = False
    for figure in figures:
        failed |= figure.fails
        bounds = (("at most", figure.at_most), ("at least", figure.at_least))
        target = ", ".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None)
        verdict = f"{'holds' if figure.holds else 'MISSED'}: {target}" if target else ""
        line = f"{figure.what:<64} {figure.value:>9.4g} {figure.unit:<5} {verdict}  {figure.detail}"
        print(line.rstrip(), flush=True)
    sys.exit(int(failed))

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
    slowness: float | None = None
    """For a time or a rate, the yardstick's in the same run. It is judged on the ratio."""
    why: str = ""
    """What the profile shows, to be said of a miss. It is a miss all the same."""

    @property
    def judged(self) -> float:
        if self.slowness is None:
            return self.value
        return self.value * self.slowness if self.unit == "/s" else self.value / self.slowness

    @property
    def holds(self) -> bool:
        too_high = self.at_most is not None and self.judged > self.at_most
        too_low = self.at_least is not None and self.judged < self.at_least
        return not (too_high or too_low)


def show(figures: Iterable[Figure]) -> None:
    """Prints each as it comes, and exits with status 1 if any misses its target."""
    missed = False
    for figure in figures:
        missed |= not figure.holds
        bounds = (("at most", figure.at_most), ("at least", figure.at_least))
        target = ", ".join(f"{words} {bound:g}" for words, bound in bounds if bound is not None)
        verdict = f"{'holds' if figure.holds else 'MISSED'}: {target}" if target else ""
        if figure.slowness is not None:
            verdict += f", for {figure.judged:.4g} at the yardstick's usual pace"
        line = f"{figure.what:<64} {figure.value:>9.4g} {figure.unit:<5} {verdict}  {figure.detail}"
        print(line.rstrip(), flush=True)
        if figure.why and not figure.holds:
            print(f"    {figure.why}", flush=True)
    sys.exit(int(missed))

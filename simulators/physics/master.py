from dataclasses import dataclass

_STEEL_N_MM = 2_000_000.0
_PLAY_MM = 1.0


@dataclass
class Master:
    """A gauge block to press, or a steel link to pull."""

    length_mm: float
    pulls: bool
    wear: float = 0.0
    broken: bool = False

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        strained_mm = (span_mm - self.length_mm) * (1 if self.pulls else -1)
        return max(0.0, strained_mm) / (1 / _STEEL_N_MM + give_mm_n)

    def span_mm(self, force_n: float) -> float:
        return self.length_mm + (force_n if self.pulls else -force_n) / _STEEL_N_MM

    def age(self, seconds: float, turns: float, force_n: float) -> None:
        pass


@dataclass
class LeftIn(Master):
    """Something rigid that the carriage meets after a little play, whichever way it goes."""

    def force_n(self, span_mm: float, give_mm_n: float) -> float:
        self.pulls = span_mm > self.length_mm
        return super().force_n(span_mm + (-_PLAY_MM if self.pulls else _PLAY_MM), give_mm_n)

    def span_mm(self, force_n: float) -> float:
        return super().span_mm(force_n) + (_PLAY_MM if self.pulls else -_PLAY_MM)

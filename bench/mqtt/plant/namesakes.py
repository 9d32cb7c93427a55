"""Finds stations that use one name. One that merely takes another's place is no namesake."""

from dataclasses import dataclass

from bench.mqtt.identity import OVERLAP_S

_DAY_S = 86_400.0


@dataclass
class _Heard:
    place: str
    first_s: float
    last_s: float


class _Callers:
    """Two are both in use if each was heard after the other."""

    def __init__(self, memory_s: float) -> None:
        self._memory_s = memory_s
        self.by_name: dict[str, dict[str, _Heard]] = {}

    def hear(self, name: str, caller: str, place: str, now_s: float) -> None:
        recent = self._recent(name, now_s)
        if caller not in recent:  # If it had another name, it has been renamed.
            for callers in self.by_name.values():
                callers.pop(caller, None)
        recent.setdefault(caller, _Heard(place, now_s, now_s)).last_s = now_s
        self.by_name[name] = recent

    def places(self, name: str, now_s: float) -> list[str]:
        heard = sorted(self._recent(name, now_s).values(), key=lambda each: each.last_s)
        others = [each for each in heard[:-1] if each.last_s > heard[-1].first_s]
        return sorted(each.place for each in (*others, heard[-1])) if others else []

    def _recent(self, name: str, now_s: float) -> dict[str, _Heard]:
        callers = self.by_name.get(name, {}).copy()
        return {key: each for key, each in callers.items() if now_s - each.last_s < self._memory_s}


class Namesakes:
    def __init__(self) -> None:
        self._programs = _Callers(OVERLAP_S)
        self._places = _Callers(_DAY_S)

    def forget_programs(self) -> None:
        """On connecting, since a broker may then hand over the last offer of one that has ended."""
        self._programs.by_name = {}

    def hear(self, name: str, program: str | None, place: str, now_s: float) -> None:
        self._places.hear(name, place, place, now_s)
        if program:
            self._programs.hear(name, program, place, now_s)

    def overlap(self, name: str, now_s: float) -> bool:
        """Whether several run at once, as even two computers made from one disk image may."""
        return bool(self._programs.places(name, now_s))

    def of(self, name: str, now_s: float) -> tuple[str, ...]:
        """The places of all that use this name, if there are several."""
        return tuple(self._programs.places(name, now_s) or self._places.places(name, now_s))

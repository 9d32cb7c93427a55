"""One instrument by itself, before there is a station file."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import Any

from bench.files.validation import BadValue
from bench.jobs.commissioning.diagnosis import Problem
from bench.jobs.commissioning.readings import Indication, watch
from bench.station.extensions.drivers import DRIVERS
from bench.station.locks import holding_port
from bench.station.setup import bare_setup
from bench.station.station import Attached, Station
from drivers.clock import SystemClock
from drivers.driver import Driver, Unscaled
from drivers.links import open_port


@dataclass(frozen=True)
class LoneInstrument:
    station: Station
    own_unit: str | None
    """What it reads in, if no key has given its scale."""

    @property
    def attached(self) -> Attached[Any]:
        [attached] = self.station.attached.values()
        return attached

    def watch(self, interval_s: float) -> Iterator[Indication | Problem]:
        for heard in watch(self.attached, self.station.clock, interval_s):
            if self.own_unit and isinstance(heard, Indication):
                yield replace(heard, unit=self.own_unit)
            else:
                yield heard


@contextmanager
def lone_instrument(
    driver: str, address: str, keys: Mapping[str, object]
) -> Iterator[LoneInstrument]:
    """Unless the keys give one, it has its driver's first role."""
    known = DRIVERS.find(driver)
    role = str(keys.get("role") or (next(iter(known.roles)) if known else driver))
    unscaled = _unscaled(known, role, keys) if known else None
    table = {**(unscaled.keys if unscaled else {}), **keys, "driver": driver, "address": address}
    try:
        setup = bare_setup({role: table}, driver)
    except BadValue as refusal:  # There is no file, so the key's place in one would mislead.
        raise BadValue(None, refusal.keys[2:], refusal.problem) from None
    with (
        holding_port(address),
        closing(Station(setup, SystemClock(), open_port)) as station,
    ):
        yield LoneInstrument(station, unscaled.unit if unscaled else None)


def _unscaled(driver: Driver, role: str, keys: Mapping[str, object]) -> Unscaled | None:
    """Once any key of the scale is given, all of them are needed."""
    settings = next((each.settings for name, each in driver.roles.items() if name == role), None)
    unscaled: Unscaled | None = getattr(settings, "unscaled", None)
    return unscaled if unscaled and unscaled.keys.keys().isdisjoint(keys) else None

"""One instrument by itself, before there is a station file."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager

from acceptance import BadInput
from acceptance.wording import _
from bench.extensions.drivers import DRIVERS
from bench.station.locks import exclusively, port_name
from bench.station.setup import bare_setup
from bench.station.station import Station
from drivers.clock import SystemClock
from drivers.links import open_port


@contextmanager
def lone_instrument(driver: str, address: str, keys: Mapping[str, object]) -> Iterator[Station]:
    """Unless the keys give one, it has its driver's first role."""
    known = DRIVERS.find(driver)
    role = str(keys.get("role") or (next(iter(known.roles)) if known else driver))
    try:
        setup = bare_setup({role: {**keys, "driver": driver, "address": address}}, driver)
    except BadInput as refusal:  # There is no file, so the key's place in one would mislead.
        raise BadInput(
            str(refusal).removeprefix(f"{driver}: instruments.{role}").lstrip(".: ")
        ) from None
    busy = _("{port} is busy: another qcbench is using it.", port=address)
    with (
        exclusively(port_name(address), busy),
        closing(Station(setup, SystemClock(), open_port)) as station,
    ):
        yield station

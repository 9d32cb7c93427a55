"""A served simulation takes any kind of part, each with those traits that it can have."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from bench.files.validation import keys_of, unknown_key, validated
from bench.station.simulation.orders import order_for
from bench.station.simulation.site import Simulation
from bench.station.site import Site
from procedures.procedure import AnyProcedure
from simulators.specimens import KINDS


def require_known_traits(site: Site) -> None:
    """Refuse at the start what would otherwise be refused at each test."""
    kinds = [traits for _size, traits in KINDS.values()]
    for key, value in site.specimen.items() if isinstance(site, Simulation) else ():
        name = _trait(key)
        if (kind := next((each for each in kinds if name in keys_of(each)), None)) is None:
            raise unknown_key(
                "specimen", (name,), sorted({k for each in kinds for k in keys_of(each)})
            )
        validated(kind, {name: value}, "specimen")


@contextmanager
def suited_to(site: Site, procedure: AnyProcedure | None) -> Iterator[None]:
    if not (procedure and isinstance(site, Simulation)):
        yield
        return
    given: Mapping[str, object] = site.specimen
    own = keys_of(order_for(procedure.part)[1])
    site.specimen = {key: value for key, value in given.items() if _trait(key) in own}
    try:
        yield
    finally:
        site.specimen = given


def _trait(key: str) -> str:
    return key.rpartition(":")[2]

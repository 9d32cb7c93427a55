"""Where a bench gets its station from."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from acceptance import BadInput
from acceptance.belts.readings import to_usual_standard
from acceptance.wording import _
from bench.files.parts import Listed, Pinned
from bench.files.toml import read_toml
from bench.station.locks import exclusively, port_name
from bench.station.meanwhile import in_a_thread
from bench.station.setup import read_setup
from bench.station.station import Station
from bench.station.tracing.recorder import tracing
from drivers.clock import SystemClock
from drivers.links import open_port
from procedures.procedure import AnyProcedure


class Site(Protocol):
    @property
    def name(self) -> str | None:
        """Of its station. A simulation may have none until it is built."""

    @property
    def simulated(self) -> bool: ...

    def open(self, procedure: AnyProcedure | None) -> AbstractContextManager[Station]:
        """The station, for one test or one lot. With no procedure, as the last job left it."""

    def describe(self) -> dict[str, Any]:
        """As JSON, enough to find the same site again."""


class StationFile:
    """Instruments on real ports."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self.trace: Path | None = None
        """Where every byte is to be logged."""
        self.setup = read_setup(read_toml(self.path), self.path)
        self.name, self.simulated = self.setup.keys.name, self.setup.keys.simulated

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        if procedure and procedure.rig != self.setup.keys.rig:
            raise BadInput(
                _(
                    "{file}: rig: {test} needs a '{needed}' rig, and this is '{rig}'.",
                    file=self.path,
                    test=procedure.name,
                    needed=procedure.rig,
                    rig=self.setup.keys.rig,
                )
            )
        with self._locked(), closing(Station(self.setup, SystemClock(), open_port)) as station:
            station.meanwhile = in_a_thread
            if address := self.setup.keys.simulated_operator:
                from bench.station.simulation.distant_operator import DistantOperator
                from bench.station.simulation.onlooker import Onlooker

                station.operator = DistantOperator(address)
                station.watchers.append(Onlooker(station.operator).watch)
            with tracing(station, self.trace):
                yield station

    def describe(self) -> dict[str, Any]:
        return {"station": str(self.path.resolve())}

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """By its ports, so that a copy of the file is no way round it."""
        ports = {port_name(each.keys.address) for each in self.setup.instruments.values()}
        refusal = _("Another qcbench is using the station '{name}'.", name=self.setup.keys.name)
        with ExitStack() as locks:
            for port in sorted(ports):
                locks.enter_context(exclusively(port, refusal))
            yield


def as_read_at(site: Site, part: Pinned) -> Pinned:
    """A belt that names no standard is of the station's usual one."""
    usual = site.setup.keys.usual_standard if isinstance(site, StationFile) else None
    return (
        to_usual_standard(part, usual)
        if isinstance(part, str) and not isinstance(part, Listed)
        else part
    )

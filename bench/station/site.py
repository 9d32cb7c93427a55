"""Where a bench gets its station from."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from acceptance import BadInput
from acceptance.wording import _
from bench.files.toml import read_toml
from bench.station.setup import read_setup
from bench.station.station import Station
from drivers.clock import SystemClock
from drivers.links import open_port
from procedures.procedure import AnyProcedure


class Site(Protocol):
    def open(self, procedure: AnyProcedure) -> AbstractContextManager[Station]:
        """The station, for one test or one lot."""

    def describe(self) -> dict[str, Any]:
        """As JSON, enough to find the same site again."""


class StationFile:
    """Instruments on real ports."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self.setup = read_setup(read_toml(self.path), self.path)

    @contextmanager
    def open(self, procedure: AnyProcedure) -> Iterator[Station]:
        if procedure.rig != self.setup.keys.rig:
            raise BadInput(
                _(
                    "{file}: rig: {test} needs a '{needed}' rig, and this is '{rig}'.",
                    file=self.path,
                    test=procedure.name,
                    needed=procedure.rig,
                    rig=self.setup.keys.rig,
                )
            )
        with closing(Station(self.setup, SystemClock(), open_port)) as station:
            if address := self.setup.keys.simulated_operator:
                from bench.simulation.distant_operator import DistantOperator

                station.operator = DistantOperator(address)
            yield station

    def describe(self) -> dict[str, Any]:
        return {"station": str(self.path.resolve())}

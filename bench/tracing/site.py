from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.station.site import Site
from bench.station.station import Station
from bench.tracing.recorder import tracing
from procedures.procedure import AnyProcedure


@dataclass(frozen=True)
class Traced:
    """A site whose every byte is logged."""

    site: Site
    path: Path

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        with self.site.open(procedure) as station, tracing(station, self.path):
            yield station

    def describe(self) -> dict[str, Any]:
        return self.site.describe()

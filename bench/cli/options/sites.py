"""The options that choose a bench, real or simulated."""

from dataclasses import dataclass
from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.options import data_option, operator_option, pairs_option, together
from bench.cli.options.drivers import plugin_option, trace_option
from bench.files.names import checked_name, checked_reason
from bench.mqtt.broker import read_broker
from bench.records.entries import Override
from bench.station.simulation.site import Simulation
from bench.station.site import Site, StationFile

speed_option = click.option(
    "--speed", type=float, metavar="FACTOR", help="Of the simulation. By default, flat out."
)
fault_option = click.option(
    "--fault",
    "faults",
    multiple=True,
    metavar="SPEC",
    help="Inject KIND[:INSTRUMENT][@WHEN][+DURATION], such as silence:force@tension+1s.",
)

override_options = together(
    click.option(
        "--override", "reason", metavar="REASON", help="Run although a calibration forbids it."
    ),
    click.option("--override-by", "by", metavar="NAME", help="Who answers for that."),
)

simulation_options = together(
    click.option("--seed", type=int, help="Of the simulation. By default 0."),
    pairs_option("--specimen", "specimen", "Change the simulated parts; N:KEY changes the Nth."),
    pairs_option("--build", "build", "Change how the simulated rig is built."),
    fault_option,
)
"""Shared with `simulate`, which hands them to `Simulation` by these names."""

site_options = together(
    click.option(
        "--station", type=click.Path(path_type=Path), metavar="FILE", help="A station file."
    ),
    click.option("--simulate", is_flag=True, help="Use a simulated bench."),
    speed_option,
    simulation_options,
    plugin_option,
    trace_option,
    click.option(
        "--mqtt",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Put the simulation on a broker, by this file's name and [mqtt] table.",
    ),
)

bench_options = together(
    site_options,
    operator_option,
    data_option,
)


@dataclass(frozen=True)
class SiteOptions:
    station: Path | None
    simulate: bool
    seed: int | None
    speed: float | None
    specimen: dict[str, str]
    build: dict[str, str]
    faults: tuple[str, ...]
    mqtt: Path | None
    trace: Path | None

    def site(self) -> Site:
        site = self._chosen_site()
        site.trace = self.trace
        return site

    def _chosen_site(self) -> Simulation | StationFile:
        if self.simulate and self.station:
            raise BadInput(_("Give either --station or --simulate, not both."))
        if self.simulate:
            site = Simulation(self.seed or 0, self.speed, self.specimen, self.build, self.faults)
            if self.mqtt:
                site.name, site.mqtt = read_broker(self.mqtt).name, str(self.mqtt.resolve())
            return site
        if self.station is None:
            raise BadInput(_("Choose a bench: give --station FILE or --simulate."))
        for name, value in vars(self).items():
            if name not in ("station", "simulate", "trace") and value not in (None, {}, ()):
                raise BadInput(
                    _("--{name} goes with --simulate, not --station.", name=name.removesuffix("s"))
                )
        return StationFile(self.station)


def override_of(by: str | None, reason: str | None) -> Override | None:
    if by is None and reason is None:
        return None
    if by is None or reason is None:
        raise BadInput(_("Give both --override REASON and --override-by NAME."))
    return Override(checked_name(by), checked_reason(reason))

"""Sets a bench up from the options of a command."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import FrameType

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.api import Bench
from bench.calibration.errors import OutOfCalibration
from bench.cli.driver_options import plugin_option, trace_option
from bench.cli.options import data_option, operator_option, pairs_option, together
from bench.cli.publishing import publish_job
from bench.cli.terminal import Terminal
from bench.files.names import checked_name, checked_reason
from bench.mqtt.broker import read_broker
from bench.records.entries import Override
from bench.records.store import Records
from bench.runner.stop_request import STOP_SIGNALS
from bench.simulation.site import Simulation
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


@contextmanager
def terminal_bench(site: Site, data: str | None, operator: str | None) -> Iterator[Bench]:
    """A bench tended from this terminal."""
    terminal = Terminal()
    with Records(data) as records:
        bench = Bench(site, records, terminal, operator_name=operator, watchers=[terminal.watch])
        publish_job(bench)

        def interrupt(_number: int, _frame: FrameType | None) -> None:
            if not bench.stopping:  # Or else the result of the stop is on its way out.
                raise KeyboardInterrupt

        heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        before = {number: signal.signal(number, interrupt) for number in heeded}
        try:
            yield bench
        except OutOfCalibration as refusal:
            advice = _("To do so, give --override REASON with --override-by NAME.")
            raise BadInput(f"{refusal} {advice}") from None
        finally:
            terminal.clear()
            if not bench.stopping:
                for number, handler in before.items():
                    signal.signal(number, handler)

"""The site of a command that deals with the station itself, and tests no part."""

from dataclasses import dataclass

import click

from bench.cli.options import together
from bench.cli.options.sites import SiteOptions, site_options
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.station.site import Site
from procedures.procedure import AnyProcedure

_USUAL_RIG = "belt-length"

station_options = together(
    site_options, click.option("--rig", help=f"To simulate. By default {_USUAL_RIG}.")
)


@dataclass(frozen=True)
class StationOptions(SiteOptions):
    rig: str | None

    def standing_site(self, procedure: AnyProcedure | None = None) -> Site:
        """One that opens with no procedure. A simulated one is first built to suit this."""
        site = self._chosen_site()
        if self.simulate:
            rig = self.rig or _USUAL_RIG
            if procedure is None or self.rig not in (None, procedure.rig):
                procedure = procedure_for_rig(rig)
            with site.open(procedure):
                pass
        site.trace = self.trace
        return site

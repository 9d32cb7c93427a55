"""Options about calibrations, and the station that they belong to."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from datetime import datetime
from typing import Any

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.library import look_up_in
from bench.cli.options import DAY, data_option, number_option, operator_option, together
from bench.cli.options.sites import SiteOptions, site_options
from bench.files.validation import validated
from bench.jobs.calibrating.calibrator import Calibrator
from bench.jobs.calibrating.certificates import Certificate
from bench.jobs.commissioning.choice import procedure_at, procedure_for_rig
from bench.station.setup import Setup
from bench.station.site import Site, StationFile
from procedures.procedure import AnyProcedure

calibrated_site_options = together(
    site_options,
    click.option("--rig", help="Of the simulation. By default the part's, or spring."),
    click.option("--part", help="Of the simulation: the part that its rig is built for."),
)

certificate_options = together(
    click.option(
        "--certificate", required=True, metavar="NUMBER", help="The certificate's number."
    ),
    click.option("--due", type=DAY, metavar="DATE", help="The last day on which it holds."),
    number_option("--uncertainty", help="Expanded, with k = 2, in N, mm or rpm."),
    number_option("--uncertainty-percent", help="Of the reading, added to --uncertainty."),
    calibrated_site_options,
    operator_option,
    data_option,
)


def certificate_of(options: dict[str, Any], **more: object) -> Certificate:
    """Takes its keys out of the options."""
    due: datetime | None = options.pop("due")
    keys = {each.name: options.pop(each.name, None) for each in fields(Certificate)}
    keys |= {"due_on": due and due.date(), **more}
    return validated(Certificate, {k: v for k, v in keys.items() if v is not None}, "calibrate")


@contextmanager
def calibrator_for(operator: str | None, data: Any, **options: Any) -> Iterator[Calibrator]:
    part = options.pop("part")
    site, procedure = _site_of(part=part and look_up_in(data)(part), **options)
    with terminal_bench(site, data, operator) as bench, bench.calibrating(procedure) as calibrator:
        yield calibrator


def setup_of(**options: Any) -> Setup:
    site, procedure = _site_of(**options)
    if isinstance(site, StationFile):
        return site.setup
    with site.open(procedure) as station:
        return station.setup


def _site_of(rig: str | None, part: str | None, **others: Any) -> tuple[Site, AnyProcedure | None]:
    """A simulated rig is built for a test, so it is given the usual one."""
    site = SiteOptions(**others).site()
    if isinstance(site, StationFile):
        if rig or part:
            raise click.UsageError(_("--rig and --part go with --simulate, not --station."))
        return site, None
    if part and not rig:
        return site, procedure_at(None, part, None, {})
    return site, procedure_for_rig(rig or "spring", part)

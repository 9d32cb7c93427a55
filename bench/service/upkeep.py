"""Orders that are about the station itself, and what is still to do there."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import NamedTuple

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.api import Bench
from bench.files.parts import Listed, pinned
from bench.files.validation import BadValue
from bench.jobs.commissioning.checkup import Checkup
from bench.jobs.commissioning.geometry import Datum, Deflection
from bench.jobs.commissioning.motion import Home, Jog
from bench.jobs.commissioning.response import Response
from bench.jobs.commissioning.steps import SetUpStep
from bench.records.store import Records
from bench.reporting.calibrations import item_title
from bench.runner.stop_request import Aborted
from bench.service.orders import CheckMaster, EnterCertificate, SetUp, Upkeep
from bench.service.parts import pinned_at
from bench.station.calibration.standing import calibrations_due
from bench.station.masters import MasterStanding, check_text
from bench.station.setup import MasterKeys, Setup
from bench.station.site import Site, StationFile, as_read_at
from drivers.roles import Role
from procedures import BenchFault


class Task(NamedTuple):
    key: str
    text: str
    is_done: bool
    item: str = ""
    """Whose certificate it is. With none, the person says."""


def keep_up(order: Upkeep, site: Site, bench: Bench) -> str:
    """What it found. Raises `BadInput` for whatever went wrong."""
    try:
        match order:
            case SetUp():
                return _set_up(_step_of(order), site, bench)
            case CheckMaster():
                check = bench.check_master(_confined(order.master, site, bench.records))
                if not check.passed:
                    raise BadInput(
                        check_text(check) + " " + _("Nothing may be tested until a check passes.")
                    )
                return check_text(check)
            case EnterCertificate():
                with bench.calibrating() as calibrator:
                    entry = calibrator.enter(order.item, order.certificate, order.serial)
                return _("Certificate {number} is on record.", number=entry.certificate)
    except (BenchFault, Aborted) as cause:
        raise BadInput(str(cause)) from None


def tasks_at(setup: Setup, records: Records, checkup: Checkup | None) -> Iterator[Task]:
    """In the order in which they are best done."""
    keys, fixture = setup.keys, setup.keys.fixture
    heard = checkup is not None and not any(each.problems for each in checkup.instruments)
    yield Task("check", _("Check the instruments"), heard)
    if setup.has_frame:
        yield Task("datum", _("Set the datum"), not setup.lacks_datum)
    if setup.has_frame and Role.FORCE in setup.instruments:
        yield Task("deflection", _("Measure the frame's deflection"), bool(fixture.deflection))
        yield Task("response", _("Time the load cell"), fixture.cell_refresh_s is not None)
    due = calibrations_due(records, keys.name, keys.simulated)
    valid = {each.standing.item for each in due if not each.standing.status.blocks}
    measuring = (role.value for role in setup.instruments if role is not Role.AXIS)
    for item in dict.fromkeys(
        (*measuring, *fixture.calibrated, *(each.standing.item for each in due))
    ):
        yield Task(
            "certificate", joined(": ", (_("Certificate"), item_title(item))), item in valid, item
        )
    yield Task("certificate", _("Another certificate"), True)
    master = MasterStanding.of(records, keys)
    holds = bool(master.last and master.last.passed and not master.is_due(datetime.now(UTC)))
    yield Task("master", _("Check against a master"), holds)


def _confined(master: MasterKeys | None, site: Site, records: Records) -> MasterKeys | None:
    """A master's part file is held to the station's folder, as any other is."""
    if master is None or master.part is None:
        return master
    part = pinned(as_read_at(site, pinned_at(site, records, master.part)))
    return replace(master, part=Listed(master.part, part))


def _set_up(step: SetUpStep, site: Site, bench: Bench) -> str:
    found = bench.set_up(step)
    if found.problem:
        raise BadInput(found.problem)
    if found.stored_in and isinstance(site, StationFile):
        site.setup = StationFile(site.path).setup
        return found.summary + " " + _("Stored in {file}.", file=found.stored_in.name)
    return found.summary


def _step_of(order: SetUp) -> SetUpStep:
    if order.step == "home":
        return Home()
    key = "by_mm" if order.step == "jog" else "master_mm"
    if (millimetres := getattr(order, key)) is None:
        raise BadValue(_("request"), (key,), _("It is missing. Add it."))
    if order.step == "jog":
        return Jog(millimetres, order.past_travel, order.mark)
    kinds: dict[str, Callable[..., SetUpStep]] = {
        "datum": Datum,
        "deflection": Deflection,
        "response": Response,
    }
    return kinds[order.step](millimetres, order.pulled)

"""A station's checkup, on the screen and as JSON."""

from dataclasses import asdict

from acceptance.units import quantity
from acceptance.wording import _, as_text
from bench.cli.screen import say, styled, table
from bench.jobs.commissioning.checkup import Checkup, InstrumentCheckup
from bench.records.entries import Standing
from bench.reporting.calibrations import item_title, status_text
from bench.reporting.documents import Document, standing_document


def checkup_document(checkup: Checkup) -> Document:
    keys, procedure = checkup.setup.keys, checkup.procedure
    return {
        "station": keys.name,
        "rig": keys.rig,
        "simulated": keys.simulated,
        "ok": checkup.ok,
        "instruments": [_instrument_document(each) for each in checkup.instruments],
        "part": procedure and procedure.specification.part,
        "procedure": procedure and procedure.name,
        "suits": checkup.suits,
        "problems": [asdict(problem) for problem in checkup.problems],
        "calibrations": [standing_document(each) for each in checkup.calibrations],
        "notes": list(checkup.notes),
    }


def show_checkup(checkup: Checkup) -> None:
    keys = checkup.setup.keys
    mark = " · " + _("SIMULATED") if keys.simulated else ""
    say(f"{keys.name} · {keys.rig}" + mark, style="bold")
    table(
        (_("Instrument"), _("Identity"), _("Reading"), _("Noise"), _("Watchdog"), _("State")),
        map(_row, checkup.instruments),
        below=(1,),
    )
    for each in checkup.instruments:
        if each.problems:
            say(each.title, style="bold red")
            say(*(problem.text for problem in each.problems), "")
    if checkup.calibrations:
        headings = (_("Item"), _("Certificate"), _("Due"), _("Status"))
        table(headings, map(_calibration_row, checkup.calibrations))
    say(*(lapse.text for lapse in checkup.lapses), style="bold red")
    say(*checkup.notes, style="yellow")
    if checkup.procedure:
        say(_suitability(checkup.procedure.specification.part, checkup))
    elif checkup.objection:
        say(checkup.objection.text)
    if checkup.ok:
        say(_("No problem was found."), style="bold green")
    else:
        say(_("The station is not ready."), style="bold red")


def _instrument_document(found: InstrumentCheckup) -> Document:
    setup, reading = found.setup, found.reading
    return {
        "name": setup.name,
        "role": setup.role,
        "driver": setup.keys.driver,
        "address": setup.keys.address,
        "ok": not found.problems,
        "identity": found.identity and asdict(found.identity),
        **(asdict(reading) if reading else dict.fromkeys(("value", "unit", "resolution"))),
        "noise": found.noise,
        "readings_per_s": found.readings_per_s,
        "has_watchdog": found.has_watchdog,
        "watchdog_s": found.watchdog_s,
        "problems": [asdict(problem) for problem in found.problems],
    }


def _row(found: InstrumentCheckup) -> tuple[str, ...]:
    identity, reading = found.identity, found.reading
    return (
        found.setup.title,
        ", ".join(filter(None, vars(identity).values())) if identity else "—",
        str(reading or "—"),
        quantity(found.noise, reading.unit, ".2g") if reading and found.noise is not None else "—",
        _watchdog_text(found),
        styled(_("problem"), style="bold red")
        if found.problems
        else styled(_("good"), style="green"),
    )


def _calibration_row(standing: Standing) -> tuple[str, ...]:
    status = styled(
        status_text(standing.status), style="bold red" if standing.status.blocks else ""
    )
    return (
        item_title(standing.item),
        standing.certificate or "—",
        as_text(standing.due_on or "—"),
        status,
    )


def _watchdog_text(found: InstrumentCheckup) -> str:
    if found.has_watchdog is None:
        return "—"
    if found.watchdog_s:
        return quantity(found.watchdog_s, "s", "g")
    return _("off until a test") if found.has_watchdog else _("has none")


def _suitability(part: str, checkup: Checkup) -> str:
    if checkup.objection:
        return _("It does not suit {part}. {cause}", part=part, cause=checkup.objection.text)
    if checkup.suits:
        return _("Its ranges suit {part}.", part=part)
    return _("Whether it suits {part} cannot be told until every instrument reads.", part=part)

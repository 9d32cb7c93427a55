"""A station's checkup, with the slips of wiring that no one instrument shows by itself."""

from itertools import permutations

from acceptance.wording import _
from bench.jobs.commissioning.checkup import Checkup, InstrumentCheckup, check_station
from bench.jobs.commissioning.diagnosis import Cause, Problem
from bench.records.store import Records
from bench.station.setup import Setup
from bench.station.station import Station
from drivers.roles import Role
from procedures.procedure import AnyProcedure


def checked(station: Station, records: Records, procedure: AnyProcedure | None = None) -> Checkup:
    checkup = check_station(station, records, procedure)
    for one, other in permutations(checkup.instruments, 2):
        if one.is_unheard and (text := _slip_between(one, other)):
            one.problems.insert(0, Problem(one.problems[0].cause, text))
    for each in checkup.instruments:
        if _is_reversed(each, checkup.setup):
            text = _(
                "Its span is outside the travel, and would be inside if it counted the other way. "
                "Change its 'reversed' in the station file, or set the datum again."
            )
            each.problems.append(Problem(Cause.DATUM, text))
    return checkup


def _slip_between(unheard: InstrumentCheckup, other: InstrumentCheckup) -> str | None:
    ours, theirs = unheard.setup, other.setup
    if ours.keys.address == theirs.keys.address:
        if ours.may_share_port(theirs):
            return None
        return _("It shares a port with '{other}'. Correct the address of one.", other=theirs.name)
    # An instrument may ignore another's commands, so one that answers nonsense is enough.
    causes = {each.problems[0].cause for each in (unheard, other) if each.problems}
    if other.is_unheard and causes != {Cause.NO_REPLY}:
        return _(
            "It is not heard on {port}, nor is '{other}' on {other_port}. Are the two swapped?",
            port=ours.keys.address,
            other=theirs.name,
            other_port=theirs.keys.address,
        )
    return None


def _is_reversed(found: InstrumentCheckup, setup: Setup) -> bool:
    if found.setup.role is not Role.DISPLACEMENT or found.reading is None:
        return False
    low_mm, high_mm = setup.keys.limits.travel_mm
    datum_mm, counted_mm = setup.keys.fixture.datum_mm, found.setup.sign * found.reading.value
    as_set, otherwise = (low_mm <= datum_mm + way * counted_mm <= high_mm for way in (1, -1))
    return setup.has_frame and otherwise and not as_set

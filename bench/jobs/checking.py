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

_UNHEARD = (Cause.NO_REPLY, Cause.WRONG_BAUD, Cause.BAD_REPLY)


def checked(station: Station, records: Records, procedure: AnyProcedure | None = None) -> Checkup:
    checkup = check_station(station, records, procedure)
    unheard = [
        each for each in checkup.instruments if each.problems and each.problems[0].cause in _UNHEARD
    ]
    for one, other in permutations(unheard, 2):
        first = one.problems[0]
        if first.cause is not Cause.NO_REPLY and one.setup.keys.address != other.setup.keys.address:
            text = _(
                "Another kind of instrument answers here, and {name} is not heard on {port}. "
                "Are their ports swapped?",
                name=other.setup.name,
                port=other.setup.keys.address,
            )
            one.problems.insert(0, Problem(first.cause, text))
    for each in checkup.instruments:
        if _is_reversed(each, checkup.setup):
            text = _(
                "Its span is outside the travel, and would be inside if it counted the other way. "
                "Change its 'reversed' in the station file, or set the datum again."
            )
            each.problems.append(Problem(Cause.DATUM, text))
    return checkup


def _is_reversed(found: InstrumentCheckup, setup: Setup) -> bool:
    if found.setup.role is not Role.DISPLACEMENT or found.reading is None:
        return False
    low_mm, high_mm = setup.keys.limits.travel_mm
    datum_mm, counted_mm = setup.keys.fixture.datum_mm, found.setup.sign * found.reading.value
    as_set, otherwise = (low_mm <= datum_mm + way * counted_mm <= high_mm for way in (1, -1))
    return setup.has_frame and otherwise and not as_set

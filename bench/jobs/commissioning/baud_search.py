"""Finds the baud rate that a silent or garbled instrument is set to."""

from contextlib import closing
from dataclasses import replace

from acceptance.wording import _
from bench.jobs.commissioning.checkup import Checkup
from bench.jobs.commissioning.diagnosis import Cause, Problem
from bench.jobs.commissioning.readings import indication
from bench.station.instruments import InstrumentSetup
from bench.station.station import Station

_RATES = (9600, 19200, 115200, 38400, 57600, 4800, 2400, 1200)
_HEARD = (Cause.WRONG_UNIT, Cause.OVERLOAD, Cause.NOT_READY)


def search_baud_rates(station: Station, checkup: Checkup) -> None:
    """Add what is found to the checkup's problems.

    At a wrong rate a request arrives as other bytes, so a port with a motor on it is left alone.
    """
    station.close()
    spared = {motor.setup.keys.address for motor in station.motors}
    for found in checkup.instruments:
        address = found.setup.keys.address
        if not found.is_unheard or address in spared or address.startswith("socket://"):
            continue
        others = (baud for baud in _RATES if baud != found.setup.line.baud)
        if baud := next((baud for baud in others if _answers(station, found.setup, baud)), None):
            text = _(
                "Wrong baud rate: it answers at {baud}. Add 'baud = {baud}' to its table in the "
                "station file, or change its menu.",
                baud=baud,
            )
            found.problems[0] = Problem(Cause.WRONG_BAUD, text)
        else:
            text = _("It answers at no other usual baud rate.")
            found.problems.append(Problem(found.problems[0].cause, text))


def _answers(station: Station, instrument: InstrumentSetup, baud: int) -> bool:
    tried = replace(instrument, keys=replace(instrument.keys, baud=baud))
    setup = replace(station.setup, instruments={tried.role: tried})
    with closing(Station(setup, station.clock, station.open_port)) as alone:
        heard = indication(alone.attached[tried.role])
    return not isinstance(heard, Problem) or heard.cause in _HEARD

"""The certificates that come with a rig built in memory. They are never stored."""

from datetime import datetime, timedelta

from bench.records.entries import Calibration, day_of
from simulators.rig import Rig

_VALID = timedelta(days=365)
_AGES = {"overdue": timedelta(days=400)}
_USUAL_AGE = timedelta(days=30)


def certificates_of(rig: Rig, station: str, now: datetime) -> tuple[Calibration, ...]:
    state = rig.build.certificates
    day = day_of(now) - _AGES.get(state, _USUAL_AGE)
    return tuple(
        Calibration(
            **vars(certificate),
            id="",
            recorded_at=now,
            simulated=True,
            station=station,
            operator="simulation",
            item=item,
            certificate=f"SIM-{number}",
            calibrated_on=day,
            due_on=day + _VALID,
            driver="another" if state == "swapped" else "",
        )
        for number, (item, certificate) in enumerate(rig.certificates.items(), start=1)
        if state != "none"
    )

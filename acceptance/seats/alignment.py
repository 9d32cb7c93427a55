"""The angle between a bearing's rings (table 12), and how appendix 7 shares it out."""

import math
from dataclasses import dataclass
from decimal import Decimal

from acceptance.limits import Limit
from acceptance.seats.joint import Joint
from acceptance.seats.standard import ORDINARY_CLASSES, clause
from acceptance.units import from_micrometres, significant

APPENDIX = clause("appendix 7", "derived")


@dataclass(frozen=True)
class Budget:
    """In minutes of arc."""

    greatest: Decimal

    @property
    def in_service(self) -> Decimal:
        return self.greatest * Decimal("0.7")

    @property
    def machining(self) -> Decimal:
        return self.greatest / 2

    @property
    def deflection(self) -> Decimal:
        return self.greatest / 5

    def of_seat(self, is_shaft: bool) -> float:
        return float(self.machining) * (1 if is_shaft else 2) / 3

    def coaxiality_um(self, is_shaft: bool, length_mm: Decimal) -> Decimal:
        """As a diameter, to the common axis of the seats."""
        angle = math.radians(self.of_seat(is_shaft) / 60)
        return significant(1000 * float(length_mm) * math.tan(angle), digits=3)


def misalignment(joint: Joint) -> Limit:
    if joint.bearing is None or joint.bearing_class not in ORDINARY_CLASSES:
        return Limit.missing("misalignment", "arcmin", clause("table 12"))
    readings = joint.bearing.readings("max_arcmin")
    return Limit.at_most("misalignment", "arcmin", readings, joint.bearing.source())


def alignment_limits(joint: Joint) -> tuple[Limit, ...]:
    """As many as the designation says enough for."""
    if joint.bearing is None:
        return ()
    angle, length_mm = misalignment(joint), joint.qualifiers.width_mm
    if length_mm is None:
        return (angle,)
    if angle.upper is None:
        return Limit.missing("coaxiality", "mm", APPENDIX), angle
    readings_mm = [
        from_micrometres(Budget(greatest).coaxiality_um(joint.is_shaft, length_mm))
        for greatest in joint.bearing.readings("max_arcmin")
    ]
    return Limit.at_most("coaxiality", "mm", readings_mm, APPENDIX), angle

"""The procedures, by name."""

from acceptance import BadInput, Part
from acceptance.wording import _
from procedures.belts.length import BeltLength
from procedures.belts.run_in import BeltRunIn
from procedures.belts.tension import BeltTension
from procedures.gauging.drawing import ByHand
from procedures.gauging.seat import BearingSeatGauging
from procedures.gauging.thread import ThreadGauging
from procedures.procedure import AnyProcedure
from procedures.springs.endurance import SpringEndurance
from procedures.springs.force import SpringForce
from procedures.springs.permanent_set import SpringSet

PROCEDURES: tuple[type[AnyProcedure], ...] = (
    BeltLength,
    BeltRunIn,
    BeltTension,
    SpringForce,
    SpringEndurance,
    SpringSet,
    BearingSeatGauging,
    ThreadGauging,
    ByHand,
)
"""The first that takes a kind of part is the usual one for it."""


def usual_procedure(part: Part) -> type[AnyProcedure]:
    for procedure in PROCEDURES:
        if isinstance(part, procedure.part_type) and procedure.takes(part):
            return procedure
    raise BadInput(_("No procedure tests {part}.", part=part.designation))

"""The procedures, by name."""

from acceptance import BadInput, Part
from acceptance.wording import _, suggestion
from procedures.belts.length import BeltLength
from procedures.belts.run_in import BeltRunIn
from procedures.procedure import AnyProcedure
from procedures.springs.endurance import SpringEndurance
from procedures.springs.force import SpringForce

PROCEDURES: tuple[type[AnyProcedure], ...] = (
    BeltLength,
    BeltRunIn,
    SpringForce,
    SpringEndurance,
)
"""The first that takes a kind of part is the usual one for it."""


def procedure_named(name: str) -> type[AnyProcedure]:
    known = {procedure.name: procedure for procedure in PROCEDURES}
    if name not in known:
        raise BadInput(
            _("There is no procedure '{name}'. {advice}", name=name, advice=suggestion(name, known))
        )
    return known[name]


def usual_procedure(part: Part) -> type[AnyProcedure]:
    for procedure in PROCEDURES:
        if isinstance(part, procedure.part_type):
            return procedure
    raise BadInput(_("No procedure tests {part}.", part=part.designation))

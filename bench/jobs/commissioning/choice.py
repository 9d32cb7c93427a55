"""Which test a station is checked for, or a simulated rig is built for, when none is run."""

from collections.abc import Mapping

from bench.files.parts import part_named
from bench.jobs.lots.plan import make_procedure
from bench.station.extensions.procedures import procedures_on
from procedures.procedure import AnyProcedure


def procedure_at(
    rig: str | None, part: str, name: str | None, options: Mapping[str, object]
) -> AnyProcedure:
    """With no name, the usual procedure for the part on this rig, or else on any."""
    parsed = part_named(part)
    fitting = (each.name for each in procedures_on(rig) if each.takes(parsed))
    return make_procedure(name or next(fitting, None), part, options)


def procedure_for_rig(rig: str, part: str | None = None) -> AnyProcedure:
    """With no part, for one that a simulated rig of this kind is sized for."""
    from bench.station.simulation.served import parts_for

    sized_for = parts_for(rig, part)[0]
    return procedure_at(rig, part or sized_for.designation, None, {})

"""Every procedure that a command or a plan may name."""

from collections.abc import Iterator
from contextlib import suppress

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.station.extensions.register import Register
from procedures import Procedure, catalogue
from procedures.procedure import AnyProcedure

_DECLARED = ("name", "rig", "part_type", "usual_checks")


def _checked(name: str, offered: object) -> type[AnyProcedure]:
    if not (isinstance(offered, type) and issubclass(offered, Procedure)):
        raise BadInput(_("'{name}' must be a subclass of Procedure.", name=name))
    missing = [key for key in _DECLARED if not hasattr(offered, key)]
    if missing := missing + sorted(offered.__abstractmethods__):
        raise BadInput(_("'{name}' must define {keys}.", name=name, keys=", ".join(missing)))
    if offered.name != name:
        # Records hold the class's own name, and a resumed job is found again by it.
        raise BadInput(_("'{name}' calls itself '{own}'.", name=name, own=offered.name))
    return offered


_OURS = {procedure.name: procedure for procedure in catalogue.PROCEDURES}
PROCEDURES = Register("qcbench.procedures", _OURS, _OURS.__getitem__, _checked)


def procedure_named(name: str) -> type[AnyProcedure]:
    if procedure := PROCEDURES.find(name):
        return procedure
    advice = suggestion(name, PROCEDURES.names())
    raise BadInput(_("There is no procedure '{name}'. {advice}", name=name, advice=advice))


def procedures_on(rig: str | None) -> Iterator[type[AnyProcedure]]:
    """With no rig, on any. Ours come first, so that the usual test of a part leads."""
    for name in dict.fromkeys([*_OURS, *PROCEDURES.names()]):
        with suppress(BadInput):  # A broken plug-in is refused when it is asked for.
            if rig in (None, (procedure := procedure_named(name)).rig):
                yield procedure

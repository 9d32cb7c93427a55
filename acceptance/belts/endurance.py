"""What a belt must survive on the bench (2.6, table 8)."""

from decimal import ROUND_UP, Decimal

from acceptance.belts.sections import Construction, Section
from acceptance.belts.standard import STANDARD, TABLES
from acceptance.limits import Limit, Source
from acceptance.wording import _

ELONGATION = Limit(
    "elongation", "%", None, None, Decimal("2.5"), Source(STANDARD, "table 8", "repaired")
)

HOURS_COLUMNS = {Construction.CORD_FABRIC: "cord_fabric_h", Construction.CORD: "cord_h"}


def running_time(section: Section, length_mm: Decimal, construction: Construction | None) -> Limit:
    """T = T0·L/L0, never rounded down. It has no bound where table 8 gives no T0."""
    row = TABLES.get("running-times", section=section.name)
    reference_h = row.optional(HOURS_COLUMNS[construction]) if construction else None
    if reference_h is None:
        return Limit("running_time", "h", None, None, None, Source(STANDARD, "table 8", "missing"))
    hours = reference_h * length_mm / row.number("reference_length_mm")
    least = hours.quantize(Decimal("0.0001"), ROUND_UP)
    return Limit("running_time", "h", None, least, None, row.source())


def running_time_notes(section: Section, construction: Construction | None) -> tuple[str, ...]:
    """Why there is no running time, if there is none."""
    if construction is None:
        note = _("The running time cannot be judged without the construction letter: add Т or Ш.")
    elif (
        TABLES.get("running-times", section=section.name).optional(HOURS_COLUMNS[construction])
        is None
    ):
        note = _(
            "The running time cannot be judged: table 8 gives none for cord belts of section Д."
        )
    else:
        return ()
    return (note,)


def run_in_notes(section: Section) -> tuple[str, ...]:
    """The assumptions on which a run-in rests."""
    notes = []
    if section.run_in.speed.source.status == "assumed":
        notes.append(
            _("Table 12 shows no speed tolerance for this section; ±100 rpm is assumed, as for А.")
        )
    if section.name == "Д":
        notes.append(_("Table 12 gives both 180 rad/s and 1600 rpm; 1600 rpm is assumed."))
    return tuple(notes)

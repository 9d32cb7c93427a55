"""The cells of the standard's tables that bear on one belt."""

from collections.abc import Iterator
from decimal import Decimal

from acceptance.belts.endurance import ELONGATION, HOURS_COLUMNS
from acceptance.belts.lengths import Band
from acceptance.belts.sections import Construction, Section
from acceptance.belts.standard import TABLES
from acceptance.belts.visual import grade_question, visual_checks
from acceptance.table_values import TableValue, stated_value
from acceptance.units import quantity
from acceptance.wording import _, as_text, title


def band_values(band: Band) -> Iterator[TableValue]:
    row = quantity("{} … {}".format(*band.nominals_mm), "mm")
    deviations = quantity(f"{band.lower_mm:+} … {band.upper_mm:+}", "mm")
    yield TableValue(title("length"), deviations, band.source, ("length",), row)
    for set_class, spread_mm in band.spreads_mm.items():
        name = _("Spread of a set, class {name}", name=set_class)
        yield TableValue(name, quantity(spread_mm, "mm"), band.source, ("length",), row)


def section_values(section: Section, construction: Construction | None) -> Iterator[TableValue]:
    def cell(table: str, name: str, value: Decimal, unit: str, *limits: str) -> TableValue:
        source = TABLES.get(table, section=section.name).source()
        text = quantity(value, unit) if unit else as_text(value)
        return TableValue(name, text, source, limits, section.name)

    measuring, run_in = section.measuring, section.run_in
    yield stated_value(measuring.force, section.name)
    yield cell("measuring", _("Pulley circumference"), measuring.circumference_mm, "mm", "length")
    yield cell("measuring", _("Turns of the pulleys"), Decimal(measuring.revolutions), "", "length")
    yield cell("sections", _("Top width"), section.top_width_mm, "mm", "seating")
    yield cell("sections", _("Pitch width"), section.pitch_width_mm, "mm", "seating")
    yield cell("sections", _("Height"), section.height_mm, "mm", "seating", "elongation")
    yield cell("sections", _("Length less inner length"), section.over_inner_mm, "mm", "elongation")
    for name, check in visual_checks(section).items():
        yield TableValue(title(name), check.question, check.limit.source, (name,))
        if name == "appearance":
            yield TableValue(title("grade"), grade_question(section), check.limit.source, (name,))

    yield stated_value(run_in.force, section.name)
    yield stated_value(run_in.speed, section.name)
    yield cell("run-in", _("Pulley diameter"), run_in.pulley_mm, "mm", "running_time")
    yield stated_value(ELONGATION)
    times = TABLES.get("running-times", section=section.name)
    if construction and (hours := times.optional(HOURS_COLUMNS[construction])):
        length_mm = times.number("reference_length_mm")
        yield cell("running-times", _("Reference length"), length_mm, "mm", "running_time")
        yield cell("running-times", _("Running time at that length"), hours, "h", "running_time")

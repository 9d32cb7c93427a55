from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import click

from acceptance import BadInput
from acceptance.curves import Curve
from acceptance.units import quantity, significant
from acceptance.wording import _
from bench.cli.options import number_in, number_option
from bench.cli.options.tables import table_options
from bench.cli.reply import DONE, json_option, print_json, status_of
from bench.cli.screen import badge, say, table
from bench.files.names import checked_name
from bench.files.parts import part_named
from bench.files.tables import Dialect
from bench.jobs.imports.curve_file import Choice, read_curve
from bench.jobs.imports.entries import unstored_document
from bench.jobs.imports.spring_curve import FREE, judge_spring
from bench.reporting.figures import bounds_text, named, value_text

if TYPE_CHECKING:
    from bench.records.entries import Result


def _height(text: str) -> Decimal | str:
    return FREE if text.lower() == FREE else Decimal(str(number_in(text)))


@click.command("curve")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--part", help="A spring to judge. Needs --zero-at.")
@click.option(
    "--zero-at",
    type=_height,
    metavar="MM|free",
    help="The spring's height where travel reads zero; 0 if the column is the height itself.",
)
@number_option("--control-height", help="In mm, from the drawing.")
@number_option("--frame-stiffness", help="In N/mm, unless the machine has allowed for it.")
@click.option("--serial", help="By default, the file's name.")
@click.option("--force", metavar="COLUMN", help="Its heading, or its number from 1.")
@click.option("--travel", metavar="COLUMN", help="Its heading, or its number from 1.")
@click.option("--force-unit", metavar="UNIT", help="N, daN, kN, gf, kgf or lbf.")
@click.option("--travel-unit", metavar="UNIT", help="mm, µm or in.")
@table_options
@json_option
def command(
    file: Path,
    part: str | None,
    zero_at: Decimal | str | None,
    control_height: float | None,
    frame_stiffness: float | None,
    serial: str | None,
    dialect: Dialect,
    as_json: bool,
    **columns: str | None,
) -> int:
    """Read a testing machine's export of force and travel.

    \b
    Examples:
      qcbench curve export.csv
      qcbench curve export.csv --part "4x32x120 D81-5-73" --zero-at 120
    """
    if part is None and (zero_at, control_height, serial) != (None, None, None):
        raise BadInput(_("--zero-at, --control-height and --serial go with --part."))
    if part is not None and zero_at is None:
        raise BadInput(
            _(
                "To judge a spring, say where travel zero lies: --zero-at with the spring's "
                "height there in mm, or --zero-at free."
            )
        )
    force = Choice(columns["force"], columns["force_unit"])
    travel = Choice(columns["travel"], columns["travel_unit"])
    curve, notes = read_curve(file, dialect, force, travel, frame_stiffness)
    result = None
    if part is not None and zero_at is not None:
        height_mm = None if control_height is None else Decimal(str(control_height))
        name = checked_name(serial or file.stem[:100])
        result = judge_spring(curve, part_named(part), zero_at, name, notes, height_mm)
    if as_json:
        print_json(_figures(curve) | (unstored_document(result) if result else {"notes": notes}))
    else:
        _show(curve, notes, result)
    return status_of(result.verdict) if result else DONE


def _figures(curve: Curve) -> dict[str, object]:
    (travel_mm, force_n), loop = curve.peak, curve.hysteresis
    return {
        "points": len(curve.force_n),
        "peak_force_n": abs(float(force_n)),
        "peak_travel_mm": abs(float(travel_mm)),
        "rate_n_mm": curve.rate_n_mm,
        "hysteresis_n": loop and loop.gap_n,
        "hysteresis_percent": loop and loop.loss_percent,
    }


def _show(curve: Curve, notes: list[str], result: "Result | None") -> None:
    (travel_mm, force_n), rate, loop = curve.peak, curve.rate_n_mm, curve.hysteresis
    rows = [
        (_("Points"), str(len(curve.force_n))),
        (_("Peak force"), _amount(abs(float(force_n)), "N", 5)),
        (_("Travel at the peak"), _amount(abs(float(travel_mm)), "mm", 5)),
        (_("Rate"), _amount(rate, "N/mm")),
        (_("Hysteresis, widest gap"), _amount(loop.gap_n if loop else None, "N", 3)),
        (_("Hysteresis, work lost"), _amount(loop.loss_percent if loop else None, "%", 3)),
    ]
    table((_("Figure"), _("Value")), rows)
    say(*(result.notes if result else notes))
    if result:
        say("", result.part, style="bold")
        for taken in result.measurements:
            value, bounds = value_text(taken.limit, taken.value), bounds_text(taken.limit)
            say(named(taken.name, value + " · " + bounds))
        say(badge(result.verdict))


def _amount(value: float | None, unit: str, digits: int = 4) -> str:
    return "—" if value is None else quantity(significant(value, digits), unit)

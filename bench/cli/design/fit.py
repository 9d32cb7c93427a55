from typing import Any

import click

from acceptance.seats.assembly import Assembly
from acceptance.seats.fit import design_fit
from acceptance.seats.service import Service
from bench.cli.library import look_up_in
from bench.cli.options import data_option
from bench.cli.options.figures import figure_option, given_for
from bench.cli.reply import json_option
from bench.cli.views.calculations import conclude
from bench.files.parts import part_named


@click.command("fit")
@click.argument("part", nargs=-1, required=True)
@figure_option("--seat", "seat_mm", "MM", "A measured diameter of the seat.", multiple=True)
@figure_option("--ring", "ring_mm", "MM", "A measured diameter of the ring.", multiple=True)
@click.option("--envelope", is_flag=True, help="The sizes are of the touching surfaces.")
@figure_option("--wall", "wall_mm", "MM", "A hollow shaft's bore, or a housing's outside diameter.")
@click.option("--rotating", type=click.Choice(["inner", "outer", "both"]), help="Which ring turns.")
@figure_option("--fixed-load", "fixed_load_n", "N", "The radial load of fixed direction.")
@figure_option("--rotating-load", "rotating_load_n", "N", "The radial load that rotates.")
@click.option(
    "--turns-with",
    type=click.Choice(["inner", "outer"]),
    help="The ring that the rotating load follows, where both turn.",
)
@click.option("--indeterminate", is_flag=True, help="The load's direction is not known.")
@figure_option("--equivalent-load", "equivalent_load_n", "N", "The equivalent dynamic load P.")
@figure_option("--rating", "rating_n", "N", "The bearing's dynamic rating C.")
@click.option("--shock", is_flag=True, help="There is shock or vibration.")
@figure_option("--machining", "machining_arcmin", "ARCMIN", "Misalignment as made and assembled.")
@figure_option("--deflection", "deflection_arcmin", "ARCMIN", "Misalignment from the load.")
@data_option
@json_option
def command(part: tuple[str, ...], data: str | None, as_json: bool, **options: Any) -> int:
    """Work out a bearing's fit by GOST 3325-85.

    Repeat --seat and --ring to give several readings of each.

    \b
    Examples:
      qcbench design fit "Ø50 L0/js6"
      qcbench design fit "50 L0/k6" --seat 50.011 --ring 49.994 --wall 30
      qcbench design fit "90 H7/l0 bearing=ball width=20" --rotating inner
    """
    service, assembly = (
        Service(**given_for(Service, options)),
        Assembly(**given_for(Assembly, options)),
    )
    return conclude(
        design_fit(part_named(look_up_in(data)(" ".join(part))), service, assembly), as_json
    )

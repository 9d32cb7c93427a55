from typing import Any

import click

from acceptance.drives.design import design_belt_drive
from acceptance.drives.drive import Drive, Layout, Load, ThirdPulley
from acceptance.drives.standards import BELT_CLASSES, Standard
from acceptance.wording import _
from bench.cli.options.figures import figure_option, given_for
from bench.cli.reply import json_option
from bench.cli.views.calculations import conclude


@click.command("belt-drive")
@figure_option("--d1", "d1_mm", "MM", "The driving pulley's pitch diameter.", required=True)
@figure_option("--d2", "d2_mm", "MM", "The driven pulley's pitch diameter.", required=True)
@figure_option("--rpm", "rpm", "N", "The driving pulley's speed.", required=True)
@figure_option("--length", "length_mm", "MM", "The belt's design length.")
@figure_option("--centres", "centres_mm", "MM", "Or the centre distance wanted.")
@click.option(
    "--standard",
    type=click.Choice([each.value for each in Standard]),
    help="The GOST to follow. By default 1284.3-96.",
)
@click.option("--section", metavar="NAME", help="Latin as in ISO (C), or Cyrillic as in GOST (В).")
@click.option(
    "--layout", type=click.Choice([each.value for each in Layout]), help="By default open."
)
@click.option("--twist", "twist_deg", type=int, metavar="DEG", help="Half-crossed: 30, 45 or 90.")
@figure_option("--d3", "diameter_mm", "MM", "A third pulley.")
@figure_option("--x3", "x_mm", "MM", "Its centre, from the driving pulley towards the driven.")
@figure_option("--y3", "y_mm", "MM", "Its centre, from the line of centres towards its strand.")
@click.option("--idler", type=click.Choice(["inside", "outside"]), help="It is an idler.")
@click.option("--tight-strand", is_flag=True, help="The idler bears on the tight strand.")
@figure_option("--power", "power_kw", "KW", "The nominal power to transmit.")
@figure_option("--third-power", "third_power_kw", "KW", "The part that a third pulley draws.")
@click.option("--automatic", is_flag=True, help="A spring or a weight keeps the tension.")
@click.option("--belt-class", type=click.Choice(BELT_CLASSES), help="1284.3: the quality class.")
@figure_option("--service-factor", "service_factor", "CP", "1284.3: from tables 1 and 2.")
@figure_option("--one-shift-factor", "one_shift_factor", "CP", "1284.3: the same, for one shift.")
@figure_option("--p0", "p0_kw", "KW", "1284.3: the power of one belt. By default, the tables'.")
@figure_option("--driven-p0", "driven_p0_kw", "KW", "1284.3, three working pulleys: P0 at d2.")
@figure_option("--third-p0", "third_p0_kw", "KW", "1284.3, three working pulleys: P0 at d3.")
@figure_option("--set-factor", "set_factor", "CK", "1284.3: by default, the least of table 20.")
@figure_option("--length-factor", "length_factor", "CL", "1284.3: by default, from table 19.")
@figure_option("--mass", "mass_kg_m", "KG", "1284.3: of a metre of belt. By default, the table's.")
@figure_option("--wrap-factor", "wrap_factor", "K", "By default, from the standard's table.")
@figure_option("--n0", "n0_kw", "KW", "10286: the power of one belt. By default, the tables'.")
@figure_option("--duty-factor", "duty_factor", "K2", "10286: by default, from table 8.")
@figure_option("--overload", "overload_percent", "PERCENT", "10286: short-term. By default 0.")
@click.option("--synthetic", is_flag=True, help="10286: the belt is of synthetic fibre.")
@click.option("--cord", is_flag=True, help="10286: a cord belt, which takes smaller pulleys.")
@json_option
def command(as_json: bool, **options: Any) -> int:
    """Lay out a V-belt drive, and size it for a power.

    \b
    Examples:
      qcbench design belt-drive --d1 140 --d2 280 --rpm 1450 --length 2000
      qcbench design belt-drive --d1 140 --d2 280 --rpm 1450 --centres 650 \\
          --section B --power 7.5 --service-factor 1.2 --belt-class III
      qcbench design belt-drive --d1 140 --d2 280 --rpm 1450 --centres 650 \\
          --standard 10286-75 --power 7.5 --overload 25
    """
    third, load = given_for(ThirdPulley, options), given_for(Load, options)
    if third and not third.keys() >= {"diameter_mm", "x_mm", "y_mm"}:
        raise click.UsageError(_("A third pulley needs --d3, --x3 and --y3."))
    if load and "power_kw" not in load:
        raise click.UsageError(_("The factors of a load go with --power."))
    drive = Drive(**given_for(Drive, options), third=ThirdPulley(**third) if third else None)
    return conclude(design_belt_drive(drive, Load(**load) if load else None), as_json)

from typing import Any

import click

from acceptance.springs.selection import design_spring
from acceptance.springs.task import SpringTask
from acceptance.units import newtons
from bench.cli.options.figures import figure_option, given_for
from bench.cli.reply import json_option
from bench.cli.views.calculations import conclude


@click.command("spring")
@figure_option("--p2", "p2_n", "FORCE", "The working force.", required=True)
@figure_option("--stroke", "stroke_mm", "MM", "The working stroke.", required=True)
@figure_option("--p1", "p1_n", "FORCE", "The preload, at the other end of the stroke.")
@figure_option("--height", "height_mm", "MM", "Or the height at the working force.")
@click.option("--kgf", is_flag=True, help="The forces are in kgf, not in newtons.")
@figure_option("--outer", "outer_mm", "MM", "A tentative outside diameter.")
@figure_option("--bore", "bore_mm", "MM", "The hole that it works in.")
@figure_option("--rod", "rod_mm", "MM", "The rod that it works on.")
@figure_option("--max-height", "max_height_mm", "MM", "The most room anywhere in the stroke.")
@click.option("--cycles", type=int, metavar="N", help="The endurance. By default, a static load.")
@figure_option("--speed", "speed_m_s", "M/S", "The greatest speed of the moving end.")
@click.option("--extension", is_flag=True, help="An extension spring, measured inside its hooks.")
@click.option("--version", type=int, metavar="1|2", help="Of an extension spring's hooks.")
@json_option
def command(kgf: bool, as_json: bool, **options: Any) -> int:
    """List the standard springs that suit a task, by OST2 D80-1-73.

    \b
    Examples:
      qcbench design spring --p1 300 --p2 430 --stroke 15 --bore 35 --speed 0.5
      qcbench design spring --extension --kgf --p1 10 --p2 18 --stroke 20 --outer 25
    """
    for name in ("p1_n", "p2_n"):
        if kgf and options[name]:
            options[name] = newtons(options[name])
    return conclude(design_spring(SpringTask(**given_for(SpringTask, options))), as_json)

import secrets
from decimal import Decimal
from random import Random

import click

from acceptance.sampling import Level, SamplingPlan, Severity, sampling_plan
from acceptance.wording import _, suggestion
from bench.cli.options import number_in
from bench.cli.reply import json_option, print_json
from bench.reporting.sampling import sampling_document


def _percent_in(text: str) -> float:
    return number_in(text.strip().removesuffix("%"))


def _level_in(text: str) -> Level:
    try:
        return Level(text)
    except ValueError:
        raise ValueError(suggestion(text, Level)) from None


@click.command("sample")
@click.option(
    "--lot-size",
    type=click.IntRange(1, 10**9),
    metavar="N",
    required=True,
    help="Parts in the lot.",
)
@click.option(
    "--aql",
    type=_percent_in,
    metavar="PERCENT",
    required=True,
    help="The acceptance quality limit.",
)
@click.option(
    "--level",
    type=_level_in,
    default="II",
    metavar=f"[{'|'.join(Level)}]",
    help="The inspection level.",
    show_default=True,
)
@click.option(
    "--severity",
    type=click.Choice(Severity, case_sensitive=False),
    default="normal",
    show_default=True,
)
@click.option("--draw", is_flag=True, help="Also pick the parts at random.")
@click.option("--seed", type=click.IntRange(0), metavar="N", help="Repeat the draw with this seed.")
@json_option
def command(
    lot_size: int,
    aql: float,
    level: Level,
    severity: Severity,
    draw: bool,
    seed: int | None,
    as_json: bool,
) -> None:
    """Look up a single sampling plan in MIL-STD-105E.

    \b
    Example:
      qcbench sample --lot-size 1000 --aql 1.0 --severity tightened --draw
    """
    plan = sampling_plan(lot_size, Decimal(str(aql)), level, severity)
    if draw and seed is None:
        seed = secrets.randbits(32)
    units = [] if seed is None else plan.draw(Random(seed))
    if as_json:
        print_json(sampling_document(plan) | {"seed": seed, "units": units})
    else:
        _show(plan, seed, units)


def _show(plan: SamplingPlan, seed: int | None, units: list[int]) -> None:
    from bench.cli.screen import say

    say(plan.description, style="bold")
    say(*plan.notes, _("Source: {source}", source=plan.source))
    if units:
        listed = ", ".join(map(str, units))
        say(_("Parts to take, drawn with seed {seed}: {units}", seed=seed, units=listed))

from pathlib import Path
from typing import Any

import click

from acceptance.decision_rules import DecisionRule
from bench.cli.benches import terminal_bench
from bench.cli.options import pairs_option
from bench.cli.options.junit import conclude_with_junit, junit_option
from bench.cli.options.lots import room_in, room_options
from bench.cli.options.sites import SiteOptions, bench_options, override_of, override_options
from bench.cli.reply import json_option


@click.command("run")
@click.argument("procedure")
@click.argument("part", nargs=-1, required=True)
@click.option("--serial", help="The part's serial. By default, the number of the job.")
@click.option("--lot", help="The lot that it comes from, for the record.")
@click.option(
    "--check",
    "checks",
    multiple=True,
    metavar="NAME",
    help="Make this check, in place of the usual ones. Repeat it for more.",
)
@pairs_option("--set", "options", "Set one of the procedure's options.")
@click.option(
    "--decision-rule",
    type=click.Choice([rule.value for rule in DecisionRule]),
    default=DecisionRule.SIMPLE.value,
    help="How uncertainty bears on the verdict. By default simple.",
)
@room_options
@override_options
@bench_options
@junit_option
@json_option
def command(
    procedure: str,
    part: tuple[str, ...],
    serial: str | None,
    lot: str | None,
    checks: tuple[str, ...],
    options: dict[str, str],
    decision_rule: str,
    temperature: float | None,
    humidity: float | None,
    reason: str | None,
    by: str | None,
    operator: str | None,
    data: str | None,
    junit: Path | None,
    as_json: bool,
    **site: Any,
) -> int:
    """Test one part. PART is a designation or a part file.

    \b
    Procedures:
      belt-length, belt-run-in, belt-tension, spring-force, spring-endurance,
      spring-set, bearing-seat, thread, by-hand

    \b
    Examples:
      qcbench run belt-length "C-2500 T" --simulate --specimen length_mm=2504
      qcbench run spring-force "4x32x120 D81-5-73" --station station.toml --serial 17
    """
    with terminal_bench(SiteOptions(**site).site(), data, operator) as bench:
        result = bench.run(
            procedure,
            " ".join(part),
            serial,
            lot=lot,
            checks=checks,
            options=options,
            decision_rule=decision_rule,
            override=override_of(by, reason),
            ambient=room_in(temperature, humidity),
        )
    return conclude_with_junit(result, as_json, junit)

from pathlib import Path
from typing import Any

import click

from bench.cli.benches import terminal_bench
from bench.cli.options.junit import conclude_with_junit, junit_option
from bench.cli.options.sites import SiteOptions, bench_options, override_of, override_options
from bench.cli.reply import json_option
from bench.jobs.lots.plan import Plan


@click.command("lot")
@click.argument("plan", type=click.Path(path_type=Path))
@override_options
@bench_options
@junit_option
@json_option
def command(
    plan: Path,
    reason: str | None,
    by: str | None,
    operator: str | None,
    data: str | None,
    junit: Path | None,
    as_json: bool,
    **site: Any,
) -> int:
    """Inspect a lot by its plan.

    \b
    Example:
      qcbench lot plan.toml --simulate --specimen 3:length_mm=2530
    """
    with terminal_bench(SiteOptions(**site).site(), data, operator) as bench:
        lot = bench.inspect(Plan.load(plan, bench.records), override=override_of(by, reason))
    return conclude_with_junit(lot, as_json, junit)

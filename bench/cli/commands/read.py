import tomllib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from itertools import islice
from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import complain, spoken
from bench.cli.options import number_option, pairs_option
from bench.cli.options.drivers import plugin_option, trace_option
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.jobs.commissioning.diagnosis import Problem
from bench.jobs.commissioning.lone_instrument import lone_instrument
from bench.jobs.commissioning.readings import Indication
from bench.station.tracing.recorder import tracing

_LONGEST_INTERVAL_S = 3600


@click.command("read")
@click.argument("driver")
@click.argument("address")
@click.option("--watch", "live", is_flag=True, help="Go on reading until Ctrl-C.")
@click.option("--count", type=click.IntRange(1, 10**9), metavar="N", help="Watch N readings.")
@number_option("--interval", default=0.2, help="Seconds between readings. By default 0.2.")
@pairs_option("--set", "keys", "Give one of the instrument's keys, as a station file would.")
@plugin_option
@trace_option
@json_option
def command(
    driver: str,
    address: str,
    live: bool,
    count: int | None,
    interval: float,
    keys: dict[str, str],
    trace: Path | None,
    as_json: bool,
) -> int:
    """Read one instrument, with no station file. Nothing moves.

    A stepper controller reads in steps, and a bare bridge in mV, until --set gives the scale.

    \b
    Examples:
      qcbench read mark10 COM3
      qcbench read laumas /dev/ttyUSB0 --set baud=19200 --set bus_address=2 --watch
    """
    if not 0 <= interval <= _LONGEST_INTERVAL_S:
        raise BadInput(_("--interval is from 0 to {most} s.", most=_LONGEST_INTERVAL_S))
    table = {key: _typed(text) for key, text in keys.items()}
    with lone_instrument(driver, address, table) as lone, tracing(lone.station, trace):
        attached, readings = lone.attached, lone.watch(interval)
        last = _follow(islice(readings, count), as_json) if live or count else next(readings)
    if isinstance(last, Problem):
        complain(attached.title + ": " + last.text)
        if as_json:
            print_json({"error": last.text, "cause": last.cause})
        return NO_VERDICT
    if as_json:
        print_json(asdict(last) | {"identity": attached.identity and asdict(attached.identity)})
    elif not (live or count):
        click.echo(spoken(str(last)))
    return DONE


def _typed(text: str) -> object:
    """A number or a truth value, if TOML would take it for one. `7E2` is a line's format."""
    with suppress(ValueError, RecursionError):
        value = tomllib.loads(f"value = {text}")["value"]
        if isinstance(value, int | float) and "E" not in text:
            return value
    return text


def _follow(readings: Iterable[Indication | Problem], as_json: bool) -> Indication | Problem:
    """Show each reading on a line of its own, and give the last."""
    last = None
    try:
        for last in readings:
            text = last.text if isinstance(last, Problem) else str(last)
            time = datetime.now().astimezone().time().isoformat("milliseconds")
            click.echo(f"{time}  {spoken(text)}", err=as_json or isinstance(last, Problem))
    except KeyboardInterrupt:
        if last is None:
            raise
    assert last
    return last

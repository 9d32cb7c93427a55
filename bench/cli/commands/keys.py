from collections.abc import Iterator
from dataclasses import asdict, replace
from textwrap import fill

import click

from acceptance import BadInput
from acceptance.drawings.drawing import Drawing
from acceptance.wording import _, suggestion
from bench.cli.options.drivers import plugin_option
from bench.cli.reply import json_option, print_json
from bench.files.described import Key, described
from bench.jobs.lots.plan import Plan
from bench.lab.letterhead import Letterhead
from bench.station.extensions.drivers import DRIVERS
from bench.station.extensions.procedures import PROCEDURES
from bench.station.instruments import InstrumentKeys
from bench.station.setup import Keys
from simulators import specimens
from simulators.rig import Build

TOPICS: dict[str, type] = {
    "station": Keys,
    "instrument": InstrumentKeys,
    "plan": Plan,
    "part": Drawing,
    "lab": Letterhead,
    "build": Build,
    "specimen.belt": specimens.BeltTraits,
    "specimen.drive": specimens.DriveTraits,
    "specimen.spring": specimens.SpringTraits,
    "specimen.seat": specimens.SeatTraits,
    "specimen.thread": specimens.ThreadTraits,
}


@click.command("keys")
@click.argument("topic")
@plugin_option
@json_option
def command(topic: str, as_json: bool) -> None:
    """List the keys of a file, a procedure, a driver or a simulation, with their meanings.

    TOPIC is station, instrument, plan, part, lab or build; specimen.belt, .drive, .spring, .seat
    or .thread; or the name of a procedure or a driver. Add a table's name to see that alone.

    \b
    Example:
      qcbench keys station.limits
      qcbench keys spring-force
    """
    keys = keys_under(topic)
    if as_json:
        print_json({"keys": [asdict(key) for key in keys]})
    else:
        click.echo("\n".join(map(_entry, keys)) or f"{topic} has no keys of its own.")


def keys_under(topic: str) -> list[Key]:
    whole, _dot, table = (topic, "", "") if topic in TOPICS else topic.partition(".")
    keys = {key.name: key for kind in _kinds(whole, topic) for key in described(kind)}
    if not table:
        return list(keys.values())
    within = [name for name in keys if name.startswith(f"{table}.")]
    if not within:
        tables = {name.rpartition(".")[0] for name in keys if "." in name}
        raise _unknown(topic, [whole, *(f"{whole}.{name}" for name in sorted(tables))])
    return [replace(keys[name], name=name.removeprefix(f"{table}.")) for name in within]


def _kinds(name: str, topic: str) -> Iterator[type]:
    if name in TOPICS:
        yield TOPICS[name]
    elif procedure := PROCEDURES.find(name):
        yield procedure.options_type
    elif driver := DRIVERS.find(name):
        yield from (variant.settings for variant in driver.roles.values())
    else:
        raise _unknown(topic, [*TOPICS, *PROCEDURES.names(), *DRIVERS.names()])


def _unknown(topic: str, known: list[str]) -> BadInput:
    advice = suggestion(topic, known)
    return BadInput(_("There is no topic '{name}'. {advice}", name=topic, advice=advice))


def _entry(key: Key) -> str:
    default = f" = {key.default}" if key.default else ""
    head = key.name + (" (required)" if key.required else default)
    choices = f"One of: {', '.join(key.choices)}." if len(key.choices) > 1 else ""
    text = f"{key.meaning} {choices}".strip()
    return f"{head}\n" + fill(text, 80, initial_indent="    ", subsequent_indent="    ")

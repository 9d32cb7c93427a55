import os
import shlex
import sys
from contextlib import chdir
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli import autostart
from bench.cli.commands import serve
from bench.cli.entry import execute
from bench.cli.language import complain, language, spoken
from bench.cli.reply import BAD_INPUT, DONE, json_option, print_json
from bench.cli.screen import say, table
from bench.records.store import Records

_SECRETS = (
    "QCBENCH_TOKEN",
    "QCBENCH_PASSWORD",
    "QCBENCH_MQTT_PASSWORD",
    "QCBENCH_KEY_PASSWORD",
    "PGPASSWORD",
)

_port_option = click.option(
    "--port", type=int, default=serve.USUAL_PORT, help="The panel's. By default 8750."
)


class _KeepsArguments(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.obj = [argument for argument in args if argument != "--json"]
        return super().parse_args(ctx, args)


@click.group("autostart")
def command() -> None:
    """Start the panel with the computer. Nothing moves until someone gives an order.

    \b
    Example:
      qcbench autostart add --station station.toml --open
    """


@command.command(cls=_KeepsArguments, params=[*serve.command.params])
@click.pass_obj
def add(options: list[str], /, port: int, data: str | None, as_json: bool, **others: Any) -> None:
    """Run `serve` with these options, in this folder, whenever the computer starts.

    It replaces the entry for the same port.

    \b
    Example:
      qcbench autostart add --station station.toml --lang ru --open
    """
    if not port:
        raise BadInput(_("A panel that starts with the computer needs a fixed --port."))
    del others["opens"]
    with Records(data) as records:
        serve.check(records, **others)
    # What this terminal's variables say would be lost at the next start.
    if not data and (data := os.environ.get("QCBENCH_DATA")):
        options += ["--data", data]
    if not any(option.startswith("--lang") for option in options):
        options += ["--lang", language()]
    place = autostart.add(port, autostart.Autostart(str(Path.cwd()), tuple(options)))
    if as_json:
        print_json(_document(port) | {"place": place})
        return
    if sys.platform == "win32":
        say(_("The panel will start whenever you log in to Windows."))
    else:
        say(
            _("The panel will start whenever you log in. The service is {file}.", file=place),
            _("To start it before anyone logs in, run: loginctl enable-linger"),
        )
    for name in filter(os.environ.get, _SECRETS):
        say(_("{name} is a secret, and was not stored. {advice}", name=name, advice=_advice(name)))


@command.command("list")
@json_option
def list_panels(as_json: bool) -> None:
    """Show the panels that start with the computer.

    \b
    Example:
      qcbench autostart list
    """
    panels = [_document(port) for port in autostart.ports()]
    if as_json:
        print_json({"panels": panels})
    elif panels:
        rows = [(str(each["port"]), each["folder"], shlex.join(each["options"])) for each in panels]
        table((_("Port"), _("Folder"), _("Options")), rows)
    else:
        say(_("No panel starts with the computer."))


@command.command()
@_port_option
@json_option
def remove(port: int, as_json: bool) -> None:
    """Stop starting a panel with the computer. One that is running goes on.

    \b
    Example:
      qcbench autostart remove
    """
    autostart.remove(_added(port))
    if as_json:
        print_json({"removed": port})
    else:
        say(_("The panel on port {port} no longer starts with the computer.", port=str(port)))


@command.command()
@_port_option
@json_option
def run(port: int, as_json: bool) -> int:
    """Start a panel now, as the computer would.

    \b
    Example:
      qcbench autostart run
    """
    closes_its_window = sys.platform == "win32" and not as_json
    try:
        status = _serve(autostart.read(_added(port)), as_json)
    except BadInput as refusal:
        if not closes_its_window:
            raise
        complain(str(refusal))
        status = BAD_INPUT
    if status != DONE and closes_its_window:
        click.pause(spoken(_("Press any key to close this window.")), err=True)
    return status


def _serve(entry: autostart.Autostart, as_json: bool) -> int:
    if not Path(entry.folder).is_dir():
        raise BadInput(_("The folder {folder} is gone. Add the panel again.", folder=entry.folder))
    with chdir(entry.folder):
        return execute(["serve", *entry.options, *(["--json"] if as_json else [])])


def _added(port: int) -> int:
    if port not in autostart.ports():
        raise BadInput(
            _(
                "No panel on port {port} starts with the computer. See 'qcbench autostart list'.",
                port=str(port),
            )
        )
    return port


def _document(port: int) -> dict[str, Any]:
    entry = autostart.read(port)
    return {"port": port, "folder": entry.folder, "options": entry.options}


def _advice(name: str) -> str:
    if sys.platform == "win32":
        return _("Keep it with: setx {name} VALUE", name=name)
    return _("Put the line {name}=VALUE in ~/.config/qcbench/environment.", name=name)

import pkgutil
from importlib import import_module
from typing import Any

import click

from acceptance.wording import _, suggestion
from bench.cli.language import offer_language


class PackageGroup(click.Group):
    """Each module of a package defines one `command`, and is imported only when it is used."""

    def __init__(self, *, package: str, **settings: Any) -> None:
        super().__init__(**settings)
        self._package = package

    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = pkgutil.iter_modules(import_module(self._package).__path__)
        return sorted(module.name.replace("_", "-") for module in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in (names := self.list_commands(ctx)):
            advice = suggestion(cmd_name, names)
            ctx.fail(_("There is no command '{name}'. {advice}", name=cmd_name, advice=advice))
        module = import_module(f"{self._package}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return offer_language(command)

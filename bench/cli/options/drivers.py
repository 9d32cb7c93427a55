"""Options of the commands that use drivers."""

from pathlib import Path

import click

from bench.station.extensions.files import load_plugins

plugin_option = click.option(
    "--plugin",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    expose_value=False,
    callback=lambda _context, _option, paths: load_plugins(paths),
    help="A Python file with your own drivers or procedures.",
)

trace_option = click.option(
    "--trace",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Log every byte to and from the instruments, with its time.",
)

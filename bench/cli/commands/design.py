import click

from bench.cli.groups import PackageGroup


@click.group("design", cls=PackageGroup, package="bench.cli.design")
def command() -> None:
    """Make a standard's calculation, step by step.

    \b
    Examples:
      qcbench design belt-drive --d1 140 --d2 280 --rpm 1450 --length 2000
      qcbench design spring --p1 300 --p2 430 --stroke 15 --bore 35
      qcbench design fit "Ø50 L0/js6"
    """

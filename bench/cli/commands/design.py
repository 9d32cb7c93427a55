import click

from bench.cli.groups import PackageGroup


@click.group("design", cls=PackageGroup, package="bench.cli.design")
def command() -> None:
    """Make a standard's calculation, step by step.

    \b
    Example:
      qcbench design fit "Ø50 L0/js6"
    """

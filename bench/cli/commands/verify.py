import click

from bench.cli.options import data_option
from bench.cli.reply import json_option
from bench.cli.views.verifications import conclude_verification
from bench.records.chain import Head
from bench.records.store import Records
from bench.records.verification import verify


@click.command("verify")
@click.option(
    "--head",
    "heads",
    multiple=True,
    metavar="HEAD",
    help="An earlier head, as on a protocol, that must still be in its chain.",
)
@data_option
@json_option
def command(heads: tuple[str, ...], data: str | None, as_json: bool) -> int:
    """Check that no entry or trace was edited, removed or reordered.

    \b
    Example:
      qcbench verify
    """
    earlier = [Head.parse(text) for text in heads]
    with Records(data) as records:
        return conclude_verification(verify(records.database, earlier), as_json)

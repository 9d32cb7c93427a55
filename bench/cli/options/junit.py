"""The `--junit` option of the commands that give a verdict."""

from pathlib import Path

import click

from acceptance import BadInput
from bench.cli.language import complain
from bench.cli.reply import NO_VERDICT
from bench.cli.views.results import conclude
from bench.files.writing import replacing, require_writable
from bench.records.entries import LotResult, Result


def _writable(_context: click.Context, _option: click.Parameter, path: Path | None) -> Path | None:
    if path:
        require_writable(path)
    return path


junit_option = click.option(
    "--junit",
    type=click.Path(path_type=Path),
    metavar="FILE",
    callback=_writable,
    help="Write the outcome as JUnit XML too.",
)


def conclude_with_junit(entry: Result | LotResult, as_json: bool, path: Path | None) -> int:
    if path:
        from bench.reporting.junit import junit_xml

        try:
            with replacing(path) as file:
                file.write(junit_xml(entry))
        except BadInput as failure:
            # Too late for bad input: the test has been made, and its record is stored.
            conclude(entry, as_json)
            complain(str(failure))
            return NO_VERDICT
    return conclude(entry, as_json)

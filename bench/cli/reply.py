"""What every command shares: `--json` and the exit statuses."""

import json
import sys
from collections.abc import Mapping

import click

from acceptance import Verdict

DONE, FAILED, BAD_INPUT, NO_VERDICT, REVIEW = range(5)


class NoVerdict(Exception):
    """A command was cut short by the bench or by a person, and has nothing to show."""


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document on standard output."
)


def status_of(verdict: Verdict) -> int:
    return {Verdict.PASS: DONE, Verdict.FAIL: FAILED, Verdict.REVIEW: REVIEW}.get(
        verdict, NO_VERDICT
    )


def print_json(document: Mapping[str, object]) -> None:
    """In ASCII, so that it reads the same whatever encoding its reader assumes."""
    indent = 2 if sys.stdout.isatty() else None
    sys.stdout.write(json.dumps(document, indent=indent, allow_nan=False) + "\n")

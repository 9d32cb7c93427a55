"""Options that say what a plan would, for a test or a lot that has none."""

from collections.abc import Mapping
from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.options import number_option, together

room_options = together(
    number_option("--temperature", help="Of the room, in °C."),
    number_option("--humidity", help="Of the room, in %."),
)
submission_options = together(
    click.option("--supplier", metavar="NAME", help="Whose lot it is."),
    click.option("--resubmission", metavar="TEXT", help="Why a rejected lot is inspected again."),
    room_options,
)


def room_in(temperature: float | None, humidity: float | None) -> dict[str, float]:
    """The keys of a plan's `ambient`."""
    room = {"temperature_c": temperature, "humidity_percent": humidity}
    return {key: value for key, value in room.items() if value is not None}


def submission_in(options: Mapping[str, Any], lot: str | None) -> dict[str, Any]:
    keys = {key: options[key] for key in ("supplier", "resubmission")}
    keys["ambient"] = room_in(options["temperature"], options["humidity"])
    if lot is None and any(keys.values()):
        raise BadInput(_("--supplier, --resubmission, --temperature and --humidity go with --lot."))
    return keys

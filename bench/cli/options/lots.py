"""Options that say what a plan would, for a test or a lot that has none."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.options import number_option, operator_option, together

if TYPE_CHECKING:
    from bench.jobs.imports.lots import JudgedLot
    from bench.records.entries import LotResult

room_options = together(
    number_option("--temperature", help="Of the room, in °C."),
    number_option("--humidity", help="Of the room, in %."),
)
judged_lot_options = together(
    click.option(
        "--max-rejects",
        type=click.IntRange(0),
        metavar="N",
        help="Accept the lot with up to N parts taken out. By default 0.",
    ),
    click.option("--supplier", metavar="NAME", help="Whose lot it is."),
    click.option("--resubmission", metavar="TEXT", help="Why a rejected lot is inspected again."),
    room_options,
    operator_option,
)


def room_in(temperature: float | None, humidity: float | None) -> dict[str, float]:
    """The keys of a plan's `ambient`."""
    room = {"temperature_c": temperature, "humidity_percent": humidity}
    return {key: value for key, value in room.items() if value is not None}


def submission_in(options: Mapping[str, Any], lot: str | None) -> dict[str, Any]:
    if lot is None and (options["max_rejects"], options["operator"]) != (None, None):
        raise BadInput(_("--max-rejects and --operator go with --lot."))
    keys = {key: options[key] for key in ("supplier", "resubmission")}
    keys["ambient"] = room_in(options["temperature"], options["humidity"])
    if lot is None and any(keys.values()):
        raise BadInput(_("--supplier, --resubmission, --temperature and --humidity go with --lot."))
    return keys


def store_lot(
    judged: "JudgedLot", lot: str, data: str | None, options: Mapping[str, Any]
) -> "LotResult":
    # Late, since a table that is only judged needs no database.
    from bench.api import store_judged
    from bench.cli.logins import actor_at_terminal
    from bench.records.store import Records

    with Records(data) as records:
        actor = actor_at_terminal(records, options["operator"])
        return store_judged(records, judged, lot, options["max_rejects"] or 0, actor)

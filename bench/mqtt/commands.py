"""What a line controller may ask for, and the checks that every command must pass."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.names import Name, checked_name
from bench.files.validation import BadValue, validated
from bench.jobs.lots.serials import ASK
from bench.lab.actors import Actor
from bench.records.requests import Request
from bench.service import SingleTest
from bench.service.orders import Answer, Loaded, Order, Resume, StartLot, StartTest, Stop
from bench.service.requests import Refused

LARGEST_BYTES = 65_536


_ORDERS: dict[str, type[Order | SingleTest]] = {
    "open_lot": StartLot,
    "run": SingleTest,
    "resume": Resume,
    "loaded": Loaded,
    "answer": Answer,
    "stop": Stop,
}


@dataclass(frozen=True)
class _Answer:
    prompt: Name
    answer: Name


@dataclass(frozen=True)
class _Sender:
    operator: Name = "line controller"


@dataclass(frozen=True)
class Command:
    order: Order
    by: Actor
    request: Request


class Unreadable(Refused):
    def __init__(self, code: str, text: object, command_id: str | None = None) -> None:
        super().__init__(code, str(text))
        self.command_id = command_id


def read_command(payload: bytes, retained: bool, station: str) -> Command:
    """Raises `Unreadable`."""
    if len(payload) > LARGEST_BYTES:
        problem = _("A command has at most {count} bytes.", count=LARGEST_BYTES)
        raise Unreadable("oversized", problem)
    keys = _keys_in(payload)
    command_id = None
    try:
        command_id = _id_in(keys)
        if not retained:
            expires_at = _expiry_in(keys)
            # A repeat may have a later expiry, so that is left out.
            gist = hashlib.sha256(json.dumps(keys, sort_keys=True).encode()).hexdigest()
            return Command(*_order_in(keys), Request(station, command_id, expires_at, gist))
    except (BadInput, RecursionError) as refusal:
        raise Unreadable("malformed", refusal, command_id) from None
    raise Unreadable("retained", _("Send commands without the retain flag."), command_id)


def _keys_in(payload: bytes) -> dict[str, Any]:
    try:
        keys = json.loads(payload, object_pairs_hook=_each_once)
    except (ValueError, RecursionError) as error:
        raise Unreadable("malformed", _("It is not valid JSON: {cause}.", cause=error)) from None
    if not isinstance(keys, dict):
        raise Unreadable("malformed", _("A command is a JSON object."))
    return keys


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(keys := dict(pairs)) < len(pairs):
        raise ValueError(_("a key is given twice"))
    return keys


def _id_in(keys: dict[str, Any]) -> str:
    try:
        return checked_name(keys.pop("id", ""))
    except BadInput:
        raise BadValue("command", ("id",), _("Give text of 1 to 100 characters.")) from None


def _expiry_in(keys: dict[str, Any]) -> datetime:
    with suppress(TypeError, ValueError, OverflowError):
        moment = datetime.fromisoformat(keys.pop("expires_at", ""))
        if moment.tzinfo:
            return moment.astimezone(UTC)
    problem = _("Give a time with its zone, such as 2026-12-21T15:04:05Z.")
    raise BadValue("command", ("expires_at",), problem)


def _order_in(keys: dict[str, Any]) -> tuple[Order, Actor]:
    name = str(keys.pop("command", ""))
    if name not in _ORDERS:
        raise BadValue("command", ("command",), suggestion(name, _ORDERS))
    if isinstance(plan := keys.get("plan"), dict):
        plan.setdefault("serials", ASK)
    named = {"operator": keys.pop("operator")} if "operator" in keys else {}
    by = Actor(validated(_Sender, named, name).operator, is_person=False)
    if name == "answer":
        return Answer(*vars(validated(_Answer, keys, name)).values()), by
    order = validated(_ORDERS[name], keys, name)
    return StartTest(test=order) if isinstance(order, SingleTest) else order, by

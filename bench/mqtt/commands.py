"""What a line controller may ask for, and the checks that every command must pass."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.control import SingleTest
from bench.files.names import Name, checked_name
from bench.files.validation import bad_key, validated
from bench.lots.plan import Plan
from bench.lots.serials import ASK

LARGEST_BYTES = 65_536

_LINE = "line controller"


@dataclass(frozen=True)
class OpenLot:
    plan: Plan
    operator: Name = _LINE


@dataclass(frozen=True, kw_only=True)
class Run(SingleTest):
    operator: Name = _LINE


@dataclass(frozen=True)
class Resume:
    job: Name | None = None
    operator: Name = _LINE


@dataclass(frozen=True)
class Loaded:
    serial: Name
    prompt: Name | None = None


@dataclass(frozen=True)
class Answer:
    prompt: Name
    answer: Name


@dataclass(frozen=True)
class Stop:
    reason: Name | None = None


Order = OpenLot | Run | Resume | Loaded | Answer | Stop

_ORDERS: dict[str, type[Order]] = {
    "open_lot": OpenLot,
    "run": Run,
    "resume": Resume,
    "loaded": Loaded,
    "answer": Answer,
    "stop": Stop,
}


class Refused(Exception):
    def __init__(self, code: str, text: object, command_id: str | None = None) -> None:
        super().__init__(str(text))
        self.code = code
        self.command_id = command_id


@dataclass(frozen=True)
class Command:
    id: str
    expires_at: datetime
    order: Order
    gist: str
    """The same for a repeat, even if its expiry is later."""

    def require_fresh(self) -> None:
        if (now := datetime.now(UTC)) >= self.expires_at:
            problem = _(
                "The command has expired. The station's clock says {time}.",
                time=now.isoformat(timespec="seconds"),
            )
            raise Refused("expired", problem, self.id)


def read_command(payload: bytes, retained: bool) -> Command:
    """Raises `Refused`."""
    if len(payload) > LARGEST_BYTES:
        raise Refused("oversized", _("A command has at most {count} bytes.", count=LARGEST_BYTES))
    keys = _keys_in(payload)
    command_id = None
    try:
        command_id = _id_in(keys)
        if retained:
            raise Refused("retained", _("Send commands without the retain flag."), command_id)
        expires_at = _expiry_in(keys)
        gist = hashlib.sha256(json.dumps(keys, sort_keys=True).encode()).hexdigest()
        return Command(command_id, expires_at, _order_in(keys), gist)
    except (BadInput, RecursionError) as refusal:
        raise Refused("malformed", refusal, command_id) from None


def _keys_in(payload: bytes) -> dict[str, Any]:
    try:
        keys = json.loads(payload, object_pairs_hook=_each_once)
    except (ValueError, RecursionError) as error:
        raise Refused("malformed", _("It is not valid JSON: {cause}.", cause=error)) from None
    if not isinstance(keys, dict):
        raise Refused("malformed", _("A command is a JSON object."))
    return keys


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(keys := dict(pairs)) < len(pairs):
        raise ValueError(_("a key is given twice"))
    return keys


def _id_in(keys: dict[str, Any]) -> str:
    try:
        return checked_name(keys.pop("id", ""))
    except BadInput:
        raise bad_key("command", ("id",), _("Give text of 1 to 100 characters.")) from None


def _expiry_in(keys: dict[str, Any]) -> datetime:
    with suppress(TypeError, ValueError, OverflowError):
        moment = datetime.fromisoformat(keys.pop("expires_at", ""))
        if moment.tzinfo:
            return moment.astimezone(UTC)
    problem = _("Give a time with its zone, such as 2026-12-21T15:04:05Z.")
    raise bad_key("command", ("expires_at",), problem)


def _order_in(keys: dict[str, Any]) -> Order:
    name = str(keys.pop("command", ""))
    if name not in _ORDERS:
        raise bad_key("command", ("command",), suggestion(name, _ORDERS))
    if isinstance(plan := keys.get("plan"), dict):
        plan.setdefault("serials", ASK)
    return validated(_ORDERS[name], keys, name)

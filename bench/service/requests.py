"""Carries each request out once. A repeat does nothing, and ends as the first did."""

import json
import threading
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from weakref import WeakValueDictionary

from acceptance import BadInput
from acceptance.wording import _
from bench.lab.accounts import Forbidden, NotAllowed
from bench.records.database import Database
from bench.records.errors import RecordsError
from bench.records.requests import Request, note_begun, note_ended, noted
from bench.service.orders import Conflict


class Refused(BadInput):
    def __init__(self, code: str, text: str, repeated: bool = False) -> None:
        super().__init__(text)
        self.code = code
        self.repeated = repeated


def code_of(refusal: BadInput) -> str:
    """Says why, for a program."""
    if isinstance(refusal, Refused):
        return refusal.code
    if isinstance(refusal, Forbidden):
        return "forbidden"
    return "conflict" if isinstance(refusal, Conflict | NotAllowed) else "invalid"


def require_fresh(request: Request | None) -> None:
    if request and (now := datetime.now(UTC)) >= request.expires_at:
        problem = _(
            "The command has expired. The station's clock says {time}.",
            time=now.isoformat(timespec="seconds"),
        )
        raise Refused("expired", problem)


class Requests:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._lock = threading.Lock()
        self._turns: WeakValueDictionary[tuple[str, str], threading.Lock] = WeakValueDictionary()

    def is_repeat(self, request: Request) -> bool:
        """Of one that was carried out. A store that cannot be read knows of none."""
        with suppress(RecordsError, BadInput):
            return self._was_carried_out(request)
        return False

    def once(self, request: Request, work: Callable[[], None], is_urgent: bool) -> bool:
        """Says whether it was a repeat. An urgent one is carried out even if it cannot be noted."""
        with self._lock:
            turn = self._turns.setdefault((request.channel, request.id), threading.Lock())
        with turn:
            try:
                if self._was_carried_out(request):
                    return True
                note_begun(self._database, request)
            except RecordsError:
                if not is_urgent:
                    raise
            try:
                work()
            except BadInput as refusal:
                self._end(request, accepted=False, code=code_of(refusal), error=str(refusal))
                raise
            self._end(request, accepted=True)
            return False

    def _was_carried_out(self, request: Request) -> bool:
        if (earlier := noted(self._database, request)) is None:
            return False
        if earlier.gist != request.gist:
            raise Refused("reused", _("Another command has had this id."))
        if earlier.reply is None:
            problem = _("The station was interrupted while it did this. Its state tells how far.")
            raise Refused("unknown", problem)
        reply = json.loads(earlier.reply)
        if not reply["accepted"]:
            raise Refused(reply["code"], reply["error"], repeated=True)
        return True

    def _end(self, request: Request, **reply: object) -> None:
        with suppress(RecordsError):  # It has been done, and its sender must hear so.
            note_ended(self._database, request, json.dumps(reply))

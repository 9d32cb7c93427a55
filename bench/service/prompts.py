"""Where a test's prompt waits for whichever front answers it first."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import replace

from bench.jobs.lots.pauses import PAUSES
from bench.runner.stop_request import Aborted
from bench.service.latest import LatestState
from bench.service.state import Question
from procedures import Operator, Prompt, Subject
from procedures.operator import YES

_GLANCE_S = 0.25

Reply = str | Exception
"""An exception is raised in the test, in place of an answer."""


class Prompts:
    """The operator of one job."""

    def __init__(
        self, latest: LatestState, on_asking: Callable[[], None], meanwhile: Callable[[], None]
    ) -> None:
        self.hands: Operator | None = None
        """A simulated operator, who does to the specimen what the person says is done."""
        self._on_asking = on_asking
        self._meanwhile = meanwhile
        self._latest = latest
        self._turn = threading.Condition()
        self._asked: str | None = None
        self._reply: Reply = ""
        self._closed: str | None = None

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        question = Question(secrets.token_hex(6), prompt, subject, self._hint(prompt, subject))
        with self._turn:
            self._asked = question.id
            if self._closed is None:
                self._latest.change(lambda state: replace(state, question=question, sample=None))
            self._on_asking()
        while not self._is_over():
            self._meanwhile()  # Outside the lock, so that a slow instrument cannot hold a stop up.
        with self._turn:
            reply = self._reply if self._closed is None else Aborted(self._closed)
        if isinstance(reply, Exception):
            raise reply
        if self.hands and prompt.kind == "action" and reply == YES and prompt.key not in PAUSES:
            return self.hands.ask(prompt, subject)
        return reply

    def reply(self, question_id: str, reply: Reply) -> bool:
        """Whether that question was still waiting."""
        with self._turn:
            if question_id != self._asked or self._closed is not None:
                return False
            self._asked, self._reply = None, reply
            self._withdraw()
            return True

    def close(self, reason: str) -> None:
        """End the wait for this prompt, and for any later one."""
        with self._turn:
            self._closed = self._closed or reason
            self._withdraw()

    def _is_over(self) -> bool:
        with self._turn:
            return self._turn.wait_for(
                lambda: self._asked is None or self._closed is not None, _GLANCE_S
            )

    def _withdraw(self) -> None:
        self._latest.change(lambda state: replace(state, question=None, force_n=None))
        self._turn.notify_all()

    def _hint(self, prompt: Prompt, subject: Subject) -> str | None:
        if self.hands and prompt.kind in ("choice", "number") and prompt.key != "resume":
            return self.hands.ask(prompt, subject)
        return None

"""Questions for whoever tends the bench: a person, a line controller or a simulation."""

from dataclasses import dataclass
from typing import Literal, Protocol

from acceptance import Part, Specification

YES, NO = "yes", "no"


@dataclass(frozen=True)
class Prompt:
    key: str
    """Says what is wanted, for a program that answers."""
    text: str
    kind: Literal["action", "choice", "number", "text"]
    """An action is answered with `yes` when it is done, or with `no` if it cannot be."""
    choices: tuple[str, ...] = ()
    amount: float | None = None
    """The figure in the text, such as the weight to hang, for a program that answers."""


@dataclass(frozen=True)
class Subject:
    """The piece that a prompt is about."""

    part: Part
    serial: str
    unit: int = 1


class _NoPart:
    designation = ""
    specification = Specification("", "", ())


NO_SUBJECT = Subject(_NoPart(), "")
"""For prompts about the station itself, as when it is set up or calibrated."""


class Operator(Protocol):
    def ask(self, prompt: Prompt, subject: Subject) -> str: ...

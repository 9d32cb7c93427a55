"""Who does an act, and whether they may."""

from dataclasses import dataclass
from enum import StrEnum

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import checked_name, login_name


class Act(StrEnum):
    """Everything that moves a motor or stores something. A stop needs nobody's permission."""

    TEST = "test"
    INSPECT = "inspect"
    RESUME = "resume"
    ANSWER = "answer"
    OVERRIDE = "override"
    RELEASE = "release"
    SET_UP = "set-up"
    CHECK_MASTER = "check-master"
    CALIBRATE = "calibrate"
    JUDGE = "judge"
    REVIEW = "review"
    RESTORE = "restore"
    ISSUE = "issue"
    CONFIRM = "confirm"


class NotAllowed(BadInput):
    pass


@dataclass(frozen=True)
class Actor:
    name: str
    is_person: bool = True
    """A line controller is not."""

    def require_allowed(self, act: Act) -> None:
        if self.is_person:
            return
        if act is Act.RELEASE:
            raise NotAllowed(
                _("Only a person at the bench may release a load that a stop has left.")
            )
        if act is Act.OVERRIDE:
            raise NotAllowed(_("Only a person may override a calibration."))
        if act in (Act.ISSUE, Act.CONFIRM):
            raise NotAllowed(_("Only a person may issue a protocol or confirm a table."))


def actor_named(name: str | None, is_person: bool = True) -> Actor:
    """With no name, whoever is logged in to the computer."""
    return Actor(checked_name(login_name() if name is None else name), is_person)

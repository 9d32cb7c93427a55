"""Who does an act, and whether they may."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from acceptance.wording import _, joined
from bench.files.names import checked_name, login_name
from bench.lab.accounts import Accounts, Forbidden, NotAllowed, NotLoggedIn, scripts_login
from bench.lab.library import folded
from bench.records.entries import AccountRole, Proved
from bench.records.store import Records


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
    RUN_ANYTHING = "run-anything"
    """A part that is not approved, or one that is but not by its plan."""
    DRAFT = "draft"
    APPROVE = "approve"
    MANAGE_ACCOUNTS = "manage-accounts"
    CHANGE_OWN_PASSWORD = "change-own-password"


_OPERATORS = {Act.TEST, Act.INSPECT, Act.RESUME, Act.ANSWER, Act.RELEASE, Act.CHANGE_OWN_PASSWORD}
_ENGINEERS = _OPERATORS | {
    Act.RUN_ANYTHING,
    Act.JUDGE,
    Act.DRAFT,
    Act.SET_UP,
    Act.CHECK_MASTER,
    Act.CALIBRATE,
}
ALLOWED = {
    AccountRole.OPERATOR: _OPERATORS,
    AccountRole.ENGINEER: _ENGINEERS,
    AccountRole.QUALITY: set(Act),
}


@dataclass(frozen=True)
class Actor:
    name: str
    is_person: bool = True
    """A line controller is not."""

    @property
    def is_proved(self) -> bool:
        return isinstance(self.name, Proved)

    def called(self, typed: str | None) -> Self:
        """Raises `Forbidden` if a name was typed that is not the one proved."""
        if typed is not None and folded(typed) != folded(self.name):
            raise Forbidden(
                _(
                    "You are logged in as {name}, and cannot act as {other}.",
                    name=self.name,
                    other=typed,
                )
            )
        return self

    def require_allowed(self, act: Act, accounts: Accounts | None) -> None:
        if not self.is_person:
            self._require_unattended(act)
        if not accounts:
            return
        account = accounts.named(self.name) if self.is_proved else None
        if account is None or not account.enabled:
            raise NotLoggedIn(_("Log in first. A script gives QCBENCH_USER and QCBENCH_PASSWORD."))
        if act not in ALLOWED[account.role]:
            needed = next(role for role in AccountRole if act in ALLOWED[role])
            problem = _(
                "{name} has the role '{role}', and this needs '{needed}'.",
                name=self.name,
                role=role_text(account.role),
                needed=role_text(needed),
            )
            why = _("An operator runs only approved parts, within their plans.")
            raise Forbidden(joined(" ", (why if act is Act.RUN_ANYTHING else None, problem)))

    def _require_unattended(self, act: Act) -> None:
        if act is Act.RELEASE:
            raise NotAllowed(
                _("Only a person at the bench may release a load that a stop has left.")
            )
        if act is Act.OVERRIDE:
            raise NotAllowed(_("Only a person may override a calibration."))
        if act in (Act.ISSUE, Act.CONFIRM):
            raise NotAllowed(_("Only a person may issue a protocol or confirm a table."))


def role_text(role: AccountRole) -> str:
    return {
        AccountRole.OPERATOR: _("operator"),
        AccountRole.ENGINEER: _("engineer"),
        AccountRole.QUALITY: _("quality"),
    }[role]


def actor_named(records: Records, name: str | Actor | None) -> Actor:
    """For a program on this computer. With no name and no login, the computer's own user."""
    if isinstance(name, Actor):
        return name
    if isinstance(name, Proved):
        return Actor(name)
    if proved := scripts_login(records):
        return Actor(proved).called(name)
    return Actor(checked_name(login_name() if name is None else name))

"""The accounts of one store, and how a person proves that one is theirs."""

import os
from contextlib import suppress

from acceptance import BadInput
from acceptance.wording import _
from bench.lab.library import folded
from bench.lab.passwords import Hashes, badge_digest, is_right, read_hashes
from bench.records.entries import AccountChange, Proved
from bench.records.errors import RecordsError
from bench.records.query import Query
from bench.records.store import Records

USER_VARIABLE, PASSWORD_VARIABLE = "QCBENCH_USER", "QCBENCH_PASSWORD"


class NotAllowed(BadInput):
    pass


class Forbidden(NotAllowed):
    """For who asks, whatever the state of the station."""


class NotLoggedIn(Forbidden):
    pass


class Accounts:
    """Those that a plant has collected from its stations do not count there."""

    def __init__(self, records: Records) -> None:
        self._folder = records.folder
        changes = records.find(AccountChange, Query(own=True))
        self._by_name = {folded(change.name): change for change in changes}
        self.all = list(self._by_name.values())

    def __bool__(self) -> bool:
        return bool(self.all)

    def named(self, name: str) -> AccountChange | None:
        return self._by_name.get(folded(name))

    def wearing(self, badge: str) -> AccountChange | None:
        hashes, digest = read_hashes(self._folder), badge_digest(badge)
        wearers = (
            each for each in self.all if hashes.get(each.account_id, Hashes()).badge == digest
        )
        return next(wearers, None)

    def proved(self, name: str, secret: str) -> AccountChange:
        """By its name and password, or by its badge and PIN."""
        named = self.named(name)
        account = named or self.wearing(name)
        hashes = read_hashes(self._folder).get(account.account_id if account else "", Hashes())
        if (
            is_right(secret, hashes.password if named else hashes.pin)
            and account
            and account.enabled
        ):
            return account
        raise Forbidden(_("The name or the password is wrong, or the account is disabled."))


def log_in(records: Records, name: str, password: str) -> str:
    """A proved name, to give wherever a person's name goes. Raises `BadInput`."""
    return Proved(Accounts(records).proved(name, password).name)


def scripts_login(records: Records) -> str | None:
    """The one that the environment gives, where there are accounts."""
    name, password = os.environ.get(USER_VARIABLE), os.environ.get(PASSWORD_VARIABLE)
    return log_in(records, name, password) if name and password and has_accounts(records) else None


def has_accounts(records: Records) -> bool:
    """Whether to ask for a login. Records that cannot be read are for the act itself to report."""
    with suppress(RecordsError, BadInput):
        return bool(Accounts(records))
    return False

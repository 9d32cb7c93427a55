"""Adds and changes accounts. Each change is an entry, and no entry holds a secret."""

import re
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.names import checked_name
from bench.lab.accounts import Accounts
from bench.lab.passwords import Hashes, badge_digest, hashed, read_hashes, write_hashes
from bench.records.entries import AccountChange, AccountRole, stamp
from bench.records.store import Records
from bench.station.locks import exclusively

_SHORTEST, _LONGEST = 8, 200
_PIN = re.compile(r"[0-9]{4,12}")


@dataclass(frozen=True, kw_only=True)
class AccountKeys:
    """Whatever is left out stays as it is."""

    role: AccountRole | None = None
    enabled: bool | None = None
    password: str | None = field(default=None, repr=False)
    badge: str | None = field(default=None, repr=False)
    pin: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.password is not None and not _SHORTEST <= len(self.password.strip()) <= _LONGEST:
            raise BadInput(
                _("A password has {least} to {most} characters.", least=_SHORTEST, most=_LONGEST)
            )
        if (self.badge is None) != (self.pin is None):
            raise BadInput(_("Give both a badge and its PIN, or neither."))
        if self.pin is not None and not _PIN.fullmatch(self.pin):
            raise BadInput(_("A PIN has 4 to 12 digits."))
        if self.badge is not None:
            checked_name(self.badge)

    @property
    def are_only_secrets(self) -> bool:
        return self.role is None and self.enabled is None


def store_account(
    records: Records, name: str, keys: AccountKeys, by: str, *, is_new: bool, recovers: bool = False
) -> AccountChange:
    name, now = checked_name(name), datetime.now(UTC)
    with exclusively(f"{records.place}/accounts", _("Someone else is making a change. Try again.")):
        accounts = Accounts(records)
        old = accounts.named(name)
        if not recovers:
            _require_sound(accounts, name, keys, is_new)
        made = stamp(by, now)
        change = AccountChange(
            **made,
            name=old.name if old else name,
            account_id=old.account_id if old else made["id"],
            role=keys.role or (old.role if old else AccountRole.OPERATOR),
            enabled=(old is None or old.enabled) if keys.enabled is None else keys.enabled,
            renewed=tuple(key for key in ("password", "badge") if getattr(keys, key)),
            recovered=recovers,
        )
        _require_a_manager([change, *(each for each in accounts.all if each is not old)])
        hashes = read_hashes(records.folder)
        kept = Hashes() if recovers else hashes.get(change.account_id, Hashes())
        hashes[change.account_id] = _renewed(kept, keys)
        records.append(change, also=lambda _connection: write_hashes(records.folder, hashes))
    return change


def _require_sound(accounts: Accounts, name: str, keys: AccountKeys, is_new: bool) -> None:
    old = accounts.named(name)
    if is_new and (old or accounts.wearing(name)):
        raise BadInput(_("The name '{name}' is taken.", name=name))
    if is_new and not (keys.role and keys.password):
        raise BadInput(_("A new account needs a role and a password."))
    if not (is_new or old):
        advice = suggestion(name, [each.name for each in accounts.all]) if accounts else ""
        raise BadInput(_("There is no account '{name}'. {advice}", name=name, advice=advice))
    if keys == AccountKeys():
        raise BadInput(_("Nothing was given to change."))
    if keys.badge and (
        accounts.named(keys.badge) or accounts.wearing(keys.badge) not in (None, old)
    ):
        raise BadInput(_("This badge is taken."))


def _require_a_manager(accounts: list[AccountChange]) -> None:
    if not any(each.enabled and each.role is AccountRole.QUALITY for each in accounts):
        raise BadInput(
            _("One account must have the role 'quality', or nobody could manage the others.")
        )


def _renewed(hashes: Hashes, keys: AccountKeys) -> Hashes:
    if keys.password:
        hashes = replace(hashes, password=hashed(keys.password))
    if keys.badge and keys.pin:
        hashes = replace(hashes, badge=badge_digest(keys.badge), pin=hashed(keys.pin))
    return hashes

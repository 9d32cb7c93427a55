"""Who is logged in at each browser. A login ends when it stands idle, or its account changes."""

import math
import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

from starlette.exceptions import HTTPException

from acceptance.wording import _
from bench.lab.accounts import Accounts, Forbidden
from bench.lab.letterhead import letterhead_in
from bench.lab.library import folded
from bench.records.entries import AccountChange
from bench.records.store import Records

LOGIN_COOKIE = "qcbench_login"

_FREE_FAILURES = 3
_LONGEST_WAIT_S = 300
_FORGOTTEN_AFTER_S = 3600


@dataclass
class _Login:
    account: AccountChange
    idle_s: float
    ends_s: float


class Sessions:
    def __init__(self, records: Records, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock = clock
        self._records = records
        self._logins: dict[str, _Login] = {}
        self._failures: dict[str, tuple[int, float]] = {}
        self._proving = threading.Lock()
        """One at a time, or many guesses could be made before the first had failed."""

    def prove(self, name: str, secret: str) -> AccountChange:
        with self._proving:
            accounts, now_s = Accounts(self._records), self.clock()
            known = accounts.named(name) or accounts.wearing(name)
            key = folded(known.name if known else name)
            self._failures = {
                k: f for k, f in self._failures.items() if now_s - f[1] < _FORGOTTEN_AFTER_S
            }
            count, failed_s = self._failures.get(key, (0, now_s))
            wait_s = min(2 ** (count + 1 - _FREE_FAILURES), _LONGEST_WAIT_S) - (now_s - failed_s)
            if count >= _FREE_FAILURES and wait_s > 0:
                problem = _(
                    "Too many failures. Try again in {seconds} s.", seconds=math.ceil(wait_s)
                )
                raise HTTPException(HTTPStatus.TOO_MANY_REQUESTS, problem)
            try:
                account = accounts.proved(name, secret)
            except Forbidden:
                self._failures[key] = (count + 1, self.clock())
                raise
            self._failures.pop(key, None)
            return account

    def begin(self, account: AccountChange) -> str:
        """Gives what the browser keeps."""
        idle_s, token = 60 * letterhead_in(self._records.folder).lock_after_min, secrets.token_hex()
        for old in list(self._logins):
            if not self.left_s(old):
                self.end(old)
        self._logins[token] = _Login(account, idle_s, self.clock() + idle_s)
        return token

    def end(self, token: str) -> None:
        self._logins.pop(token, None)

    def left_s(self, token: str) -> float:
        login = self._logins.get(token)
        return max(0.0, login.ends_s - self.clock()) if login else 0.0

    def account_of(self, token: str, accounts: Accounts, is_active: bool) -> AccountChange | None:
        """`is_active` is false for what a page asks by itself, which must not put the lock off."""
        login = self._logins.get(token)
        if not (
            login and self.left_s(token) and accounts.named(login.account.name) == login.account
        ):
            return None
        if is_active:
            login.ends_s = self.clock() + login.idle_s
        return login.account

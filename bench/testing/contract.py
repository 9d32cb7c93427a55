"""What every driver must do when its line misbehaves: give a typed error, and never a number.

    @pytest.mark.parametrize("check", CHECKS)
    def test_my_driver(check):
        check(Candidate(DRIVER, Role.FORCE, Settings(), lambda sensor, clock: MyDevice(sensor)))

Time is virtual, so no check waits. One that fails raises `Breach`, which says what happened.
"""

import math
import re
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from random import Random

from bench.testing.cable import Pieces
from bench.testing.hookup import CAPACITY, NEW, OLD, Breach, Candidate, Hookup
from drivers.errors import Disconnected, InstrumentError
from drivers.roles import Role

__all__ = ["CHECKS", "Breach", "Candidate", "check_contract"]

_NUMBER = re.compile(rb"[+-]? *[0-9][0-9.]*(?:E[+-][0-9]+)?")
_LATENESS = (1.01, 1.2, 1.39, 1.45, 1.7, 2.1, 2.5, 3.3)
"""In time-outs: before, during and after the next query."""
_MOST_BYTES = 1_000_000
_QUERIES = 10_000
_GARBLED_REPLIES = 60
_WATCHDOG_S = 3.0


def reads_what_the_device_measures(candidate: Candidate) -> None:
    hookup = _connected(candidate)
    hookup.level.value = NEW
    hookup.must_recover("a change of the measured value", tries=1)
    hookup.level.value = -NEW if candidate.role is Role.FORCE else OLD
    hookup.must_recover("a second change", tries=1)


def refuses_a_reply_cut_at_any_byte(candidate: Candidate) -> None:
    """The rest is lost, or else comes too late."""
    late_s = 1.5 * candidate.driver.timeout_s
    for number, reply in _replies_to_a_reading(candidate):
        for cut in range(len(reply)):
            head, rest = reply[:cut], reply[cut:]
            lacks_only_blank_lines = head.endswith(b"\n") and not rest.strip(b"\r\n")
            after = f"the reply {reply!r} was cut at byte {cut}"
            for pieces in ([(0.0, head)], [(0.0, head), (late_s, rest)]):
                hookup = _spoiling(candidate, number, pieces)
                if lacks_only_blank_lines or len(pieces) > 1:  # A slow driver may wait for it.
                    hookup.must_not_mislead(after)
                else:
                    hookup.must_refuse(after)
                hookup.level.value = NEW
                hookup.must_recover(after)


def never_takes_a_late_reply_for_the_next(candidate: Candidate) -> None:
    for number, reply in _replies_to_a_reading(candidate):
        for timeouts in _LATENESS:
            hookup = _spoiling(candidate, number, [(timeouts * candidate.driver.timeout_s, reply)])
            after = f"the reply {reply!r} came {timeouts} time-outs late"
            hookup.must_not_mislead(after)
            hookup.level.value = NEW
            hookup.must_recover(after, tries=5)
            hookup.level.value = OLD
            hookup.must_recover(after, tries=1)


def ignores_stale_bytes_at_connect(candidate: Candidate) -> None:
    identity = Hookup(candidate).instrument.connect()
    old = b"".join(reply for _number, reply in _replies_to_a_reading(candidate))
    for stale in (old, 3 * old, old[: len(old) // 2], old[len(old) // 2 :], bytes(range(256))):
        hookup = Hookup(candidate)
        hookup.level.value = NEW
        hookup.cable.deliver(stale)
        hookup.clock.sleep(60)
        after = f"{stale[:40]!r} was waiting in the port"
        if (found := hookup.must_succeed(hookup.instrument.connect, after)) != identity:
            raise Breach(f"After {after}, the driver found {found}.")
        hookup.must_recover(after, tries=1)


def refuses_an_overload(candidate: Candidate) -> None:
    for number, _reply in _replies_to_a_reading(candidate):
        for text in (b"OVER\r\n", b"OL\r", b"-------\r\n"):
            _spoiling(candidate, number, [(0.0, text)]).must_refuse(f"the reply {text!r}")
    if candidate.role in (Role.FORCE, Role.DISPLACEMENT):
        # A cell must say so. A gauge may instead be long enough to give the true value.
        for value in (20 * CAPACITY, -20 * CAPACITY):
            hookup = _connected(candidate)
            hookup.level.value = value
            check = hookup.must_refuse if candidate.role is Role.FORCE else hookup.must_not_mislead
            check(f"the sensor was taken to {value:g}")


def refuses_a_wrong_unit(candidate: Candidate) -> None:
    if candidate.wrong_unit:
        hookup = _connected(candidate)
        candidate.wrong_unit(hookup.device)
        hookup.must_refuse("the unit was changed")


def refuses_what_is_not_a_finite_number(candidate: Candidate) -> None:
    for number, reply in _replies_to_a_reading(candidate):
        for word in (b"nan", b"+nan", b"inf", b"-inf", b"+1E999"):
            _spoiling(candidate, number, [(0.0, word + b"\r\n")]).must_refuse(f"the reply {word!r}")
            for field in _NUMBER.finditer(reply):
                for text in (word, word.rjust(len(field[0]))):
                    spoilt = reply[: field.start()] + text + reply[field.end() :]
                    hookup = _spoiling(candidate, number, [(0.0, spoilt)])
                    hookup.must_not_mislead(f"the reply {spoilt!r}")


def refuses_arbitrary_bytes(candidate: Candidate) -> None:
    chance = Random(0)
    for number, reply in _replies_to_a_reading(candidate):
        for _count in range(_GARBLED_REPLIES):
            noise = chance.randbytes(chance.choice((len(reply), chance.randint(1, 64))))
            noise += chance.choice((b"", reply[-1:], reply[-2:]))
            _spoiling(candidate, number, [(0.0, noise)]).must_not_mislead(f"the reply {noise!r}")


def gives_up_on_endless_bytes(candidate: Candidate) -> None:
    for byte in (b"7", b"\x00", b"\xff", b"\r"):
        after = f"an endless run of {byte!r}"
        hookup = _connected(candidate)
        hookup.cable.babble = 4000 * byte
        was_tracing = tracemalloc.is_tracing()
        tracemalloc.start()
        try:
            tracemalloc.reset_peak()
            before = tracemalloc.get_traced_memory()[0]
            hookup.must_refuse(after)
            if not isinstance(hookup.attempt(hookup.instrument.connect, after), InstrumentError):
                raise Breach(f"After {after}, the driver connected.")
            if (used := tracemalloc.get_traced_memory()[1] - before) > _MOST_BYTES:
                raise Breach(f"After {after}, the driver held {used} bytes.")
        finally:
            if not was_tracing:
                tracemalloc.stop()


def reports_an_unplugged_port_and_finds_it_again(candidate: Candidate) -> None:
    for uses in range(3):
        after = f"the port went at its use number {uses + 1}"
        hookup = _connected(candidate)
        hookup.cable.unplugs_after = uses
        for _try in range(2):
            if not isinstance(error := hookup.must_refuse(after), Disconnected):
                raise Breach(f"After {after}, {error!r} is not Disconnected.")
        hookup.cable.unplugs_after = math.inf
        hookup.level.value = NEW
        hookup.must_succeed(hookup.instrument.connect, "the port came back")
        hookup.must_recover("the port came back")


def never_crosses_the_replies_of_two_threads(candidate: Candidate) -> None:
    hookup = _connected(candidate)
    hookup.cable.after_write = _yield_now_and_then()

    def query(value: float) -> None:
        hookup.level.value = value
        for _count in range(_QUERIES // 2):
            try:
                reading = hookup.read()
            except InstrumentError as error:
                raise Breach(f"With two threads, a reading failed with {error!r}.") from error
            if not hookup.is_true(reading):
                raise Breach(f"The thread that should have read {value} read {reading}.")

    with ThreadPoolExecutor(2) as threads:
        hookup.attempt(lambda: list(threads.map(query, (OLD, NEW))), "sharing", _QUERIES)


def stops_a_motor_whatever_came_before(candidate: Candidate) -> None:
    """By a driver that has not connected, and by one whose last exchange failed."""
    if candidate.role not in (Role.AXIS, Role.SPINDLE):
        return
    hookup = Hookup(candidate, motor_is_free=True)
    hookup.must_succeed(hookup.instrument.stop, "no call to connect")
    hookup = _moving(candidate)
    hookup.cable.spoil = lambda _number, _reply: []
    hookup.must_refuse("a lost reply")
    hookup.attempt(hookup.instrument.stop, "a lost reply")
    hookup.clock.sleep(1)
    if hookup.motor.state()[1]:
        raise Breach("After a lost reply, the stop did not reach the motor.")


def lets_no_spindle_outlive_its_host(candidate: Candidate) -> None:
    if candidate.role is Role.SPINDLE:
        hookup = _moving(candidate)
        if not hookup.must_succeed(hookup.instrument.read_watchdog, "arming"):
            raise Breach("The spindle turns, and says that it has no watchdog armed.")
        hookup.clock.sleep(3 * _WATCHDOG_S)
        if hookup.motor.state()[1]:
            raise Breach("The spindle still turns after three times its watchdog's time.")


CHECKS: tuple[Callable[[Candidate], None], ...] = (
    reads_what_the_device_measures,
    refuses_a_reply_cut_at_any_byte,
    never_takes_a_late_reply_for_the_next,
    ignores_stale_bytes_at_connect,
    refuses_an_overload,
    refuses_a_wrong_unit,
    refuses_what_is_not_a_finite_number,
    refuses_arbitrary_bytes,
    gives_up_on_endless_bytes,
    reports_an_unplugged_port_and_finds_it_again,
    never_crosses_the_replies_of_two_threads,
    stops_a_motor_whatever_came_before,
    lets_no_spindle_outlive_its_host,
)


def check_contract(candidate: Candidate) -> None:
    for check in CHECKS:
        check(candidate)


def _connected(candidate: Candidate) -> Hookup:
    hookup = Hookup(candidate)
    hookup.must_succeed(hookup.instrument.connect, "nothing but opening the port")
    hookup.must_recover("connecting", tries=1)
    hookup.cable.replies.clear()
    return hookup


def _replies_to_a_reading(candidate: Candidate) -> list[tuple[int, bytes]]:
    hookup = _connected(candidate)
    hookup.read()
    return list(enumerate(hookup.cable.replies))


def _spoiling(candidate: Candidate, number: int, pieces: Pieces) -> Hookup:
    """Connected, and with these pieces to come in place of one reply to the next reading."""
    hookup = _connected(candidate)
    hookup.cable.spoil = lambda each, _reply: pieces if each == number else None
    return hookup


def _moving(candidate: Candidate) -> Hookup:
    hookup = Hookup(candidate, motor_is_free=True)
    motor = hookup.instrument
    hookup.must_succeed(motor.connect, "nothing but opening the port")
    hookup.must_succeed(motor.read_watchdog, "connecting")
    hookup.must_succeed(lambda: motor.arm(_WATCHDOG_S), "connecting")
    if candidate.role is Role.AXIS:
        hookup.must_succeed(lambda: motor.move_to(CAPACITY, 1), "arming")
    else:
        hookup.must_succeed(lambda: motor.run(NEW), "arming")
    hookup.clock.sleep(0.5)
    if not (hookup.motor.state()[1] and hookup.must_succeed(motor.is_moving, "a start")):
        raise Breach("The motor was started, and does not move or does not say so.")
    return hookup


def _yield_now_and_then() -> Callable[[], None]:
    """Lets the other thread run between a request and its reply, where it would do harm."""
    chance = Random(0)
    return lambda: time.sleep(0) if chance.random() < 0.05 else None

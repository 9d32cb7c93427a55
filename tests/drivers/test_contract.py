from dataclasses import replace

import pytest

from bench.testing import contract
from bench.testing.contract import CHECKS, Breach
from drivers.driver import Variant
from drivers.errors import NoReply
from drivers.instruments import DRIVER_NAMES, driver_named
from drivers.instruments.mark10 import Mark10
from drivers.instruments.zaber import ZaberSpindle
from drivers.links import ending_with
from drivers.roles import Reading
from tests.drivers.candidates import CANDIDATES, VARIANTS


def test_every_driver_is_a_candidate_in_every_role():
    tried = [(each.driver, each.role) for each in CANDIDATES.values()]
    drivers = map(driver_named, DRIVER_NAMES)
    assert all((driver, role) in tried for driver in drivers for role in driver.roles)


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("name", CANDIDATES)
def test_the_driver_keeps_the_contract(name, check):
    check(CANDIDATES[name])


@pytest.mark.parametrize("name", VARIANTS)
def test_it_holds_on_every_kind_of_device_that_the_manuals_allow(name):
    for check in CHECKS:
        if check is not contract.never_crosses_the_replies_of_two_threads:
            check(VARIANTS[name])


class Lenient(Mark10):
    """Takes whatever comes first for a number, in whatever unit."""

    def read_force(self):
        return self._link.exchange(b"?C\r", len, self._parse)

    def _parse(self, reply):
        return Reading(float(reply.split()[0]), 0.01)


class Unguarded(Mark10):
    """Goes round the link, straight to its port."""

    def read_force(self):
        port, reply = self._link._port, b""
        port.write(b"?C\r")
        while not ending_with(b"\r\n")(reply):
            if not (chunk := port.read(0.25)):
                raise NoReply
            reply += chunk
        return Reading(float(reply.split()[0]), 0.01)


class Hasty(Mark10):
    """Takes what is waiting in the port for its identity."""

    def connect(self):
        waiting = self._link._open_port().read(0)
        return replace(super().connect(), serial=waiting.hex())


class Endless(ZaberSpindle):
    def run(self, rpm):
        self._command("move vel 5000")


class Deaf(ZaberSpindle):
    def stop(self):
        pass


@pytest.mark.parametrize(
    ("name", "build", "check"),
    [
        ("mark10", Lenient, contract.refuses_a_reply_cut_at_any_byte),
        ("mark10", Lenient, contract.refuses_an_overload),
        ("mark10", Lenient, contract.refuses_a_wrong_unit),
        ("mark10", Lenient, contract.refuses_what_is_not_a_finite_number),
        ("mark10", Lenient, contract.refuses_arbitrary_bytes),
        ("mark10", Unguarded, contract.refuses_a_reply_cut_at_any_byte),
        ("mark10", Unguarded, contract.never_takes_a_late_reply_for_the_next),
        ("mark10", Unguarded, contract.never_crosses_the_replies_of_two_threads),
        ("mark10", Hasty, contract.ignores_stale_bytes_at_connect),
        ("mark10", Lenient, contract.gives_up_on_endless_bytes),
        ("mark10", Unguarded, contract.reports_an_unplugged_port_and_finds_it_again),
        ("zaber spindle", Endless, contract.lets_no_spindle_outlive_its_host),
        ("zaber spindle", Deaf, contract.stops_a_motor_whatever_came_before),
    ],
)
def test_a_careless_driver_is_caught(name, build, check):
    sound = CANDIDATES[name]
    roles = {sound.role: Variant(build, type(sound.settings))}
    with pytest.raises(Breach):
        check(replace(sound, driver=replace(sound.driver, roles=roles)))

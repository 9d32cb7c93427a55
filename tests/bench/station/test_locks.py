import subprocess
import sys

import pytest

from bench.station.locks import exclusively, is_held, port_name

HOLDER = """
import sys
from bench.station.locks import exclusively

with exclusively(sys.argv[1], ""):
    print(flush=True)
    input()
"""


@pytest.mark.parametrize("address", ["com12", "COM12:", r"\\.\COM12", "ASRL12::INSTR"])
def test_every_name_of_a_com_port_takes_one_lock(address):
    assert port_name(address) == port_name("COM12") != port_name("COM1")


def test_a_lock_is_held_until_it_is_left(tmp_path):
    with exclusively(str(tmp_path), ""):
        assert [is_held(str(tmp_path)), is_held(str(tmp_path)), is_held(f"{tmp_path}2")] == [
            1,
            1,
            0,
        ]
    assert not is_held(str(tmp_path))


def test_a_killed_process_holds_no_lock(tmp_path):
    command = [sys.executable, "-c", HOLDER, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        assert is_held(str(tmp_path))
        holder.kill()
    assert not is_held(str(tmp_path))

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="It needs a Windows console")

MODES = """
import ctypes
from bench.runner.windows import undisturbed

kernel, mode = ctypes.windll.kernel32, ctypes.c_ulong()
keyboard = kernel.CreateFileW("CONIN$", 0xC0000000, 3, None, 3, 0, None)
kernel.SetStdHandle(-10, keyboard)
kernel.SetConsoleMode(keyboard, 0xC7)
kernel.SetThreadExecutionState(0x80000000)

def show():
    kernel.GetConsoleMode(keyboard, ctypes.byref(mode))
    power = kernel.SetThreadExecutionState(0x80000000)
    kernel.SetThreadExecutionState(power | 0x80000000)
    print(hex(mode.value), power & 1)

with undisturbed():
    show()
show()
"""


def test_for_the_time_of_a_job_a_click_selects_nothing_and_the_computer_stays_awake():
    shown = subprocess.check_output(
        [sys.executable, "-c", MODES], creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert shown.split() == [b"0x87", b"1", b"0xc7", b"0"]

"""Under Wine, runs the programs of the Linux beneath it, to which `subprocess` gets no handle."""

import ctypes
import re
import shlex
import sys
import time
from pathlib import Path

IS_WINE = sys.platform == "win32" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")


def with_linux_paths(text):
    """Each path must run to the end of its line."""
    convert = ctypes.CDLL("kernel32").wine_get_unix_file_name
    convert.restype = ctypes.c_char_p
    return re.sub(r"\b[A-Z]:\\.*", lambda path: convert(path[0]).decode(), str(text))


def quoted(*arguments):
    return shlex.join(map(with_linux_paths, arguments))


def shell(line):
    """Gives its exit status."""
    words = (ctypes.c_char_p * 4)(b"/bin/sh", b"-c", f"PATH=$PATH:/usr/sbin; {line}".encode(), None)
    return ctypes.CDLL("ntdll")["__wine_unix_spawnvp"](words, 1)


class LinuxProcess:
    """As much of `Popen` as a server needs."""

    def __init__(self, arguments, log):
        file = Path(f"{log}.pid")
        shell(f"{quoted(*arguments)} >>{quoted(log)} 2>&1 & echo $! >{quoted(file)}")
        self.pid = int(file.read_text())

    def poll(self):
        return shell(f"grep -qs '^State:.[^Z]' /proc/{self.pid}/status") or None

    def send_signal(self, name):
        if self.poll() is None:
            shell(f"kill -{name.removeprefix('SIG')} {self.pid}")

    def kill(self):
        self.send_signal("SIGKILL")

    def wait(self):
        while self.poll() is None:
            time.sleep(0.01)

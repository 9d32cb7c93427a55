"""Has the system start a panel: Windows at the user's login, and Linux by a service of the user's.

The system is given one short command. The options of `serve` are in a file that this command reads.
"""

import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

import tomlkit
from platformdirs import user_config_path

from acceptance import BadInput
from acceptance.errors import cause_of
from acceptance.wording import _
from bench.files.toml import read_toml
from bench.files.validation import validated
from bench.files.writing import replacing


@dataclass(frozen=True)
class Autostart:
    folder: str
    """In which `serve` is run."""
    options: tuple[str, ...]
    format: Literal[1] = 1


def name_of(port: int) -> str:
    return f"qcbench-{port}"


def ports() -> list[int]:
    """Of the panels that start with the computer."""
    numbers = (file.stem.rpartition("-")[2] for file in _folder().glob("qcbench-*.toml"))
    return sorted(int(number) for number in numbers if number.isdecimal())


def read(port: int) -> Autostart:
    return validated(Autostart, read_toml(_file(port)), _file(port))


def add(port: int, autostart: Autostart) -> str:
    """Gives the place where the system keeps it."""
    command = [sys.executable, "-P", "-m", "bench", "autostart", "run", "--port", str(port)]
    with replacing(_file(port)) as file:
        file.write(tomlkit.dumps(asdict(autostart)).encode())
        try:
            return _register(name_of(port), command)
        except OSError as error:
            raise BadInput(
                _("The system refused to start the panel: {cause}", cause=cause_of(error))
            ) from None


def remove(port: int) -> None:
    _unregister(name_of(port))
    _file(port).unlink()


def _folder() -> Path:
    return user_config_path("qcbench", False) / "autostart"


def _file(port: int) -> Path:
    return _folder() / f"{name_of(port)}.toml"


if sys.platform == "win32":
    import winreg

    _RUN = r"Software\Microsoft\Windows\CurrentVersion\Run"

    def _register(name: str, command: list[str]) -> str:
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN) as key:
            winreg.SetValueEx(key, name, 0, winreg.REG_SZ, subprocess.list2cmdline(command))
        return rf"HKEY_CURRENT_USER\{_RUN}\{name}"

    def _unregister(name: str) -> None:
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN) as key, suppress(FileNotFoundError):
            winreg.DeleteValue(key, name)

else:
    _UNIT = """\
[Unit]
Description=qcbench panel

[Service]
ExecStart={command}
EnvironmentFile=-%E/qcbench/environment
Restart=on-failure
RestartSec=10

[Install]
WantedBy=default.target
"""
    _ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "%": "%%"})

    def _unit_and_link(name: str) -> tuple[Path, Path]:
        units = user_config_path("systemd") / "user"
        return units / f"{name}.service", units / "default.target.wants" / f"{name}.service"

    def _register(name: str, command: list[str]) -> str:
        """The link is all that `systemctl enable` would make, and needs no session to be open."""
        if sys.platform != "linux":
            raise BadInput(_("Only Windows and Linux can start the panel with the computer."))
        unit, link = _unit_and_link(name)
        words = " ".join(f'"{word.translate(_ESCAPES)}"' for word in command)
        with replacing(unit) as file:
            file.write(_UNIT.format(command=words).encode())
        link.parent.mkdir(exist_ok=True)
        with suppress(FileExistsError):
            link.symlink_to(unit)
        return str(unit)

    def _unregister(name: str) -> None:
        for path in _unit_and_link(name):
            path.unlink(missing_ok=True)

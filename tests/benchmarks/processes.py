"""Runs qcbench and its peers in processes of their own, and says what each one cost."""

import compileall
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

QCBENCH = (sys.executable, "-m", "bench")

_HERE = Path(__file__).parent
ROOT = _HERE.parents[1]
_PEERS = Path(os.environ.get("PEERS") or ROOT / ".venv-peers")


@dataclass(frozen=True, order=True)
class Cost:
    wall_s: float
    processor_s: float
    peak_mb: float
    """Resident. It starts from the size of this process, so a caller should import little."""
    out: str


def cost_of(*command, source: Path | None = None) -> Cost:
    """`source` is a tree from which to import qcbench."""
    environment = os.environ | {"PYTHONPATH": str(source)} if source else None
    began_s = time.perf_counter()
    with (
        TemporaryFile() as errors,
        subprocess.Popen(
            map(str, command), stdout=subprocess.PIPE, stderr=errors, env=environment
        ) as child,
    ):
        out = child.stdout.read().decode()
        _pid, status, usage = os.wait4(child.pid, 0)
        wall_s = time.perf_counter() - began_s
        errors.seek(0)
        assert status == 0, f"{command} failed: {out}{errors.read().decode()}"
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, out)


def peer(name: str, script: str) -> tuple[Path, Path]:
    """The command that runs a script of `peers/` in that peer's own environment."""
    return _made(name) / "bin" / "python", _HERE / "peers" / f"{name}_{script}.py"


def alone() -> tuple[Path, str, str]:
    """The command that runs qcbench in an environment of its own, as a peer has."""
    return _made("qcbench") / "bin" / "python", "-m", "bench"


def release() -> Path:
    """The source of the first release."""
    return _made("release")


def compile_source() -> None:
    """As pip does for the peers, even where Python has been told to keep no bytecode."""
    for package in ("acceptance", "bench", "drivers", "procedures", "simulators"):
        compileall.compile_dir(ROOT / package, quiet=1)


def _made(name: str) -> Path:
    if not (folder := _PEERS / name).exists():
        sys.exit(f"There is no {folder}. 'make bench' makes it.")
    return folder.absolute()

"""Runs qcbench and its peers in processes of their own, and says what each one cost."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile

QCBENCH = (sys.executable, "-m", "bench")

_HERE = Path(__file__).parent
_PEERS = Path(os.environ.get("PEERS") or _HERE.parents[1] / ".venv-peers")


@dataclass(frozen=True, order=True)
class Cost:
    wall_s: float
    processor_s: float
    peak_mb: float
    """Resident. It starts from the size of this process, so a caller should import little."""
    out: str


def cost_of(*command) -> Cost:
    began_s = time.perf_counter()
    with (
        TemporaryFile() as errors,
        subprocess.Popen(map(str, command), stdout=subprocess.PIPE, stderr=errors) as child,
    ):
        out = child.stdout.read().decode()
        _pid, status, usage = os.wait4(child.pid, 0)
        wall_s = time.perf_counter() - began_s
        errors.seek(0)
        assert status == 0, f"{command} failed: {out}{errors.read().decode()}"
    return Cost(wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, out)


def peer(script: str) -> tuple[Path, Path]:
    """The command that runs a script of `peers/` in the peers' own environment."""
    python = _PEERS / "bin" / "python"
    if not python.exists():
        sys.exit(f"There is no {python}. 'make bench' installs the peers.")
    return python, _HERE / "peers" / f"{script}.py"

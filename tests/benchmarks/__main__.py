"""Runs the benchmarks named, or all of them, each in a process of its own."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.benchmarks.processes import compile_source

NAMES = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
_UNTIMED = ("bench_time", "long_tests", "overload", "uncertainty")
"""Their figures do not depend on the machine."""
_WAITING = ("panel", "served_overload")
"""They mostly wait for a rig in real time, and must hold on a busy computer too."""


def passes(name):
    began_s = time.perf_counter()
    command = [sys.executable, "-m", f"tests.benchmarks.bench_{name}"]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    heading = f"\n{name} ({time.perf_counter() - began_s:.0f} s)\n"
    sys.stdout.buffer.write(heading.encode() + done.stdout)
    sys.stdout.flush()
    return done.returncode == 0


def failures(names):
    return [name for name in names if not passes(name)]


def main(names):
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f"There is no benchmark '{unknown[0]}'. Choose from: {', '.join(NAMES)}.")
    compile_source()
    failed = failures(name for name in names if name not in _UNTIMED + _WAITING)
    lanes = [[name for name in names if name in lane] for lane in (_UNTIMED, _WAITING)]
    with ThreadPoolExecutor() as pool:
        failed += [name for lane in pool.map(failures, lanes) for name in lane]
    if failed:
        sys.exit(f"\nMissed a target or failed: {', '.join(failed)}.")


if __name__ == "__main__":
    main(sys.argv[1:] or NAMES)

"""Runs the benchmarks named, or all of them, each in a process of its own."""

import subprocess
import sys
import time
from pathlib import Path

NAMES = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)


def holds(name):
    print(f"\n{name}", flush=True)
    began_s = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", f"tests.benchmarks.bench_{name}"], check=False)
    print(f"({time.perf_counter() - began_s:.0f} s)", flush=True)
    return done.returncode == 0


def main(names):
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f"There is no benchmark '{unknown[0]}'. Choose from: {', '.join(NAMES)}.")
    if failed := [name for name in names or NAMES if not holds(name)]:
        sys.exit(f"\nMissed a target or failed: {', '.join(failed)}.")
    print("\nEvery target holds.")


if __name__ == "__main__":
    main(sys.argv[1:])

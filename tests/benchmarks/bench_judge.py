"""`judge` on a million rows, against a bare pass of `csv.reader` over the same file."""

import csv
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from tests.benchmarks.figures import Figure, show

ROWS = 1_000_000
BELT = "Ремень В-2500 Т ГОСТ 10286-75"
RUNS = 3
FEW_ROWS = 100
"""So few that they cost only the start-up, and enough for one to fail."""

# It reports its own peak: the figure that a parent is given starts from the parent's size.
_CHILD = """
import json, sys, time, tracemalloc
from bench.cli.entry import execute
if sys.argv[1] == "memory":
    tracemalloc.start()
status = execute(sys.argv[2:])
print(json.dumps([status, time.process_time(), tracemalloc.get_traced_memory()[1]]))
"""


def _lengths(count: int, chance: Random) -> Iterator[str]:
    yield 'serial,"length, mm"\n'
    for n in range(count):
        yield f"{n:07},{chance.gauss(2502.5, 6):.2f}\n"


def _mixed(count: int, chance: Random) -> Iterator[str]:
    yield "Номер;Изделие;Длина, мм;Удлинение, %\n"
    for n in range(count):
        size = chance.choice((2240, 2500))
        values = f"{chance.gauss(size, 6):.4f};{chance.gauss(2, 0.2):.2f}".replace(".", ",")
        yield f"{n:07};Ремень В-{size} Т;{values}\n"


def _judged(path: Path, count: int, what: str = "time") -> float:
    """Processor seconds of the whole command, start-up included, or its peak of memory in MB."""
    command = [sys.executable, "-c", _CHILD, what, "judge", str(path), "--part", BELT]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    *_lines, summary, last = done.stdout.splitlines()
    status, seconds, peak = json.loads(last)
    assert status == 1, done.stderr
    assert sum(int(word) for word in summary.split() if word.isdigit()) == count, summary
    return seconds if what == "time" else peak / 1e6


def _bare(path: Path, delimiter: str) -> float:
    began = time.process_time()
    with path.open(encoding="utf-8", newline="") as file:
        for _row in csv.reader(file, delimiter=delimiter):
            pass
    return time.process_time() - began


def _written(folder: str, rows: Callable[[int, Random], Iterator[str]], count: int) -> Path:
    path = Path(folder, f"{rows.__name__}{count}.csv")
    path.write_text("".join(rows(count, Random(0))), encoding="utf-8")
    return path


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        for name, rows, delimiter in (
            ("two Russian parts", _mixed, ";"),
            ("lengths", _lengths, ","),
        ):
            path = _written(folder, rows, ROWS)
            # In turns, so that a busy spell of the machine slows both.
            turns = [(_bare(path, delimiter), _judged(path, ROWS)) for _run in range(RUNS)]
            bare_s, whole_s = map(min, zip(*turns, strict=True))
            yield Figure(
                f"judge over csv.reader, 1,000,000 rows of {name}",
                whole_s / bare_s,
                "times",
                at_most=10,
                detail=f"{whole_s:.2f} s against {bare_s:.2f} s",
            )
        tenth, few = (_written(folder, _lengths, count) for count in (ROWS // 10, FEW_ROWS))
        tenth_s = min(_judged(tenth, ROWS // 10) for _run in range(RUNS))
        start_s = min(_judged(few, FEW_ROWS) for _run in range(RUNS))
        yield Figure(
            "judge, time for 10 times the rows, less start-up",
            (whole_s - start_s) / (tenth_s - start_s),
            "times",
            at_most=11,
            detail=f"{whole_s:.2f} s and {tenth_s:.2f} s, of which {start_s:.2f} s is start-up",
        )
        whole_mb, tenth_mb = _judged(path, ROWS, "memory"), _judged(tenth, ROWS // 10, "memory")
        yield Figure(
            "judge, memory for 10 times the rows",
            whole_mb / tenth_mb,
            "times",
            at_most=11,
            detail=f"{whole_mb:.0f} MB for 1,000,000",
        )


if __name__ == "__main__":
    show(measure())

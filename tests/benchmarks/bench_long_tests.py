"""The size of a run-in's record."""

from collections.abc import Iterator
from tempfile import TemporaryDirectory
from unittest.mock import patch

from bench import Records
from bench.runner import dossier
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.workloads import run_in


def stored_mb(hours):
    # A real station stores its progress every 30 s of bench time.
    saving = patch.object(dossier, "_SAVE_EVERY_BENCH_S", dossier.SAVE_EVERY_S)
    with TemporaryDirectory() as folder, saving:
        with Records(folder) as records:
            run_in(records, hours, poll_s=1)
        return sum(file.stat().st_size for file in records.folder.iterdir()) / 1e6


def measure() -> Iterator[Figure]:
    yield Figure("Run-in: store after 250 h polled each second", stored_mb(250), "MB", at_most=20)


if __name__ == "__main__":
    show(measure())

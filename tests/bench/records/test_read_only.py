import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.support import BELT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it uses POSIX permissions")

_NOBODY = 65534


@contextmanager
def as_an_auditor():
    """The superuser may write anywhere."""
    own = os.geteuid()
    os.seteuid(own or _NOBODY)
    try:
        yield
    finally:
        os.seteuid(own)


@pytest.mark.parametrize("in_use", [False, True], ids=["closed", "copied while in use"])
def test_an_auditors_copy_can_be_read_and_takes_no_test(qcbench, simulated, records, in_use):
    result = simulated().run("belt-length", BELT)
    if not in_use:
        records.close()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        scratch.chmod(0o777)
        commands = [("records",), ("verify",), ("report", result.id, "--out", scratch / "p.html")]
        copy = shutil.copytree(
            records.folder, scratch / "copy #1", ignore=shutil.ignore_patterns("*-shm")
        )
        assert (copy / "records.sqlite-wal").exists() == in_use
        for path in (*copy.iterdir(), copy):
            path.chmod(0o555)
        run = ("run", "belt-length", BELT, "--simulate")
        for command in (*commands, run):  # So that all their modules are loaded.
            qcbench(*command)
        (scratch / "p.html").unlink()
        with as_an_auditor():
            listed, *others = [qcbench(*command, "--data", copy) for command in commands]
            refused = qcbench(*run, "--data", copy)
        assert [(ran.status, ran.err) for ran in (listed, *others)] == [(0, "")] * 3
        assert result.id in listed.out
        assert (refused.status, "read-only" in refused.err) == (2, True)

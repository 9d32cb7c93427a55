"""The one way in. Every act that moves or stores passes `admit`, with who does it."""

from bench.api.admission import admit, admit_answer, admit_retest
from bench.api.bench import Bench
from bench.api.storing import (
    add_account,
    approve_part,
    change_account,
    close_review,
    confirm_tables,
    draft_part,
    import_library,
    issue_protocol,
    recover_account,
    restore_records,
    retire_part,
    store_judged,
    try_part,
)
from bench.jobs.accounts import AccountKeys

__all__ = [
    "AccountKeys",
    "Bench",
    "add_account",
    "admit",
    "admit_answer",
    "admit_retest",
    "approve_part",
    "change_account",
    "close_review",
    "confirm_tables",
    "draft_part",
    "import_library",
    "issue_protocol",
    "recover_account",
    "restore_records",
    "retire_part",
    "store_judged",
    "try_part",
]

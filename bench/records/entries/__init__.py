"""The kinds of entry that the records hold."""

from bench.records.entries.calibrations import (
    Calibration,
    CalibrationOutcome,
    MasterCheck,
    Override,
    Standing,
    Status,
)
from bench.records.entries.entry import Entry, Proved, Stamp, day_of, new_id, stamp
from bench.records.entries.forks import Fork
from bench.records.entries.lab import (
    AccountChange,
    AccountRole,
    Confirmation,
    Issue,
    PartChange,
    PartStatus,
    Signature,
)
from bench.records.entries.lots import LotResult, WholeLot
from bench.records.entries.results import (
    Datum,
    InstrumentUsed,
    Interruption,
    Judgement,
    LogLine,
    Result,
    Retest,
    Review,
    TraceMark,
    prevailing,
    standing,
    with_reviews,
)

__all__ = [
    "KINDS",
    "AccountChange",
    "AccountRole",
    "Calibration",
    "CalibrationOutcome",
    "Confirmation",
    "Datum",
    "Entry",
    "Fork",
    "InstrumentUsed",
    "Interruption",
    "Issue",
    "Judgement",
    "LogLine",
    "LotResult",
    "MasterCheck",
    "Override",
    "PartChange",
    "PartStatus",
    "Proved",
    "Result",
    "Retest",
    "Review",
    "Signature",
    "Stamp",
    "Standing",
    "Status",
    "TraceMark",
    "WholeLot",
    "day_of",
    "new_id",
    "prevailing",
    "stamp",
    "standing",
    "with_reviews",
]

KINDS: dict[str, type[Entry]] = {
    kind.kind: kind
    for kind in (
        Result,
        LotResult,
        Review,
        Calibration,
        Issue,
        Confirmation,
        MasterCheck,
        PartChange,
        AccountChange,
        Fork,
    )
}

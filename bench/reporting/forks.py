"""A fork of a chain, in words and as JSON."""

from acceptance.wording import _, joined
from bench.records.entries import Fork
from bench.reporting.figures import moment


def fork_text(fork: Fork) -> str:
    chain, _colon, _rest = fork.shared.partition(":")
    return _(
        "The data folder of {station} was rolled back or copied, as was found at {time}. Chain "
        "{chain} forks after entry {number}: the station had reached entry {own}, and the plant "
        "entry {plant}. The station went on with a new chain, and the plant keeps both histories.",
        station=fork.station,
        time=moment(fork.recorded_at),
        chain=chain,
        number=_length(fork.shared),
        own=_length(fork.station_head),
        plant=joined(", ", map(_length, fork.plant_heads)),
    )


def fork_document(fork: Fork) -> dict[str, object]:
    names = ("id", "station", "collector", "shared", "station_head", "plant_heads")
    return {"recorded_at": fork.recorded_at.isoformat()} | {n: getattr(fork, n) for n in names}


def _length(head: str) -> str:
    return head.partition(":")[2].partition(":")[0]

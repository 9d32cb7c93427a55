"""The Q-DAS ASCII transfer format, with a key on every line."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC
from decimal import Decimal
from typing import IO

from acceptance import Limit
from acceptance.units import plain
from bench.files.tables import qdas
from bench.records.entries import Result
from bench.reporting.characters import printable
from bench.reporting.conditions import characteristics

_LONGEST_NUMBER = 30

Line = tuple[str, int, str | Decimal | None]


@dataclass(frozen=True)
class _Row:
    serial: str
    lot: str | None
    time: str
    values: dict[Limit, Decimal | None]


def write_qdas(file: IO[bytes], results: Iterable[Result]) -> int:
    """A test that ended in `error` or `aborted` says nothing of its part, and is left out."""
    parts: dict[tuple[str, bool], list[_Row]] = defaultdict(list)
    for result in results:
        values = {taken.limit: taken.value for taken in characteristics(result)}
        if values and not result.verdict.stopped:
            time = f"{result.recorded_at.astimezone(UTC):%d.%m.%Y/%H:%M:%S}"
            parts[result.part, result.simulated].append(
                _Row(result.serial, result.lot, time, values)
            )
    lines: list[Line] = []
    count = 0
    for number, ((part, simulated), rows) in enumerate(parts.items(), 1):
        name = f"{qdas.SIMULATED} {part}" if simulated else part
        lines += [
            (qdas.PART_NUMBER, number, name[:_LONGEST_NUMBER].strip()),
            (qdas.PART_NAME, number, name),
            (qdas.PART_REMARK, number, qdas.SIMULATED if simulated else None),
        ]
        limits = dict(
            enumerate(dict.fromkeys(each for row in rows for each in row.values), count + 1)
        )
        count += len(limits)
        lines += (line for index, limit in limits.items() for line in _described(index, limit))
        lines += (
            line for row in rows for at, limit in limits.items() for line in _taken(at, limit, row)
        )
    text = f"{qdas.COUNT} {count}\r\n" + "".join(
        f"{key}/{index} {_text(value)}\r\n"
        for key, index, value in lines
        if value not in (None, "")
    )
    # With no byte-order mark, a reader takes the file for its local code page.
    file.write(text.encode("ascii" if text.isascii() else "utf-8-sig"))
    return sum(map(len, parts.values()))


def _described(index: int, limit: Limit) -> Iterator[Line]:
    yield qdas.NUMBER, index, str(index)
    yield qdas.NAME, index, limit.name
    yield qdas.NOMINAL, index, limit.nominal
    yield qdas.LOWER, index, limit.lower
    yield qdas.UPPER, index, limit.upper
    yield qdas.UNIT, index, limit.unit


def _taken(index: int, limit: Limit, row: _Row) -> Iterator[Line]:
    value = row.values.get(limit)
    yield qdas.VALUE, index, Decimal() if value is None else value
    yield qdas.ATTRIBUTE, index, qdas.EMPTY if value is None else "0"
    yield qdas.TIME, index, row.time
    yield qdas.LOT, index, row.lot
    yield qdas.SERIAL, index, row.serial


def _text(value: str | Decimal | None) -> str:
    return plain(value) if isinstance(value, Decimal) else printable(" ".join(str(value).split()))

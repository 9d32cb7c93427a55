"""Reads the Q-DAS ASCII transfer format: a table for each of its parts."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from acceptance import BadInput
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.files.tables.dialect import Dialect
from bench.files.tables.headings import Column, column_headed, words
from bench.files.tables.limits import MOST_CELLS, MOST_COLUMNS, MOST_QDAS_VALUES
from bench.files.tables.numbers import Numerals
from bench.files.tables.table import Bounds, Placement, Table
from bench.files.tables.units import unit_spelt

VALUE, ATTRIBUTE, TIME, LOT, SERIAL = "K0001", "K0002", "K0004", "K0006", "K0014"
PART_NUMBER, PART_NAME, PART_REMARK = "K1001", "K1002", "K1900"
NUMBER, NAME, NOMINAL, LOWER, UPPER, UNIT = "K2001", "K2002", "K2101", "K2110", "K2111", "K2142"
COUNT = "K0100"
EMPTY = "255"
"""The attribute of a value that was not taken."""
SIMULATED = "SIMULATED"
"""Our remark on a part whose results are."""

_FILLER = "256"
_KIND, _INSPECTED, _DEFECTS = "K2004", "K0020", "K0021"
_COUNTED = ("1", "5", "6")
"""The kinds of characteristic whose defects are counted."""
_SIDES = ((LOWER, "K2112", "K2120"), (UPPER, "K2113", "K2121"))
"""A limit, its distance from the nominal value, and its kind."""
_NATURAL_BOUNDARY = "2"
_MEASURED_FIELDS = (VALUE, ATTRIBUTE, TIME, "", LOT)
_COUNTED_FIELDS = (_INSPECTED, _DEFECTS, "", *_MEASURED_FIELDS[1:])
_NEXT_CHARACTERISTIC, _NEXT_FIELD = "\x0f", "\x14"
_KEYED = re.compile(r"(K[0-9]{4})(?:/([0-9]{1,9}))?(?:/([0-9]{1,9}))?[/0-9]*(?:[ \t](.*))?")

Keys = dict[str, str]


@dataclass
class _Characteristic:
    part: int
    keys: Keys = field(default_factory=dict)
    values: list[Keys] = field(default_factory=list)


def is_qdas(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".dfq" or text.startswith(COUNT + " ")


def qdas_tables(path: Path, text: str, dialect: Dialect) -> dict[str, Table]:
    """By the parts' numbers. A table's rows are counted from its first value."""
    file = _File()
    lines = re.split(r"\r\n?|\n", text.rstrip("\x1a"))
    unkeyed = sum(line[:1] not in ("K", "") for line in lines)
    keyed = text.count(VALUE)
    for number, line in enumerate(lines, 1):
        if keyed + unkeyed * len(file.characteristics) > MOST_QDAS_VALUES:
            raise BadInput(
                _("{file} has more than {count} values.", file=path, count=MOST_QDAS_VALUES)
            )
        try:
            file.read(line.strip(" "))
        except (LookupError, ValueError):
            raise BadInput(
                _(
                    "{file}, row {row}: it is not Q-DAS, or fits no characteristic above it.",
                    file=path,
                    row=number,
                )
            ) from None
    by_part: dict[int, list[_Characteristic]] = defaultdict(list)
    for _index, each in sorted(file.characteristics.items()):
        each.keys = file.shared | each.keys
        by_part[each.part] += [each] if each.values else []
    tables = {}
    for part, characteristics in by_part.items():
        keys = file.parts[part]
        name = keys.get(PART_NUMBER) or keys.get(PART_NAME) or str(part)
        name += f" ({part})" if name in tables else ""
        if characteristics:
            tables[name] = _table(path, dialect, name, keys, characteristics)
    if not tables:
        raise BadInput(_("{file} has no rows of data.", file=path))
    return tables


class _File:
    def __init__(self) -> None:
        self.parts: dict[int, Keys] = defaultdict(dict)
        self.characteristics: dict[int, _Characteristic] = {}
        self.shared: Keys = {}
        """What is said of every characteristic."""
        self._part = 1

    def read(self, line: str) -> None:
        if not line.strip():
            return
        if not (match := _KEYED.fullmatch(line)):
            self._read_values(line.split(_NEXT_CHARACTERISTIC))
            return
        key, index, place, text = (
            match[1],
            match[2],
            int(match[3] or 0),
            (match[4] or "").strip(" "),
        )
        if key.startswith("K1"):
            self._part = int(index or 1) or self._part
            self.parts[self._part][key] = text
        elif key.startswith("K2") and index == "0":
            self.shared[key] = text
        elif key.startswith(("K2", "K00")):
            texts = text.split(_NEXT_CHARACTERISTIC)
            if index == "0" or (not index and len(texts) == 1 and key in (SERIAL, LOT, TIME)):
                pairs = [(at, text) for at, each in self.characteristics.items() if each.values]
            else:
                pairs = list(enumerate(texts, int(index or 1)))
            for at, each in pairs:
                self._set(at, key, place, each.strip())

    def _set(self, index: int, key: str, place: int, text: str) -> None:
        if key.startswith("K2"):
            self.characteristics.setdefault(index, _Characteristic(self._part)).keys[key] = text
            return
        values = self.characteristics[index].values
        if key in (VALUE, _INSPECTED) and place in (0, len(values) + 1):
            values.append({})
        if values or key in (VALUE, _DEFECTS):
            values[place - 1][key] = text

    def _read_values(self, portions: list[str]) -> None:
        """A line with no key has a value of each characteristic, and what goes with it."""
        count = len(self.characteristics)
        if any(portions[count:]) or (len(portions) < count and len(self.parts) > 1):
            raise ValueError
        for index, portion in enumerate((portions + [""] * count)[:count], 1):
            each = self.characteristics[index]
            counted = each.keys.get(_KIND, self.shared.get(_KIND)) in _COUNTED
            names = _COUNTED_FIELDS if counted else _MEASURED_FIELDS
            fields = map(str.strip, portion.split(_NEXT_FIELD))
            each.values.append(dict(zip(names, fields, strict=False)) if portion else {})


def _table(
    path: Path, dialect: Dialect, name: str, part: Keys, characteristics: list[_Characteristic]
) -> Table:
    if len(characteristics) > MOST_COLUMNS:
        raise BadInput(_("{file} has more than {count} columns.", file=path, count=MOST_COLUMNS))
    rows = _rows(characteristics)
    if len(rows) * len(characteristics) > MOST_CELLS:
        raise BadInput(_("{file} does not fit in the memory. Split it.", file=path))

    def said(key: str) -> list[str]:
        return [next(filter(None, (v.get(key) for v in row.values())), "") for row in rows]

    labels = {
        "serial": [serial or str(row) for row, serial in enumerate(said(SERIAL), 1)],
        "lot": [lot.removeprefix("#") for lot in said(LOT)],
        "day": [time.partition("/")[0] for time in said(TIME)],
        "simulated": ["true" if part.get(PART_REMARK) == SIMULATED else ""] * len(rows),
    }
    labels = {heading: texts for heading, texts in labels.items() if any(texts)}
    measured = _columns(characteristics, len(labels))
    cells = [
        *labels.values(),
        *([_cell(row.get(at, {})) for row in rows] for at in range(len(measured))),
    ]
    columns = (*(column_headed(at, heading) for at, heading in enumerate(labels)), *measured)
    bounds = {
        column: _bounds(path, column, each.keys)
        for column, each in zip(measured, characteristics, strict=True)
    }
    names = tuple(filter(None, (part.get(PART_NUMBER), part.get(PART_NAME)))) or (path.stem,)
    placement = Placement(name, part_names=names, bounds=bounds)
    table = Table(
        path, columns, dict(enumerate(cells)), range(1, len(rows) + 1), None, dialect, [], placement
    )
    marks = {value.get(ATTRIBUTE) or "0" for row in rows for value in row.values()}
    if unknown := sorted(marks - {"0", EMPTY, _FILLER})[:10]:
        table.note(
            _(
                "Values with these attributes were read like any other: {names}.",
                names=", ".join(unknown),
            )
        )
    return table


def _rows(characteristics: list[_Characteristic]) -> list[dict[int, Keys]]:
    """Values belong together by their serial if each has one, and else by their order."""
    by_serial = all(value.get(SERIAL) for each in characteristics for value in each.values)
    rows: dict[tuple[str, int], dict[int, Keys]] = defaultdict(dict)
    for at, each in enumerate(characteristics):
        seen: Counter[str] = Counter()
        for value in each.values:
            serial = value[SERIAL] if by_serial else ""
            seen[serial] += 1
            row = rows[serial, seen[serial]]
            if value and value.get(ATTRIBUTE) != _FILLER:
                row[at] = value
    return list(filter(None, rows.values()))


def _cell(value: Keys) -> str:
    if value.get(ATTRIBUTE) == EMPTY:
        return ""
    if (defects := value.get(_DEFECTS, "")).isdigit():
        return "no" if defects.strip("0") else "yes"
    return value.get(VALUE, "").replace(",", ".")


def _columns(characteristics: list[_Characteristic], first: int) -> list[Column]:
    names = [each.keys.get(NAME) or each.keys.get(NUMBER) or "value" for each in characteristics]
    counts = Counter(map(words, names))
    columns = []
    for at, (name, each) in enumerate(zip(names, characteristics, strict=True)):
        name = name[:200] if counts[words(name)] == 1 else f"{at + 1} {name[:200]}"
        unit = YES_NO if each.keys.get(_KIND) in _COUNTED else each.keys.get(UNIT, "")[:40]
        heading = f"{name} ({unit})" if unit else name
        columns.append(Column(first + at, heading, words(name), unit_spelt(unit) or unit or None))
    return columns


def _bounds(path: Path, column: Column, keys: Keys) -> Bounds:
    def number(key: str) -> Decimal | None:
        numerals = Numerals([keys.get(key, "")])
        if numerals.first_bad is not None:
            raise BadInput(
                _("{file}: {key} of '{name}' is not a number.", file=path, key=key, name=column)
            )
        return numerals.values()[0]

    def bound(limit: str, allowance: str, kind: str) -> Decimal | None:
        if keys.get(kind) == _NATURAL_BOUNDARY:
            return None
        if keys.get(limit):
            return number(limit)
        nominal, distance = number(NOMINAL), number(allowance)
        return None if nominal is None or distance is None else nominal + distance

    return bound(*_SIDES[0]), bound(*_SIDES[1])

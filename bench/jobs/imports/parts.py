"""Which part each row of a table is."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal

from acceptance import BadInput, Limit, Source, Specification, parse_part
from acceptance.base_part import BasePart
from acceptance.limits import GIVEN
from acceptance.springs.points import AnySpring
from acceptance.units import YES_NO
from acceptance.wording import Own, _
from bench.files.names import checked_name
from bench.files.parts import part_named
from bench.files.tables import Column, Table


def stated_part(table: Table) -> BasePart | None:
    """Of a file that names its part and its limits. A standard's part keeps the standard's."""
    if not (names := table.placement.part_names):
        return None
    for name in names:
        with suppress(BadInput):
            if (part := parse_part(name)).designation == name:
                return part
    from acceptance.drawings.amended import Described

    source = Source(Own(table.path.name), Own("Q-DAS"), GIVEN)
    limits = [
        Limit.yes_no(name, source) if unit == YES_NO else Limit(name, unit, None, *bounds, source)
        for column, bounds in table.placement.bounds.items()
        for name, unit in [(Own(column.name.replace(" ", "_")), column.unit or "")]
        if unit == YES_NO or bounds != (None, None)
    ]
    if not limits:
        raise table.refusal(_("It states no limits. Give --part."))
    note = _("The limits are the file's own. --part judges by yours.")
    designation = checked_name(names[0][:100])
    return Described(
        stated=Specification(designation, table.path.name, tuple(limits), notes=(note,))
    )


def at_height(part: BasePart, control_height_mm: Decimal | None) -> BasePart:
    if control_height_mm is None:
        return part
    if not isinstance(part, AnySpring):
        raise BadInput(_("--control-height is for springs."))
    return part.as_drawn(None, control_height_mm)


def rows_by_part(
    table: Table, column: Column | None, usual: BasePart | None, look_up: Callable[[str], str]
) -> list[tuple[BasePart, Sequence[int]]]:
    """The `usual` part stands for the rows that name none."""
    texts = table.texts(column) if column else [""]
    named = {text: _of_text(table, column, text, usual, look_up) for text in dict.fromkeys(texts)}
    kinds = {each.designation: each for each in named.values()}
    for each in named.values():
        if each.specification.limits != kinds[each.designation].specification.limits:
            problem = _("Two part files call themselves {part}, and differ.", part=each.designation)
            raise table.refusal(problem, column=column)
    if usual and set(kinds) != {usual.designation}:
        table.notes.append(_("--part applies only to rows that do not name a part themselves."))
    if len(kinds) == 1:
        return [(each, range(len(table))) for each in kinds.values()]
    rows: dict[str, list[int]] = {part: [] for part in kinds}
    homes = {text: rows[each.designation] for text, each in named.items()}
    for row, text in enumerate(texts):
        homes[text].append(row)
    return [(kinds[part], rows[part]) for part in kinds]


def _of_text(
    table: Table,
    column: Column | None,
    text: str,
    usual: BasePart | None,
    look_up: Callable[[str], str],
) -> BasePart:
    if usual and not text:
        return usual
    if column is None:
        raise table.refusal(_("It has no column 'part'. Add one, or give --part."))
    try:
        if text:
            return part_named(look_up(text), table.path.parent)
        problem = _("It is empty. Fill it in, or give --part.")
    except BadInput as refusal:
        if usual and text == usual.designation.rpartition(" rev")[0]:
            return usual
        problem = str(refusal)
    raise table.refusal(problem, table.texts(column).index(text), column)

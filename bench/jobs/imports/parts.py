"""Which part each row of a table is."""

from collections.abc import Sequence

from acceptance import BadInput
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.files.parts import part_named
from bench.files.tables import Column, Table


def rows_by_part(
    table: Table, column: Column | None, given: str | None
) -> list[tuple[BasePart, Sequence[int]]]:
    """The part that is `given` stands for the rows that name none."""
    texts = table.texts(column) if column else [""]
    usual = None if given is None else part_named(given)
    named = {text: _of_text(table, column, text, usual) for text in dict.fromkeys(texts)}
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


def _of_text(table: Table, column: Column | None, text: str, usual: BasePart | None) -> BasePart:
    if usual and not text:
        return usual
    if column is None:
        raise table.refusal(_("It has no column 'part'. Add one, or give --part."))
    try:
        if text:
            return part_named(text, table.path.parent)
        problem = _("It is empty. Fill it in, or give --part.")
    except BadInput as refusal:
        problem = str(refusal)
    raise table.refusal(problem, table.texts(column).index(text), column)

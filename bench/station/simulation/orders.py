"""Orders simulated specimens: a size from the designation, and traits from the user."""

from collections.abc import Mapping

from acceptance import BadInput, Part
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.files.validation import keys_of, validated
from simulators.specimens import (
    KINDS,
    Size,
    Traits,
)


def order_for(part: Part) -> tuple[Size, type[Traits]]:
    specimen = part.specimen if isinstance(part, BasePart) else None
    if specimen is None:
        raise BadInput(_("{part} cannot be simulated.", part=part.designation))
    size, traits = KINDS[specimen.kind]
    return size(**specimen.sizes), traits


class Specimens:
    """A key such as `length_mm` changes every piece, and `3:length_mm` only the third.

    Piece 0 is a master. It is nominal but for its own keys.
    """

    def __init__(self, part: Part, changes: Mapping[str, object]) -> None:
        self.size, kind = order_for(part)
        by_unit: dict[int | None, dict[str, object]] = {None: {}, 0: {}}
        for key, value in changes.items():
            unit, colon, name = key.partition(":")
            if colon and unit.isascii() and unit.isdecimal():
                by_unit.setdefault(int(unit), {})[name] = value
            else:
                by_unit[None][key] = value
        checks = part.further_checks if isinstance(part, BasePart) else ()
        by_hand = {check.name for check in checks} - set(keys_of(kind))

        def traits(keys: dict[str, object]) -> Traits:
            found = {name: keys[name] for name in keys if name in by_hand}
            others = {name: keys[name] for name in keys if name not in by_hand}
            return validated(kind, others | {"by_hand": found}, "specimen")

        self._traits = {
            unit: traits(keys if unit == 0 else by_unit[None] | keys)
            for unit, keys in by_unit.items()
        }

    def traits(self, unit: int) -> Traits:
        return self._traits.get(unit, self._traits[None])

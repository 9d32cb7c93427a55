"""Each part's serial: listed, numbered automatically, or typed or scanned."""

import re
from collections import Counter
from collections.abc import Callable, Mapping

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import checked_name
from procedures import Prompt
from procedures.dialogue import Dialogue

ASK = "ask"

_FIELD = re.compile(r"\{(?:lot|n(?::0(?P<width>[1-9]))?)\}")


def check_serials(serials: tuple[str, ...] | str, lot: str, size: int) -> None:
    if isinstance(serials, str):
        numbers = any(field[0] != "{lot}" for field in _FIELD.finditer(serials))
        if serials != ASK and (not numbers or re.search(r"[{}]", _FIELD.sub("", serials))):
            raise BadInput(
                _(
                    "serials is a list, or 'ask', or a pattern such as '{pattern}'.",
                    pattern="{lot}-{n:04}",
                )
            )
        checked_name(_numbered(serials, lot, size))
    elif len(serials) != size:
        raise BadInput(
            _("serials lists {count} for a lot of {size}.", count=len(serials), size=size)
        )
    elif twice := [serial for serial, count in Counter(serials).items() if count > 1]:
        raise BadInput(_("serials lists '{serial}' twice.", serial=twice[0]))


def _numbered(pattern: str, lot: str, unit: int) -> str:
    def fill(field: re.Match[str]) -> str:
        return lot if field[0] == "{lot}" else str(unit).zfill(int(field["width"] or 0))

    return _FIELD.sub(fill, pattern)


def unscanned(unit: int) -> str:
    """Stands for the serial of a part that was skipped before it was scanned."""
    return f"#{unit}"


class Serials:
    def __init__(
        self,
        serials: tuple[str, ...] | str,
        lot: str,
        ask: Callable[[Prompt, int], str],
        known: Mapping[int, str],
    ) -> None:
        """`known` has the serials of the units that have been to the bench already."""
        self._serials = serials
        self._lot = lot
        self._ask = ask
        self._known = {unit: serial for unit, serial in known.items() if serial != unscanned(unit)}

    def of(self, unit: int) -> str:
        if unit not in self._known:
            self._known[unit] = self._find(unit)
        return self._known[unit]

    def planned(self, unit: int) -> str | None:
        """Without asking anyone."""
        return self._known.get(unit) if self._serials == ASK else self.of(unit)

    def _find(self, unit: int) -> str:
        if not isinstance(self._serials, str):
            return self._serials[unit - 1]
        if self._serials != ASK:
            return _numbered(self._serials, self._lot, unit)
        prompt = Prompt("serial", _("Scan or type the serial of part {unit}.", unit=unit), "text")
        return Dialogue(lambda asked: self._ask(asked, unit)).insist(prompt, self._new)

    def _new(self, answer: str) -> str:
        serial = checked_name(answer)
        if serial in self._known.values():
            raise BadInput(_("'{serial}' is already in this lot.", serial=serial))
        return serial

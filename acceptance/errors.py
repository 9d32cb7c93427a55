from collections.abc import Iterable

from acceptance.wording import _, term


class BadInput(ValueError):
    """Something a user gave cannot be used. The message names the cause and the fix."""


class Declined(BadInput):
    """A grammar knows the kind of part but not this one. Another grammar may still take it."""


class Ambiguous(BadInput):
    """A designation that can be read in several ways. Each reading is a designation to copy."""

    def __init__(self, problem: str, readings: Iterable[str] = ()) -> None:
        self.problem = problem
        self.readings: tuple[str, ...] = tuple(readings)
        choices = "".join(f"\n  {reading}" for reading in self.readings)
        super().__init__(
            _("{problem} Choose one of these:{choices}", problem=problem, choices=choices)
        )


def cause_of(error: BaseException) -> str:
    """In the system's own words, of which the usual ones are translated."""
    return term(getattr(error, "strerror", None) or str(error))


def cannot_read(file: object, error: OSError) -> BadInput:
    return BadInput(_("Cannot read {file}: {cause}.", file=file, cause=cause_of(error)))


def cannot_write(file: object, error: OSError) -> BadInput:
    return BadInput(_("Cannot write {file}: {cause}.", file=file, cause=cause_of(error)))


def cannot_use(word: str, advice: str) -> BadInput:
    return BadInput(_("Cannot use '{word}'. {advice}", word=word, advice=advice))

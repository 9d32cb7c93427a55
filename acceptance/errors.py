from acceptance.wording import term


class BadInput(ValueError):
    """Something a user gave cannot be used. The message names the cause and the fix."""


class Declined(BadInput):
    """A grammar knows the kind of part but not this one. Another grammar may still take it."""


def cause_of(error: BaseException) -> str:
    """In the system's own words, of which the usual ones are translated."""
    return term(getattr(error, "strerror", None) or str(error))

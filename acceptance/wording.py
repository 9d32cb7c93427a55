"""Marks what people read, so that it can be translated where it is shown."""

from collections.abc import Iterable


def _(template: str, /, **values: object) -> str:
    """The English text of a message. Its template is the key in the translation catalogues."""
    return template.format(**values)


def suggestion(word: str, known: Iterable[str]) -> str:
    """What to type instead of a word that is not known."""
    from difflib import get_close_matches

    choices = list(known)
    if close := get_close_matches(word.lower(), choices, n=1):
        return _("Did you mean '{word}'?", word=close[0])
    if not choices:
        return _("Remove it.")
    return _("Choose from: {choices}.", choices=", ".join(choices))

"""Messages are made and stored in English, and put into another language where they are shown."""

from functools import cache
from typing import TYPE_CHECKING

from acceptance import BadInput
from acceptance.wording import _, suggestion

if TYPE_CHECKING:
    from bench.language.translator import Translator

ENGLISH = "en"
LANGUAGES = (ENGLISH, "ru")


def translate(text: str, language: str) -> str:
    """A message, title, unit or quantity, or several joined. What is not known stays English."""
    return text if language == ENGLISH else _translator(language).translate(text)


def local_number(digits: str, language: str) -> str:
    """With the language's decimal sign."""
    return digits if language == ENGLISH else digits.replace(".", ",")


def checked_language(language: str) -> str:
    if language not in LANGUAGES:
        advice = suggestion(language, LANGUAGES)
        raise BadInput(_("There is no language '{name}'. {advice}", name=language, advice=advice))
    return language


@cache
def _translator(language: str) -> "Translator":
    # Imported here, so that English costs nothing.
    from bench.language.catalogues import read_catalogues
    from bench.language.translator import Translator

    return Translator(read_catalogues(checked_language(language)))

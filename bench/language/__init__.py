"""Shows a message in a language. Plain text, such as a lab's own words, is never touched."""

from datetime import date

from acceptance import BadInput
from acceptance.wording import LOWERED, Day, Digits, Message, _, as_text, filled, suggestion
from bench.language.stored import Finished

ENGLISH = "en"
LANGUAGES = (ENGLISH, "ru")


def translate(text: str, language: str) -> str:
    """A template that no catalogue has stays English, and its values are still translated."""
    if language == ENGLISH or not isinstance(text, str):
        return text
    # Imported here, so that English costs nothing.
    from bench.language.catalogues import catalogue_of

    catalogue = catalogue_of(checked_language(language))
    match as_text(text):
        case Digits():
            return text.replace(".", catalogue.decimal_sign)
        case Day():
            return catalogue.day(date.fromisoformat(text))
        case Finished():
            return translate(catalogue.matcher.message_in(text), language)
        case Message(template=template, values=values, plural=plural):
            values = {name: translate(value, language) for name, value in values.items()}
            if template == LOWERED:
                return _in_mid_sentence(values["text"])
            if plural:
                return filled(catalogue.ngettext(template, plural, int(values["count"])), values)
            return filled(template and catalogue.gettext(template), values)
    return text


def _in_mid_sentence(phrase: str) -> str:
    """A symbol within it, such as Rz, keeps its capital."""
    return phrase.lower() if phrase.isupper() else phrase[:1].lower() + phrase[1:]


def checked_language(language: str) -> str:
    if language not in LANGUAGES:
        advice = suggestion(language, LANGUAGES)
        raise BadInput(_("There is no language '{name}'. {advice}", name=language, advice=advice))
    return language

"""A language is a folder of gettext catalogues, one for each area of the product."""

from collections.abc import Iterator
from datetime import date
from functools import cache, cached_property
from gettext import GNUTranslations
from io import BytesIO
from pathlib import Path

from babel.dates import format_date
from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol

from bench.language.matcher import Matcher


def folder_of(language: str) -> Path:
    return Path(__file__).parent / language


def entries(language: str) -> Iterator[tuple[Path, Message]]:
    """Each finished translation, after its file."""
    for path in sorted(folder_of(language).glob("*.po")):
        with path.open(encoding="utf-8") as file:
            catalogue = read_po(file, language, abort_invalid=True)
        yield from ((path, each) for each in catalogue if each.id and each.string)


class Catalogue(GNUTranslations):
    """Compiled in memory, so that there is no built file to fall out of step."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._whole = Catalog(language, fuzzy=False)
        for _path, message in entries(language):
            self._whole[message.id] = message
        write_mo(compiled := BytesIO(), self._whole)
        super().__init__(BytesIO(compiled.getvalue()))
        self.decimal_sign = get_decimal_symbol(language)

    def day(self, day: date) -> str:
        return format_date(day, "short", self._language)

    @cached_property
    def matcher(self) -> Matcher:
        return Matcher(each.id for each in self._whole if isinstance(each.id, str) and each.id)


catalogue_of = cache(Catalogue)

"""A language is a folder of gettext catalogues, one for each area of the product."""

from collections.abc import Iterator
from pathlib import Path

from babel.messages.pofile import read_po


def folder_of(language: str) -> Path:
    return Path(__file__).parent / language


def entries(language: str) -> Iterator[tuple[Path, str, str]]:
    """Each finished translation: its file, the English template, and the translated one."""
    for path in sorted(folder_of(language).glob("*.po")):
        with path.open(encoding="utf-8") as file:
            catalogue = read_po(file, abort_invalid=True)
        for message in catalogue:
            if message.id and message.string and not message.fuzzy:
                yield path, str(message.id), str(message.string)


def read_catalogues(language: str) -> dict[str, str]:
    return {english: translated for _path, english, translated in entries(language)}

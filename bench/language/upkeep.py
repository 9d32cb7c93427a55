"""Keeps a language's catalogues in step with the source."""

import re

from babel.messages.pofile import normalize

from bench.language import translate
from bench.language.areas import AREAS, TERMS, UNMARKED, area_of
from bench.language.catalogues import entries, folder_of, read_catalogues
from bench.language.sources import marked, source_files
from bench.language.templates import Template
from bench.language.titles import titles

_WIDTH = 100


def untranslated(language: str) -> dict[str, str]:
    """The templates and titles that no catalogue has, each with the area that it belongs to."""
    known = read_catalogues(language)
    missing = {english: area for english, area in _areas().items() if english not in known}
    return missing | {each: TERMS for each in titles() if translate(each, language) == each}


def stale(language: str) -> list[str]:
    """The templates and terms that a catalogue has, and the source no longer does."""
    known = {*_areas(), *titles()}
    source = _words(" ".join(path.read_text("utf-8") for path in source_files(".py", ".csv")))
    return [
        english
        for path, english, _translated in entries(language)
        if english not in known
        and (path.stem not in UNMARKED or (path.stem == TERMS and not _is_in(source, english)))
    ]


def update(language: str) -> None:
    """File each entry by area and in source order. Add the missing, drop stale templates."""
    known = read_catalogues(language)
    unmarked = {
        english: path.stem
        for path, english, _translated in entries(language)
        if path.stem in UNMARKED
    }
    areas = unmarked | _areas() | untranslated(language)
    texts = {
        name: [entry_text(each, known.get(each, "")) for each in areas if areas[each] == name]
        for name in AREAS
    }
    for path in folder_of(language).glob("*.po"):
        if not texts.get(path.stem):
            path.unlink()
    header = entry_text("", f"Language: {language}\nContent-Type: text/plain; charset=UTF-8\n")
    for name in filter(texts.get, AREAS):
        text = "\n".join([f"# {AREAS[name].description}\n{header}", *texts[name]])
        (folder_of(language) / f"{name}.po").write_bytes(text.encode())


def entry_text(english: str, translated: str = "") -> str:
    return (
        f"msgid {normalize(english, width=_WIDTH)}\nmsgstr {normalize(translated, width=_WIDTH)}\n"
    )


def _areas() -> dict[str, str]:
    areas: dict[str, str] = {}
    for place, template in marked():
        areas.setdefault(template, area_of(place))
    return areas


def _is_in(source: str, term: str) -> bool:
    """A term may be spelt as a name there, and put together from the pieces between its fields."""
    return all(_words(text) in source for text in Template(term, term).literals)


def _words(text: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", text.lower()))

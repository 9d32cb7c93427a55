"""Keeps a language's catalogues in step with the source."""

from babel.messages.pofile import normalize

from bench.language import translate
from bench.language.areas import AREAS, RETIRED, TERMS, area_of
from bench.language.catalogues import entries, folder_of, read_catalogues
from bench.language.sources import marked
from bench.language.titles import titles

_WIDTH = 100


def untranslated(language: str) -> dict[str, str]:
    """The templates and titles that no catalogue has, each with the area that it belongs to."""
    known = read_catalogues(language)
    missing = {english: area for english, area in _areas().items() if english not in known}
    return missing | {each: TERMS for each in titles() if translate(each, language) == each}


def stale(language: str) -> list[str]:
    """The templates that a catalogue has, and the source no longer does."""
    areas = _areas()
    return [
        english
        for path, english, _translated in entries(language)
        if english not in areas and path.stem not in (TERMS, RETIRED)
    ]


def update(language: str) -> None:
    """Put each entry in its area, in the source's order. Add the missing, and drop the stale."""
    known = read_catalogues(language)
    unmarked = {
        english: path.stem
        for path, english, _translated in entries(language)
        if path.stem in (TERMS, RETIRED)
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

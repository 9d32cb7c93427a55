"""An entry's key is its template, or for plurals the pair of them."""

import re
from functools import cache

from babel.messages import Catalog
from babel.messages.pofile import normalize

from acceptance.wording import parts_of
from bench.language.catalogues import entries, folder_of
from tests.catalogues.areas import AREAS, STORED, TERMS, UNMARKED, area_of
from tests.catalogues.sources import marked, source_files
from tests.catalogues.titles import titles

_WIDTH = 100


def translations(language):
    return {each.id: each.string for _path, each in entries(language)}


def untranslated(language):
    """The templates and titles that no catalogue has, each with the area that it belongs to."""
    known = translations(language)
    wanted = dict.fromkeys(titles(), TERMS) | _areas()
    return {english: area for english, area in wanted.items() if english not in known}


def stale(language):
    """The templates and terms that a catalogue has, and the source no longer does."""
    known = {*_areas(), *titles()}
    source = _words(" ".join(path.read_text("utf-8") for path in source_files(".py", ".csv")))
    return [
        each.id
        for path, each in entries(language)
        if each.id not in known
        and (path.stem not in UNMARKED or (path.stem == TERMS and not _is_in(source, each.id)))
    ]


def update(language, added=None):
    """File each entry by area and in source order. Add the missing, and retire the stale."""
    known = translations(language) | (added or {})
    kept = {
        each.id: path.stem if path.stem in UNMARKED else "retired"
        for path, each in entries(language)
        if path.stem in (*UNMARKED, *STORED)
    }
    areas = dict.fromkeys(added or {}, TERMS) | kept | untranslated(language)
    areas = {each: area for each, area in areas.items() if each not in _areas()} | _areas()
    forms = Catalog(language).plural_forms
    header = (
        f"Language: {language}\nContent-Type: text/plain; charset=UTF-8\nPlural-Forms: {forms}\n"
    )
    for name, area in AREAS.items():
        texts = [entry_text(each, known.get(each, "")) for each in areas if areas[each] == name]
        text = "\n".join([f"# {area.description}\n{entry_text('', header)}", *texts])
        (folder_of(language) / f"{name}.po").write_bytes(text.encode())


def entry_text(english, translated=""):
    lines = {"msgid": english, "msgstr": translated}
    if isinstance(english, tuple):
        forms = {f"msgstr[{n}]": form for n, form in enumerate(translated or ("", "", ""))}
        lines = {"msgid": english[0], "msgid_plural": english[1], **forms}
    return "".join(f"{key} {normalize(text, width=_WIDTH)}\n" for key, text in lines.items())


@cache
def _areas():
    areas = {}
    for place, template in marked():
        areas.setdefault(template, area_of(place))
    return areas


def _is_in(source, term):
    """A term may be spelt as a name there, and put together from the pieces between its fields."""
    return all(_words(text) in source for text, *_field in parts_of(term))


def _words(text):
    return " " + " ".join(re.findall(r"[^\W_]+", text.lower()))

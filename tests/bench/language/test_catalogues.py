"""When one of these fails, run `python -m tests.catalogues --update` and fill the gaps."""

from collections import Counter

from acceptance.wording import parts_of
from bench.language.catalogues import entries
from tests.catalogues.areas import AREAS
from tests.catalogues.sources import marked
from tests.catalogues.titles import titles
from tests.catalogues.upkeep import stale, translations, untranslated


def fields_of(forms):
    forms = [forms] if isinstance(forms, str) else forms
    return {frozenset(part[1] for part in parts_of(form) if part[1]) for form in forms}


def test_templates_and_titles_are_found_in_code_pages_and_names():
    assert ("bench/reporting/figures.py", "PASS") in marked()
    assert ("bench/panel/templates/layout.html", "STOP") in marked()
    assert {"Belt run-in", "Control force", "Counted time", "Set size", "Axis"} <= set(titles())


def test_every_template_and_title_is_translated():
    assert untranslated("ru") == {}


def test_no_entry_is_stale():
    assert stale("ru") == []


def test_each_template_stands_once_in_the_catalogue_of_an_area():
    found = list(entries("ru"))
    counts = Counter(message.id for _path, message in found)
    assert [english for english, count in counts.items() if count > 1] == []
    assert {path.stem for path, _message in found} <= set(AREAS)


def test_a_translation_has_the_fields_of_its_template():
    pairs = translations("ru").items()
    assert [english for english, russian in pairs if fields_of(english) != fields_of(russian)] == []

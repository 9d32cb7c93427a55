"""When one of these fails, run `python -m bench.language ru --update` and fill the gaps."""

from collections import Counter
from string import Formatter

from bench.language import translate
from bench.language.areas import AREAS
from bench.language.catalogues import entries, read_catalogues
from bench.language.sources import marked
from bench.language.templates import fields_of
from bench.language.titles import titles
from bench.language.upkeep import stale, untranslated


def filled(template, names):
    """Each field gets a number of its own, which reads the same in every language."""
    return "".join(
        text + (str(701 + names.index(name)) if name else "")
        for text, name, _format, _conversion in Formatter().parse(template)
    )


def test_templates_and_titles_are_found_in_code_pages_and_names():
    assert ("bench/output/figures.py", "PASS") in marked()
    assert ("bench/panel/templates/layout.html", "STOP") in marked()
    assert {"Belt run-in", "Control force", "Counted time", "Set size", "Axis"} <= set(titles())


def test_every_template_and_title_is_translated():
    assert untranslated("ru") == {}


def test_no_entry_is_stale():
    assert stale("ru") == []


def test_each_template_stands_once_in_the_catalogue_of_an_area():
    found = list(entries("ru"))
    counts = Counter(english for _path, english, _russian in found)
    assert [english for english, count in counts.items() if count > 1] == []
    assert {path.stem for path, _english, _russian in found} <= set(AREAS)


def test_a_translation_has_the_fields_of_its_template():
    catalogue = read_catalogues("ru")
    assert [each for each in catalogue if fields_of(each) != fields_of(catalogue[each])] == []


def test_each_message_is_translated_through_its_own_entry():
    misread = {}
    for english, russian in read_catalogues("ru").items():
        names = sorted(fields_of(english))
        if (found := translate(filled(english, names), "ru")) != filled(russian, names):
            misread[english] = found
    assert misread == {}

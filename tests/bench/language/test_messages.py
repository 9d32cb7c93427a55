import copy
import pickle
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import BadInput, Source
from acceptance.units import quantity
from acceptance.wording import _, _n, joined
from bench import Plan
from bench.language import translate
from bench.language.stored import Finished, revived
from bench.protocols import render
from drivers.errors import BadReply
from tests.catalogues.upkeep import translations

BELT = "Ремень В-2500 Т ГОСТ 10286-75"
OWN_PART = """
name = "Valve"
revision = "A"
standard = "Table"
[limits.axis]
unit = "mm"
lower = 1
upper = 2
clause = "3.1 h"
[limits.rate]
unit = "gauge"
upper = 5
clause = "table 2"
"""


def russian(text):
    return translate(text, "ru")


@given(st.sampled_from([each for each in translations("ru") if isinstance(each, str)]) | st.text())
def test_plain_text_is_never_touched_even_if_it_reads_like_a_message(text):
    assert russian(text) == text
    assert russian(_("Serial {serial}", serial=text)).endswith(text)


def test_a_message_survives_exceptions_copies_and_joining():
    message = _("Serial {serial}", serial="1.5") + ": " + quantity(1.5, "mm")
    kept = (str(BadInput(message)), copy.deepcopy(message), pickle.loads(pickle.dumps(message)))
    assert message == "Serial 1.5: 1.5 mm"
    assert {russian(each) for each in kept} == {
        russian(_("Serial {serial}", serial="1.5")) + ": 1,5 мм"
    }


def test_a_drivers_message_is_translated_inside_one_of_ours():
    assert "makes no sense" not in russian(joined(": ", ("COM3", BadReply(b"x"))))


@pytest.mark.parametrize(
    ("count", "word"), [(1, "ремень"), (3, "ремня"), (5, "ремней"), (21, "ремень")]
)
def test_plurals_follow_the_language(count, word):
    message = _n(
        "Table 9 takes {count} belt from the lot.",
        "Table 9 takes {count} belts from the lot.",
        count=count,
    )
    assert ("belts" in message) == (count != 1)
    assert f"{count} {word}." in russian(message)


def test_dates_and_sources_follow_the_language():
    assert russian(joined("", ["", date(2026, 3, 4)])) == "04.03.2026"
    source = Source("GOST 10286-75", "2.4 and appendix 1", "read")
    assert russian(str(source)).startswith("ГОСТ 10286-75, 2.4 и приложение 1 (")


def test_a_message_that_lists_ninety_serials_is_translated():
    serials = ", ".join(f"B-{n}" for n in range(90))
    text = _("Tested beyond the sample and not passed, so held back: {serials}.", serials=serials)
    assert serials in russian(text)
    assert "held back" not in russian(text)


def test_a_stored_entry_is_shown_in_either_language_and_its_json_stays_english(simulated, records):
    lot = simulated().inspect(Plan(part=BELT, lot="L", size=2))
    result = records.get(lot.id).results[0]
    assert result.notes == lot.results[0].notes
    assert all(russian(note) != note for note in result.notes)


def test_a_labs_own_words_stay_on_a_russian_protocol(qcbench, write, records):
    table = write("t.csv", "serial,axis,rate\nPASS,1.5,4\n")
    ran = qcbench("judge", table, "--part", write("p.toml", OWN_PART), "--lot", "Length", "--json")
    page = render(records, ran.json["id"], "html", "ru").decode()
    for own in (
        ">Axis<",
        ">Rate<",
        "3.1 h<",
        "table 2<",
        "5 gauge",
        ">PASS<",
        ">Length<",
        ">Table<",
    ):
        assert own in page
    assert "1 … 2 мм" in page


def test_a_stored_template_cannot_change_what_the_entry_says(simulated, records):
    result = simulated().run("belt-length", BELT)
    forged = replace(result, notes=("Too long.",), messages={"notes/0": ["PASS", {}]})
    assert russian(revived(forged).notes[0]) == "Too long."


@pytest.mark.parametrize(
    "message",
    [
        _("The bench did not hold {name} within its tolerance.", name="axis"),
        _("Rejected parts: {rejects}. The plan allows {allowed}.", rejects=3, allowed=1),
        _("The deflection is {depth:.2f} mm. Try again.", depth=1.25),
        joined(" ", (_("No part conforms."), _("Interrupted."))),
        joined(": ", ("rate", _("A reading was not a number."))),
    ],
)
def test_a_finished_text_of_the_first_release_reads_as_its_message_would(message):
    assert russian(Finished(message)) == russian(message)

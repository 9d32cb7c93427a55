"""What a lab issues to its customer: the letterhead, the number, the signature, the tables."""

import os
import shutil
import subprocess
from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from bench import Plan
from bench.protocols import render
from tests.bench.protocols.test_protocols import HOSTILE, Page
from tests.procedures.test_own_parts import spring
from tests.support import BELT, SPRING

FOUR = ("length", "seating", "appearance", "corner_radii")
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="2"/></svg>'
UNCONFIRMED = "have not been compared with a printed copy"


@pytest.fixture
def lot(simulated):
    order = {"customer": HOSTILE, "received": "2026-03-14", "Heat": "H-7"}
    return simulated(length_mm=2504).inspect(
        Plan(part=BELT, lot="A", size=1, checks=FOUR, order=order)
    )


@pytest.fixture
def lab(lot, records):
    return lambda text: (records.folder / "lab.toml").write_text(text, "utf-8")


@pytest.fixture
def issue(qcbench, tmp_path):
    def issue(entry_id, *more, name="a.html"):
        ran = qcbench(
            "issue", entry_id, "--by", "A. Lee", "--out", tmp_path / name, "--json", *more
        )
        ran.file = tmp_path / name
        return ran

    return issue


def said(records, entry, language="en"):
    return Page(render(records, entry.id, "html", language)).text


def pages_in(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(content)).pages]


def test_an_issue_is_numbered_reprinted_and_corrected(lot, issue, simulated, qcbench, tmp_path):
    first = issue(lot.id, name="a.pdf")
    simulated(length_mm=2530).inspect(Plan(part=BELT, lot="A", size=1))
    second = issue(first.json["id"], "--reason", "Failed since", "--order", "number=77")
    numbers = [f"SIM-{date.today().year}-000{place}" for place in (1, 2)]  # noqa: DTZ011
    assert [first.json["number"], second.json["number"]] == numbers
    text = Page(second.file.read_bytes()).text
    for words in (
        f"replaces No. {numbers[0]}. Reason: Failed since",
        "REJECTED",
        "Order 77",
        "A. Lee",
    ):
        assert words in text
    assert qcbench("report", first.json["id"], "--out", tmp_path / "again.pdf").status == 0
    assert (tmp_path / "again.pdf").read_bytes() == first.file.read_bytes()
    assert qcbench("report", first.json["id"], "--out", tmp_path / "again.html").status == 2
    assert "replaced it already" in issue(first.json["id"]).err
    assert len(qcbench("records", "--issues", "--json").json["issues"]) == 2
    assert qcbench("verify").status == 0


def test_a_held_lot_is_issued_only_as_held(simulated, issue):
    plan = Plan(part=BELT, lot="A", size=1, decision_rule="review")
    lot = simulated(length_mm=2517.42).inspect(plan)
    refused = issue(lot.id)
    assert (refused.status, refused.file.exists()) == (2, False)
    issued = issue(lot.id, "--as-held").json
    assert (issued["statement"], issued["number"][-4:]) == ("HELD", "0001")


def test_a_lab_s_and_an_order_s_words_stay_text(lot, lab, records, issue):
    (records.folder / "logo.svg").write_text(LOGO)
    lab(f"name = 'Lab {HOSTILE}'\naddress = '1 Mill Lane'\nlogo = 'logo.svg'\nen_10204 = true")
    page = Page(issue(lot.id).file.read_bytes())
    assert ("img" in page.tags, "script" in page.tags) == (True, False)
    paper = " ".join(pages_in(issue(lot.id, name="a.pdf").file.read_bytes()))
    wanted = (
        *(f"Lab {HOSTILE}", f"Customer {HOSTILE}", "1 Mill Lane", "Heat H-7", "В (ISO C)"),
        *("Belt length GOST 10286-75, 4.1, 4.2", "relate only to the items tested"),
        *("Inspection certificate 3.1", "Authorised by", "End of protocol"),
    )
    for text in (page.text, paper):
        assert [w for w in wanted if w.replace(" ", "") not in text.replace(" ", "")] == []


def test_a_russian_protocol_follows_russian_custom(lot, records):
    text = said(records, lot, "ru")
    for words in ("УТВЕРЖДАЮ", "СООТВЕТСТВУЕТ", "14.03.2026", "№ п/п", "Зав. №", "соотв."):
        assert words in text
    assert [words for words in ("ГОДЕН", "восстановлено", "прочитано") if words in text] == []


@pytest.mark.parametrize("language", ["en", "ru"])
def test_an_ordinary_lot_takes_two_pages_before_its_annexes(simulated, records, language):
    bench = simulated(length_sd_mm=3, **{"2:length_mm": 2530})
    lot = bench.inspect(Plan(part=BELT, lot="A", size=6, checks=FOUR))
    third = pages_in(render(records, lot.id, "pdf", language))[2]
    assert {"en": "Annex 1.", "ru": "Приложение 1."}[language] in third


def test_a_lab_chooses_its_units(lot, lab, records):
    """74.3 kgf is 728.63 N, and 2487.5 mm is 97.933 in."""
    lab('force_unit = "N"\nlength_unit = "in"')
    text = said(records, lot)
    assert "728.63 … 742.36 N (74.3 … 75.7 kgf)" in text
    assert "97.933 … 99.114 in (2487.5 … 2517.5 mm)" in text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('adress = "x"', "Did you mean 'address'"),
        ('numbers = "{year}"', "a pattern such as"),
        ('logo = "lab.toml"', "not a PNG"),
        ('key = "lab.toml"', "both certificate and key"),
        ('key = "lab.toml"\ncertificate = "lab.toml"', "cannot be read as the key"),
    ],
)
def test_a_bad_letterhead_issues_nothing(lot, lab, issue, qcbench, text, words):
    if "certificate =" in text:
        pytest.importorskip("pyhanko")
    lab(text)
    ran = issue(lot.id, name="a.pdf")
    assert (ran.status, words in ran.err, ran.file.exists()) == (2, True, False)
    assert qcbench("records", "--issues", "--json").json["issues"] == []


def test_poppler_verifies_the_signature_and_sees_a_change(lot, lab, records, issue):
    if not all(map(shutil.which, ("openssl", "pdfsig"))):
        give_up = pytest.fail if os.environ.get("QCBENCH_REQUIRE_ALL") else pytest.skip
        give_up("Run 'apt-get install openssl poppler-utils'.")
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=Lab -keyout lab.key -out lab.pem"
    subprocess.run(
        ["openssl", *request.split()], cwd=records.folder, check=True, capture_output=True
    )
    lab('certificate = "lab.pem"\nkey = "lab.key"')
    file = issue(lot.id, name="a.pdf").file

    def verified():
        return subprocess.run(["pdfsig", "-nocert", file], capture_output=True, text=True).stdout

    assert "Signature is Valid" in verified()
    assert "Total document signed" in verified()
    file.write_bytes(file.read_bytes().replace(b"%PDF-1.7", b"%PDF-1.6"))
    assert "Digest Mismatch" in verified()


def test_a_confirmation_covers_the_parts_that_share_its_values(simulated, records, qcbench):
    """Table 6 has 2240 and 2500 mm in one band, and 2800 mm in the next."""
    parts = ("C-2240 T", "C-2800 T")
    shares, other = (simulated().run("belt-length", part) for part in parts)
    listed = qcbench("confirm", BELT, "--json").json["values"]
    assert {"-12.5 … +17.5 mm", "75 -0.7 … +0.7 kgf", "200 h"} <= {v["value"] for v in listed}
    assert UNCONFIRMED in said(records, shares)
    assert qcbench("confirm", BELT, "--by", "A. Lee").status == 0
    assert "A. Lee checked table values" in said(records, shares)
    assert (UNCONFIRMED in said(records, shares), UNCONFIRMED in said(records, other)) == (
        False,
        True,
    )


@pytest.mark.parametrize(
    ("procedure", "part"),
    [("spring-force", SPRING), ("bearing-seat", "Ø50 L0/js6"), ("thread", "Tr 20×8 (P4)-8e")],
)
def test_every_kind_of_part_can_be_confirmed(simulated, records, qcbench, procedure, part):
    result = simulated().run(procedure, part)
    assert UNCONFIRMED in said(records, result)
    qcbench("confirm", part, "--by", "A. Lee")
    assert UNCONFIRMED not in said(records, result)


def test_a_drawing_s_lot_names_its_own_characteristics(simulated, records):
    lot = simulated().inspect(Plan(part=spring(forces=[(45, 350)]), lot="D", size=2))
    text = said(records, lot)
    assert ("Checked on every part: force 1." in text, "control force" in text) == (True, False)
    assert "Distribution: force 1" in text


def test_a_reprint_says_when_a_later_issue_has_replaced_it(lot, issue, qcbench, tmp_path):
    first, second = issue(lot.id).json, issue(lot.id, "--reason", "Order").json
    ran = qcbench("report", first["id"], "--out", tmp_path / "b.html", "--json")
    assert ran.json["replaced_by"] == second["number"]

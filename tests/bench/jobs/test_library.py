import json

import pytest

from acceptance import BadInput
from bench import Plan
from bench.records.entries import PartChange
from tests.support import BELT

DRAWING = """
name = "VS-2231"
revision = "{revision}"
barcodes = ["4601234567893"]

[spring]
kind = "compression"
force_unit = "N"
tolerance_percent = {percent}
free_height_mm = 80
forces = [{{ height_mm = 55, force = 250 }}]

[plan]
max_rejects = 1
options = {{ preset_cycles = 1 }}
"""


@pytest.fixture
def drawing(write):
    def drawing(revision="A", percent=5):
        return write("part.toml", DRAWING.format(revision=revision, percent=percent))

    return drawing


@pytest.fixture
def approve(qcbench):
    def approve(file):
        added = qcbench("parts", "add", file, "--by", "Eve", "--json")
        assert added.status == 0, added.err
        assert qcbench("parts", "approve", added.json["id"], "--by", "Quinn").status == 0

    return approve


def upper_of(qcbench, *arguments):
    return qcbench("limits", *arguments, "--json").json["limits"][0]["upper"]


def test_a_name_works_only_from_its_approval_to_its_retirement(qcbench, drawing, records):
    assert "part file" in qcbench("limits", "VS-2231").err
    qcbench("parts", "add", drawing())
    assert "is a draft" in qcbench("limits", "VS-2231").err
    qcbench("parts", "approve", "VS-2231")
    for name in ("vs-2231", "4601234567893", "VS-2231 rev. A"):
        assert upper_of(qcbench, name) == 262.5
    assert qcbench("run", "spring-force", "VS-2231", "--simulate").status == 0
    qcbench("parts", "retire", "VS-2231", "--reason", "Out of production")
    assert "retired" in qcbench("run", "spring-force", "4601234567893", "--simulate").err
    assert len(qcbench("records", "--part", "VS-2231", "--json").json["results"]) == 1
    assert [each.status for each in records.find(PartChange)] == ["draft", "approved", "retired"]
    assert qcbench("verify").status == 0


def test_a_draft_may_change_and_an_approved_revision_may_not(qcbench, drawing, approve):
    qcbench("parts", "add", drawing(percent=10))
    approve(drawing())
    assert qcbench("parts", "add", drawing(), "--json").json["status"] == "approved"
    assert "cannot change" in qcbench("parts", "add", drawing(percent=20)).err
    qcbench("parts", "add", drawing("B", 20))
    assert upper_of(qcbench, "VS-2231") == 262.5
    qcbench("parts", "approve", "VS-2231")
    assert (upper_of(qcbench, "VS-2231"), upper_of(qcbench, "VS-2231 rev. A")) == (300, 262.5)


def test_a_barcode_stands_for_one_part(qcbench, drawing, write):
    qcbench("parts", "add", drawing())
    other = write("other.toml", 'part = "C-2500 T"\nbarcodes = ["4601234567893"]')
    assert "already stands for VS-2231" in qcbench("parts", "add", other).err


@pytest.mark.parametrize(
    ("plan", "problem"),
    [
        ("size = 5", "given with each lot"),
        ("max_reject = 1", "Did you mean 'max_rejects'?"),
        ('procedure = "spring-force"', "cannot test"),
        ("sampling = { aql = 3 }", "plan"),
    ],
)
def test_a_plan_that_could_not_be_run_is_not_stored(qcbench, write, records, plan, problem):
    ran = qcbench("parts", "add", write("p.toml", f'part = "C-2500 T"\n[plan]\n{plan}'))
    assert (ran.status, problem in ran.err, list(records.find(PartChange))) == (2, True, [])


def test_a_lot_takes_the_approved_plan_and_a_departure_is_noted(
    qcbench, drawing, approve, write, simulated
):
    approve(drawing())
    plan = write("plan.toml", 'part = "4601234567893"\nlot = "1"\nsize = 3')
    weak = [f"--specimen={unit}:rate_factor=0.9" for unit in (1, 2)]
    lot = qcbench("lot", plan, "--simulate", *weak, "--json").json
    assert lot["verdict"] == "fail"  # Two rejects, where the plan allows one.
    assert any("approved by Quinn" in note for note in lot["results"][0]["notes"])
    assert "not by its approved plan" not in json.dumps(lot)
    other = simulated().inspect(Plan(part="VS-2231", lot="2", size=1, max_rejects=3))
    assert other.plan["options"] == {"preset_cycles": 1}
    assert "not by its approved plan" in " ".join(other.results[0].notes)


def test_a_standard_part_brings_its_plan_however_it_is_typed(approve, write, simulated):
    approve(write("belt.toml", f'part = "{BELT}"\n[plan]\nchecks = ["length", "appearance"]'))
    assert simulated().run("belt-length", "C-2500 T").checks == ("length", "appearance")


def test_a_table_is_judged_by_a_name_in_its_part_column(qcbench, drawing, approve, write):
    approve(drawing())
    table = write("t.csv", "serial,part,force 1 (N)\n1,VS-2231,262.6\n")
    assert qcbench("judge", table).status == 1


def test_an_approved_name_goes_wherever_a_designation_does(qcbench, drawing, approve, write):
    approve(drawing())
    approve(write("belt.toml", f'part = "{BELT}"\nname = "RB-1"'))
    approve(write("seat.toml", 'part = "Ø50 L0/js6"\nname = "SH-1"'))
    rows = "".join(f"{mm},{10 * mm}\n" for mm in range(30))
    curve = write("curve.csv", f"travel (mm),force (N)\n{rows}")
    for command in (
        ("curve", curve, "--part", "VS-2231", "--zero-at", 80),
        ("judge", write("t.csv", "serial,length\n1,2500\n"), "--part", "RB-1"),
        ("check", "--simulate", "--part", "4601234567893"),
        ("confirm", "RB-1", "--by", "Quinn"),
        ("design", "fit", "SH-1"),
    ):
        ran = qcbench(*command)
        assert ran.status == 0, (command, ran.err)


def test_a_lab_may_require_another_person_to_approve(qcbench, drawing, records):
    qcbench("parts", "add", drawing(), "--by", "Eve")
    (records.folder / "lab.toml").write_text("independent_approval = true")
    assert "another person" in qcbench("parts", "approve", "VS-2231", "--by", "eve").err
    assert qcbench("parts", "approve", "VS-2231", "--by", "Quinn").status == 0


def test_a_library_moves_to_another_station_with_its_approvals(qcbench, drawing, approve, tmp_path):
    approve(drawing())
    file, there, third = tmp_path / "l.json", ("--data", tmp_path / "b"), ("--data", tmp_path / "c")
    qcbench("parts", "export", "--out", file)
    assert len(qcbench("parts", "import", file, "--by", "Ida", *there, "--json").json["parts"]) == 2
    assert qcbench("parts", "import", file, *there, "--json").json["parts"] == []
    [part] = qcbench("parts", "list", *there, "--json").json["parts"]
    assert (part["operator"], part["signature"]["operator"]) == ("Ida", "Quinn")
    assert upper_of(qcbench, "VS-2231", *there) == 262.5

    qcbench("parts", "add", drawing(percent=20), *third)
    qcbench("parts", "approve", "VS-2231", *third)
    assert "cannot change" in qcbench("parts", "import", file, *third).err
    file.write_text(file.read_text().replace("250", "260"))
    assert "was changed" in qcbench("parts", "import", file, *there).err


def test_a_widened_file_runs_with_a_note_and_is_not_pooled(qcbench, drawing, simulated):
    def notes_of(lot, percent):
        plan = Plan(part=str(drawing(percent=percent)), lot=lot, size=3)
        return " ".join(simulated(rate_sd=0.01).inspect(plan).results[-1].notes)

    assert "other limits" not in notes_of("1", 5)
    assert "other limits" in notes_of("2", 20)
    assert "other limits" in notes_of("3", 20)
    assert "cannot be pooled" in qcbench("stats", "capability", "--simulated").err
    assert qcbench("stats", "capability", "--simulated", "--lot", "2").status == 0


def test_a_file_that_differs_from_the_approved_revision_says_so(drawing, approve, simulated, write):
    approve(drawing())
    assert "other limits" in " ".join(simulated().run("spring-force", drawing(percent=20)).notes)
    with pytest.raises(BadInput, match="not in the part library"):
        Plan.load(write("plan.toml", 'part = "VS-9"\nlot = "1"\nsize = 1'))

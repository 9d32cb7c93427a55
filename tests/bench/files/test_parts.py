from decimal import Decimal

import pytest

from acceptance import BadInput
from bench.files.parts import part_named, pinned_within

HEAD = 'name = "BU-7"\nrevision = "B"\n'
BUSH = HEAD + '[limits.load]\nunit = "kgf"\nnominal = 99.4\ntolerance_percent = 10\n'
LIMIT = HEAD + '[limits.bore]\nunit = "mm"\n'
BELT = HEAD + 'base = "C-2500 T"\n'
SPRING = HEAD + '[spring]\nkind = "compression"\nforce_unit = "N"\nfree_height_mm = 80\n'
DRAWN = SPRING + (
    "tolerance_percent = 10\nrate = 10\nfree_height_tolerance_mm = 2\n"
    "forces = [{height_mm = 65, force = 150}, {height_mm = 45, force = 350}]\n"
    "heights = [{force = 250, height_mm = 55}]\n"
)


def test_a_value_on_a_part_files_limit_passes(qcbench, write):
    table = write("t.csv", "serial,load (kgf)\n1,89.46\n2,89.45\n3,109.34\n4,109.35\n")
    results = qcbench("judge", table, "--part", write("p.toml", BUSH), "--json").json["results"]
    assert [each["verdict"] for each in results] == ["pass", "fail", "pass", "fail"]
    assert results[0]["part"] == "BU-7 rev. B"


def test_a_part_column_names_files_beside_the_table_and_records_find_them(qcbench, write):
    part = write("p.toml", BUSH, "utf-16")
    table = write("t.csv", "serial,part,load (kgf)\n1,p.toml,99\n")
    assert qcbench("judge", table, "--lot", "7").status == 0
    for name in (part, "BU-7 rev. B"):
        assert len(qcbench("records", "--part", name, "--json").json["results"]) == 1
    assert not qcbench("records", "--part", "BU-7 rev. A", "--json").json["results"]


def test_two_files_of_one_revision_may_not_differ_in_one_table(qcbench, write):
    write("a.toml", BUSH)
    write("b.toml", BUSH.replace("= 10", "= 20"))
    ran = qcbench("judge", write("t.csv", "serial,part,load (kgf)\n1,a.toml,85\n2,b.toml,85\n"))
    assert (ran.status, "and differ" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("keys", "bounds"),
    [
        ("nominal = 20\ntolerance = 0.1", ("19.9", "20.1")),
        ("nominal = 20\ndeviations = [0.021, 0]", ("20", "20.021")),
        ("lower = 0\nupper = 0.3", ("0", "0.3")),
        ("nominal = -5\ntolerance_percent = 20", ("-6", "-4")),
    ],
)
def test_a_tolerance_is_exact_however_it_is_stated(write, keys, bounds):
    limit = part_named(write("p.toml", LIMIT + keys)).specification["bore"]
    assert (limit.lower, limit.upper) == tuple(map(Decimal, bounds))


@pytest.mark.parametrize(
    ("base", "name", "unit"),
    [
        ("C-2500 T", "length", "mm"),
        ("Ø50 L0/js6", "diameter", "mm"),
        ("Tr 20x8 (P4)-8e", "pitch_diameter", "mm"),
        ("Pulley C-200", "groove_angle", None),
    ],
)
def test_each_limit_says_whether_it_is_the_standards_or_the_drawings(base, name, unit):
    standard = part_named(base).specification
    keys = {
        "name": "D-1",
        "revision": 3,
        "base": base,
        "overrides": {name: {"unit": unit or standard[name].unit, "lower": 1, "upper": 3000}},
        "limits": {"marked": {"unit": "yes/no", "clause": "note 4"}},
    }
    own = part_named(keys).specification
    assert own.part == f"D-1 rev. 3 ({standard.part})"
    assert (own[name].upper, own[name].source.standard) == (3000, "D-1 rev. 3")
    assert str(own["marked"].source) == "D-1 rev. 3, note 4 (given)"
    assert all(own[each.name] == each for each in standard.limits if each.name != name)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (HEAD, "sets no limit"),
        ('name = "A"\n', "revision: It is missing"),
        ("format = 2\n" + BUSH, "format"),
        (LIMIT, "limits.bore: It has no bounds"),
        (LIMIT + "uper = 3", "Did you mean 'upper'?"),
        (LIMIT + "upper = true", "limits.bore.upper"),
        (LIMIT + "upper = nan", "finite"),
        (LIMIT + 'upper = "1e999999999"', "too large"),
        (LIMIT + "lower = 3\nupper = 2", "less than the upper"),
        (LIMIT + "tolerance = 1", "Add nominal"),
        (LIMIT + "nominal = 5\ntolerance = 1\nupper = 7", "only one of"),
        (BELT + '[overrides.lenght]\nunit = "mm"\ntolerance = 5', "Did you mean 'length'?"),
        (BELT + '[overrides.length]\nunit = "mm"\nupper = 2510', "Add lower"),
        (BELT + '[overrides.length]\nunit = "in"\ntolerance = 1', "units: mm"),
        (BELT + '[limits.length]\nunit = "mm"\nupper = 2510', "move it to [overrides]"),
        (HEAD + 'base = "Ø50 js6"\n[limits.roundness]\nunit = "in"\nupper = 1', "bearing's class"),
        (HEAD + 'base = "p.toml"', "base: "),
        (SPRING + "forces = [{height_mm = 60, force = 5}]", "forces[1]: It has no tolerance"),
        (DRAWN.replace("= 65", "= 85"), "not loaded at this height"),
        (DRAWN.replace("= 150", "= 450"), "must grow from 65 to 55 mm"),
    ],
)
def test_a_bad_part_file_is_refused_by_file_and_key(qcbench, write, text, advice):
    ran = qcbench("limits", write("p.toml", text))
    message = " ".join(ran.err.split())
    assert (ran.status, "p.toml" in message, advice in message) == (2, True, True), message


@pytest.mark.parametrize("rig", ["belt-length", "belt-run-in", "spring", "gauging"])
def test_init_writes_a_sound_part_file_and_over_nothing(qcbench, tmp_path, rig):
    part = qcbench("init", tmp_path, "--rig", rig, "--part-file", "--json").json["part"]
    assert qcbench("limits", part, "--json").json["part"].count("rev. A") == 1
    assert qcbench("init", tmp_path, "--part-file").status == 2


def test_a_curve_is_judged_at_every_point_of_a_drawing(qcbench, write):
    # 10.5 N/mm from a free height of 79 mm, and 20 N less on the way back.
    loading = [f"{mm},{max(0, 10.5 * (mm - 3))}" for mm in range(42)]
    unloading = [f"{mm},{max(0, 10.5 * (mm - 3) - 20)}" for mm in range(40, -1, -1)]
    curve = write("c.csv", "\n".join(["travel (mm),force (N)", *loading, *unloading]))
    judge = ("curve", curve, "--part", write("p.toml", DRAWN), "--json", "--zero-at")
    values = {each["name"]: each["value"] for each in qcbench(*judge, 82).json["measurements"]}
    truth = {"force_1": 147, "force_2": 357, "height_1": 79 - 250 / 10.5, "rate": 10.5}
    assert values == pytest.approx(truth | {"free_height": 79}, abs=0.001)
    assert "free_height" in qcbench(*judge, "free").json["unchecked"]
    assert qcbench(*judge, 95).json["verdict"] != "pass"


def test_from_the_network_only_the_stations_folder_can_be_named(tmp_path, write):
    folder = tmp_path / "parts"
    folder.mkdir()
    outside = write("outside.toml", BUSH)
    write("parts/bush.toml", BUSH)
    write("parts/station.toml", 'name = "A"\nprivate_key = "private value"')
    assert pinned_within("bush.toml", folder)["name"] == "BU-7"
    for name in (str(outside), "../outside.toml", "..\\outside.toml", "station.toml", "\0.toml"):
        with pytest.raises(BadInput, match="no usable part file") as refusal:
            pinned_within(name, folder)
        assert "private" not in str(refusal.value)
    with pytest.raises(BadInput, match="no part files"):
        pinned_within("bush.toml", None)
    with pytest.raises(BadInput, match="Name the part"):
        pinned_within({"name": "BU-7"}, folder)

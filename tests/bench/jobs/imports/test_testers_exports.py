"""The spring gives 200 N ± 10 % at 20 mm of travel."""

import pytest

from tests.bench.files.inputs import DRAWN_SPRING, verdicts, workbook

LBF = 4.4482216152605
HEAD = "Travel (mm),Force (N)\n"


def stroke(rate, pattern="{mm},{n}", travels=(0, 10, 20, 30)):
    return "".join(pattern.format(mm=mm, n=rate * mm, s=at) + "\n" for at, mm in enumerate(travels))


@pytest.fixture
def curve(qcbench, write):
    def run(text, *options, encoding="utf-8"):
        file = write("c.csv", text, encoding) if isinstance(text, str) else text
        return qcbench("curve", file, *options, "--json")

    return run


@pytest.fixture
def spring(write):
    return "--part", write("spring.toml", DRAWN_SPRING), "--zero-at", 80


THERE_AND_BACK = (0, 10, 20, 30, 20, 10, 0)
TIMED = "Time (s)," + HEAD
IN_UNITS = (("N", 210), ("kN", 0.3))


def cycle(rate, pattern="{mm},{n}"):
    return stroke(rate, pattern, THERE_AND_BACK)


@pytest.mark.parametrize(
    ("text", "serials"),
    [
        (TIMED + stroke(7, "{s},{mm},{n}") + "\n" + TIMED + stroke(10, "{s},{mm},{n}"), "c-1 c-2"),
        (TIMED + "".join(stroke(r, "{s},{mm},{n}", THERE_AND_BACK) for r in (7, 10)), "c-1 c-2"),
        (HEAD + stroke(7) + stroke(10), "c-1 c-2"),
        (TIMED + "0,0,0\n1,30,210\n60,0,0\n61,30,300\n", "c-1 c-2"),
        (HEAD + stroke(7, travels=THERE_AND_BACK) + "\n" + stroke(10), "c-1 c-2"),
        ("Specimen 4\n" + HEAD + stroke(7) + "Specimen 5\n" + HEAD + stroke(10), "4 5"),
        (HEAD + "Specimen:,X\n" + stroke(7) + "Specimen:,Y\n" + stroke(10), "X Y"),
        ("Specimen," + HEAD + stroke(7, "X,{mm},{n}") + stroke(10, "Y,{mm},{n}"), "X Y"),
        ("X,,Y,\nTravel,Force,Travel,Force\nmm,N,mm,N\n0,0,0,0\n30,210,20,200\n,,30,300\n", "X Y"),
        ("Travel (mm),Force 1 (N),Force 2 (N)\n0,0,0\n30,210,300\n", "c-1 c-2"),
        (HEAD + stroke(7) + "\nTravel (mm),Force (kN)\n0,0\n30,0.3\n", "c-1 c-2"),
        (HEAD + stroke(7) + "Force (N),Travel (mm)\n" + stroke(10, "{n},{mm}"), "c-1 c-2"),
        ("".join(f"Units: {u}, mm\nTravel,Force\n0,0\n30,{f}\n" for u, f in IN_UNITS), "c-1 c-2"),
        ("1," + HEAD + stroke(7, ",{mm},{n}") + "2," + HEAD + stroke(10, ",{mm},{n}"), "c-1 c-2"),
        ("Travel (mm),Force 1 (N),Force 2 (kN)\n0,0,0\n30,210,0.3\n", "c-1 c-2"),
        ("Travel (mm),Force I (N),Force II (N)\n0,0,0\n30,210,300\n", "c-1 c-2"),
        ("S/N," + HEAD + cycle(7, "4,{mm},{n}") + cycle(10, "5,{mm},{n}"), "4 5"),
        ("Reading," + HEAD + cycle(7, "{s},{mm},{n}") + cycle(10, "{s},{mm},{n}"), "c-1 c-2"),
        ("Test 4\n" + HEAD + cycle(7) + "Test 5\n" + HEAD + cycle(10), "4 5"),
        (HEAD + "5,0\n15,70\n25,140\n35,210\n" + stroke(10), "c-1 c-2"),
    ],
    ids=range(20),
)
def test_each_specimen_in_an_export_is_judged(curve, spring, text, serials):
    ran = curve(text, *spring)
    assert verdicts(ran) == dict(zip(serials.split(), ("fail", "pass"), strict=True))
    assert [each["rate_n_mm"] for each in ran.json["specimens"]] == pytest.approx([7, 10])
    assert (ran.status, ran.json["verdict"]) == (1, "fail")


def test_blocks_may_be_declared_cycles_of_one_specimen(curve, spring):
    assert curve(HEAD + stroke(7) + HEAD + stroke(10), *spring, "--one-specimen").status == 0


@pytest.mark.parametrize(
    "text",
    [
        TIMED + "0,0,0\n1,15,105\n2,30,210\n3,0,0\n4,15,150\n5,30,300\n",
        "Cycle," + HEAD + stroke(7, "1,{mm},{n}") + stroke(10, "2,{mm},{n}"),
        (HEAD + cycle(7) + cycle(10)).replace("\n", "\n\n"),
        "Test," + HEAD + stroke(10, "load,{mm},{n}") + stroke(9, "unload,{mm},{n}", (20, 10, 0)),
    ],
    ids=range(4),
)
def test_cycles_that_the_file_shows_to_be_one_test_are_one_specimen(curve, spring, text):
    assert verdicts(curve(text, *spring)) == {"c": "pass"}


def test_several_specimens_keep_the_keys_of_one_for_the_worst(curve, spring):
    found = curve(HEAD + stroke(7) + stroke(10), *spring).json
    assert (found["serial"], found["measurements"][0]["value"]) == ("c-1", 140)
    assert (found["rate_n_mm"], found["peak_force_n"]) == (pytest.approx(7), 300)


def test_a_list_of_results_is_no_curve(curve, tmp_path):
    results = [["Specimen", "F (N)", "L0 (mm)"], [1, 300, 80], [2, 310, 81]]
    values = [["Travel (mm)", "Force (N)"], [0, 0], [30, 300]]
    assert curve(workbook(tmp_path / "c.xlsx", results, Values=values)).json["peak_force_n"] == 300


def test_each_sheet_of_values_is_a_specimen_and_results_are_passed_over(curve, spring, tmp_path):
    def values(rate):
        return [["Standard travel", "Standard force"], ["mm", "N"], [0, 0], [30, 30 * rate]]

    results = [["Specimen", "Maximum force", "Travel at Fmax"], ["", "N", "mm"], ["X", 210, 30]]
    file = workbook(tmp_path / "c.xlsx", results, X=values(7), Y=values(10))
    assert verdicts(curve(file, *spring)) == {"X": "fail", "Y": "pass"}


def test_specimens_are_stored_as_a_lot_with_their_curves(curve, spring, records, qcbench, tmp_path):
    ran = curve(HEAD + stroke(7) + stroke(10), *spring, "--lot", 5, "--max-rejects", 1)
    lot = records.get(ran.json["id"])
    assert (ran.status, lot.accepted, lot.simulated) == (0, ("c-2",), False)
    assert lot.results[0].curve == ((80, 0), (70, 70), (60, 140), (50, 210))
    assert qcbench("report", lot.id, "--out", tmp_path / "lot.html").status == 0
    assert "Force against height" in (tmp_path / "lot.html").read_text("utf-8")


BLOCK = "Block\t\t\tat\t{0}\nTime\tDisplacement\tForce\ns\tmm\tN\n"
BY_NUMBER = ("--force", 2, "--travel", 3, "--force-unit", "N", "--travel-unit", "mm")


@pytest.mark.parametrize(
    ("text", "options", "figures"),
    [
        ("Load (N)\tTravel (mm)\t4471\n0\t0\t0\n10\t1\t0\n20\t2\t0\n", (), (3, 20, 2)),
        (
            f"{BLOCK.format(0)}0\t0\t0\n1\t1\t10\n\n{BLOCK.format(2)}2\t2\t20\n3\t3\t30\n",
            (),
            (4, 30, 3),
        ),
        (HEAD + "0,0\n1,10\n" + HEAD + "2,20\n3,30\n\nEnd of test\n", (), (4, 30, 3)),
        ('"Area",4.5,"mm²"\n"Force","Travel"\n"N","mm"\n0,0\n20,2\n', (), (2, 20, 2)),
        (
            "Crosshead absolute,Standard force,Standard travel\nmm,N,mm\n500,0,0\n502,20,2\n",
            (),
            (2, 20, 2),
        ),
        ("Position (mm),Extension (mm),Load (mN)\n500,0,0\n502,2,20000\n", (), (2, 20, 2)),
        ("Force,Unit,Displacement,Unit,Position\n0,ozf,0,mm,--\n16,ozf,2,mm,--\n", (), (2, LBF, 2)),
        (
            "Units: lbF\nTravel Unit: in\nReading\tLoad\tTravel\n1\t0\t0\n2\t1\t1\n",
            (),
            (2, LBF, 25.4),
        ),
        ("Load (N),Deflection (mil),Width (mm)\n0,0,12\n20,200,12.02\n", (), (2, 20, 5.08)),
        ("Load (N),Load (lbf),Travel (mm)\n0,0,0\n20,4.5,2\n", (), (2, 20, 2)),
        (
            "Fase,Fuerza,Carrera\nPaso 1,0,0\nPaso 2,30,3\nPaso 3,10,1\nPaso 3,0,0\n",
            BY_NUMBER,
            (4, 30, 3),
        ),
        ("mm,kN\nTravel,Force\n0,0\n2,0.02\n", (), (2, 20, 2)),
        ("Load,0,0\nLoad,30,3\nUnload,10,1\n", BY_NUMBER, (3, 30, 3)),
        ("3/2/2026,0,0\n3/2/2026,50,5\n3/2/2026,100,10\n", BY_NUMBER, (3, 100, 10)),
        ("Force,Travel,Force unit,Travel unit\n0,0,kN,mm\n0.02,2,kN,mm\n", (), (2, 20, 2)),
        ("Force,,Travel,\n0,N,0,mm\n20,N,2,mm\n", (), (2, 20, 2)),
        ("Time (s)  Load (N)  Travel (mm)\n0  0  0\n1  20  2\n", (), (2, 20, 2)),
        ("Length unit = mm\nForce unit = kN\nLoad,Travel\n0,0\n0.02,2\n", (), (2, 20, 2)),
    ],
    ids=range(18),
)
def test_an_ordinary_export_is_one_curve(curve, text, options, figures):
    ran = curve(text, *options, encoding="cp1252")
    assert ran.status == 0, ran.err
    found = [ran.json[key] for key in ("points", "peak_force_n", "peak_travel_mm")]
    assert (found, len(ran.json["specimens"])) == (pytest.approx(figures), 1)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Load (N),Deflection (ell),Gap (mm)\n0,0,12\n20,200,13\n", (), "--travel-unit"),
        ("Load (N),Deflection (%),Gap (mm)\n0,0,12\n20,2,13\n", (), "Give --travel with"),
        ("P1,over,0\nP2,30,3\nP3,10,1\n", BY_NUMBER, "row 1"),
        ("Load (MN),Travel (mm)\n0,0\n20,2\n", (), "--force-unit"),
        ("Load (N),Setzung (pt),Gap (mm)\n0,0,12\n20,200,13\n", (), "Give --travel with"),
        ("Load x10 (N),Travel (mm)\n0,0\n20,2\n", (), "--force-unit"),
        ("Load (N),Travel 0.01 mm\n0,0\n20,200\n", (), "--travel-unit"),
        ("Travel (mm),Load (N),Load new (N)\n0,0,0\n2,20,9\n", (), "Give --force with"),
        ("Travel (mm),Load 1 (N),Load 2 (N),Total load (N)\n0,0,0,0\n2,9,9,18\n", (), "--force "),
        ("Specimen," + HEAD + "a,0,0\nb,0,0\na,30,210\nb,30,300\n", (), "Sort them"),
        (HEAD + stroke(7), ("--force", 1, "--force", 2), "--force is given twice"),
        (HEAD + stroke(7), ("--rate-window", 10, 40), "does not span"),
    ],
    ids=range(12),
)
def test_what_could_be_misread_is_refused(curve, text, options, words):
    ran = curve(text, *options)
    assert (ran.status, words in ran.err) == (2, True), ran.err


@pytest.mark.parametrize("lost", [{29: 0}, {20: 0}, {12: 0, 13: 0}, {18: 40}])
def test_a_dropped_reading_does_not_set_the_rate(curve, lost):
    text = HEAD + "".join(f"{mm},{lost.get(mm, 10 * mm)}\n" for mm in range(31))
    assert curve(text).json["rate_n_mm"] == pytest.approx(10)


@pytest.mark.parametrize("row", ["20,0", "0,200", "0,0"])
def test_a_dropped_reading_does_not_fail_a_good_spring(curve, spring, row):
    ran = curve(HEAD + stroke(10, travels=range(31)).replace("20,200", row), *spring)
    assert (ran.status, ran.json["read"]["left_out"][0]["row"]) == (0, 22)


@pytest.mark.parametrize("window", [("22", "28mm"), ("150N", "0.25kN"), ("70%", "100%")])
def test_the_user_can_give_the_rates_window(curve, window):
    text = HEAD + "".join(f"{-mm},{-max(5 * mm, 20 * mm - 300)}\n" for mm in range(31))
    assert curve(text, "--rate-window", *window).json["rate_n_mm"] == pytest.approx(20)

import pytest

from acceptance import parse_part
from tests.support import BELT, KGF, SPRING

LOOP = [(mm, 10 * mm) for mm in range(11)] + [(mm, 8 * mm) for mm in range(10, -1, -1)]
"""Up at 10 N/mm and down at 8: a fifth of the work is lost, and the gap grows to 20 N."""


def rows(points, pattern="{0},{1}"):
    return "".join(pattern.format(*point) + "\n" for point in points)


@pytest.fixture
def curve(qcbench, write):
    def run(text, *options, encoding="utf-8"):
        return qcbench("curve", write("c.csv", text, encoding), *options, "--json")

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Travel (mm),Force (N)\n" + rows(LOOP), ()),
        ("Load [N]\tTime [s]\tExtension [mm]\n" + rows(LOOP, "-{1}\t0\t-{0}"), ()),
        ("Height (mm),Force (N)\n" + rows((50 - mm, n) for mm, n in LOOP), ()),
        (
            "Specimen,7\nMaximum load,Extension at maximum load\n100,10\n\n"
            "Time,Extension,Load\n(s),(in),(lbf)\n"
            + rows(((mm / 25.4, n / 4.4482216152605) for mm, n in LOOP), '"0","{0}","{1}"'),
            (),
        ),
        (
            "Prüfgeschwindigkeit;10;mm/min\nStandardweg;Standardkraft\nmm;kN\n"
            + rows(((mm, n / 1000) for mm, n in LOOP), "{0};{1}").replace(".", ","),
            (),
        ),
        ("Ход, мм;Усилие, кгс\n" + rows(((mm, n / KGF) for mm, n in LOOP), "{0};{1}"), ()),
        (rows(LOOP), ("--travel", 1, "--force", 2, "--travel-unit", "mm", "--force-unit", "N")),
    ],
    ids=range(7),
)
def test_any_testers_export_gives_the_same_figures(curve, text, options):
    found = curve(text, *options).json
    figures = [found[key] for key in ("points", "peak_force_n", "rate_n_mm", "hysteresis_percent")]
    assert figures == pytest.approx([22, 100, 10, 20], rel=0.025)
    assert found["rate_n_mm"] == pytest.approx(10)
    assert found["hysteresis_n"] == pytest.approx(18, abs=2)


def test_the_approach_and_closing_solid_do_not_bend_the_rate(curve):
    points = [(mm, max(0, 5 * (mm - 20))) for mm in range(61)] + [(60.5, 400)]
    found = curve("travel (mm),force (N)\n" + rows(points)).json
    assert (found["rate_n_mm"], found["hysteresis_n"]) == (pytest.approx(5), None)


def test_the_frames_give_is_taken_out(curve):
    """30 kgf/mm on a frame of 500 kgf/mm reads 28.30."""
    text = "travel (mm),force (kgf)\n" + rows((kgf / 30 + kgf / 500, kgf) for kgf in range(100))
    assert curve(text).json["rate_n_mm"] / KGF == pytest.approx(28.30, abs=0.005)
    assert curve(text, "--frame-stiffness", 500 * KGF).json["rate_n_mm"] == pytest.approx(30 * KGF)


def spring_curve(*factors, free_mm=120, reach_mm=70):
    """One cycle for each factor on the nominal rate. Unloading reads a third low."""
    rate = float(parse_part(SPRING).rate_n_mm)
    points = []
    for factor in factors:
        up = [(mm, factor * rate * max(0, mm - 120 + free_mm)) for mm in range(reach_mm + 1)]
        points += up + [(mm, n * 2 / 3) for mm, n in reversed(up)]
    return points


@pytest.mark.parametrize(
    ("points", "status"),
    [
        (spring_curve(1.09), 0),
        (spring_curve(1.11), 1),
        (spring_curve(1.2, 1.0), 0),
        (spring_curve(1.0, free_mm=110), 1),
        (spring_curve(1.0, reach_mm=20), 3),
    ],
    ids=["stiff", "too stiff", "pre-set first", "short", "not reached"],
)
def test_a_spring_is_judged_on_its_last_loading_stroke(curve, points, status):
    text = "travel (mm),force (N)\n" + rows(points)
    assert curve(text, "--part", SPRING, "--zero-at", "free").status == status
    heights = "position (mm),force (N)\n" + rows((120 - mm, -n) for mm, n in points)
    assert curve(heights, "--part", SPRING, "--zero-at", 0).status == status


def test_an_extension_spring_grows_from_travel_zero(curve):
    spring = parse_part("1x10x29,5 D81-6-73")
    pull_mm = spring.control_height_mm - spring.free_height_mm
    force_n = spring.specification["control_force"].nominal
    text = "travel (mm),force (N)\n" + rows([(0, 0), (pull_mm * 2, force_n * 2)])
    found = curve(text, "--part", spring.designation, "--zero-at", spring.free_height_mm).json
    assert found["measurements"][0]["value"] == pytest.approx(float(force_n), rel=1e-3)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (rows(LOOP), (), "--force"),
        ("travel,force\n" + rows(LOOP), (), "--force-unit"),
        ("Position (mm),Extension (mm),Load (N)\n" + rows(LOOP, "{0},{0},{1}"), (), "--travel"),
        ("travel (mm),force (N)\n1,1\n", (), "at least two"),
        ("travel (mm),force (N)\n" + rows(LOOP), ("--part", SPRING), "--zero-at"),
        ("travel (mm),force (N)\n" + rows(LOOP), ("--part", BELT, "--zero-at", 1), "Only a spring"),
    ],
    ids=range(6),
)
def test_what_the_file_leaves_open_is_asked_for(curve, text, options, words):
    ran = curve(text, *options)
    assert ran.status == 2
    assert words in ran.err


@pytest.mark.parametrize(
    ("name", "points", "peak_n"),
    [("instron-load-unload.csv", 1205, 500.40), ("mecmesin-compression.txt", 4873, 0.012 * KGF)],
)
def test_public_exports(qcbench, sample, name, points, peak_n):
    found = qcbench("curve", sample(name), "--json").json
    assert (found["points"], found["peak_force_n"]) == (points, pytest.approx(peak_n, rel=2e-5))

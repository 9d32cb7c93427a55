import pytest

from acceptance import BadInput
from bench import StationFile
from bench.runner.sensing import deflection_mm

STATION = """
name = "Tester 1"
rig = "spring"
[limits]
force_n = 1000
travel_mm = [5, 300]
speed_mm_s = 20
[fixture]
deflection = [[100, 0.1], [500, 0.3]]
[instruments.cell]
driver = "mark10"
address = "COM3"
[instruments.scale]
driver = "heidenhain"
address = "COM4"
[instruments.axis]
driver = "tmcl"
address = "COM5"
steps_per_mm = 10240
"""


def test_roles_follow_from_the_driver_or_else_the_name(write):
    setup = StationFile(write("station.toml", STATION)).setup
    names = {role: each.name for role, each in setup.instruments.items()}
    assert names == {"force": "cell", "displacement": "scale", "axis": "axis"}


@pytest.mark.parametrize(
    ("force_n", "mm"), [(0, 0), (50, 0.05), (100, 0.1), (300, 0.2), (700, 0.4)]
)
def test_the_deflection_curve_is_straight_between_its_points(write, force_n, mm):
    mechanics = StationFile(write("station.toml", STATION)).setup.keys.fixture
    assert deflection_mm(mechanics, force_n) == pytest.approx(mm)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("force_n", "forse_n", "limits.forse_n.*Did you mean 'force_n'"),
        ("1000", "inf", "limits.force_n.*finite"),
        ("1000", "-5", "limits.force_n.*greater than 0"),
        ("[5, 300]", "[300, 5]", "least value first"),
        ("speed_mm_s = 20", "", "limits.speed_mm_s.*missing"),
        ("500, 0.3", "50, 0.3", "both rising"),
        ('"mark10"', '"mark-10"', "instruments.cell.driver.*Did you mean 'mark10'"),
        ('address = "COM3"', 'adress = "COM3"', "instruments.cell.adress.*Did you mean 'address'"),
        ('"COM3"', '"socket://nowhere"', "socket://HOST:PORT"),
        ('"COM3"', '"COM4"', "shares a port with 'cell'. Correct the address"),
        ('"heidenhain"', '"laumas"', "already has the role of force"),
        ("instruments.axis", "instruments.motor", "motor.role: Choose from: axis, spindle"),
        ("steps_per_mm = 10240", "", "axis.steps_per_mm.*missing"),
        ("steps_per_mm", "step_per_mm", "Did you mean 'steps_per_mm'"),
    ],
)
def test_a_bad_station_is_refused_by_file_key_and_fix(write, old, new, words):
    with pytest.raises(BadInput, match=f"station.toml.*{words}"):
        StationFile(write("station.toml", STATION.replace(old, new)))

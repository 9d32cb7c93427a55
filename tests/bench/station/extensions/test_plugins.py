import pytest

from acceptance import BadInput
from bench import StationFile
from tests.support import BELT

LAB = """
from dataclasses import replace
from drivers.instruments import mark10
from procedures.belts.length import BeltLength

class Recheck(BeltLength):
    name = "recheck"

SLOW = replace(mark10.DRIVER, timeout_s=3)
DRIVERS = {"slow-gauge": SLOW}
PROCEDURES = [Recheck]
"""
STATION = """
name = "Desk"
rig = "spring"
plugins = {plugins}
[instruments.cell]
driver = "slow-gauge"
address = "COM3"
"""


@pytest.fixture
def installed(tmp_path, write, monkeypatch):
    def install(name, source, entry_points):
        (tmp_path / f"{name}-1.dist-info").mkdir()
        write(f"{name}-1.dist-info/METADATA", f"Name: {name}\nVersion: 1\n")
        write(f"{name}-1.dist-info/entry_points.txt", entry_points)
        write(f"{name}.py", source)
        monkeypatch.syspath_prepend(tmp_path)

    return install


def test_a_file_is_found_beside_the_station_file(write):
    write("lab.py", LAB)
    setup = StationFile(write("station.toml", STATION.format(plugins=["lab.py"]))).setup
    assert setup.instruments["force"].timeout_s == 3


def test_an_installed_package_offers_drivers_and_procedures(installed, write, qcbench):
    points = "[qcbench.drivers]\nslow-gauge = lab_a:SLOW\n"
    points += "[qcbench.procedures]\nrecheck = lab_a:Recheck"
    installed("lab_a", LAB, points)
    setup = StationFile(write("station.toml", STATION.format(plugins=[]))).setup
    assert setup.instruments["force"].timeout_s == 3
    assert qcbench("run", "recheck", BELT, "--simulate", "--json").json["verdict"] == "pass"
    assert "Did you mean 'recheck'?" in qcbench("run", "rechek", BELT, "--simulate").err


def test_the_equipment_of_a_plugged_in_procedure_is_calibrated_and_checked(write, qcbench):
    source = LAB.replace(
        '"recheck"', '"recheck"\n    rig = "desk"\n    equipment = (Equipment("ring-gauge"),)'
    )
    write("lab.py", f"from acceptance.equipment import Equipment\n{source}")
    path = write("station.toml", 'name = "Desk"\nrig = "desk"\nplugins = ["lab.py"]')
    certificate = ("--certificate", "7", "--due", "2099-01-01", "--uncertainty", 0.001)
    assert qcbench("calibrate", "add", "ring-gauge", *certificate, "--station", path).status == 0
    checked = qcbench("check", "--station", path, "--part", BELT, "--json").json
    assert checked["procedure"] == "recheck"


def test_a_broken_package_troubles_only_those_who_name_it(installed, qcbench):
    installed("lab_b", "import not_installed", "[qcbench.procedures]\nrecheck = lab_b:Recheck")
    assert qcbench("run", "belt-length", BELT, "--simulate").status == 0
    ran = qcbench("run", "recheck", BELT, "--simulate")
    assert ran.status == 2
    assert "lab_b:Recheck cannot be used. ModuleNotFoundError" in ran.err


@pytest.mark.parametrize(
    ("source", "clue"),
    [
        ("\n\n1 / 0", "lab.py:3 cannot be used. ZeroDivisionError"),
        ("def", "SyntaxError"),
        ("raise SystemExit(0)", "SystemExit"),
        ("", "must define DRIVERS"),
        ("DRIVERS = {'mine': 3}", "must be a Driver"),
        ("PROCEDURES = [int]", "subclass of Procedure"),
        (
            "from procedures import Procedure as P\nPROCEDURES = [type('A', (P,), {'name': 'a'})]",
            "must define rig, part_type, usual_checks, declare, run",
        ),
        (LAB.replace("recheck", "belt-length"), "has a 'belt-length' already"),
    ],
)
def test_a_faulty_file_is_bad_input(write, qcbench, source, clue):
    ran = qcbench("run", "belt-length", BELT, "--simulate", "--plugin", write("lab.py", source))
    assert ran.status == 2
    assert clue in ran.err


def test_two_files_cannot_define_one_name(write):
    write("a.py", LAB)
    write("b.py", LAB)
    with pytest.raises(BadInput, match=r"station\.toml: plugins: .*a\.py defines 'slow-gauge' too"):
        StationFile(write("station.toml", STATION.format(plugins=["a.py", "b.py"])))
